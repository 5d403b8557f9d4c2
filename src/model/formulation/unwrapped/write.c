/* write.c: from a placement to the model's values. */
#include "model/formulation/paths/paths.h"
#include "model/formulation/unwrapped/stages.h"
#include "net/instances.h"

/* One flow, while its values are written. */
typedef struct {
    const Formulation *formulation;
    int64_t *values;
    const Flow *flow;
    const FlowPart *part;
    const FlowVars *vars; /* the instance at hand */
    Nanos shift;          /* the periods of the placement that come before it in the model's */
    const Placement *placement;
    uint32_t copies[MAX_COPIES]; /* the model's copy for each of the placement's */
} PlacementWriting;

static void set_value(const PlacementWriting *writing, VarId var, int64_t value) {
    if (var != NONE) {
        writing->values[var] = value;
    }
}

/* `nanos` counts from the phase. */
static void set_time(const PlacementWriting *writing, Time time, Nanos nanos) {
    set_value(writing, time.var,
              floor_div(writing->placement->phase + writing->shift + nanos - time.offset,
                        writing->formulation->unit));
}

static bool choose_candidate(PlacementWriting *writing) {
    const FlowPart *part = writing->part;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        if (paths_match_copies(&writing->placement->route, &part->routes[rank],
                               writing->flow->redundancy, writing->copies)) {
            writing->values[part->first_route + rank] = 1;
            return true;
        }
    }
    return false;
}

static const LinkVisit *visit_of_hop(const PlacementWriting *writing, const Hop *hop) {
    return find_visit(&writing->vars->copies[writing->copies[hop->copy]], hop->link);
}

static int64_t cell_count(const PlacementWriting *writing, const Use *use) {
    return use->start == NONE ? 0 : writing->flow->cycle / writing->formulation->unit;
}

/* As for a flow that is left out. Times are left to model_complete. */
static void clear_choices(const PlacementWriting *writing) {
    const FlowPart *part = writing->part;
    set_value(writing, part->vars->admitted, 0);
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        writing->values[part->first_route + rank] = 0;
    }
    for (const LinkVisit *visit = part->vars->visits; visit < part->vars->visits + part->use_count;
         visit++) {
        if (part->vars[visit->instance].is_repeat) {
            continue;
        }
        set_value(writing, visit->use->used, 0);
        set_value(writing, visit->waits, 0);
        set_value(writing, visit->retimed, 0);
        for (uint32_t i = 0; visit->toward && i < writing->flow->listeners.count; i++) {
            set_value(writing, visit->toward[i], 0);
        }
        for (int64_t cell = 0; cell < cell_count(writing, visit->use); cell++) {
            writing->values[visit->use->start + cell] = 0;
        }
    }
}

/* A flow that is left out still has a phase, and a copy that is sent first. */
static void send_at_once(const PlacementWriting *writing) {
    const FlowVars *vars = writing->part->vars;
    const Var *bounds = writing->formulation->model.vars.items;
    writing->values[vars->phase.var] = bounds[vars->phase.var].lower;
    for (uint32_t i = 0; i < vars->instance_count && !vars[i].is_repeat; i++) {
        for (uint32_t copy = 0; copy < writing->flow->redundancy; copy++) {
            VarId send = vars[i].copies[copy].send.var;
            writing->values[send] = bounds[send].lower;
        }
    }
}

static void write_priority(const PlacementWriting *writing) {
    const Problem *problem = writing->formulation->problem;
    Priority chosen = is_placed(writing->placement)
                          ? writing->placement->route.priority
                          : priority_highest(flow_priorities(problem, writing->flow));
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        set_value(writing, writing->part->vars->priorities[priority], priority == chosen);
    }
}

static void write_times(const PlacementWriting *writing, const Hop *hop, const LinkVisit *visit) {
    const Problem *problem = writing->formulation->problem;
    Ready start = timing_start_on(problem, writing->flow, hop);
    Ready ready = start;
    if (hop->waits) {
        const Hop *parent = hop_parent(hop);
        ready = timing_forwarded(problem, writing->flow,
                                 timing_start_on(problem, writing->flow, parent), parent->link,
                                 hop->link);
    }
    int64_t wait_count = 0;
    for (const Hop *earlier = hop; earlier; earlier = hop_parent(earlier)) {
        wait_count += earlier->waits;
    }
    set_time(writing, visit->ready_earliest, ready.earliest);
    set_time(writing, visit->ready_latest, ready.latest);
    set_time(writing, visit->earliest, start.earliest);
    set_time(writing, visit->latest, start.latest);
    set_time(writing, visit->unhindered,
             start.earliest - start.waited + wait_count * problem->sync_error);
    set_time(writing, visit->queue.end, holds_of_hop(problem, writing->flow, hop).queue.end);
    set_value(writing, visit->waits, hop->waits);
    set_value(writing, visit->wait_count, wait_count);
    set_value(writing, visit->retimed, wait_count > 0);
    if (visit->use->start != NONE) {
        Nanos time = (writing->placement->phase + hop->offset) % writing->flow->cycle;
        writing->values[visit->use->start + time / writing->formulation->unit] = 1;
    }
}

/* Marks the way up from a hop that may lead into a listener. */
static void write_branch(const PlacementWriting *writing, const Hop *last) {
    NodeId node = writing->formulation->problem->links[last->link].to;
    for (uint32_t i = 0; i < writing->flow->listeners.count; i++) {
        for (const Hop *hop = last; writing->flow->listeners.ids[i] == node && hop;
             hop = hop_parent(hop)) {
            set_value(writing, visit_of_hop(writing, hop)->toward[i], 1);
        }
    }
}

static bool write_hop(const PlacementWriting *writing, const Hop *hop) {
    const LinkVisit *visit = visit_of_hop(writing, hop);
    if (!visit) {
        return false;
    }
    set_value(writing, visit->use->used, 1);
    write_times(writing, hop, visit);
    if (visit->toward) {
        write_branch(writing, hop);
    }
    if (!hop->back) {
        set_value(writing, writing->vars->copies[visit->copy].is_first,
                  writing->shift + hop->offset == writing->vars->ready);
    }
    return true;
}

/* False too if the model's period is no multiple of the placement's. */
static bool write_instances(PlacementWriting *writing) {
    const Flow *flow = writing->flow;
    const Route *route = &writing->placement->route;
    const FlowVars *first = writing->part->vars;
    uint32_t count = route_instance_count(flow, route);
    bool is_known = first->instance_count % count == 0;
    for (uint32_t i = 0; is_known && i < first->instance_count && !first[i].is_repeat; i++) {
        Route tree = route_instance(flow, route, i % count);
        writing->vars = &first[i];
        writing->flow = first[i].frame;
        writing->shift = i / count * route_period(flow, route);
        for (uint32_t hop = 0; is_known && hop < tree.hop_count; hop++) {
            is_known = write_hop(writing, &tree.hops[hop]);
        }
    }
    return is_known;
}

bool unwrapped_write(const Formulation *formulation, FlowId flow, const Placement *placement,
                     int64_t *values) {
    const FlowPart *part = part_of(formulation, flow);
    PlacementWriting writing = {.formulation = formulation,
                                .flow = &formulation->problem->flows[flow],
                                .part = part,
                                .placement = placement};
    writing.values = values;
    for (uint32_t copy = 0; copy < MAX_COPIES; copy++) {
        writing.copies[copy] = copy;
    }
    clear_choices(&writing);
    write_priority(&writing);
    if (!is_placed(placement)) {
        send_at_once(&writing);
        return part->vars->admitted != NONE;
    }
    bool is_known = part->first_route == NONE || choose_candidate(&writing);
    set_value(&writing, part->vars->admitted, 1);
    set_time(&writing, part->vars->phase, 0);
    return is_known && write_instances(&writing);
}
