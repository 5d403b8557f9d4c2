#include "schedule/solve.h"

#include "base/text.h"
#include "net/check/check.h"
#include "net/ties/ties.h"
#include "schedule/admission.h"
#include "schedule/codes.h"
#include "schedule/exact/codes.h"
#include "schedule/explain.h"
#include "schedule/retime.h"
#include "schedule/search/search.h"

/* The part of the time left that an explanation may take from an overloaded network's plan. */
enum { EXPLAINING_PARTS = 5 };

static void find_clash(const Job *job, const Answer *answer, bool is_static) {
    if (job->clash) {
        Job brief = *job;
        brief.budget = budget_slice(&job->budget, budget_left(&job->budget) / EXPLAINING_PARTS);
        explain_find_clash(&brief, answer, is_static);
    }
}

static void say_why_infeasible(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    int64_t total = problem_utility(problem);
    bool is_crowded = answer_placed_count(problem, answer) > 0 && is_overloaded(problem, answer);
    if (is_crowded && answer->utility_bound > 0 && answer->utility_bound < total) {
        diag_error(job->diag, E_TOO_FULL, NO_SPAN,
                   "the links have no time for all flows: of a utility of %s, at most %s fits",
                   show_decimal(total, problem->utility_scale).text,
                   show_decimal(answer->utility_bound, problem->utility_scale).text);
        diag_help(job->diag, "the plan holds as much as was found to fit; `utility` says which "
                             "flows matter most");
        find_clash(job, answer, false);
        return;
    }
    Job explaining = *job;
    if (is_crowded) {
        explaining.budget =
            budget_slice(&job->budget, budget_left(&job->budget) / EXPLAINING_PARTS);
    }
    explain_infeasible(&explaining, answer);
}

static void warn_of_hard_constraint(const Job *job, Engine *engine) {
    const Constraint *hard = ties_first_hard_constraint(job->problem);
    if (!hard || (engine != engine_auto && engine != engine_search)) {
        return;
    }
    diag_warning(job->diag, W_HARD_CONSTRAINT, hard->span,
                 "the search can meet constraint `%s` only by luck%s", hard->name,
                 engine == engine_auto
                     ? ", so the planner turns to Z3, which suits only some tens of flows"
                     : "");
    diag_help(
        job->diag,
        "at any size, the search keeps bounds on one phase or latency or on the difference of "
        "two phases, and `not uses(...)`%s",
        engine == engine_auto ? "" : "; `--engine auto` turns to Z3 for the rest");
}

static bool run_engine(const Job *job, Engine *engine, Answer *answer) {
    warn_of_hard_constraint(job, engine);
    if (!engine(job, answer)) {
        return false;
    }
    if (answer->proof == PROOF_INFEASIBLE || answer->proof == PROOF_INFEASIBLE_ON_PATHS) {
        say_why_infeasible(job, answer);
    }
    if (answer->proof == PROOF_INFEASIBLE && (engine == engine_auto || engine == engine_search)) {
        admit_most(job, engine, answer);
    }
    return true;
}

bool solve_problem(const Job *job, Engine *engine, Answer *answer) {
    *answer = answer_empty(job->problem, job->arena);
    if (!check_problem(job->problem, job->router, &job->budget, job->diag, answer->reasons,
                       job->arena)) {
        answer->proof = PROOF_INFEASIBLE;
        find_clash(job, answer, true);
        if (!admit_most(job, engine, answer)) {
            return false;
        }
    } else if (!run_engine(job, engine, answer)) {
        return false;
    }
    search_polish(job, answer);
    retime_for_short_lists(job, answer);
    return true;
}
