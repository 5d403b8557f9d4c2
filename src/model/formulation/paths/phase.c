/* What both forms of the compact paths model share. A flow has one phase, and its start on a link
 * is that plus an offset that depends on the chosen path. */
#include "model/formulation/metric_rows.h"
#include "model/formulation/paths/paths.h"

static void add_phase(Formulator *formulator, FlowId id) {
    const Flow *flow = &formulator->problem->flows[id];
    FlowPart *part = &formulator->flows[id];
    Nanos lower = flow->phase == FREE_PHASE ? 0 : flow->phase;
    Nanos upper = lower;
    for (uint32_t rank = 0; flow->phase == FREE_PHASE && rank < part->route_count; rank++) {
        upper = max64(upper, flow->cycle - part->routes[rank].hops[0].window);
    }
    part->phase = model_integer(formulator->model,
                                NAME(formulator->model, "phase", formulator->labels.flows[id]),
                                units(formulator, lower), units(formulator, upper));
}

/* A binary that is set without need only binds the flow further. */
static void imply_used(Formulator *formulator, Use *use) {
    Model *model = formulator->model;
    use->used = model_binary(model, use_name(formulator, "u", use));
    for (uint32_t i = 0; i < use->passage_count; i++) {
        int64_t rank = use->passages[i].rank;
        model_guard(model, IS_SET(route_var(formulator, use->flow, rank)));
        model_guard(model, IS_CLEAR(use->used));
        model_forbid(model,
                     NAME(model, "use", formulator->labels.flows[use->flow],
                          formulator->labels.links[use->link], numeral((uint64_t)rank).text));
    }
}

static void find_used(Formulator *formulator, Use *use, bool as_clauses) {
    if (use->passage_count == formulator->flows[use->flow].route_count) {
        use->used = NONE;
    } else if (use->passage_count == 1) {
        use->used = route_var(formulator, use->flow, use->passages[0].rank);
    } else if (use->twin != use) {
        use->used = use->twin->used;
    } else {
        (as_clauses ? imply_used : paths_add_used)(formulator, use);
    }
}

static void fit_first_window(Formulator *formulator, const Use *use) {
    VarId phase = formulator->flows[use->flow].phase;
    int64_t latest = units(formulator, flow_of(formulator, use)->cycle - use->window);
    if (is_first_link(formulator, use) && latest < formulator->model->vars.items[phase].upper) {
        model_guard(formulator->model, IS_SET(use->used));
        model_term(formulator->model, 1, phase);
        model_row(formulator->model, use_name(formulator, "first", use), AT_MOST, latest);
    }
}

void paths_begin_compact(Formulator *formulator, bool as_clauses) {
    model_heading(formulator->model,
                  "phase_FLOW is when the flow's window starts on its first link.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        add_phase(formulator, flow);
    }
    paths_add_choice(formulator, as_clauses);
    model_topic(formulator->model,
                "Link (4.23): u_FLOW__LINK is 1 if the flow's path has this link, and "
                "the others that lie on the same paths.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            find_used(formulator, &formulator->flows[flow].uses[i], as_clauses);
        }
    }
    model_topic(formulator->model, "First link: the window there ends within the cycle.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            fit_first_window(formulator, &formulator->flows[flow].uses[i]);
        }
    }
}

static void add_cells(Formulator *formulator, FlowId flow) {
    Model *model = formulator->model;
    FlowPart *part = &formulator->flows[flow];
    const char *label = formulator->labels.flows[flow];
    Var phase = model->vars.items[part->phase];
    part->first_cell = (VarId)model->vars.count;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        for (int64_t time = phase.lower; time <= phase.upper; time++) {
            const char *name =
                NAME(model, "s", label, numeral(rank).text, numeral((uint64_t)time).text);
            model_term(model, 1, model_binary(model, name));
        }
        model_term(model, -1, route_var(formulator, flow, rank));
        model_row(model, route_name(formulator, "start", flow, rank), EXACTLY, 0);
    }
    model_term(model, 1, part->phase);
    for (VarId var = part->first_cell; var < model->vars.count; var++) {
        int64_t index = (var - part->first_cell) % (phase.upper - phase.lower + 1);
        model_term(model, -(phase.lower + index), var);
    }
    model_row(model, NAME(model, "cells", label), EXACTLY, 0);
}

void paths_end_compact(Formulator *formulator) {
    model_topic(formulator->model,
                "Cells, for a list metric: s_FLOW__N__T is 1 if the flow takes path N at phase T.");
    for (FlowId flow = 0; flow < formulator->flow_count && !formulator_stopped(formulator);
         flow++) {
        if (metric_needs_cells(formulator, flow)) {
            add_cells(formulator, flow);
        }
    }
    metric_build(formulator);
}

double paths_compact_estimate(const Formulator *formulator) {
    double terms = 2 * paths_hop_count(formulator) + metric_estimate(formulator);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        if (metric_needs_cells(formulator, flow)) {
            terms += 2.0 * formulator->flows[flow].route_count *
                     (double)units(formulator, formulator->problem->flows[flow].cycle);
        }
    }
    return terms;
}

/* UsePairs that compare equal get the same rows. */
static int compare_rows(const UsePair *a, const UsePair *b) {
    int order = COMPARE(a->two->flow, b->two->flow);
    order = order ? order : COMPARE(a->one->twin->link, b->one->twin->link);
    order = order ? order : COMPARE(a->two->twin->link, b->two->twin->link);
    order = order ? order : COMPARE(a->lead, b->lead);
    order = order ? order : COMPARE(a->one->window, b->one->window);
    return order ? order : COMPARE(a->two->window, b->two->window);
}

static int compare_meetings(const void *first, const void *second) {
    const UsePair *a = first;
    const UsePair *b = second;
    int order = compare_rows(a, b);
    return order ? order : COMPARE(a->one->link, b->one->link);
}

void paths_find_meetings(const Formulator *formulator, FlowId flow, UsePairs *meetings) {
    meetings->count = 0;
    for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
        const Use *one = &formulator->flows[flow].uses[i];
        UseList users = formulator->users[one->link];
        for (uint32_t j = users.count - 1; users.items[j] != one; j--) {
            const Use *two = users.items[j];
            Nanos period = gcd64(flow_of(formulator, one)->cycle, flow_of(formulator, two)->cycle);
            VEC_PUSH(meetings, (UsePair){one, two, floor_mod(two->offset - one->offset, period)});
        }
    }
    VEC_SORT(meetings, compare_meetings);
    size_t kept = 0;
    for (size_t i = 0; i < meetings->count; i++) {
        if (kept == 0 || compare_rows(&meetings->items[kept - 1], &meetings->items[i]) != 0) {
            meetings->items[kept++] = meetings->items[i];
        }
    }
    meetings->count = kept;
}

bool paths_compact_read(const Formulation *formulation, FlowId flow, const int64_t *values,
                        Arena *arena, Placement *placement) {
    const FlowPart *part = part_of(formulation, flow);
    const Route *route = paths_chosen(part, values);
    int64_t phase = values[part->phase];
    if (!route || phase < 0 ||
        phase >= formulation->problem->flows[flow].cycle / formulation->unit) {
        return false;
    }
    *placement = paths_placement(route, phase * formulation->unit, arena);
    return true;
}

bool paths_compact_write(const Formulation *formulation, FlowId flow, const Placement *placement,
                         int64_t *values) {
    const FlowPart *part = part_of(formulation, flow);
    uint32_t rank = paths_choose(part, &placement->route, values);
    values[part->phase] = placement->phase / formulation->unit;
    if (rank != NONE && part->first_cell != NONE) {
        const Var *phase = &formulation->model.vars.items[part->phase];
        int64_t phases = phase->upper - phase->lower + 1;
        int64_t *cells = values + part->first_cell;
        memset(cells, 0, (size_t)(phases * part->route_count) * sizeof *cells);
        cells[rank * phases + values[part->phase] - phase->lower] = 1;
    }
    return rank != NONE;
}
