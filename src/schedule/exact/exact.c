/* exact.c: unless a model is asked for, the solver starts with the paths model, on all paths if no
 * flow has many. If that leaves something open, Z3 tries the bottlenecks alone. Then comes the
 * joint model or, where that cannot express list metrics, ever more paths. */
#include "schedule/exact/exact.h"

#include "model/core/lower.h"
#include "model/formulation/formulate.h"
#include "model/formulation/lists.h"
#include "net/metric.h"
#include "net/ties/measure.h"
#include "schedule/exact/bottleneck.h"
#include "schedule/graph/cover.h"
#include "schedule/solver/solver.h"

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
    bool was_strict;         /* the last one was */
} SolverRun;

const char *exact_solver_name(ExactSolver solver) {
    return solver == WITH_Z3 ? "z3" : "lp_solve";
}

bool answer_is_complete(const Problem *problem, const Answer *answer) {
    return answer_placed_count(problem, answer) == problem->flow_count &&
           answer_holds_ties(problem, answer);
}

bool answer_is_settled(const Problem *problem, const Answer *answer) {
    return answer->proof == PROOF_OPTIMAL || answer->proof == PROOF_INFEASIBLE ||
           (problem->objective == OBJECTIVE_NONE && answer_is_complete(problem, answer));
}

static void show_solution(void *listener, int64_t objective) {
    const SolverRun *run = listener;
    job_progress(run->job, (Progress){exact_solver_name(run->solver), run->job->problem->flow_count,
                                      formulation_objective(&run->formulation, objective)});
}

/* The least objective of an admission model's solution with that utility. */
static int64_t value_of_utility(const Formulation *formulation, int64_t utility) {
    return -(((utility + 1) * formulation->utility_weight - 1) / formulation->objective_step);
}

/* Tells the solver what is known already. */
static SolveRequest request_of(SolverRun *run, Progress *progress) {
    const Job *job = run->job;
    const Problem *problem = job->problem;
    const Answer *answer = run->answer;
    SolveRequest request = {.budget = job->budget, .work = run->work, .seed = job->seed};
    if (job->model.kind == MODEL_COVER) {
        request.has_floor = request.has_cutoff = true;
        request.floor = -(int64_t)problem->flow_count;
        request.cutoff = -(int64_t)progress->placed;
        return request;
    }
    if (job->model.admits) {
        request.has_floor = request.has_cutoff = true;
        request.floor =
            value_of_utility(&run->formulation, answer_utility_ceiling(problem, answer));
        request.cutoff = value_of_utility(&run->formulation, answer_utility(problem, answer));
        return request;
    }
    request.on_solution = show_solution;
    request.listener = run;
    if (problem->objective != OBJECTIVE_NONE) {
        request.has_floor = true;
        request.floor = formulation_value(&run->formulation, answer->lower_bound);
        request.has_cutoff = answer_is_complete(problem, answer);
        progress->objective = request.has_cutoff ? answer_objective(problem, answer) : UNLIMITED;
        request.cutoff = formulation_value(&run->formulation, progress->objective);
    }
    return request;
}

static SolveResult solve_model(SolverRun *run, Arena *arena) {
    const Job *job = run->job;
    Model *model = &run->formulation.model;
    Progress progress = {exact_solver_name(run->solver),
                         answer_placed_count(job->problem, run->answer), UNLIMITED};
    SolveRequest request = request_of(run, &progress);
    job_progress(job, progress);
    if (run->solver == WITH_Z3) {
        return solve_with_z3(model, &request, arena);
    }
    model_lower(model, LOWER_BIG_M);
    return solve_with_lpsolve(model, &request, arena);
}

/* Returns false if the solution has a gate list that is too long. */
static bool take_solution(SolverRun *run, const int64_t *values) {
    const Job *job = run->job;
    Answer *answer = run->answer;
    Answer found = answer_empty(job->problem, job->arena);
    if (formulation_read(&run->formulation, values, job->arena, &found) != NONE) {
        return true;
    }
    if (lists_find_misfit(&run->formulation, &found) != NONE) {
        return false;
    }
    found.lower_bound = answer->lower_bound;
    found.utility_bound = answer->utility_bound;
    found.proof = answer->proof == PROOF_INFEASIBLE ? PROOF_INFEASIBLE : PROOF_NONE;
    *answer = found;
    return true;
}

static void take_proof(SolverRun *run, SolveResult result) {
    const Problem *problem = run->job->problem;
    const Formulation *formulation = &run->formulation;
    Answer *answer = run->answer;
    bool proves = formulation_proves(formulation);
    bool is_complete = answer_is_complete(problem, answer);
    if (run->job->model.admits) {
        if (proves) {
            answer_bound_utility(problem,
                                 -result.lower_bound * formulation->objective_step /
                                     formulation->utility_weight,
                                 answer);
        }
        return;
    }
    if (result.status == SOLVE_INFEASIBLE && !is_complete && !formulation_is_strict(formulation)) {
        answer->proof = proves ? PROOF_INFEASIBLE : PROOF_INFEASIBLE_ON_PATHS;
    }
    if (problem->objective == OBJECTIVE_NONE || !is_complete) {
        return;
    }
    int64_t value = answer_objective(problem, answer);
    if (proves) {
        int64_t bound = formulation_objective(formulation, result.lower_bound);
        answer->lower_bound = max64(answer->lower_bound, min64(bound, value));
    }
    answer->proof = value <= answer->lower_bound ? PROOF_OPTIMAL : PROOF_NONE;
}

static ExactOutcome run_solver(SolverRun *run) {
    Arena arena = {0};
    SolveResult result = solve_model(run, &arena);
    bool fits = !result.values || take_solution(run, result.values);
    if (run->job->model.kind != MODEL_COVER) { /* a graph holds a sample of the phases */
        take_proof(run, result);
    }
    arena_free(&arena);
    if (!fits) {
        return EXACT_MISFIT;
    }
    if (result.status == SOLVE_OPTIMAL || result.status == SOLVE_INFEASIBLE) {
        return EXACT_FINISHED;
    }
    return result.status == SOLVE_INEXACT ? EXACT_INEXACT : EXACT_STOPPED;
}

/* Says in `is_last` whether more routes could not help. */
static ExactOutcome solve_once(SolverRun *run, ModelOptions options, Diag *diag, bool *is_last) {
    const Job *job = run->job;
    ModelRequest request = {job->problem,           job->router, diag, options,
                            run->solver == WITH_Z3, &job->budget};
    FormulateResult built = options.kind == MODEL_COVER ? cover_formulate(job, &run->formulation)
                                                        : formulate(&request, &run->formulation);
    ExactOutcome outcome = built == FORMULATE_REFUSED ? EXACT_REFUSED : EXACT_STOPPED;
    if (built == FORMULATE_DONE) {
        outcome = run_solver(run);
    }
    *is_last = built != FORMULATE_DONE || run->formulation.has_all_routes;
    run->was_strict = built == FORMULATE_DONE && formulation_is_strict(&run->formulation);
    formulation_free(&run->formulation);
    return outcome;
}

static bool is_settled(const SolverRun *run) {
    const Problem *problem = run->job->problem;
    if (run->job->model.admits) {
        return answer_utility(problem, run->answer) >= answer_utility_ceiling(problem, run->answer);
    }
    return answer_is_settled(problem, run->answer);
}

/* Where the model is stricter than the rules, a looser one may still prove something. Where waits
 * make a list too long, one without them on such ports may still have a plan. */
static ExactOutcome solve_and_mend(SolverRun *run, ModelOptions options, Diag *diag,
                                   bool *is_last) {
    ExactOutcome outcome = solve_once(run, options, diag, is_last);
    if (outcome == EXACT_FINISHED && run->was_strict && !is_settled(run)) {
        Diag unheard = diag_silent();
        bool is_last_too = false;
        options.loosens = true;
        outcome = solve_once(run, options, &unheard, &is_last_too);
        diag_free(&unheard);
        return outcome == EXACT_REFUSED ? EXACT_FINISHED : outcome;
    }
    if (outcome == EXACT_MISFIT && problem_allows_waits(run->job->problem)) {
        options.spares_lists = true;
        solve_once(run, options, diag, is_last);
        return is_settled(run) ? EXACT_FINISHED : EXACT_MISFIT;
    }
    return outcome;
}

/* Windows vary only if that gains something, so strictly periodic plans are tried first. */
static ExactOutcome try_model(SolverRun *run, ModelOptions options, Diag *diag, bool *is_last) {
    if (problem_may_vary(run->job->problem) && options.style == STYLE_COMPACT &&
        options.kind != MODEL_COVER) {
        ModelOptions rigid = options;
        rigid.keeps_periods = true;
        ExactOutcome outcome = solve_once(run, rigid, diag, is_last);
        if (outcome == EXACT_REFUSED || is_settled(run)) {
            return outcome;
        }
    }
    return solve_and_mend(run, options, diag, is_last);
}

/* The joint model, unless it cannot express the lists of metrics. */
static ModelKind widest_kind(const Job *job) {
    const Problem *problem = job->problem;
    bool has_list = false;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        has_list = has_list || problem->flows[flow].metric_count > 1;
    }
    bool counts = problem->objective == OBJECTIVE_PEAK_METRIC || problem_limits_metric(problem);
    return has_list && counts && !formulation_joint_has_cells(problem, job->model) ? MODEL_PATHS
                                                                                   : MODEL_JOINT;
}

/* Whether it is still unknown if there is a plan. */
static bool is_open(const SolverRun *run) {
    return !run->job->model.admits && run->answer->proof != PROOF_INFEASIBLE &&
           !answer_is_complete(run->job->problem, run->answer);
}

/* Solves models with ever more routes. One that is too large ends the climb without a word. */
static ExactOutcome climb(SolverRun *run) {
    const Job *job = run->job;
    ModelOptions options = job->model;
    options.kind = MODEL_PATHS;
    if (options.paths < FEW_PATHS && job_has_all_routes(job, FEW_PATHS)) {
        options.paths = FEW_PATHS;
    }
    Diag unheard = {0};
    bool is_last = false;
    ExactOutcome outcome = try_model(run, options, &unheard, &is_last);
    if (outcome != EXACT_REFUSED && run->solver == WITH_Z3 && is_open(run) &&
        bottleneck_clashes(job, run->work ? run->work : BOTTLENECK_WORK)) {
        run->answer->proof = PROOF_INFEASIBLE;
        outcome = EXACT_FINISHED;
    } else if (outcome == EXACT_REFUSED) {
        options = job->model;
        options.kind = widest_kind(job);
        outcome = try_model(run, options, job->diag, &is_last);
    }
    while ((outcome == EXACT_FINISHED || outcome == EXACT_MISFIT) && !is_last &&
           options.paths <= MOST_PATHS && !is_settled(run)) {
        options.kind = widest_kind(job);
        options.paths *= PATHS_GROWTH;
        ExactOutcome wider = try_model(run, options, &unheard, &is_last);
        outcome = wider == EXACT_REFUSED ? outcome : wider;
    }
    diag_free(&unheard);
    return outcome;
}

ExactOutcome exact_improve(const Job *job, ExactSolver solver, int64_t work, Answer *answer) {
    SolverRun run = {.job = job, .solver = solver, .work = work, .answer = answer};
    bool is_last = false;
    return job->model_is_chosen || job->model.style == STYLE_TEXTBOOK
               ? try_model(&run, job->model, job->diag, &is_last)
               : climb(&run);
}

ExactOutcome exact_admit_most(const Job *job, ExactSolver solver, int64_t work, Answer *answer) {
    if (answer_utility(job->problem, answer) >= answer_utility_ceiling(job->problem, answer)) {
        return EXACT_FINISHED;
    }
    Job admitting = *job;
    admitting.model.admits = true;
    admitting.model.style = STYLE_COMPACT;
    admitting.model_is_chosen = job->model_is_chosen && job->model.kind != MODEL_COVER;
    admitting.model.kind = admitting.model_is_chosen ? job->model.kind : MODEL_JOINT;
    return exact_improve(&admitting, solver, work, answer);
}
