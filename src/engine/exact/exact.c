#include "engine/exact/exact.h"

#include "engine/exact/bottleneck.h"
#include "engine/graph/cover.h"
#include "engine/solver/solver.h"
#include "formulation/formulate.h"
#include "model/lower.h"
#include "net/metric.h"

/* Up to this many paths for each flow, listing them all beats free routing. */
enum { FEW_PATHS = 16, PATHS_GROWTH = 4, MOST_PATHS = 10000 };

/* A shortcut must not hold up the joint model for long. */
enum { BOTTLENECK_WORK = 3000000 };

typedef struct {
    const Job *job;
    ExactSolver solver;
    int64_t work;
    Answer *answer;
    Formulation formulation; /* of the current model */
} Attempt;

const char *exact_solver_name(ExactSolver solver) {
    return solver == WITH_Z3 ? "z3" : "lp_solve";
}

bool answer_is_complete(const Problem *problem, const Answer *answer) {
    return answer_placed_count(problem, answer) == problem->flow_count;
}

bool answer_is_settled(const Problem *problem, const Answer *answer) {
    return answer->proof == PROOF_OPTIMAL || answer->proof == PROOF_INFEASIBLE ||
           (problem->objective == OBJECTIVE_NONE && answer_is_complete(problem, answer));
}

static void show_solution(void *listener, int64_t objective) {
    const Attempt *attempt = listener;
    job_progress(attempt->job,
                 (Progress){exact_solver_name(attempt->solver), attempt->job->problem->flow_count,
                            capped_mul(objective, attempt->formulation.objective_step)});
}

static SolveResult solve_model(Attempt *attempt, Arena *arena) {
    const Job *job = attempt->job;
    const Answer *answer = attempt->answer;
    Model *model = &attempt->formulation.model;
    SolveRequest request = {.budget = job->budget,
                            .work = attempt->work,
                            .seed = job->seed,
                            .on_solution = show_solution,
                            .listener = attempt};
    Progress progress = {exact_solver_name(attempt->solver),
                         answer_placed_count(job->problem, answer), UNLIMITED};
    if (job->model.kind == MODEL_COVER) {
        request.on_solution = NULL;
        request.has_floor = request.has_cutoff = true;
        request.floor = -(int64_t)job->problem->flow_count;
        request.cutoff = -(int64_t)progress.placed;
    } else if (job->problem->objective != OBJECTIVE_NONE) {
        int64_t step = attempt->formulation.objective_step;
        request.has_floor = true;
        request.floor = ceil_div(answer->lower_bound, step);
        request.has_cutoff = progress.placed == job->problem->flow_count;
        progress.objective =
            request.has_cutoff ? answer_objective(job->problem, answer) : UNLIMITED;
        request.cutoff = ceil_div(progress.objective, step);
    }
    job_progress(job, progress);
    if (attempt->solver == WITH_Z3) {
        return solve_with_z3(model, &request, arena);
    }
    model_lower(model, LOWER_BIG_M);
    return solve_with_lpsolve(model, &request, arena);
}

static void take_result(Attempt *attempt, SolveResult result) {
    const Problem *problem = attempt->job->problem;
    const Formulation *formulation = &attempt->formulation;
    Answer *answer = attempt->answer;
    if (result.values) {
        Answer found = answer_empty(problem, attempt->job->arena);
        if (formulation_read(formulation, result.values, attempt->job->arena, &found) == NONE) {
            found.lower_bound = answer->lower_bound;
            *answer = found;
        }
    }
    if (attempt->job->model.kind == MODEL_COVER) {
        return; /* a conflict graph holds a sample of the phases, so it proves nothing */
    }
    bool is_complete = answer_is_complete(problem, answer);
    if (result.status == SOLVE_INFEASIBLE && !is_complete) {
        answer->proof = formulation->has_all_routes ? PROOF_INFEASIBLE : PROOF_INFEASIBLE_ON_PATHS;
    }
    if (problem->objective == OBJECTIVE_NONE || !is_complete) {
        return;
    }
    int64_t value = answer_objective(problem, answer);
    if (formulation->has_all_routes) {
        int64_t bound = capped_mul(max64(result.lower_bound, 0), formulation->objective_step);
        answer->lower_bound = max64(answer->lower_bound, min64(bound, value));
    }
    answer->proof = value <= answer->lower_bound ? PROOF_OPTIMAL : PROOF_NONE;
}

/* Says in `is_last` whether more routes could not help. */
static ExactOutcome try_model(Attempt *attempt, ModelOptions options, Diag *diag, bool *is_last) {
    const Job *job = attempt->job;
    ModelRequest request = {job->problem, job->router, diag, options, attempt->solver == WITH_Z3,
                            &job->budget};
    FormulateResult built = options.kind == MODEL_COVER
                                ? cover_formulate(job, &attempt->formulation)
                                : formulate(&request, &attempt->formulation);
    ExactOutcome outcome = built == FORMULATE_REFUSED ? EXACT_REFUSED : EXACT_STOPPED;
    if (built == FORMULATE_DONE) {
        Arena arena = {0};
        SolveResult result = solve_model(attempt, &arena);
        take_result(attempt, result);
        arena_free(&arena);
        outcome = result.status == SOLVE_INEXACT ? EXACT_INEXACT
                  : result.status == SOLVE_OPTIMAL || result.status == SOLVE_INFEASIBLE
                      ? EXACT_FINISHED
                      : EXACT_STOPPED;
    }
    *is_last = built != FORMULATE_DONE || attempt->formulation.has_all_routes;
    formulation_free(&attempt->formulation);
    return outcome;
}

/* The joint model cannot express lists of metrics. */
static bool needs_paths(const Problem *problem) {
    bool has_list = false;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        has_list = has_list || problem->flows[flow].metric_count > 1;
    }
    return has_list &&
           (problem->objective == OBJECTIVE_PEAK_METRIC || problem_limits_metric(problem));
}

/* Whether it is still unknown if there is a plan. */
static bool is_open(const Attempt *attempt) {
    return attempt->answer->proof != PROOF_INFEASIBLE &&
           !answer_is_complete(attempt->job->problem, attempt->answer);
}

/* Solves models with ever more routes. One that is too large ends the climb without a word. */
static ExactOutcome climb(Attempt *attempt) {
    const Job *job = attempt->job;
    ModelOptions options = job->model;
    options.kind = MODEL_PATHS;
    if (options.paths < FEW_PATHS && job_has_all_routes(job, FEW_PATHS)) {
        options.paths = FEW_PATHS;
    }
    Diag unheard = {0};
    bool is_last = false;
    ExactOutcome outcome = try_model(attempt, options, &unheard, &is_last);
    if (outcome != EXACT_REFUSED && attempt->solver == WITH_Z3 && is_open(attempt) &&
        bottleneck_clashes(job, attempt->work ? attempt->work : BOTTLENECK_WORK)) {
        attempt->answer->proof = PROOF_INFEASIBLE;
        outcome = EXACT_FINISHED;
    } else if (outcome == EXACT_REFUSED) {
        options = job->model;
        options.kind = needs_paths(job->problem) ? MODEL_PATHS : MODEL_JOINT;
        outcome = try_model(attempt, options, job->diag, &is_last);
    }
    while (outcome == EXACT_FINISHED && !is_last && options.paths <= MOST_PATHS &&
           !answer_is_settled(job->problem, attempt->answer)) {
        options.kind = needs_paths(job->problem) ? MODEL_PATHS : MODEL_JOINT;
        options.paths *= PATHS_GROWTH;
        ExactOutcome wider = try_model(attempt, options, &unheard, &is_last);
        outcome = wider == EXACT_REFUSED ? outcome : wider;
    }
    diag_free(&unheard);
    return outcome;
}

ExactOutcome exact_improve(const Job *job, ExactSolver solver, int64_t work, Answer *answer) {
    Attempt attempt = {.job = job, .solver = solver, .work = work, .answer = answer};
    bool is_last = false;
    return job->model_is_chosen || job->model.style == STYLE_TEXTBOOK
               ? try_model(&attempt, job->model, job->diag, &is_last)
               : climb(&attempt);
}
