#include "job/start.h"

#include "model/core/inspect.h"
#include "model/formulation/codes.h"
#include "model/formulation/paths/paths.h"
#include "schedule/exact/exact.h"
#include "schedule/search/search.h"
#include "schedule/solve.h"

enum { PINNING_ROUNDS = 4, PINNING_PATIENCE = 2000 };

static bool solves(const Job *job, const Formulation *formulation, const Answer *answer,
                   int64_t *values) {
    return (job->model.admits || answer_is_complete(job->problem, answer)) &&
           formulation_write(formulation, answer, values) == NONE &&
           !model_first_violation(&formulation->model, values);
}

static bool is_candidate(const Job *job, FlowId flow, const Route *route) {
    for (uint32_t rank = 0; rank < job->model.paths; rank++) {
        const Route *candidate = router_candidate(job->router, flow, rank);
        uint32_t copies[MAX_COPIES];
        if (!candidate ||
            paths_match_copies(route, candidate, job->problem->flows[flow].redundancy, copies)) {
            return candidate != NULL;
        }
    }
    return false;
}

static IdList nodes_of(const Problem *problem, const Route *path, Arena *arena) {
    NodeId *nodes = ARENA_ARRAY(arena, NodeId, path->hop_count + 1);
    nodes[0] = problem->links[path->hops[0].link].from;
    for (uint32_t i = 0; i < path->hop_count; i++) {
        nodes[i + 1] = problem->links[path->hops[i].link].to;
    }
    return (IdList){nodes, path->hop_count + 1};
}

/* Takes each flow that is off its candidates out of the answer. If it is a path, it gets the
 * candidate of that rank as its fixed route in `pinned`. */
static void pin_strays(const Job *job, uint32_t rank, Problem *pinned, Answer *answer) {
    for (FlowId id = 0; id < pinned->flow_count; id++) {
        Placement *placement = &answer->placements[id];
        if (is_placed(placement) && is_candidate(job, id, &placement->route)) {
            continue;
        }
        *placement = (Placement){0};
        const Route *route = router_candidate(job->router, id, rank % job->model.paths);
        if (route && flow_is_path(&pinned->flows[id])) {
            pinned->flows[id].route = nodes_of(pinned, route, job->arena);
        }
    }
}

/* The search keeps to no list of paths, but it does keep to a fixed route. */
static bool search_on_candidates(const Job *job, const Formulation *formulation, Answer *answer,
                                 int64_t *values) {
    Problem *pinned = ARENA_COPY(job->arena, job->problem, 1);
    pinned->flows = ARENA_COPY(job->arena, job->problem->flows, job->problem->flow_count);
    for (uint32_t round = 0; round < PINNING_ROUNDS && !budget_spent(&job->budget); round++) {
        pin_strays(job, round, pinned, answer);
        Job part = *job;
        part.problem = pinned;
        part.router = router_new(pinned, job->arena);
        *answer = (Answer){.placements = answer->placements, .reasons = answer->reasons};
        search_with_patience(&part, (Patience){PINNING_PATIENCE, 0}, answer);
        router_free(part.router);
        if (solves(job, formulation, answer, values)) {
            return true;
        }
    }
    pin_strays(job, 0, pinned, answer);
    return solves(job, formulation, answer, values);
}

static bool solve_the_model(const Job *job, const Formulation *formulation, int64_t *values) {
    Job same = *job;
    same.model_is_chosen = true;
    same.model.style = STYLE_COMPACT;
    Answer answer = answer_empty(job->problem, job->arena);
    exact_improve(&same, WITH_Z3, 0, &answer);
    return solves(job, formulation, &answer, values);
}

ExitCode job_find_start(const Job *job, const Formulation *formulation, int64_t *values) {
    Diag unheard = diag_silent();
    Job quiet = *job;
    quiet.diag = &unheard;
    quiet.model.has_legend = false;
    Job any_routes = quiet;
    any_routes.diag = job->model.admits ? &unheard : job->diag; /* to explain a "no" */
    any_routes.budget = budget_slice(&job->budget, budget_left(&job->budget) / 3 * 2);
    any_routes.model.style = STYLE_COMPACT;
    any_routes.model.admits = any_routes.model_is_chosen = false;
    Answer answer;
    solve_problem(&any_routes, engine_auto, &answer);
    bool is_impossible = answer.proof == PROOF_INFEASIBLE && !job->model.admits;
    bool is_found =
        !is_impossible && (solves(&quiet, formulation, &answer, values) ||
                           (job->model.kind == MODEL_PATHS &&
                            search_on_candidates(&quiet, formulation, &answer, values)) ||
                           solve_the_model(&quiet, formulation, values));
    diag_free(&unheard);
    if (is_found || is_impossible) {
        return is_found ? EXIT_DONE : EXIT_NO;
    }
    diag_error(job->diag, E_START_NOT_FOUND, NO_SPAN,
               "no plan that solves this model was found, so there is no MIP start");
    diag_help(job->diag, "raise %s, use `--admission`, or leave out `--start`",
              job->model.kind == MODEL_PATHS ? "`--time-limit` or `--paths`" : "`--time-limit`");
    return EXIT_UNFINISHED;
}
