/* chains.c: each chain that the plan lists has all its steps, and the latency that it states.
 *
 * For each run of each step in one period, it finds when the oldest input that the run rests on was
 * begun. Times count in parts of a nanosecond that make all cycles whole. */
#include "verify/ties.h"

typedef struct {
    Wide start; /* of the first run */
    Wide cycle;
    int64_t runs;
    Wide *origins; /* by run */
} Beat;

static const char *missing_step(const Verifier *verifier, const Chain *chain) {
    const TieLedger *ledger = verifier->ledger;
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const ChainStep *step = &chain->steps[chain->precedences[i].before];
        const Relay *relay = chain->precedences[i].relay;
        if (step->is_task ? !ledger->tasks[step->id] : !ledger->flows[step->id]) {
            return chain_step_name(verifier->problem, step);
        }
        if (relay && relay->flow != NONE && !ledger->flows[relay->flow]) {
            return relay->name;
        }
    }
    return NULL;
}

/* From the start of a run of `before` until the next step may use its result. */
static Nanos time_to_result(const Verifier *verifier, const Chain *chain, const Precedence *link) {
    const Problem *problem = verifier->problem;
    const ChainStep *step = &chain->steps[link->before];
    Nanos after = link->pause + (link->relay ? link->relay->pause + link->relay->length : 0);
    if (step->is_task) {
        return problem->ties->tasks[step->id].duration + after;
    }
    const Nanos *latencies = verifier->ledger->listener_latencies[step->id];
    Nanos latency = latencies && link->node != NONE
                        ? latencies[id_list_find(problem->flows[step->id].listeners, link->node)]
                        : verifier->ledger->flows[step->id]->latency;
    return latency + problem->sync_error + after;
}

static Beat beat_of(const Verifier *verifier, const Chain *chain, const ChainStep *step,
                    Wide *origins) {
    Nanos start = step->is_task ? verifier->ledger->tasks[step->id]->start
                                : plan_phase(verifier->ledger->flows[step->id]);
    Beat beat = {(Wide)start * chain->scale,
                 (Wide)step->cycle.span * chain->scale / step->cycle.count, step->runs, origins};
    for (int64_t run = 0; run < beat.runs; run++) {
        origins[run] = beat.start + run * beat.cycle;
    }
    return beat;
}

static Wide divide_down(Wide dividend, Wide divisor) {
    return dividend / divisor - (dividend % divisor < 0);
}

/* Of the last run that starts no later than `time`. */
static Wide origin_by(const Beat *beat, Wide time) {
    Wide run = divide_down(time - beat->start, beat->cycle);
    Wide periods = divide_down(run, beat->runs);
    return beat->origins[run - periods * beat->runs] + periods * beat->runs * beat->cycle;
}

static Wide greatest_age(const Verifier *verifier, const Chain *chain, Beat *beats) {
    Wide greatest = 0;
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *link = &chain->precedences[i];
        const Beat *before = &beats[link->before];
        const Beat *reader = link->after == NONE ? before : &beats[link->after];
        Wide needed = (Wide)time_to_result(verifier, chain, link) * chain->scale;
        for (int64_t run = 0; run < reader->runs; run++) {
            Wide start = reader->start + run * reader->cycle;
            if (link->after == NONE) {
                Wide age = start + needed - before->origins[run];
                greatest = age > greatest ? age : greatest;
            } else {
                Wide origin = origin_by(before, start - needed);
                reader->origins[run] =
                    origin < reader->origins[run] ? origin : reader->origins[run];
            }
        }
    }
    return greatest;
}

static Nanos latency_of(const Verifier *verifier, const Chain *chain) {
    size_t runs = 0;
    for (uint32_t i = 0; i < chain->step_count; i++) {
        runs += chain->steps[i].runs;
    }
    Beat *beats = MEM_ARRAY(Beat, chain->step_count);
    Wide *origins = MEM_ARRAY(Wide, runs);
    for (size_t i = 0, used = 0; i < chain->step_count; used += chain->steps[i++].runs) {
        beats[i] = beat_of(verifier, chain, &chain->steps[i], origins + used);
    }
    Wide latency = -divide_down(-greatest_age(verifier, chain, beats), chain->scale);
    free(origins);
    free(beats);
    return latency < UNLIMITED ? (Nanos)latency : UNLIMITED;
}

static void verify_chain(Verifier *verifier, const PlanChain *planned) {
    const Chain *chain = &verifier->problem->ties->chains[planned->chain];
    Diag *diag = verifier->diag;
    const char *missing = missing_step(verifier, chain);
    if (missing) {
        diag_error(diag, E_PLAN_CHAIN, at_tie(verifier, planned->span, "name", chain->span),
                   "the plan holds chain `%s`, but not its step `%s`", chain->name, missing);
        return;
    }
    Nanos latency = latency_of(verifier, chain);
    if (latency <= chain->deadline && latency == planned->latency) {
        return;
    }
    Span span = at_tie(verifier, planned->span, "latency_ns", chain->span);
    if (latency > chain->deadline) {
        diag_error(diag, E_PLAN_CHAIN, span,
                   "chain `%s` has a latency of %s, and misses its deadline of %s", chain->name,
                   show_time(latency).text, show_time(chain->deadline).text);
        diag_note(diag, chain->deadline_span, "the deadline is set here");
    } else {
        diag_error(diag, E_PLAN_CHAIN, span, "chain `%s` has a latency of %s, not %s", chain->name,
                   show_time(latency).text, show_time(planned->latency).text);
    }
}

void verify_chains(Verifier *verifier) {
    const PlanTies *planned = &verifier->plan->ties;
    const PlanChain **listed = verifier->ledger->chains;
    for (uint32_t i = 0; i < planned->chain_count; i++) {
        const PlanChain *chain = &planned->chains[i];
        if (verify_tie_is_known(verifier, "chain", chain->name, chain->span, chain->chain,
                                chain->chain != NONE && listed[chain->chain])) {
            listed[chain->chain] = chain;
            verify_chain(verifier, chain);
        }
    }
}
