/* delivery.c: the rules at a listener, and the objectives that count time. */
#include "model/formulation/timed/timed.h"

/* What the last link adds to a start of 0. */
static Delivery tail_of(const Subject *subject, const Visit *last, bool is_retimed) {
    return timing_delivery(subject->problem, subject->flow, (Ready){.is_retimed = is_retimed},
                           visit_link(last));
}

static Literal arrives(const Visit *last, bool is_retimed) {
    return is_retimed ? IS_SET(last->retimed) : visit_used(last);
}

static void limit_delivery(const Subject *subject, const Visit *last, bool is_retimed) {
    static const char *const families[2][3] = {{"deadline", "due", "jitter"},
                                               {"deadlinew", "duew", "jitterw"}};
    const Flow *flow = subject->flow;
    const Rules *rules = &subject->rules;
    const char *const *family = families[is_retimed];
    Guards guards = WHEN(arrives(last, is_retimed));
    Delivery tail = tail_of(subject, last, is_retimed);
    if (flow->deadline != UNLIMITED) {
        rules_require(rules, visit_name(subject, family[0], last), guards, last->latest,
                      subject->timed->phase, AT_MOST, flow->deadline - tail.latest);
    }
    if (flow->due != UNLIMITED) {
        rules_require(rules, visit_name(subject, family[1], last), guards, last->latest, TIME_ZERO,
                      AT_MOST, flow->due - tail.latest);
    }
    if (flow->jitter != UNLIMITED) {
        rules_require(rules, visit_name(subject, family[2], last), guards, last->latest,
                      last->earliest, AT_MOST, flow->jitter - tail.jitter);
    }
}

void timed_limit_delivery(Subject *subject) {
    Model *model = subject->rules.model;
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        Visit *visit = &subject->timed->visits[i];
        visit->retimed = NONE;
        if (!visit_delivers(subject, visit)) {
            continue;
        }
        limit_delivery(subject, visit, false);
        if (visit->wait_count != NONE) {
            visit->retimed = model_binary(model, visit_name(subject, "retimed", visit));
            rules_guard(&subject->rules, WHEN(visit_used(visit), IS_CLEAR(visit->retimed)));
            model_term(model, 1, visit->wait_count);
            model_row(model, visit_name(subject, "timer", visit), AT_MOST, 0);
            limit_delivery(subject, visit, true);
        }
    }
}

/* Each wait counts one sync_error more. What that has beyond whole ticks is summed up apart, so
 * that times are compared with whole numbers only. */
static void limit_counted_waits(const Subject *subject, const Visit *last) {
    const Rules *rules = &subject->rules;
    Model *model = rules->model;
    Nanos tick = subject->problem->tick;
    Nanos error = subject->problem->sync_error;
    Nanos limit = subject->flow->max_wait;
    VarId rest = NONE;
    if (error % tick != 0) {
        rules_units(rules, tick);
        rest = model_integer(model, visit_name(subject, "z", last), 0,
                             model->vars.items[last->wait_count].upper);
        Nanos common = gcd64(tick, error);
        model_term(model, error % tick / common, last->wait_count);
        model_term(model, -tick / common, rest);
        model_row(model, visit_name(subject, "rest", last), AT_MOST, limit % tick / common);
    }
    rules_guard(rules, WHEN(visit_used(last)));
    rules_difference(rules, last->earliest, last->unhindered);
    rules_difference(rules, (Time){rest, 0}, TIME_ZERO);
    model_term(model, rules_units(rules, error - error % tick), last->wait_count);
    Nanos offset = last->earliest.offset - last->unhindered.offset;
    model_row(model, visit_name(subject, "maxwait", last), AT_MOST,
              rules_units(rules, limit - limit % tick - offset));
}

/* The time waited only grows along a route, which ends at listeners. */
void timed_limit_waits(Subject *subject) {
    for (uint32_t i = 0; subject->flow->max_wait > 0 && i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        if (visit_delivers(subject, visit) && visit->wait_count != NONE) {
            limit_counted_waits(subject, visit);
        } else if (visit_delivers(subject, visit)) {
            rules_require(&subject->rules, visit_name(subject, "maxwait", visit),
                          WHEN(visit_used(visit)), visit->earliest, visit->unhindered, AT_MOST,
                          subject->flow->max_wait);
        }
    }
}

static Time origin_of(const Subject *subject) {
    return subject->problem->objective == OBJECTIVE_MAKESPAN ? TIME_ZERO : subject->timed->phase;
}

/* What 1 stands for in the objective. */
static Nanos cost_unit(const Formulator *formulator) {
    return gcd64(formulator->unit, formulator->timed->tail_divisor);
}

/* Rounding to the unit loses no better plan if the unit divides each tail, or is the tick. */
static void divide_tail(const Subject *subject, Nanos tail) {
    Nanos tick = subject->problem->tick;
    rules_units(&subject->rules, tail % tick == 0 ? tail : tick);
    subject->formulator->timed->tail_divisor =
        gcd64(subject->formulator->timed->tail_divisor, tail);
}

/* The objective may count finer than times do, and must not multiply one that is continuous. So an
 * integer stands between them. */
void timed_measure(Subject *subject) {
    Objective objective = subject->problem->objective;
    if (objective != OBJECTIVE_MAKESPAN && objective != OBJECTIVE_TOTAL_LATENCY) {
        return;
    }
    const Rules *rules = &subject->rules;
    Time origin = origin_of(subject);
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        Visit *last = &subject->timed->visits[i];
        if (!visit_delivers(subject, last)) {
            continue;
        }
        divide_tail(subject, tail_of(subject, last, false).latest);
        divide_tail(subject, tail_of(subject, last, last->retimed != NONE).latest);
        last->measured = (Time){NONE, last->latest.offset};
        if (last->latest.var != origin.var) {
            Interval range = {0, subject->timed->range.end};
            last->measured = rules_time(rules, visit_name(subject, "last", last), range);
            rules->model->vars.items[last->measured.var].is_relaxed = false;
            rules_guard(rules, WHEN(visit_used(last)));
            rules_difference(rules, last->latest, origin);
            model_term(rules->model, -1, last->measured.var);
            model_row(rules->model, visit_name(subject, "measure", last), AT_MOST,
                      rules_units(rules, -last->latest.offset));
        }
    }
}

VarId timed_cost_variable(const Formulator *formulator, const char *name, FlowId first,
                          FlowId end) {
    const Problem *problem = formulator->problem;
    Nanos most = 0;
    for (FlowId flow = first; flow < end; flow++) {
        const FlowPart *part = &formulator->flows[flow];
        Ready start = {.latest = round_up(part->timed->range.end, formulator->unit),
                       .is_retimed = true};
        for (const Use *use = part->uses; use < part->uses + part->use_count; use++) {
            most = max64(most,
                         timing_delivery(problem, &problem->flows[flow], start, use->link).latest);
        }
    }
    VarId cost = model_integer(formulator->model, name, 0, ceil_div(most, cost_unit(formulator)));
    model_cost(formulator->model, cost_unit(formulator), cost);
    return cost;
}

/* This row needs no guard, whose M would count in the objective's fine unit: a link that is not
 * used can measure 0. */
static void bound_by_delivery(const Subject *subject, const Visit *last, bool is_retimed,
                              VarId cost) {
    Model *model = subject->rules.model;
    Nanos unit = cost_unit(subject->formulator);
    Nanos tail = last->measured.offset + tail_of(subject, last, is_retimed).latest;
    model_term(model, 1, cost);
    if (last->measured.var != NONE) {
        model_term(model, -subject->formulator->unit / unit, last->measured.var);
    }
    int64_t least = -rules_count(&subject->rules, -(tail / unit), arrives(last, is_retimed).var);
    model_row(model, visit_name(subject, is_retimed ? "costw" : "cost", last), AT_LEAST, least);
}

/* The rows above say little while binaries are fractions. This one adds up the hops of a path. */
static void bound_by_path(const Subject *subject, VarId cost) {
    const Problem *problem = subject->problem;
    Nanos unit = cost_unit(subject->formulator);
    bool counts_phase = problem->objective == OBJECTIVE_MAKESPAN;
    int64_t least = counts_phase ? subject->timed->range.start / unit : 0;
    model_term(subject->rules.model, 1, cost);
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        Nanos time = visit_delivers(subject, visit)
                         ? timing_tail(problem, subject->flow, visit_link(visit))
                         : timing_quickest_hop(problem, subject->flow, visit_link(visit));
        least -= rules_count(&subject->rules, -(time / unit), visit->use->used);
    }
    model_row(subject->rules.model, subject_name(subject, "least"), AT_LEAST, least);
}

void timed_bound_cost(Subject *subject, VarId cost) {
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        if (visit_delivers(subject, visit)) {
            bound_by_delivery(subject, visit, false, cost);
        }
        if (visit->retimed != NONE) {
            bound_by_delivery(subject, visit, true, cost);
        }
    }
    if (flow_is_path(subject->flow)) {
        bound_by_path(subject, cost);
    }
}
