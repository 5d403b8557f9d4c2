/* z3.c: solving a Model with Z3.
 *
 * To minimise, it asks one incremental solver for ever lower objectives. Unlike Z3's own optimiser,
 * that leaves a sound solution and a sound bound at whatever moment it is stopped. */
#include "model/core/inspect.h"
#include "schedule/solver/solver.h"
#include "schedule/solver/z3_formula.h"

#include <limits.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

#define WATCH_PERIOD (NANOS_PER_SECOND / 100)
enum {
    ROWS_BETWEEN_LOOKS = 256,
    /* Z3's older arithmetic: faster on modular rows, and it counts its work more evenly. */
    SIMPLEX = 2,
};

typedef struct {
    const SolveRequest *request;
    Formula formula;
    Z3_context context;
    Z3_solver solver;
    int64_t *values;
    SolveResult result;
    /* For the thread that watches the budget. */
    pthread_mutex_t lock;
    pthread_cond_t wake;
    bool is_over;
} Z3Run;

/* The default handler would exit with 1, which means "no". Other errors follow an interruption,
 * and show as an unknown result. */
static void on_error(Z3_context context, Z3_error_code code) {
    if (code == Z3_MEMOUT_FAIL || strstr(Z3_get_error_msg(context, code), "out of memory")) {
        mem_exhausted();
    }
}

/* An interruption between two checks is lost, so it is repeated. */
static void *watch_budget(void *argument) {
    Z3Run *run = argument;
    pthread_mutex_lock(&run->lock);
    while (!run->is_over) {
        if (budget_spent(&run->request->budget)) {
            Z3_solver_interrupt(run->context, run->solver);
        }
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + WATCH_PERIOD) / NANOS_PER_SECOND;
        until.tv_nsec = (until.tv_nsec + WATCH_PERIOD) % NANOS_PER_SECOND;
        pthread_cond_timedwait(&run->wake, &run->lock, &until);
    }
    pthread_mutex_unlock(&run->lock);
    return NULL;
}

static void set_number(Z3Run *run, const char *name, unsigned value) {
    Z3_params params = Z3_mk_params(run->context);
    Z3_params_inc_ref(run->context, params);
    Z3_params_set_uint(run->context, params, Z3_mk_string_symbol(run->context, name), value);
    Z3_solver_set_params(run->context, run->solver, params);
    Z3_params_dec_ref(run->context, params);
}

static void set_flag(Z3Run *run, const char *name, bool value) {
    Z3_params params = Z3_mk_params(run->context);
    Z3_params_inc_ref(run->context, params);
    Z3_params_set_bool(run->context, params, Z3_mk_string_symbol(run->context, name), value);
    Z3_solver_set_params(run->context, run->solver, params);
    Z3_params_dec_ref(run->context, params);
}

static void make_solver(Z3Run *run, const Model *model) {
    Z3_context context = run->context;
    bool is_boolean = formula_is_boolean(model);
    run->solver = is_boolean
                      ? Z3_mk_solver_for_logic(context, Z3_mk_string_symbol(context, "QF_FD"))
                      : Z3_mk_simple_solver(context);
    Z3_solver_inc_ref(context, run->solver);
    set_flag(run, "ctrl_c", false); /* or Z3 would take the signal from the budget */
    set_number(run, "random_seed", (unsigned)run->request->seed);
    if (!is_boolean) {
        set_number(run, "arith.solver", SIMPLEX);
    }
}

static bool assert_model(Z3Run *run, const Model *model) {
    for (VarId var = 0; var < model->vars.count; var++) {
        if (!model->vars.items[var].is_binary) {
            Z3_solver_assert(run->context, run->solver, formula_bounds(&run->formula, var));
        }
    }
    for (size_t i = 0, seen = 0; i < model->rows.count; i++, seen++) {
        if (seen % ROWS_BETWEEN_LOOKS == 0 && budget_spent(&run->request->budget)) {
            return false;
        }
        const Row *row = &model->rows.items[i];
        Z3_solver_assert(run->context, run->solver, formula_row(&run->formula, row));
        i += row->or_next;
    }
    return true;
}

static int64_t work_done(const Z3Run *run) {
    Z3_context context = run->context;
    Z3_stats stats = Z3_solver_get_statistics(context, run->solver);
    Z3_stats_inc_ref(context, stats);
    int64_t work = 0;
    for (unsigned i = 0; i < Z3_stats_size(context, stats); i++) {
        if (strcmp(Z3_stats_get_key(context, stats, i), "rlimit count") == 0) {
            work = Z3_stats_is_uint(context, stats, i)
                       ? Z3_stats_get_uint_value(context, stats, i)
                       : (int64_t)Z3_stats_get_double_value(context, stats, i);
        }
    }
    Z3_stats_dec_ref(context, stats);
    return work;
}

/* Takes the solver's values as the best solution, unless they fail the model. */
static bool keep_solution(Z3Run *run) {
    const Model *model = run->formula.model;
    Z3_model solution = Z3_solver_get_model(run->context, run->solver);
    if (!solution) {
        return false;
    }
    int64_t *values = MEM_ARRAY(int64_t, model->vars.count);
    Z3_model_inc_ref(run->context, solution);
    formula_read(&run->formula, solution, values);
    Z3_model_dec_ref(run->context, solution);
    bool holds = model_first_violation(model, values) == NULL;
    if (holds) {
        run->result.values = memcpy(run->values, values, model->vars.count * sizeof *values);
        run->result.objective = model_objective_value(model, values);
    }
    free(values);
    if (holds && run->request->on_solution) {
        run->request->on_solution(run->request->listener, run->result.objective);
    }
    return holds;
}

/* Looks for a solution with an objective of at most `target`, which may be UNLIMITED. */
static Z3_lbool check(Z3Run *run, int64_t target) {
    const SolveRequest *request = run->request;
    Z3_context context = run->context;
    int64_t work_left = request->work ? request->work - work_done(run) : UNLIMITED;
    if (work_left <= 0 || budget_spent(&request->budget)) {
        return Z3_L_UNDEF;
    }
    set_number(run, "rlimit", work_left < UINT_MAX ? (unsigned)work_left : 0);
    Z3_lbool verdict = Z3_L_UNDEF;
    if (target == UNLIMITED) {
        verdict = Z3_solver_check(context, run->solver);
    } else {
        Z3_ast wish = Z3_mk_fresh_const(context, "wish", Z3_mk_bool_sort(context));
        Z3_ast bound = formula_objective_at_most(&run->formula, target);
        Z3_solver_assert(context, run->solver, Z3_mk_implies(context, wish, bound));
        verdict = Z3_solver_check_assumptions(context, run->solver, 1, &wish);
    }
    return verdict == Z3_L_TRUE && !keep_solution(run) ? Z3_L_UNDEF : verdict;
}

/* The stride doubles while it succeeds: small steps are easy, and large ones save many checks. */
static SolveStatus descend(Z3Run *run) {
    SolveResult *result = &run->result;
    int64_t ceiling = run->request->has_cutoff ? run->request->cutoff - 1 : UNLIMITED;
    int64_t stride = 0;
    while (ceiling >= result->lower_bound) {
        int64_t target = ceiling;
        if (result->values) {
            target -= min64(stride, (ceiling - result->lower_bound) / 2);
        }
        Z3_lbool verdict = check(run, target);
        if (verdict == Z3_L_UNDEF) {
            return result->values ? SOLVE_FEASIBLE : SOLVE_GAVE_UP;
        }
        if (verdict == Z3_L_TRUE) {
            ceiling = result->objective - 1;
            stride = capped_add(capped_mul(stride, 2), 1);
        } else if (target == UNLIMITED) {
            break;
        } else {
            result->lower_bound = target + 1;
        }
    }
    return result->values ? SOLVE_OPTIMAL : SOLVE_INFEASIBLE;
}

static SolveStatus descend_watched(Z3Run *run) {
    pthread_t watcher;
    pthread_mutex_init(&run->lock, NULL);
    pthread_cond_init(&run->wake, NULL);
    if (pthread_create(&watcher, NULL, watch_budget, run) != 0) {
        mem_exhausted();
    }
    SolveStatus status = descend(run);
    pthread_mutex_lock(&run->lock);
    run->is_over = true;
    pthread_cond_signal(&run->wake);
    pthread_mutex_unlock(&run->lock);
    pthread_join(watcher, NULL);
    pthread_cond_destroy(&run->wake);
    pthread_mutex_destroy(&run->lock);
    return status;
}

SolveResult solve_with_z3(const Model *model, const SolveRequest *request, Arena *arena) {
    Z3Run run = {.request = request,
                 .values = ARENA_ARRAY(arena, int64_t, model->vars.count),
                 .result = {.status = SOLVE_GAVE_UP, .lower_bound = solve_floor(model, request)}};
    Z3_config config = Z3_mk_config();
    run.context = Z3_mk_context(config);
    Z3_del_config(config);
    if (!run.context) {
        mem_exhausted();
    }
    Z3_set_error_handler(run.context, on_error);
    run.formula = formula_new(run.context, model);
    make_solver(&run, model);
    if (assert_model(&run, model)) {
        run.result.status = descend_watched(&run);
    }
    formula_free(&run.formula);
    Z3_solver_dec_ref(run.context, run.solver);
    Z3_del_context(run.context);
    return run.result;
}
