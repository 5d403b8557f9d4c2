/* decode.c: an outside solver's values are checked in integers. Its verdicts
 * cannot be, so they count only where the model makes them sound and a short search agrees. */
#include "base/text.h"
#include "job/model.h"
#include "job/tick.h"
#include "model/core/inspect.h"
#include "model/files/solution/binding.h"
#include "model/files/solution/codes.h"
#include "model/formulation/lists.h"
#include "net/holds.h"
#include "net/metric.h"
#include "plan/gates/gates.h"
#include "schedule/exact/exact.h"
#include "schedule/search/search.h"
#include "unscheduled/whole_spec.h"

#include <inttypes.h>

enum {
    SECOND_OPINION_PATIENCE = 500,
    /* By default solvers call a gap of 1e-4 optimal. From here on, that is a whole unit. */
    OBJECTIVE_WITHIN_GAP = 10000,
};

typedef struct {
    Job job; /* for the flows that the model is of */
    const Solution *solution;
    Formulation formulation;
    bool is_earlier; /* see try_earlier_model */
} Decoding;

static bool is_cover(const Decoding *decoding) {
    return decoding->job.model.kind == MODEL_COVER;
}

static bool is_exact(const Decoding *decoding) {
    return decoding->solution->is_smt || model_is_exact_in_floats(&decoding->formulation.model);
}

static Answer second_opinion(const Decoding *decoding) {
    Job job = decoding->job;
    job.on_progress = NULL;
    Answer answer = answer_empty(decoding->job.problem, job.arena);
    search_with_patience(&job, (Patience){SECOND_OPINION_PATIENCE, SECOND_OPINION_PATIENCE},
                         &answer);
    return answer;
}

static ExitCode report_refuted(const Decoding *decoding, const char *claim, const char *truth) {
    const Solution *solution = decoding->solution;
    diag_error(decoding->job.diag, E_SOLVER_REFUTED, solution->claim_span,
               "%s says that the model is %s, but %s", solution->solver, claim, truth);
    diag_help(decoding->job.diag,
              "check that it read the model of this spec, with no cutoff; if so, it is mistaken");
    return EXIT_BAD_INPUT;
}

/* Whether the model as tsnc wrote it has the complete answer for a solution. */
static bool solves_model(const Decoding *decoding, const Answer *answer) {
    const Model *model = &decoding->formulation.model;
    int64_t *values = ARENA_ARRAY(decoding->job.arena, int64_t, model->vars.count);
    bool has_routes = formulation_write(&decoding->formulation, answer, values) == NONE;
    return has_routes && (!formulation_is_strict(&decoding->formulation) ||
                          !model_first_violation(model, values));
}

/* The file may have had rows of the user's own, so the verdict says nothing about the spec. */
static ExitCode blame_own_rows(const Decoding *decoding, bool has_plan) {
    const Solution *solution = decoding->solution;
    Diag *diag = decoding->job.diag;
    diag_error(diag, E_OWN_ROWS_INFEASIBLE, solution->claim_span,
               has_plan
                   ? "%s proved the model infeasible, and the cause is the rows that you added: "
                     "the spec by itself has a plan"
                   : "%s proved the model infeasible, with any rows that you added",
               solution->solver);
    diag_help(diag, "%s",
              has_plan ? "loosen your rows; written as a `constraint` in the spec, `tsnc solve` "
                         "would name those that clash"
                       : "`tsnc solve` says whether the spec by itself has a plan");
    return EXIT_NO;
}

static ExitCode judge_infeasible(const Decoding *decoding) {
    const Solution *solution = decoding->solution;
    Diag *diag = decoding->job.diag;
    bool may_leave_out = model_may_leave_out(decoding->job.model);
    bool has_own_rows = decoding->job.model.has_own_rows;
    if (may_leave_out && !has_own_rows) {
        return report_refuted(decoding, "infeasible",
                              is_cover(decoding) ? "a cover may always be empty"
                                                 : "it may always leave out every flow");
    }
    Answer found = second_opinion(decoding);
    bool has_plan = may_leave_out || answer_is_complete(decoding->job.problem, &found);
    if (!is_exact(decoding)) {
        diag_error(diag, E_SOLVER_INFEASIBLE_INEXACT, solution->claim_span,
                   "%s says that the model is infeasible, but with coefficients up to %" PRId64
                   " floating point proves nothing",
                   solution->solver, model_largest_coefficient(&decoding->formulation.model));
        diag_help(diag, has_plan ? "a plan does exist: `tsnc solve` finds it"
                                 : "set a coarser `tick`, or use `tsnc solve`, which is exact");
        return EXIT_UNFINISHED;
    }
    if (has_own_rows && (may_leave_out || formulation_proves(&decoding->formulation) ||
                         (has_plan && solves_model(decoding, &found)))) {
        return blame_own_rows(decoding, has_plan);
    }
    if (!decoding->formulation.has_all_routes) {
        int64_t paths = decoding->job.model.paths;
        diag_error(diag, E_SOLVER_INFEASIBLE_ON_PATHS, solution->claim_span,
                   "%s says that the model is infeasible, but it has only %" PRId64
                   " candidate path%s for each flow",
                   solution->solver, paths, plural((size_t)paths));
        diag_help(diag, has_plan
                            ? "a plan does exist: raise --paths, or use `tsnc solve`"
                            : "other routes may still work: raise --paths, or use --model joint");
        return EXIT_UNFINISHED;
    }
    const Flow *varying = decoding->formulation.strict_flow;
    if (varying) {
        diag_error(diag, E_SOLVER_INFEASIBLE_STRICT, solution->claim_span,
                   "%s says that the model is infeasible, but it has only one of the periods that "
                   "flow `%s` may have",
                   solution->solver, varying->name);
        diag_help(diag, "%s", strict_period_advice);
        return EXIT_UNFINISHED;
    }
    LinkId port = decoding->formulation.strict_port;
    if (port != NONE) {
        diag_error(diag, E_SOLVER_INFEASIBLE_STRICT, solution->claim_span,
                   "%s says that the model is infeasible, but it is stricter than the `free_gap` "
                   "of link `%s`",
                   solution->solver, link_label(decoding->job.problem, port, &diag->arena));
        diag_help(diag, "%s", strict_gap_advice);
        return EXIT_UNFINISHED;
    }
    if (has_plan) {
        return report_refuted(decoding, "infeasible", "`tsnc solve` finds a plan");
    }
    diag_error(diag, E_SOLVER_PROVED_INFEASIBLE, solution->claim_span,
               "%s proved the model infeasible, so no plan exists on any routes", solution->solver);
    diag_help(diag, "`tsnc solve` names a minimal set of flows that cannot coexist");
    return EXIT_NO;
}

/* Why the solver's "optimal" does not carry over to the plan; NULL if it does. */
static const char *doubt_about_optimum(const Decoding *decoding, const int64_t *values,
                                       bool is_beaten) {
    if (is_beaten) {
        return "`tsnc solve` finds a better one";
    }
    if (decoding->job.model.has_own_rows) {
        return "with --all-plans, rows of your own may have cut off a better one";
    }
    if (decoding->formulation.strict_port != NONE) {
        return "the model is stricter than a `free_gap`";
    }
    if (decoding->is_earlier && problem_allows_waits(decoding->job.problem)) {
        return "its model had no waits at an installed `schedule`";
    }
    if (decoding->formulation.strict_flow) {
        return "the model has only one of the periods that a flow may have";
    }
    if (!decoding->formulation.has_all_routes) {
        return "the model has only some of the paths";
    }
    if (!is_exact(decoding)) {
        return "the model's coefficients are too large for a proof in floating point";
    }
    if (!decoding->solution->is_smt &&
        imaxabs(model_objective_value(&decoding->formulation.model, values)) >=
            OBJECTIVE_WITHIN_GAP) {
        return "at this size the solver's gap tolerance can hide a better one";
    }
    return NULL;
}

static void judge_optimal(const Decoding *decoding, Answer *answer, const int64_t *values) {
    const Problem *problem = decoding->job.problem;
    Answer found = second_opinion(decoding);
    int64_t value = answer_objective(problem, answer);
    bool is_beaten =
        answer_is_complete(problem, &found) && answer_objective(problem, &found) < value;
    const char *doubt =
        value <= found.lower_bound ? NULL : doubt_about_optimum(decoding, values, is_beaten);
    if (doubt) {
        diag_warning(decoding->job.diag, W_OPTIMUM_UNPROVED, NO_SPAN,
                     "%s calls this plan optimal, but %s; its status is `complete`",
                     decoding->solution->solver, doubt);
    } else {
        answer->proof = PROOF_OPTIMAL;
        answer->lower_bound = value;
    }
}

static void judge_best_subset(const Decoding *decoding, Answer *answer, const int64_t *values) {
    const Problem *problem = decoding->job.problem;
    Answer found = second_opinion(decoding);
    int64_t utility = answer_utility(problem, answer);
    const char *doubt =
        doubt_about_optimum(decoding, values, answer_utility(problem, &found) > utility);
    if (doubt) {
        diag_warning(decoding->job.diag, W_OPTIMUM_UNPROVED, NO_SPAN,
                     "%s calls this subset optimal, but %s; its status is `partial`",
                     decoding->solution->solver, doubt);
    } else {
        answer_bound_utility(problem, utility, answer);
    }
}

static void judge_values(const Decoding *decoding, Answer *answer, const int64_t *values) {
    const Problem *problem = decoding->job.problem;
    if (decoding->solution->claim != CLAIM_OPTIMAL || is_cover(decoding)) {
        return;
    }
    if (!decoding->job.model.admits && problem->objective != OBJECTIVE_NONE) {
        judge_optimal(decoding, answer, values);
    } else if (!answer_is_complete(problem, answer)) {
        judge_best_subset(decoding, answer, values);
    }
}

static ExitCode report_misfit(const Decoding *decoding, LinkId link) {
    Diag *diag = decoding->job.diag;
    diag_error(diag, E_SOLUTION_BREAKS_LIST, decoding->job.problem->links[link].span,
               "the answer of %s solves the model, but its gate list breaks %s",
               decoding->solution->solver,
               lists_limits_of(decoding->job.problem, link, &diag->arena));
    diag_help(diag, "no model holds these limits: use `tsnc solve`, or emit a spec without "
                    "`max_wait`, whose gates may stay open");
    return EXIT_UNFINISHED;
}

static ExitCode report_invalid(const Decoding *decoding, const char *fault, const char *name) {
    const Solution *solution = decoding->solution;
    Diag *diag = decoding->job.diag;
    diag_error(diag, E_SOLUTION_INVALID, span_of_file(solution->source),
               "in whole numbers, the answer of %s %s `%s`", solution->solver, fault, name);
    diag_help(diag, is_exact(decoding)
                        ? "pass the file as the solver wrote it"
                        : "the model's coefficients magnify the solver's tolerances: set a coarser "
                          "`tick`, emit with --indicators, or tighten its integrality tolerance");
    return EXIT_BAD_INPUT;
}

static bool leaves_overruns(const Job *job, const Answer *answer) {
    const Problem *problem = job->problem;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        if (!holds_keep_schedules(problem, &problem->flows[id], &answer->placements[id])) {
            return false;
        }
    }
    return gates_find_misfit(problem, plan_from_answer(problem, answer, job->arena)) == NONE;
}

static ExitCode read_values(const Decoding *decoding, Answer *answer) {
    const Job *job = &decoding->job;
    const Problem *problem = decoding->job.problem;
    const Formulation *formulation = &decoding->formulation;
    int64_t *values = ARENA_ARRAY(job->arena, int64_t, formulation->model.vars.count);
    if (!solution_bind(decoding->solution, &formulation->model, formulation->stamp,
                       job->model.has_own_rows, values, job->diag)) {
        return EXIT_BAD_INPUT;
    }
    *answer = answer_empty(problem, job->arena);
    FlowId lost = formulation_read(formulation, values, job->arena, answer);
    if (lost != NONE) {
        return report_invalid(decoding, "has no route and phase for flow",
                              problem->flows[lost].name);
    }
    const char *broken = model_first_violation(&formulation->model, values);
    if (broken) {
        ExitCode code = report_invalid(decoding, "breaks the row", broken);
        /* The verifier tells the same in flows, links and times. */
        judge_plan(problem, plan_from_answer(problem, answer, job->arena), job->diag);
        return code;
    }
    LinkId misfit = lists_find_misfit(formulation, answer);
    if (misfit != NONE) {
        return report_misfit(decoding, misfit);
    }
    if (decoding->is_earlier && !leaves_overruns(job, answer)) {
        diag_error(job->diag, E_SOLUTION_INVALID, span_of_file(decoding->solution->source),
                   "this answers an earlier model of the spec, and sends a frame while the gap "
                   "after other traffic may still be on the wire");
        diag_help(job->diag, "emit the model again, which now leaves room for that gap");
        return EXIT_BAD_INPUT;
    }
    judge_values(decoding, answer, values);
    return EXIT_DONE;
}

/* What is wrong with the solver's file whatever the model; EXIT_DONE if nothing is. */
static ExitCode judge_claim(const Decoding *decoding, bool has_indicators) {
    const Solution *solution = decoding->solution;
    Diag *diag = decoding->job.diag;
    if (has_indicators && solution->drops_indicators) {
        diag_error(diag, E_SOLVER_REFUTED, solution->claim_span,
                   "%s misreads indicator constraints, so it has solved another model",
                   solution->solver);
        diag_help(diag, "emit and decode without --indicators");
        return EXIT_BAD_INPUT;
    }
    if (solution->claim == CLAIM_NOTHING) {
        diag_error(diag, E_SOLVER_FOUND_NOTHING, solution->claim_span,
                   "%s stopped before it had a solution, which proves nothing", solution->solver);
        diag_help(diag, "give it more time, try --model paths, or use `tsnc solve`");
        return EXIT_UNFINISHED;
    }
    if (solution->claim == CLAIM_UNBOUNDED && decoding->job.model.has_own_rows) {
        diag_error(
            diag, E_SOLVER_FOUND_NOTHING, solution->claim_span,
            "%s says that the model is unbounded, so a variable that you added lacks a bound",
            solution->solver);
        diag_help(diag, "give each of your variables in the objective both bounds");
        return EXIT_BAD_INPUT;
    }
    if (solution->claim == CLAIM_UNBOUNDED) {
        return report_refuted(decoding, "unbounded", "all its variables have bounds");
    }
    return EXIT_DONE;
}

static bool answers(const Decoding *decoding, const Formulation *formulation) {
    Diag unheard = diag_silent();
    int64_t *values = MEM_ARRAY(int64_t, formulation->model.vars.count);
    bool is_bound = solution_bind(decoding->solution, &formulation->model, formulation->stamp,
                                  decoding->job.model.has_own_rows, values, &unheard);
    free(values);
    diag_free(&unheard);
    return is_bound;
}

/* NULL if no port has an installed schedule or a free gap. */
static const Problem *without_overruns(const Problem *problem, Arena *arena) {
    Problem *plain = ARENA_COPY(arena, problem, 1);
    plain->links = ARENA_COPY(arena, problem->links, problem->link_count);
    plain->unscheduled_bits = 0;
    bool differs = false;
    for (Link *link = plain->links; link < plain->links + plain->link_count; link++) {
        differs |= link->schedule != NONE || link->free_gap > 0;
        link->best_effort_bits = 0;
    }
    return differs ? plain : NULL;
}

/* Models for plans of version 2 once left no room for timing_overrun after a shut time or a free
 * gap, and had no waits at an installed schedule. Users hold answers to those, and many are valid
 * all the same. */
static void try_earlier_model(Decoding *decoding, RowForm form) {
    Job earlier = decoding->job;
    if (earlier.problem->version != 2 || answers(decoding, &decoding->formulation)) {
        return;
    }
    earlier.problem = without_overruns(earlier.problem, earlier.arena);
    earlier.model.spares_schedules = true;
    Formulation formulation;
    if (!earlier.problem || !job_formulate(&earlier, form, &formulation)) {
        return;
    }
    if (answers(decoding, &formulation)) {
        formulation_free(&decoding->formulation);
        decoding->formulation = formulation;
        decoding->is_earlier = true;
    } else {
        formulation_free(&formulation);
    }
}

JobResult job_decode(const Job *job, const Split *scheduled, const Solution *solution,
                     bool has_indicators) {
    Decoding decoding = {.job = split_job(scheduled, job), .solution = solution};
    RowForm form = solution->is_smt ? ROWS_SMT : has_indicators ? ROWS_INDICATORS : ROWS_BIG_M;
    JobResult result = {.code = judge_claim(&decoding, has_indicators)};
    if (result.code == EXIT_DONE && !job_formulate(&decoding.job, form, &decoding.formulation)) {
        result.code = EXIT_BAD_INPUT;
    }
    if (result.code == EXIT_DONE) {
        if (solution_has_values(solution)) {
            try_earlier_model(&decoding, form);
        }
        Answer answer = {0};
        result.code = solution_has_values(solution) ? read_values(&decoding, &answer)
                                                    : judge_infeasible(&decoding);
        if (result.code == EXIT_DONE) {
            result = job_conclude(job, whole_spec_complete(job, scheduled, &answer), NULL);
        } else if (result.code == EXIT_NO) {
            tick_warn_if_coarse(job->problem, NULL, job->diag);
        }
        formulation_free(&decoding.formulation);
    }
    split_job_free(scheduled, &decoding.job);
    return result;
}
