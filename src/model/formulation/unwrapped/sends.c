/* sends.c: the phase, when each copy of each instance leaves the talker, and the range of all its
 * times. */
#include "model/formulation/unwrapped/stages.h"

/* No path takes longer than the slowest step at each bridge, and no wait longer than a period. */
static Nanos longest_travel(const FlowBuilder *builder) {
    const Problem *problem = builder->problem;
    Nanos longest_wait = builder->vars->period ? builder->vars->period : builder->flow->max_wait;
    Nanos *slowest = MEM_ARRAY(Nanos, problem->node_count);
    Nanos hops = 0;
    Nanos waits = 0;
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        Nanos *known = &slowest[problem->links[visit_link(visit)].from];
        for (uint32_t k = 0; k < visit->parents.count; k++) {
            Nanos hop = timing_hop(problem, builder->flow, visit_link(visit->parents.items[k]),
                                   visit_link(visit));
            waits = capped_add(waits, *known == 0 ? longest_wait : 0);
            hops += max64(0, hop - *known);
            *known = max64(*known, hop);
        }
    }
    free(slowest);
    return timing_send_spread(problem, builder->flow) + hops +
           min64(waits, builder->flow->max_wait);
}

/* With both ends. The last message of the period must leave the talker within it. */
static Interval phase_range(const FlowBuilder *builder) {
    const FlowVars *first = builder->part->vars;
    const Flow *flow = first->frame;
    Nanos window = flow->cycle;
    for (uint32_t i = 0; i < first->visit_count; i++) {
        const LinkVisit *visit = &first->visits[i];
        window = visit->parents.count == 0 ? min64(window, visit->use->window) : window;
    }
    Nanos extent = timing_send_spread(builder->problem, flow) + window +
                   first[first->instance_count - 1].ready - (first->period - flow->cycle);
    Interval phases = timing_send_phases(builder->problem, flow, first->period ? extent : 1);
    return (Interval){phases.start, phases.end - builder->problem->tick};
}

static void add_phase(FlowBuilder *builder, Interval phases) {
    const Rules *rules = &builder->rules;
    FlowVars *vars = builder->vars;
    rules_units(rules, phases.start);
    vars->phase = rules_time(rules, flow_row_name(builder, "phase"), phases);
    builder->part->phase = vars->phase.var;
    if (phases.start > phases.end) {
        rules_forbid(rules, flow_row_name(builder, "release"), WHEN(IS_SET(vars->admitted)));
    } else if (vars->period == 0) { /* else the rows that end the period see to this */
        rules_cap(rules, vars->phase, phases.end);
    }
}

static void send_copies(FlowBuilder *builder, Interval range) {
    const Rules *rules = &builder->rules;
    FlowVars *vars = builder->vars;
    Time ready = time_plus(vars->phase, vars->ready);
    Copy *end = vars->copies + builder->flow->redundancy;
    for (Copy *copy = vars->copies; copy < end; copy++) {
        copy->send = rules_time(rules, copy_name(builder, "send", copy), range);
        copy->is_first = vars->is_punctual
                             ? model_binary(rules->model, copy_name(builder, "first", copy))
                             : NONE;
        rules_require(rules, copy_name(builder, "sent", copy), WHEN(IS_SET(NONE)), copy->send,
                      ready, AT_LEAST, 0);
        if (vars->is_punctual) {
            rules_require(rules, copy_name(builder, "leads", copy), WHEN(IS_SET(copy->is_first)),
                          copy->send, ready, AT_MOST, 0);
        }
    }
    if (vars->is_punctual) {
        for (Copy *copy = vars->copies; copy < end; copy++) {
            model_guard(rules->model, IS_CLEAR(copy->is_first));
        }
        model_forbid(rules->model, instance_name(builder, "lead"));
    }
}

void unwrapped_add_sends(FlowBuilder *builder) {
    const Flow *flow = builder->flow;
    FlowVars *vars = builder->vars;
    Interval phases = phase_range(builder);
    if (vars->instance == 0) {
        add_phase(builder, phases);
    }
    vars->phase = builder->part->vars->phase;
    rules_units(&builder->rules, vars->ready);
    Nanos latest = capped_add(min64(capped_add(max64(0, phases.end), flow->deadline), flow->due),
                              vars->elapsed);
    bool is_sent_when_ready = flow->redundancy == 1 && vars->is_punctual;
    Interval sends = {phases.start + vars->ready, flow->cycle};
    if (is_sent_when_ready) {
        sends.end = phases.end + vars->ready;
    } else if (vars->instance_count > 1) {
        sends.end = min64(latest, !vars->varies  ? flow->cycle
                                  : vars->period ? vars->period
                                                 : latest);
    }
    vars->range = (Interval){sends.start, min64(latest, sends.end + longest_travel(builder))};
    vars->copies[0].send = time_plus(vars->phase, vars->ready);
    vars->copies[0].is_first = NONE;
    if (!is_sent_when_ready) {
        send_copies(builder, sends);
    }
}
