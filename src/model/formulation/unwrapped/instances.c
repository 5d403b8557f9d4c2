/* instances.c: flows that have several windows on a link in their period. net/traffic.h defines the
 * words. Each instance has its own FlowVars, and all share the binaries of the first one's route.
 *
 * A flow whose windows vary may have any period, and a model must take one: the hyper-cycle. That
 * may lose plans. So with `loosens` the model takes none, and follows the flow through two
 * hyper-cycles that do not repeat. Every plan gives a solution of that, though not the other way
 * round. */
#include "model/formulation/unwrapped/stages.h"

enum { UNROLLED_HYPER_CYCLES = 2 };

bool unwrapped_varies(const Formulator *formulator, const Flow *flow) {
    return flow_may_vary(flow) && !formulator->request->options.keeps_periods;
}

/* Only a flow that cannot be late without end has bounds in a period of any length. */
bool unwrapped_is_unrolled(const Formulator *formulator, const Flow *flow) {
    return formulator->request->options.loosens && unwrapped_varies(formulator, flow) &&
           (flow->deadline != UNLIMITED || flow->due != UNLIMITED);
}

Nanos unwrapped_common_period(const Problem *problem) {
    Nanos period = problem_hyper_cycle(problem);
    for (LinkId link = 0; link < problem->link_count; link++) {
        uint32_t schedule = problem->links[link].schedule;
        period = schedule == NONE ? period : capped_lcm(period, problem->schedules[schedule].cycle);
    }
    return period;
}

Nanos unwrapped_period(const Formulator *formulator, const Flow *flow) {
    if (!unwrapped_varies(formulator, flow)) {
        return flow_period(flow);
    }
    Nanos period = formulator->network->common_period;
    /* A plan can state that a message is sent after its phase only if it has several instances, and
     * only a tie can make that worth while. */
    bool needs_two = period == flow->cycle && formulator->problem->ties && !flow_is_apart(flow);
    return capped_mul(period, unwrapped_is_unrolled(formulator, flow) ? UNROLLED_HYPER_CYCLES
                                                                      : 1 + needs_two);
}

int64_t unwrapped_instance_count(const Formulator *formulator, const Flow *flow) {
    Nanos period = unwrapped_period(formulator, flow);
    return period == UNLIMITED
               ? UNLIMITED
               : capped_mul(cycles_in(flow_exact_cycle(flow), period), flow_parts(flow));
}

/* How much later than it is ready the tick sends a message, at worst. */
static Nanos rounding_lag(const Problem *problem, const Flow *flow) {
    Nanos lag = 0;
    for (uint32_t message = 1; message < flow_messages(flow); message++) {
        lag = max64(lag, flow_ready_time(problem, flow, message) -
                             cycles_floor(flow_exact_cycle(flow), message));
    }
    return lag;
}

FlowVars *unwrapped_new_instances(Formulator *formulator, FlowId id) {
    const Problem *problem = formulator->problem;
    const Flow *flow = &problem->flows[id];
    Arena *arena = &formulator->model->arena;
    uint32_t count = (uint32_t)unwrapped_instance_count(formulator, flow);
    bool varies = unwrapped_varies(formulator, flow) && count > 1;
    bool is_unrolled = unwrapped_is_unrolled(formulator, flow);
    Nanos lag = varies ? 0 : rounding_lag(problem, flow);
    FlowVars *all = ARENA_ARRAY(arena, FlowVars, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t message = i / flow_parts(flow);
        uint32_t part = i % flow_parts(flow);
        bool is_rest = flow_part_is_rest(flow, part);
        all[i] = (FlowVars){
            .frame = flow_as_rest(flow, is_rest, is_rest ? ARENA_NEW(arena, Flow) : NULL),
            .instance = i,
            .instance_count = count,
            .message = message,
            .varies = varies,
            .is_repeat = !varies && message > 0,
            .is_punctual = part == 0 && (!varies || flow_starts_on_time(flow)),
            .ends_message = part + 1 == flow_parts(flow),
            .period = is_unrolled ? 0 : unwrapped_period(formulator, flow),
            .ready = flow_ready_time(problem, flow, message),
            .elapsed = cycles_floor(flow_exact_cycle(flow), message),
            .lag = lag,
            .admitted = NONE};
    }
    if (flow_may_vary(flow) && !is_unrolled && !formulator->strict_flow) {
        formulator->strict_flow = flow;
    }
    return all;
}

void unwrapped_share_route(FlowBuilder *builder) {
    const FlowVars *first = builder->part->vars;
    FlowVars *vars = builder->vars;
    vars->admitted = first->admitted;
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        vars->visits[i].use->used = first->visits[i].use->used;
    }
}

static Hold shifted(Hold hold, Nanos shift) {
    hold.start.offset += shift;
    hold.end.offset += shift;
    return hold;
}

void unwrapped_repeat_message(FlowBuilder *builder) {
    FlowVars *vars = builder->vars;
    if (!vars->is_repeat) {
        return;
    }
    const FlowVars *original = &builder->part->vars[vars->instance % flow_parts(builder->flow)];
    rules_units(&builder->rules, vars->ready);
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        const LinkVisit *same = &original->visits[i];
        LinkVisit *visit = &vars->visits[i];
        visit->waits = same->waits;
        visit->ready_earliest = time_plus(same->ready_earliest, vars->ready);
        visit->ready_latest = time_plus(same->ready_latest, vars->ready);
        visit->earliest = time_plus(same->earliest, vars->ready);
        visit->latest = time_plus(same->latest, vars->ready);
        visit->wire = shifted(same->wire, vars->ready);
        visit->queue = shifted(same->queue, vars->ready);
        visit->gates[false] = shifted(same->gates[false], vars->ready);
        visit->gates[true] = shifted(same->gates[true], vars->ready);
        if (visit->parents.count == 0 && vars->instance + 1 == vars->instance_count) {
            rules_require(&builder->rules, visit_name(builder, "fits", visit),
                          WHEN(visit_used(visit)), visit->wire.end, TIME_ZERO, AT_MOST,
                          vars->period);
        }
    }
}

/* `next` comes after `visit`, or with a `turn` of one period after its next occurrence. */
static void keep_behind(const FlowBuilder *builder, const LinkVisit *visit, const LinkVisit *next,
                        Nanos turn) {
    const Rules *rules = &builder->rules;
    rules_require(rules, visit_name(builder, "next", visit), WHEN(visit_used(visit)),
                  visit->wire.end, next->wire.start, AT_MOST, turn);
    if (visit->waits != NONE) {
        rules_require(rules, visit_name(builder, "nextqa", visit), WHEN(IS_SET(visit->waits)),
                      visit->queue.end, next->queue.start, AT_MOST, turn);
    }
    if (next->waits != NONE && next->waits != visit->waits) {
        rules_require(rules, visit_name(builder, "nextqb", visit), WHEN(IS_SET(next->waits)),
                      visit->queue.end, next->queue.start, AT_MOST, turn);
    }
}

void unwrapped_keep_order(FlowBuilder *builder) {
    const FlowVars *vars = builder->vars;
    bool is_last = vars->instance + 1 == vars->instance_count;
    if (vars->instance_count == 1 || (is_last && vars->period == 0)) {
        return;
    }
    const FlowVars *next = is_last ? builder->part->vars : vars + 1;
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        keep_behind(builder, &vars->visits[i], &next->visits[i], is_last ? vars->period : 0);
    }
}

/* The latest delivery of one message, less the earliest of the other, each from when it is ready.
 */
static void limit_spread(const FlowBuilder *builder, const LinkVisit *late, const FlowVars *other,
                         const LinkVisit *early) {
    static const char *const families[2][2] = {{"spread", "spreadb"}, {"spreada", "spreadw"}};
    const Problem *problem = builder->problem;
    Cycle cycle = flow_exact_cycle(builder->flow);
    int64_t between = (int64_t)builder->vars->message - other->message;
    Nanos apart = between > 0 ? cycles_floor(cycle, between) : -cycles_ceil(cycle, -between);
    for (int a = 0; a <= (late->retimed != NONE); a++) {
        for (int b = 0; b <= (early->retimed != NONE); b++) {
            LinkId link = visit_link(late);
            Delivery one = timing_delivery(problem, builder->flow, (Ready){.is_retimed = a}, link);
            Delivery two = timing_delivery(problem, builder->flow, (Ready){.is_retimed = b}, link);
            const char *name =
                builder->rules.is_trial
                    ? ""
                    : NAME(builder->rules.model, families[a][b],
                           builder->vars->copies[late->copy].label, other->copies[late->copy].label,
                           builder->formulator->labels.links[link]);
            rules_require(&builder->rules, name,
                          WHEN(a ? IS_SET(late->retimed) : visit_used(late),
                               IS_SET(b ? early->retimed : NONE)),
                          late->latest, early->earliest, AT_MOST,
                          builder->flow->jitter + apart - one.latest + two.latest - two.jitter);
        }
    }
}

void unwrapped_limit_spread(FlowBuilder *builder) {
    const FlowVars *vars = builder->vars;
    if (!vars->varies || builder->flow->jitter == UNLIMITED) {
        return;
    }
    for (uint32_t i = 0; i < vars->visit_count; i++) {
        for (uint32_t k = 0;
             visit_ends_message(builder, &vars->visits[i]) && k < vars->instance_count; k++) {
            const FlowVars *other = &builder->part->vars[k];
            if (other != vars && other->ends_message) {
                limit_spread(builder, &vars->visits[i], other, &other->visits[i]);
            }
        }
    }
}
