/* delivery.c: the rules at a listener, and the objectives that count time. */
#include "model/formulation/unwrapped/stages.h"

static Delivery tail_of(const FlowBuilder *builder, const LinkVisit *last, bool is_retimed) {
    return unwrapped_tail(builder->problem, builder->vars, last, is_retimed);
}

static Literal arrives(const LinkVisit *last, bool is_retimed) {
    return is_retimed ? IS_SET(last->retimed) : visit_used(last);
}

static void limit_delivery(const FlowBuilder *builder, const LinkVisit *last, bool is_retimed) {
    static const char *const families[2][3] = {{"deadline", "due", "jitter"},
                                               {"deadlinew", "duew", "jitterw"}};
    const Flow *flow = builder->flow;
    const Rules *rules = &builder->rules;
    const char *const *family = families[is_retimed];
    Guards guards = WHEN(arrives(last, is_retimed));
    Delivery tail = tail_of(builder, last, is_retimed);
    if (flow->deadline != UNLIMITED) {
        rules_require(rules, visit_name(builder, family[0], last), guards, last->latest,
                      builder->vars->phase, AT_MOST, flow->deadline - tail.latest);
    }
    if (flow->due != UNLIMITED) {
        rules_require(rules, visit_name(builder, family[1], last), guards, last->latest, TIME_ZERO,
                      AT_MOST, flow->due - tail.latest);
    }
    if (flow->jitter != UNLIMITED) {
        rules_require(rules, visit_name(builder, family[2], last), guards, last->latest,
                      last->earliest, AT_MOST, flow->jitter - tail.jitter);
    }
}

void unwrapped_limit_delivery(FlowBuilder *builder) {
    Model *model = builder->rules.model;
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        LinkVisit *visit = &builder->vars->visits[i];
        visit->retimed = NONE;
        if (!visit_ends_message(builder, visit)) {
            continue;
        }
        limit_delivery(builder, visit, false);
        if (visit->wait_count != NONE) {
            visit->retimed = model_binary(model, visit_name(builder, "retimed", visit));
            rules_guard(&builder->rules, WHEN(visit_used(visit), IS_CLEAR(visit->retimed)));
            model_term(model, 1, visit->wait_count);
            model_row(model, visit_name(builder, "timer", visit), AT_MOST, 0);
            limit_delivery(builder, visit, true);
        }
        if (visit->retimed != NONE && needs_exact_latency(builder)) {
            rules_guard(&builder->rules, WHEN(IS_SET(visit->retimed)));
            model_term(model, 1, visit->wait_count);
            model_row(model, visit_name(builder, "timerw", visit), AT_LEAST, 1);
            if (visit->use->used != NONE) {
                rules_forbid(&builder->rules, visit_name(builder, "therew", visit),
                             WHEN(IS_SET(visit->retimed), IS_CLEAR(visit->use->used)));
            }
        }
    }
}

/* Each wait counts one sync_error more. What that has beyond whole ticks is summed up apart, so
 * that times are compared with whole numbers only. */
static void limit_counted_waits(const FlowBuilder *builder, const LinkVisit *last) {
    const Rules *rules = &builder->rules;
    Model *model = rules->model;
    Nanos tick = builder->problem->tick;
    Nanos error = builder->problem->sync_error;
    Nanos limit = builder->flow->max_wait;
    VarId rest = NONE;
    if (error % tick != 0) {
        rules_units(rules, tick);
        rest = model_integer(model, visit_name(builder, "z", last), 0,
                             model->vars.items[last->wait_count].upper);
        Nanos common = gcd64(tick, error);
        model_term(model, error % tick / common, last->wait_count);
        model_term(model, -tick / common, rest);
        model_row(model, visit_name(builder, "rest", last), AT_MOST, limit % tick / common);
    }
    rules_guard(rules, WHEN(visit_used(last)));
    rules_difference(rules, last->earliest, last->unhindered);
    rules_difference(rules, (Time){rest, 0}, TIME_ZERO);
    model_term(model, rules_units(rules, error - error % tick), last->wait_count);
    Nanos offset = last->earliest.offset - last->unhindered.offset;
    model_row(model, visit_name(builder, "maxwait", last), AT_MOST,
              rules_units(rules, limit - limit % tick - offset));
}

/* The time waited only grows along a route, which ends at listeners. */
void unwrapped_limit_waits(FlowBuilder *builder) {
    for (uint32_t i = 0; builder->flow->max_wait > 0 && i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        if (visit_delivers(builder, visit) && visit->wait_count != NONE) {
            limit_counted_waits(builder, visit);
        } else if (visit_delivers(builder, visit)) {
            rules_require(&builder->rules, visit_name(builder, "maxwait", visit),
                          WHEN(visit_used(visit)), visit->earliest, visit->unhindered, AT_MOST,
                          builder->flow->max_wait);
        }
    }
}

static Time origin_of(const FlowBuilder *builder) {
    return builder->problem->objective == OBJECTIVE_MAKESPAN ? TIME_ZERO : builder->vars->phase;
}

/* The objective may count finer than times do, and must not multiply one that is continuous. So an
 * integer stands between them. */
void unwrapped_measure(FlowBuilder *builder) {
    Objective objective = builder->problem->objective;
    bool counts = objective == OBJECTIVE_MAKESPAN || objective == OBJECTIVE_TOTAL_LATENCY;
    if (!counts && builder->formulator->network->latency_needs[builder->id] == NEEDS_NO_LATENCY) {
        return;
    }
    const Rules *rules = &builder->rules;
    Time origin = origin_of(builder);
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        LinkVisit *last = &builder->vars->visits[i];
        if (!visit_ends_message(builder, last)) {
            continue;
        }
        unwrapped_divide_finely(builder->formulator, tail_of(builder, last, false).latest);
        unwrapped_divide_finely(builder->formulator,
                                tail_of(builder, last, last->retimed != NONE).latest);
        last->measured = (Time){NONE, last->latest.offset};
        if (counts && last->latest.var != origin.var) {
            Interval range = {0, builder->vars->range.end};
            last->measured = rules_time(rules, visit_name(builder, "last", last), range);
            rules->model->vars.items[last->measured.var].is_relaxed = false;
            rules_guard(rules, WHEN(visit_used(last)));
            rules_difference(rules, last->latest, origin);
            model_term(rules->model, -1, last->measured.var);
            model_row(rules->model, visit_name(builder, "measure", last), AT_MOST,
                      rules_units(rules, -last->latest.offset));
        }
    }
}

VarId unwrapped_cost_variable(const Formulator *formulator, const char *name, FlowId first,
                              FlowId end) {
    const Problem *problem = formulator->problem;
    Nanos most = 0;
    for (FlowId flow = first; flow < end; flow++) {
        const FlowPart *part = &formulator->flows[flow];
        for (uint32_t i = 0; i < part->use_count; i++) {
            const LinkVisit *visit = &part->vars->visits[i];
            const FlowVars *vars = &part->vars[visit->instance];
            Nanos latest = round_up(vars->range.end, formulator->unit);
            most = max64(most, latest + unwrapped_tail(problem, vars, visit, true).latest);
        }
    }
    VarId cost =
        model_integer(formulator->model, name, 0, ceil_div(most, unwrapped_fine_unit(formulator)));
    model_cost(formulator->model, unwrapped_fine_unit(formulator), cost);
    return cost;
}

/* This row needs no guard, whose M would count in the objective's fine unit: a link that is not
 * used can measure 0. */
static void bound_by_delivery(const FlowBuilder *builder, const LinkVisit *last, bool is_retimed,
                              VarId cost) {
    Model *model = builder->rules.model;
    Nanos unit = unwrapped_fine_unit(builder->formulator);
    Nanos tail = last->measured.offset + tail_of(builder, last, is_retimed).latest;
    model_term(model, 1, cost);
    if (last->measured.var != NONE) {
        model_term(model, -builder->formulator->unit / unit, last->measured.var);
    }
    int64_t least = -rules_count(&builder->rules, -(tail / unit), arrives(last, is_retimed).var);
    model_row(model, visit_name(builder, is_retimed ? "costw" : "cost", last), AT_LEAST, least);
}

/* The rows above say little while binaries are fractions. This one adds up the hops of a path. */
static void bound_by_path(const FlowBuilder *builder, VarId cost) {
    const Problem *problem = builder->problem;
    Nanos unit = unwrapped_fine_unit(builder->formulator);
    bool counts_phase = problem->objective == OBJECTIVE_MAKESPAN;
    int64_t least = counts_phase ? builder->vars->range.start / unit : 0;
    model_term(builder->rules.model, 1, cost);
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        Nanos time = visit_delivers(builder, visit)
                         ? timing_tail(problem, builder->flow, visit_link(visit))
                         : timing_quickest_hop(problem, builder->flow, visit_link(visit));
        least -= rules_count(&builder->rules, -(time / unit), visit->use->used);
    }
    model_row(builder->rules.model, flow_row_name(builder, "least"), AT_LEAST, least);
}

void unwrapped_bound_cost(FlowBuilder *builder, VarId cost) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        if (visit_ends_message(builder, visit)) {
            bound_by_delivery(builder, visit, false, cost);
        }
        if (visit->retimed != NONE) {
            bound_by_delivery(builder, visit, true, cost);
        }
    }
    if (flow_is_path(builder->flow) && builder->vars->instance == 0) {
        bound_by_path(builder, cost);
    }
}
