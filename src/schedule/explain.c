#include "schedule/explain.h"

#include "base/text.h"
#include "schedule/exact/assumptions.h"
#include "schedule/exact/codes.h"
#include "schedule/exact/contention.h"
#include "schedule/exact/gaps_left.h"
#include "schedule/search/search.h"

enum { MOST_FLOWS_SHOWN = 20, MOST_RIVALS_NAMED = 5, PATIENCE_FOR_EACH_FLOW = 20 };

/* Z3's share of each question about a set that the user has been told of already. */
enum { CLASH_WORK = 2000000 };

/* A set that is known to clash, the likeliest culprits first. */
static void gather_suspects(const Inquiry *inquiry, const Answer *answer, IdVec *flows) {
    const Job *job = inquiry->job;
    const Problem *problem = job->problem;
    Answer partial = *answer;
    if (answer_placed_count(problem, answer) == 0) {
        partial = answer_empty(problem, job->arena);
        search_with_patience(
            job, (Patience){PATIENCE_FOR_EACH_FLOW * (int64_t)problem->flow_count, 0}, &partial);
    }
    if (subset_find_clash(inquiry, &partial, flows)) {
        return;
    }
    flows->count = 0;
    for (int placed = 0; placed < 2; placed++) {
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            if (is_placed(&partial.placements[flow]) == placed) {
                VEC_PUSH(flows, flow);
            }
        }
    }
}

static void report_verdict(const Inquiry *inquiry, IdList flows) {
    const Job *job = inquiry->job;
    const char *what = flows.count == 1
                           ? arena_printf(job->arena, "flow `%s` does not fit even alone",
                                          job->problem->flows[flows.ids[0]].name)
                           : arena_printf(job->arena, "these %u flows cannot coexist", flows.count);
    if (inquiry->on_paths) {
        diag_error(job->diag, E_INFEASIBLE_ON_PATHS, NO_SPAN,
                   "no plan exists on %u candidate path%s for each flow: %s", job->model.paths,
                   plural(job->model.paths), what);
    } else {
        diag_error(job->diag, E_INFEASIBLE, NO_SPAN, "no plan exists on any routes: %s", what);
    }
}

/* Unless the time is that of a flow which does not give it. */
static void tell_time(Out *out, const char *words, Nanos time, Nanos unset) {
    if (time != unset) {
        out_printf(out, ", %s %s", words, show_time(time).text);
    }
}

static void note_flow(const Job *job, const Flow *flow) {
    Out out = out_to_memory();
    out_printf(&out, "flow `%s`, every %s", flow->name, show_time(flow->cycle).text);
    if (flow->listeners.count > 1) {
        out_printf(&out, ", to %u listeners", flow->listeners.count);
    }
    if (flow->redundancy > 1) {
        out_printf(&out, ", in %u copies", flow->redundancy);
    }
    tell_time(&out, "within", flow->deadline, UNLIMITED);
    tell_time(&out, "released at", flow->release, 0);
    tell_time(&out, "due at", flow->due, UNLIMITED);
    tell_time(&out, "with a jitter of at most", flow->jitter, UNLIMITED);
    tell_time(&out, "waiting at most", flow->max_wait, 0);
    tell_time(&out, "at the fixed phase", flow->phase, FREE_PHASE);
    if (flow->priority != FREE_PRIORITY && flow->scheduling != SCHEDULED_AUTO) {
        out_printf(&out, ", with priority %u", flow->priority);
    }
    out_str(&out, flow->route.count > 0 ? ", on a fixed route" : "");
    diag_note(job->diag, flow->span, "%s", out_text(&out));
    out_discard(&out);
}

static void report(const Inquiry *inquiry, IdList flows, bool is_minimal) {
    const Job *job = inquiry->job;
    report_verdict(inquiry, flows);
    IdList shown = {flows.ids, flows.count < MOST_FLOWS_SHOWN ? flows.count : MOST_FLOWS_SHOWN};
    for (uint32_t i = 0; i < shown.count; i++) {
        note_flow(job, &job->problem->flows[shown.ids[i]]);
    }
    if (shown.count < flows.count) {
        diag_note(job->diag, NO_SPAN, "and %u more", flows.count - shown.count);
    }
    contention_note_links(inquiry, is_minimal ? flows : shown);
    if (!is_minimal) {
        diag_note(job->diag, NO_SPAN, "%s before this set was minimal, so some may be innocent",
                  budget_spent(&job->budget) ? "time ran out" : "the model grew too large");
    } else if (flows.count > 1) {
        gaps_left_note(inquiry, flows);
        diag_note(job->diag, NO_SPAN,
                  "the set is minimal: without any one of them, the others fit");
    }
    assumptions_note(inquiry, flows);
    diag_help(
        job->diag, "%s",
        inquiry->on_paths
            ? "other routes may still work: raise --paths, or leave out --model"
            : "drop one of them, or make room: shorter windows, cycles that divide each other, "
              "looser limits, free phases or another link");
}

static const char *reason_of(const Inquiry *inquiry, IdList flows, FlowId flow) {
    const Job *job = inquiry->job;
    Out out = out_to_memory();
    out_str(&out, flows.count == 1 ? "does not fit even alone" : "cannot coexist with ");
    uint32_t rivals = flows.count - 1;
    for (uint32_t i = 0, named = 0; i < flows.count && named < MOST_RIVALS_NAMED; i++) {
        if (flows.ids[i] != flow) {
            out_printf(&out, "%s`%s`", list_separator(named++, rivals),
                       job->problem->flows[flows.ids[i]].name);
        }
    }
    if (rivals > MOST_RIVALS_NAMED) {
        out_printf(&out, " and %u more", rivals - MOST_RIVALS_NAMED);
    }
    const char *reason = arena_printf(job->arena, "%s%s", out_text(&out),
                                      inquiry->on_paths ? " on the candidate paths" : "");
    out_discard(&out);
    return reason;
}

static void keep_clash(const Job *job, IdList flows, bool is_minimal) {
    if (job->clash) {
        Problem *part = problem_with_flows(job->problem, flows, job->arena);
        part->objective = OBJECTIVE_NONE;
        *job->clash = (Clash){part, is_minimal};
    }
}

/* The static checks are quick even on many flows, so they shrink the set first. */
void explain_find_clash(const Job *job, const Answer *answer, bool is_static) {
    Inquiry inquiry = {.job = job, .work = CLASH_WORK, .is_static = is_static};
    IdVec culprits = {0};
    if (is_static) {
        for (int is_spared = 0; is_spared < 2; is_spared++) {
            for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
                if ((answer->reasons[flow] == NULL) == is_spared) {
                    VEC_PUSH(&culprits, flow);
                }
            }
        }
        subset_shrink(&inquiry, &culprits);
        inquiry.is_static = false;
    } else {
        gather_suspects(&inquiry, answer, &culprits);
    }
    bool is_minimal = subset_shrink(&inquiry, &culprits);
    VEC_SORT(&culprits, compare_ids);
    keep_clash(job, (IdList){culprits.items, (uint32_t)culprits.count}, is_minimal);
    VEC_FREE(&culprits);
}

void explain_infeasible(const Job *job, Answer *answer) {
    Inquiry inquiry = {.job = job, .on_paths = answer->proof == PROOF_INFEASIBLE_ON_PATHS};
    job_progress(job, (Progress){"explain", answer_placed_count(job->problem, answer), UNLIMITED});
    IdVec culprits = {0};
    gather_suspects(&inquiry, answer, &culprits);
    bool is_minimal = subset_shrink(&inquiry, &culprits);
    VEC_SORT(&culprits, compare_ids);
    IdList flows = {culprits.items, (uint32_t)culprits.count};
    if (inquiry.on_paths && subset_has_all_routes(job, flows)) {
        inquiry.on_paths = false;
        answer->proof = PROOF_INFEASIBLE;
    }
    report(&inquiry, flows, is_minimal);
    if (!inquiry.on_paths) {
        keep_clash(job, flows, is_minimal);
    }
    for (uint32_t i = 0; i < flows.count; i++) {
        if (!is_placed(&answer->placements[flows.ids[i]])) {
            answer->reasons[flows.ids[i]] = reason_of(&inquiry, flows, flows.ids[i]);
        }
    }
    VEC_FREE(&culprits);
}
