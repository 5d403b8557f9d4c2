#include "simulate/chains.h"

#include "base/table.h"
#include "base/text.h"
#include "net/ties/measure.h"
#include "simulate/codes.h"
#include "simulate/verdict.h"

typedef struct {
    const Simulation *simulation;
    const Problem *problem;
    const FlowOutcome **flows; /* by flow of the problem */
    Nanos *task_starts;
} Observer;

/* UNLIMITED if nothing arrived at some listener that counts. `node` is as in a Precedence. */
static Nanos seen_length(const Observer *observer, FlowId flow, NodeId node) {
    const ListenerOutcome *listeners = observer->flows[flow]->listeners;
    Nanos length = 0;
    for (uint32_t i = 0; i < observer->problem->flows[flow].listeners.count; i++) {
        const Arrivals *seen = &listeners[i].seen;
        if (node == NONE || listeners[i].node == node) {
            length = max64(length, seen->arrived > 0 ? seen->greatest_by_listener : UNLIMITED);
        }
    }
    return length;
}

static Nanos seen_lead(const Observer *observer, const Chain *chain, const Precedence *link) {
    const ChainStep *step = &chain->steps[link->before];
    Nanos lead = step->is_task ? observer->problem->ties->tasks[step->id].duration
                               : seen_length(observer, step->id, link->node);
    if (link->relay) {
        lead = capped_add(lead + link->relay->pause,
                          seen_length(observer, link->relay->flow, link->node));
    }
    return capped_add(lead, link->pause);
}

static Nanos seen_age(const Observer *observer, const Chain *chain) {
    Nanos *starts = MEM_ARRAY(Nanos, (size_t)chain->step_count + chain->precedence_count);
    Nanos *leads = starts + chain->step_count;
    bool is_seen = true;
    for (uint32_t i = 0; i < chain->step_count; i++) {
        const ChainStep *step = &chain->steps[i];
        starts[i] = step->is_task ? observer->task_starts[step->id]
                                  : plan_phase(observer->flows[step->id]->planned);
    }
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        leads[i] = seen_lead(observer, chain, &chain->precedences[i]);
        is_seen &= leads[i] != UNLIMITED;
    }
    Nanos age = is_seen ? chain_age_of(chain, starts, leads).latency : UNLIMITED;
    free(starts);
    return age;
}

/* By chain of the plan; UNLIMITED where no result came through. Release it with free(). */
static Nanos *seen_ages(const Simulation *simulation) {
    const Problem *problem = simulation->trial->problem;
    const PlanTies *ties = &simulation->trial->plan->ties;
    Nanos *ages = MEM_ARRAY(Nanos, ties->chain_count);
    if (ties->chain_count == 0) {
        return ages;
    }
    Observer observer = {simulation, problem, MEM_ARRAY(const FlowOutcome *, problem->flow_count),
                         MEM_ARRAY(Nanos, problem->ties->task_count)};
    for (uint32_t i = 0; i < simulation->outcome.flow_count; i++) {
        observer.flows[simulation->outcome.flows[i].planned->flow] = &simulation->outcome.flows[i];
    }
    for (uint32_t i = 0; i < ties->task_count; i++) {
        observer.task_starts[ties->tasks[i].task] = ties->tasks[i].start;
    }
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        ages[i] = seen_age(&observer, &problem->ties->chains[ties->chains[i].chain]);
    }
    free((void *)observer.flows);
    free(observer.task_starts);
    return ages;
}

/* Why no result came through is told with the flow. */
static Verdict verdict_of(const PlanChain *planned, Nanos age) {
    return age == UNLIMITED         ? VERDICT_UNTRIED
           : age > planned->latency ? VERDICT_LATE
                                    : VERDICT_KEPT;
}

static const Chain *chain_of(const Simulation *simulation, const PlanChain *planned) {
    return &simulation->trial->problem->ties->chains[planned->chain];
}

uint32_t chains_count_broken(const Simulation *simulation, Diag *diag) {
    const PlanTies *ties = &simulation->trial->plan->ties;
    Nanos *ages = seen_ages(simulation);
    uint32_t count = 0;
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        const PlanChain *planned = &ties->chains[i];
        bool is_late = verdict_of(planned, ages[i]) == VERDICT_LATE;
        count += is_late;
        if (is_late && diag) {
            diag_error(diag, E_CHAIN_LATE, chain_of(simulation, planned)->span,
                       "a result of chain `%s` was %s old, but %s was promised", planned->name,
                       show_time(ages[i]).text, show_time(planned->latency).text);
        }
    }
    free(ages);
    return count;
}

void chains_write_table(const Simulation *simulation, Out *out) {
    static const char *const heads[] = {"chain", "greatest age", "promised", "deadline", "verdict"};
    const PlanTies *ties = &simulation->trial->plan->ties;
    if (ties->chain_count == 0) {
        return;
    }
    Nanos *ages = seen_ages(simulation);
    Table table = {.alignment = "lrrrl"};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        table_cell(&table, heads[i]);
    }
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        const PlanChain *planned = &ties->chains[i];
        Nanos times[] = {ages[i], planned->latency, chain_of(simulation, planned)->deadline};
        table_cell(&table, planned->name);
        for (size_t j = 0; j < COUNT_OF(times); j++) {
            table_cell(&table, times[j] == UNLIMITED ? "-" : show_time(times[j]).text);
        }
        table_cell(&table, verdict_name(verdict_of(planned, ages[i])));
    }
    table_write(&table, out);
    out_char(out, '\n');
    free(ages);
}

void chains_write_json(const Simulation *simulation, JsonWriter *json) {
    const PlanTies *ties = &simulation->trial->plan->ties;
    if (ties->chain_count == 0) {
        return;
    }
    Nanos *ages = seen_ages(simulation);
    json_break(json);
    json_open_array(json, "chains", JSON_BLOCK);
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        const PlanChain *planned = &ties->chains[i];
        json_open_object(json, NULL, JSON_ROW);
        json_put_text(json, "name", planned->name);
        json_put_text(json, "verdict", verdict_name(verdict_of(planned, ages[i])));
        json_put_limit(json, "greatest_age_ns", ages[i]);
        json_put_int(json, "promised_latency_ns", planned->latency);
        json_put_limit(json, "deadline_ns", chain_of(simulation, planned)->deadline);
        json_close(json);
    }
    json_close(json);
    free(ages);
}
