#include "net/ties/measure.h"

#include "net/instances.h"

enum { FEW = 64 /* steps, precedences or runs, which need no memory from the heap */ };

bool answer_has_step(const Answer *answer, const ChainStep *step) {
    return step->is_task ? answer_has_task(answer, step->id)
                         : is_placed(&answer->placements[step->id]);
}

Nanos answer_step_start(const Answer *answer, const ChainStep *step) {
    return step->is_task ? answer->task_starts[step->id] : answer->placements[step->id].phase;
}

static Nanos latency_at(const Problem *problem, const Flow *flow, const Route *route, NodeId node) {
    Nanos latency = 0;
    for (uint32_t hop = 0; hop < route_tree_size(flow, route); hop++) {
        if (problem->links[route->hops[hop].link].to == node) {
            latency = max64(latency, instances_delivery(problem, flow, route, hop).latest);
        }
    }
    return latency;
}

Nanos chain_flow_length(const Problem *problem, const Flow *flow, const Route *route, NodeId node) {
    bool is_last = node == NONE || flow->listeners.count == 1;
    return (is_last ? route->latency : latency_at(problem, flow, route, node)) +
           problem->sync_error;
}

Nanos precedence_lead(const Problem *problem, const Chain *chain, const Precedence *precedence,
                      const Answer *answer) {
    const ChainStep *step = &chain->steps[precedence->before];
    Nanos length = step->is_task
                       ? problem->ties->tasks[step->id].duration
                       : chain_flow_length(problem, &problem->flows[step->id],
                                           &answer->placements[step->id].route, precedence->node);
    return length + precedence_delay(precedence);
}

/* The oldest input that one run of a step rests on. */
typedef struct {
    Wide age; /* at the run's start, in parts of a nanosecond */
    uint32_t first_step;
} Origin;

static Wide parts_of(const Chain *chain, Cycle cycle) {
    return (Wide)cycle.span * (chain->scale / cycle.count);
}

/* Lets each run of `after` take the newest run of `before` that is complete. `distance` is from
 * the first run of `before` to that of `after`. */
static void take_inputs(const Chain *chain, const Precedence *precedence, Nanos distance,
                        Nanos lead, const Origin *inputs, Origin *origins) {
    const ChainStep *before = &chain->steps[precedence->before];
    const ChainStep *after = &chain->steps[precedence->after];
    Wide cycle = parts_of(chain, before->cycle);
    Wide spare = (Wide)floor_mod(distance - lead, chain->period) * chain->scale;
    for (uint32_t run = 0; run < after->runs; run++, spare += parts_of(chain, after->cycle)) {
        Wide newest = spare / cycle;
        Origin origin = inputs[(uint32_t)newest % before->runs];
        origin.age += (Wide)lead * chain->scale + spare - newest * cycle;
        origins[run] = origin.age > origins[run].age ? origin : origins[run];
    }
}

static ChainAge oldest_result(const Chain *chain, const Nanos *starts, const Nanos *leads,
                              const uint32_t *first_runs, Origin *origins) {
    Wide greatest = 0;
    ChainAge oldest = {0};
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *precedence = &chain->precedences[i];
        const Origin *inputs = origins + first_runs[precedence->before];
        if (precedence->after != NONE) {
            take_inputs(chain, precedence, starts[precedence->after] - starts[precedence->before],
                        leads[i], inputs, origins + first_runs[precedence->after]);
            continue;
        }
        for (uint32_t run = 0; run < chain->steps[precedence->before].runs; run++) {
            Wide age = inputs[run].age + (Wide)leads[i] * chain->scale;
            if (age > greatest) {
                greatest = age;
                oldest = (ChainAge){0, inputs[run].first_step, precedence->before, run};
            }
        }
    }
    Wide latency = (greatest + chain->scale - 1) / chain->scale;
    oldest.latency = latency < UNLIMITED ? (Nanos)latency : UNLIMITED;
    return oldest;
}

ChainAge chain_age_of(const Chain *chain, const Nanos *starts, const Nanos *leads) {
    uint32_t few_first_runs[FEW];
    uint32_t *first_runs =
        chain->step_count <= FEW ? few_first_runs : MEM_ARRAY(uint32_t, chain->step_count);
    uint32_t runs = 0;
    for (uint32_t step = 0; step < chain->step_count; step++) {
        first_runs[step] = runs;
        runs += chain->steps[step].runs;
    }
    Origin few_origins[FEW];
    Origin *origins = runs <= FEW ? few_origins : MEM_ARRAY(Origin, runs);
    for (uint32_t step = 0; step < chain->step_count; step++) {
        for (uint32_t run = 0; run < chain->steps[step].runs; run++) {
            origins[first_runs[step] + run] = (Origin){0, step};
        }
    }
    ChainAge age = oldest_result(chain, starts, leads, first_runs, origins);
    free(origins == few_origins ? NULL : origins);
    free(first_runs == few_first_runs ? NULL : first_runs);
    return age;
}

ChainAge chain_age(const Problem *problem, const Chain *chain, const Answer *answer) {
    for (uint32_t step = 0; step < chain->step_count; step++) {
        if (!answer_has_step(answer, &chain->steps[step])) {
            return (ChainAge){.latency = UNLIMITED};
        }
    }
    Nanos few[FEW];
    size_t count = (size_t)chain->step_count + chain->precedence_count;
    Nanos *starts = count <= FEW ? few : MEM_ARRAY(Nanos, count);
    Nanos *leads = starts + chain->step_count;
    for (uint32_t step = 0; step < chain->step_count; step++) {
        starts[step] = answer_step_start(answer, &chain->steps[step]);
    }
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        leads[i] = precedence_lead(problem, chain, &chain->precedences[i], answer);
    }
    ChainAge age = chain_age_of(chain, starts, leads);
    free(starts == few ? NULL : starts);
    return age;
}

bool route_uses(const Problem *problem, const Route *route, Site site) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (site_includes(site, &problem->links[route->hops[i].link])) {
            return true;
        }
    }
    return false;
}

int64_t term_value(const Problem *problem, const LinearTerm *term, const Answer *answer) {
    if (term->kind == UNKNOWN_TASK_PHASE) {
        return answer_has_task(answer, term->id) ? answer->task_starts[term->id] : UNLIMITED;
    }
    if (term->kind == UNKNOWN_CHAIN_LATENCY) {
        const Chain *chain = &problem->ties->chains[term->id];
        Nanos latency = chain_age(problem, chain, answer).latency;
        return chain_is_met(chain, latency) ? latency : UNLIMITED;
    }
    const Placement *placement = &answer->placements[term->id];
    if (!is_placed(placement)) {
        return UNLIMITED;
    }
    return term->kind == UNKNOWN_FLOW_PHASE ? placement->phase
           : term->kind == UNKNOWN_FLOW_LATENCY
               ? placement->route.latency
               : route_uses(problem, &placement->route, term->site);
}

Wide linear_sum_value(const Problem *problem, const LinearSum *sum, const Answer *answer) {
    Wide total = sum->constant;
    for (const LinearTerm *term = sum->terms; term < sum->terms + sum->term_count; term++) {
        int64_t value = term_value(problem, term, answer);
        total += value == UNLIMITED ? 0 : (Wide)term->weight * value;
    }
    return total;
}

typedef struct {
    const Problem *problem;
    const Answer *answer;
} Reading;

static bool has_value(const LinearTerm *term, void *context) {
    const Reading *reading = context;
    return term_value(reading->problem, term, reading->answer) != UNLIMITED;
}

bool condition_applies(const Problem *problem, const Condition *condition, const Answer *answer) {
    return condition_visit(condition, has_value, &(Reading){problem, answer});
}

bool condition_holds(const Problem *problem, const Condition *condition, const Answer *answer) {
    if (condition_is_comparison(condition)) {
        Wide value = linear_sum_value(problem, &condition->sum, answer);
        return condition->kind == CONDITION_EQUAL ? value == 0 : value <= 0;
    }
    bool is_any = condition->kind == CONDITION_ANY;
    for (uint32_t i = 0; i < condition->part_count; i++) {
        if (condition_holds(problem, &condition->parts[i], answer) == is_any) {
            return is_any;
        }
    }
    return !is_any;
}

bool answer_holds_ties(const Problem *problem, const Answer *answer) {
    const Ties *ties = problem_ties(problem);
    for (TaskId task = 0; task < ties->task_count; task++) {
        if (!answer_has_task(answer, task)) {
            return false;
        }
    }
    for (ChainId id = 0; id < ties->chain_count; id++) {
        const Chain *chain = &ties->chains[id];
        if (!chain_is_met(chain, chain_age(problem, chain, answer).latency)) {
            return false;
        }
    }
    return true;
}

bool answer_keeps_ties_of(const Problem *problem, const Answer *answer, const Answer *before) {
    const Ties *ties = problem_ties(problem);
    bool keeps = true;
    for (ChainId id = 0; id < ties->chain_count && keeps; id++) {
        const Chain *chain = &ties->chains[id];
        keeps = chain_is_met(chain, chain_age(problem, chain, answer).latency) ||
                !chain_is_met(chain, chain_age(problem, chain, before).latency);
    }
    for (ConstraintId id = 0; id < ties->constraint_count && keeps; id++) {
        keeps = !constraint_is_broken(problem, &ties->constraints[id], answer);
    }
    return keeps;
}
