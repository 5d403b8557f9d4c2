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
        search_with_patience(job, (Patience){PATIENCE_FOR_EACH_FLOW * (int64_t)part->flow_count, 0},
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

static SubsetVerdict decide_first(const Inquiry *inquiry, const IdVec *flows, size_t count) {
    if (budget_spent(&inquiry->job->budget)) {
        return SUBSET_UNKNOWN;
    }
    Arena arena = {0};
    IdList first = {flows->items, (uint32_t)count};
    Problem *part = problem_with_flows(inquiry->job->problem, first, &arena);
    SubsetVerdict verdict = subset_decide(inquiry, part, &arena, NULL);
    arena_free(&arena);
    return verdict;
}

static bool clashes_around(const Inquiry *inquiry, const Answer *partial, FlowId seed,
                           IdVec *flows) {
    const Job *job = inquiry->job;
    suspects_rank(job, partial, seed, MOST_SUSPECTS, flows);
    for (size_t count = FEWEST_SUSPECTS; count / 2 < flows->count; count *= 2) {
        size_t taken = count < flows->count ? count : flows->count;
        SubsetVerdict verdict = taken == job->problem->flow_count
                                    ? SUBSET_UNKNOWN
                                    : decide_first(inquiry, flows, taken);
        if (verdict != SUBSET_FITS) {
            flows->count = taken;
            return verdict == SUBSET_CLASHES;
        }
    }
    return false;
}

bool subset_find_clash(const Inquiry *inquiry, const Answer *partial, IdVec *flows) {
    const Problem *problem = inquiry->job->problem;
    uint32_t seeds = 0;
    for (FlowId flow = 0; flow < problem->flow_count && seeds < MOST_SEEDS; flow++) {
        if (!is_placed(&partial->placements[flow])) {
            if (clashes_around(inquiry, partial, flow, flows)) {
                return true;
            }
            seeds++;
        }
    }
    return false;
}

/* The least number of leading flows, from `low` up, that is known to clash. It doubles its steps,
 * so that large sets are asked about only when small ones fit. */
static size_t shortest_clash(const Inquiry *inquiry, const IdVec *flows, size_t low,
                             bool *is_sure) {
    size_t high = flows->count;
    for (size_t step = 0; low < high; step = step < high ? 2 * step + 1 : step) {
        size_t count = low + (step < (high - low) / 2 ? step : (high - low) / 2);
        SubsetVerdict verdict = decide_first(inquiry, flows, count);
        *is_sure = *is_sure && verdict != SUBSET_UNKNOWN;
        if (verdict == SUBSET_CLASHES) {
            high = count;
        } else {
            low = count + 1;
        }
    }
    return high;
}

/* The last flow of the shortest clashing prefix is needed. It joins the needed ones in front. */
bool subset_shrink(const Inquiry *inquiry, IdVec *flows) {
    bool is_minimal = true;
    for (size_t needed = 0; needed < flows->count; needed++) {
        flows->count = shortest_clash(inquiry, flows, needed ? needed : 1, &is_minimal);
        if (!is_minimal && budget_spent(&inquiry->job->budget)) {
            break;
        }
        if (flows->count > needed) {
            FlowId culprit = flows->items[flows->count - 1];
            memmove(flows->items + needed + 1, flows->items + needed,
                    (flows->count - 1 - needed) * sizeof culprit);
            flows->items[needed] = culprit;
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
