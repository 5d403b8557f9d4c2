#include "schedule/explain.h"

#include "base/text.h"
#include "schedule/exact/assumptions.h"
#include "schedule/exact/codes.h"
#include "schedule/exact/contention.h"
#include "schedule/exact/culprits.h"
#include "schedule/exact/gaps_left.h"
#include "schedule/search/search.h"

enum { MOST_SHOWN = 20, /* flows, and likewise ties */ PATIENCE_FOR_EACH_FLOW = 20 };

/* Z3's share of each question about a set that the user has been told of already. */
enum { CLASH_WORK = 2000000 };

/* A set that is known to clash, the likeliest culprits first. */
static void gather_suspects(const Inquiry *inquiry, const Answer *answer, IdVec *members) {
    const Job *job = inquiry->job;
    const Problem *problem = job->problem;
    Answer partial = *answer;
    if (answer_placed_count(problem, answer) == 0) {
        partial = answer_empty(problem, job->arena);
        search_with_patience(
            job, (Patience){PATIENCE_FOR_EACH_FLOW * (int64_t)problem->flow_count, 0}, &partial);
    }
    if (subset_find_clash(inquiry, &partial, members)) {
        return;
    }
    members->count = 0;
    for (int is_missing = 1; is_missing >= 0; is_missing--) {
        for (MemberId id = 0; id < problem_member_count(problem); id++) {
            if (member_is_missing(problem, &partial, id) == is_missing) {
                VEC_PUSH(members, id);
            }
        }
    }
}

static void report_verdict(const Inquiry *inquiry, IdList members) {
    const Job *job = inquiry->job;
    const char *what = culprits_verdict(job, members);
    if (inquiry->on_paths) {
        diag_error(job->diag, E_INFEASIBLE_ON_PATHS, NO_SPAN,
                   "no plan exists on %u candidate path%s for each flow: %s", job->model.paths,
                   plural(job->model.paths), what);
    } else {
        diag_error(job->diag, E_INFEASIBLE, NO_SPAN, "no plan exists on any routes: %s", what);
    }
}

static const char *cure_of(const Inquiry *inquiry, IdList members) {
    if (inquiry->on_paths) {
        return "other routes may still work: raise --paths, or leave out --model";
    }
    return members_flows(inquiry->job->problem, members).count < members.count
               ? "drop one of them, or loosen a deadline, a fixed phase or a constraint"
               : "drop one of them, or make room: shorter windows, cycles that divide each other, "
                 "looser limits, free phases or another link";
}

static void report(const Inquiry *inquiry, IdList members, bool is_minimal) {
    const Job *job = inquiry->job;
    report_verdict(inquiry, members);
    IdList flows = members_flows(job->problem, members);
    IdList shown = {flows.ids, flows.count < MOST_SHOWN ? flows.count : MOST_SHOWN};
    uint32_t hidden = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        if (i < shown.count || (i >= flows.count && members.count - i <= MOST_SHOWN)) {
            culprit_note(job, members.ids[i]);
        } else {
            hidden++;
        }
    }
    if (hidden > 0) {
        diag_note(job->diag, NO_SPAN, "and %u more", hidden);
    }
    contention_note_links(inquiry, is_minimal ? flows : shown);
    if (!is_minimal) {
        diag_note(job->diag, NO_SPAN,
                  "%s before this set was minimal, so some of them may play no part in the clash",
                  budget_spent(&job->budget) ? "time ran out" : "the solver left a question open");
    } else if (members.count > 1) {
        if (flows.count == members.count) {
            gaps_left_note(inquiry, flows);
        }
        diag_note(job->diag, NO_SPAN,
                  "the set is minimal: without any one of them, the others fit");
    }
    if (flows.count > 0) {
        assumptions_note(inquiry, members);
    }
    diag_help(job->diag, "%s", cure_of(inquiry, members));
}

static void keep_clash(const Job *job, IdList members, bool is_minimal) {
    if (job->clash) {
        Problem *part = members_problem(job->problem, members, job->arena);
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
            for (MemberId id = 0; id < problem_member_count(job->problem); id++) {
                if ((id >= job->problem->flow_count || !answer->reasons[id]) == is_spared) {
                    VEC_PUSH(&culprits, id);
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
    IdList members = {culprits.items, (uint32_t)culprits.count};
    IdList flows = members_flows(job->problem, members);
    if (inquiry.on_paths && subset_has_all_routes(job, flows)) {
        inquiry.on_paths = false;
        answer->proof = PROOF_INFEASIBLE;
    }
    report(&inquiry, members, is_minimal);
    if (!inquiry.on_paths) {
        keep_clash(job, members, is_minimal);
    }
    for (uint32_t i = 0; i < flows.count; i++) {
        if (!is_placed(&answer->placements[flows.ids[i]])) {
            answer->reasons[flows.ids[i]] =
                arena_printf(job->arena, "%s%s", culprit_reason(job, members, flows.ids[i]),
                             inquiry.on_paths ? " on the candidate paths" : "");
        }
    }
    VEC_FREE(&culprits);
}
