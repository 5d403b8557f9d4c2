/* lpsolve.c: solving a Model with lp_solve. Its header's macros stay in this file. */
#include "model/core/inspect.h"
#include "model/core/relax.h"
#include "schedule/solver/solver.h"

#include <lpsolve/lp_lib.h>
#include <math.h>

typedef struct {
    const Model *model;
    const SolveRequest *request;
    lprec *lp;
    VEC(REAL) coefficients;
    VEC(int) columns;
    bool is_stopped;
} LpSolveRun;

static void require(bool has_room) {
    if (!has_room) {
        mem_exhausted();
    }
}

static int __WINAPI should_stop(lprec *lp, void *argument) {
    LpSolveRun *run = argument;
    const SolveRequest *request = run->request;
    run->is_stopped = run->is_stopped || budget_spent(&request->budget) ||
                      (request->work && get_total_iter(lp) > request->work);
    return run->is_stopped;
}

static void __WINAPI note_solution(lprec *lp, void *argument, int message) {
    const SolveRequest *request = ((LpSolveRun *)argument)->request;
    (void)message;
    request->on_solution(request->listener, llround(get_working_objective(lp)));
}

static int gather(LpSolveRun *run, const Term *terms, size_t count) {
    run->coefficients.count = run->columns.count = 0;
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(&run->coefficients, (REAL)terms[i].coefficient);
        VEC_PUSH(&run->columns, (int)terms[i].var + 1);
    }
    return (int)count;
}

static void add_row(LpSolveRun *run, const Term *terms, size_t count, Sense sense, int64_t bound) {
    static const int senses[] = {[AT_MOST] = LE, [AT_LEAST] = GE, [EXACTLY] = EQ};
    int size = gather(run, terms, count);
    require(add_constraintex(run->lp, size, run->coefficients.items, run->columns.items,
                             senses[sense], (REAL)bound));
}

static bool load(LpSolveRun *run) {
    const Model *model = run->model;
    const Term *costs = model->objective.items;
    require(resize_lp(run->lp, (int)model->rows.count + 1, (int)model->vars.count));
    set_add_rowmode(run->lp, TRUE);
    int size = gather(run, costs, model->objective.count);
    require(size == 0 || set_obj_fnex(run->lp, size, run->coefficients.items, run->columns.items));
    for (size_t i = 0; i < model->rows.count; i++) {
        const Row *row = &model->rows.items[i];
        if (budget_spent(&run->request->budget)) {
            return false;
        }
        add_row(run, row_terms(model, row), row->term_count, (Sense)row->sense, row->bound);
    }
    if (run->request->has_cutoff && size > 0) {
        add_row(run, costs, model->objective.count, AT_MOST, run->request->cutoff - 1);
    }
    set_add_rowmode(run->lp, FALSE);
    for (VarId var = 0; var < model->vars.count; var++) {
        const Var *range = &model->vars.items[var];
        set_int(run->lp, (int)var + 1, !range->is_relaxed);
        set_bounds(run->lp, (int)var + 1, (REAL)range->lower, (REAL)range->upper);
    }
    return true;
}

static void configure(LpSolveRun *run, int64_t floor) {
    lprec *lp = run->lp;
    set_bb_depthlimit(lp, 0); /* past its default depth it drops branches without a word */
    set_mip_gap(lp, FALSE, 0);
    set_break_at_value(lp, (REAL)floor + 0.5);
    set_break_at_first(lp, run->model->objective.count == 0);
    set_bb_floorfirst(lp, BRANCH_CEILING); /* choosing a link settles more than ruling one out */
    put_abortfunc(lp, should_stop, run);
    if (run->request->on_solution) {
        put_msgfunc(lp, note_solution, run, MSG_MILPFEASIBLE | MSG_MILPBETTER);
    }
}

/* NULL if, rounded to integers, they are no solution. */
static const int64_t *read_values(const LpSolveRun *run, Arena *arena) {
    REAL *found = NULL;
    if (!get_ptr_variables(run->lp, &found)) {
        return NULL;
    }
    int64_t *values = ARENA_ARRAY(arena, int64_t, run->model->vars.count);
    double *rests = ARENA_ARRAY(arena, double, run->model->vars.count);
    for (VarId var = 0; var < run->model->vars.count; var++) {
        values[var] = llround(found[var]);
        rests[var] = found[var] - (double)values[var];
    }
    model_round_relaxed(run->model, rests, values);
    return model_first_violation(run->model, values) ? NULL : values;
}

static SolveStatus judge(const LpSolveRun *run, int outcome, SolveResult *result, Arena *arena) {
    bool is_exact = model_is_exact_in_floats(run->model);
    if (outcome == NOMEMORY) {
        mem_exhausted();
    }
    if (outcome == OPTIMAL || outcome == SUBOPTIMAL) {
        result->values = read_values(run, arena);
    }
    if (!result->values) {
        return run->is_stopped                     ? SOLVE_GAVE_UP
               : outcome == INFEASIBLE && is_exact ? SOLVE_INFEASIBLE
                                                   : SOLVE_INEXACT;
    }
    result->objective = model_objective_value(run->model, result->values);
    if (outcome == OPTIMAL && is_exact && !run->is_stopped) {
        result->lower_bound = result->objective;
    }
    return result->objective <= result->lower_bound ? SOLVE_OPTIMAL : SOLVE_FEASIBLE;
}

/* lp_solve takes crossed bounds for a mistake of the caller. */
static bool has_empty_range(const Model *model) {
    for (size_t i = 0; i < model->vars.count; i++) {
        if (model->vars.items[i].lower > model->vars.items[i].upper) {
            return true;
        }
    }
    return false;
}

SolveResult solve_with_lpsolve(const Model *model, const SolveRequest *request, Arena *arena) {
    SolveResult result = {.status = SOLVE_GAVE_UP, .lower_bound = solve_floor(model, request)};
    if (has_empty_range(model) || (request->has_cutoff && request->cutoff <= result.lower_bound)) {
        result.status = SOLVE_INFEASIBLE;
        return result;
    }
    LpSolveRun run = {.model = model, .request = request, .lp = make_lp(0, (int)model->vars.count)};
    require(run.lp != NULL);
    set_verbose(run.lp, NEUTRAL);
    if (load(&run)) {
        configure(&run, result.lower_bound);
        result.status = judge(&run, solve(run.lp), &result, arena);
    }
    if (result.status == SOLVE_INFEASIBLE && request->has_cutoff) {
        result.lower_bound = request->cutoff;
    }
    delete_lp(run.lp);
    VEC_FREE(&run.coefficients);
    VEC_FREE(&run.columns);
    return result;
}
