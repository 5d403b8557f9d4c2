#include "schedule/exact/subset.h"

#include "net/check/check.h"
#include "schedule/exact/exact.h"
#include "schedule/exact/suspects.h"
#include "schedule/search/search.h"

enum {
    PATIENCE_FOR_EACH_FLOW = 50,
    MOST_SEEDS = 3,
    FEWEST_SUSPECTS = 4,
    MOST_SUSPECTS = 64,
    MEMBERS_FOR_EACH_SUSPECT = 3,
};

static SubsetVerdict decide(const Inquiry *inquiry, const Job *job, Answer *answer) {
    const Problem *part = job->problem;
    *answer = answer_empty(part, job->arena);
    if (!check_problem(part, job->router, &job->budget, job->diag, NULL, job->arena)) {
        return SUBSET_CLASHES;
    }
    if (inquiry->is_static) {
        return SUBSET_FITS;
    }
    if (!inquiry->on_paths) { /* the search keeps to no list of paths */
        search_with_patience(
            job, (Patience){PATIENCE_FOR_EACH_FLOW * (int64_t)problem_member_count(part), 0},
            answer);
    }
    if (!answer_is_settled(part, answer)) {
        exact_improve(job, WITH_Z3, inquiry->work, answer);
    }
    if (answer_is_complete(part, answer)) {
        return SUBSET_FITS;
    }
    return answer->proof == PROOF_INFEASIBLE ||
                   (inquiry->on_paths && answer->proof == PROOF_INFEASIBLE_ON_PATHS)
               ? SUBSET_CLASHES
               : SUBSET_UNKNOWN;
}

SubsetVerdict subset_decide(const Inquiry *inquiry, Problem *part, Arena *arena, Answer *answer) {
    Diag unheard = {0};
    part->objective = OBJECTIVE_NONE;
    Job job = *inquiry->job;
    job.problem = part;
    job.router = router_new(part, arena);
    job.arena = arena;
    job.diag = &unheard;
    job.threads = 1;
    job.model.kind = MODEL_PATHS;
    job.model.style = STYLE_COMPACT;
    job.model_is_chosen = inquiry->on_paths;
    job.on_progress = NULL;
    Answer found;
    SubsetVerdict verdict = decide(inquiry, &job, &found);
    if (answer && verdict == SUBSET_FITS) {
        search_polish(&job, &found);
        *answer = found;
    }
    router_free(job.router);
    diag_free(&unheard);
    return verdict;
}

static SubsetVerdict decide_first(const Inquiry *inquiry, const IdVec *members, size_t count) {
    if (budget_spent(&inquiry->job->budget)) {
        return SUBSET_UNKNOWN;
    }
    Arena arena = {0};
    IdList first = {members->items, (uint32_t)count};
    Problem *part = members_problem(inquiry->job->problem, first, &arena);
    SubsetVerdict verdict = subset_decide(inquiry, part, &arena, NULL);
    arena_free(&arena);
    return verdict;
}

/* Tries ever more of the flows that are most in the seed's way, each time with their ties. */
static bool clashes_around(const Inquiry *inquiry, const Answer *partial, MemberId seed,
                           IdVec *members) {
    const Job *job = inquiry->job;
    IdVec ranked = {0};
    if (seed < job->problem->flow_count) {
        suspects_rank(job, partial, seed, MOST_SUSPECTS, &ranked);
    } else {
        VEC_PUSH(&ranked, seed);
    }
    SubsetVerdict verdict = SUBSET_FITS;
    size_t tried = 0;
    for (size_t count = FEWEST_SUSPECTS; count <= MOST_SUSPECTS && verdict == SUBSET_FITS;
         count *= 2) {
        members->count = 0;
        for (size_t i = 0; i < count && i < ranked.count; i++) {
            VEC_PUSH(members, ranked.items[i]);
        }
        members_add_ties(job->problem, count * MEMBERS_FOR_EACH_SUSPECT, members);
        if (members->count == tried || members->count == problem_member_count(job->problem)) {
            break;
        }
        tried = members->count;
        verdict = decide_first(inquiry, members, tried);
    }
    VEC_FREE(&ranked);
    return verdict == SUBSET_CLASHES;
}

bool subset_find_clash(const Inquiry *inquiry, const Answer *partial, IdVec *members) {
    const Problem *problem = inquiry->job->problem;
    uint32_t seeds = 0;
    for (MemberId id = 0; id < problem_member_count(problem) && seeds < MOST_SEEDS; id++) {
        if (member_is_missing(problem, partial, id)) {
            if (clashes_around(inquiry, partial, id, members)) {
                return true;
            }
            seeds++;
        }
    }
    return false;
}

/* The least number of leading members, from `low` up, that is known to clash. It doubles its steps,
 * so that large sets are asked about only when small ones fit. */
static size_t shortest_clash(const Inquiry *inquiry, const IdVec *members, size_t low,
                             bool *is_sure) {
    size_t high = members->count;
    for (size_t step = 0; low < high; step = step < high ? 2 * step + 1 : step) {
        size_t count = low + (step < (high - low) / 2 ? step : (high - low) / 2);
        SubsetVerdict verdict = decide_first(inquiry, members, count);
        *is_sure = *is_sure && verdict != SUBSET_UNKNOWN;
        if (verdict == SUBSET_CLASHES) {
            high = count;
        } else {
            low = count + 1;
        }
    }
    return high;
}

/* The last member of the shortest clashing prefix is needed. It joins the needed ones in front. */
bool subset_shrink(const Inquiry *inquiry, IdVec *members) {
    bool is_minimal = true;
    bool was_tight =
        false; /* the last round dropped nothing, so the next is likely not to either */
    for (size_t needed = 0; needed < members->count; needed++) {
        size_t before = members->count;
        if (!was_tight || decide_first(inquiry, members, before - 1) != SUBSET_FITS) {
            members->count = shortest_clash(inquiry, members, needed ? needed : 1, &is_minimal);
        }
        was_tight = members->count == before;
        if (!is_minimal && budget_spent(&inquiry->job->budget)) {
            break;
        }
        if (members->count > needed) {
            MemberId culprit = members->items[members->count - 1];
            memmove(members->items + needed + 1, members->items + needed,
                    (members->count - 1 - needed) * sizeof culprit);
            members->items[needed] = culprit;
        }
    }
    return is_minimal;
}

bool subset_has_all_routes(const Job *job, IdList flows) {
    for (uint32_t i = 0; i < flows.count; i++) {
        if (!router_lists_all_trees(job->router, flows.ids[i], job->model.paths)) {
            return false;
        }
    }
    return true;
}
