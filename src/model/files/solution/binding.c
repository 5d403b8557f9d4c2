#include "model/files/solution/binding.h"

#include "model/core/inspect.h"
#include "model/core/relax.h"
#include "model/files/solution/codes.h"
#include "model/files/writer.h"

#include <inttypes.h>
#include <math.h>

/* Ten times the loosest default tolerance of any solver. */
#define WHOLE_WITHIN 1e-4

typedef struct {
    const Solution *solution;
    const Model *model;
    VarId stamp;
    bool may_have_more;
    int64_t *values;
    Diag *diag;
    Arena arena;
    const SolutionValue **given; /* for each variable; NULL if the file has none */
    size_t given_count;
} ValueBinding;

static const char same_flags[] = "give decode the spec and flags that emit had: -D, --model, "
                                 "--style, --paths, --configurations, --indicators, --admission";

static bool report_foreign(const ValueBinding *binding, Span span, const char *evidence) {
    diag_error(binding->diag, E_SOLUTION_FOREIGN, span, "this is the answer to another model: %s",
               evidence);
    diag_help(binding->diag, "%s", same_flags);
    return false;
}

/* "paths4_compact" of "tsnc_paths4_compact_1f2e3d4c". */
static const char *kind_of(ValueBinding *binding, const char *stamp) {
    const char *kind = stamp + strlen(STAMP_PREFIX);
    const char *end = strrchr(kind, '_');
    return arena_text(&binding->arena, kind, end ? (size_t)(end - kind) : strlen(kind));
}

static bool check_stamp(ValueBinding *binding) {
    const char *own = binding->model->vars.items[binding->stamp].name;
    for (size_t i = 0; i < binding->solution->value_count; i++) {
        const SolutionValue *value = &binding->solution->values[i];
        if (strncmp(value->name, STAMP_PREFIX, strlen(STAMP_PREFIX)) != 0 ||
            strcmp(value->name, own) == 0) {
            continue;
        }
        const char *found = kind_of(binding, value->name);
        const char *wanted = kind_of(binding, own);
        return report_foreign(
            binding, value->span,
            strcmp(found, wanted) == 0
                ? "it was made from another spec, or with other parameters"
                : arena_printf(&binding->arena,
                               "it is of the kind `%s`, but the flags ask for `%s`", found,
                               wanted));
    }
    return true;
}

static bool match_names(ValueBinding *binding) {
    const Model *model = binding->model;
    StrMap ids = {0};
    for (VarId var = 0; var < model->vars.count; var++) {
        const char *name = model->vars.items[var].name;
        strmap_add(&ids, &binding->arena, name, strlen(name), var);
    }
    for (size_t i = 0; i < binding->solution->value_count; i++) {
        const SolutionValue *value = &binding->solution->values[i];
        VarId var = strmap_get(&ids, value->name, strlen(value->name));
        if (var == NONE && binding->may_have_more) {
            continue;
        }
        if (var == NONE) {
            report_foreign(
                binding, value->span,
                arena_printf(&binding->arena, "this one has no variable `%s`", value->name));
            diag_help(binding->diag,
                      "if you added that variable, emit and decode with --all-plans");
            return false;
        }
        if (binding->given[var]) {
            diag_error(binding->diag, E_SOLUTION_MALFORMED, value->span, "`%s` has a value already",
                       value->name);
            diag_help(binding->diag, "pass one solution, in a file that was empty before the run");
            return false;
        }
        binding->given[var] = value;
        binding->given_count++;
    }
    return true;
}

static void round_values(ValueBinding *binding) {
    size_t count = binding->model->vars.count;
    double *rests = ARENA_ARRAY(&binding->arena, double, count);
    for (VarId var = 0; var < count; var++) {
        const SolutionValue *given = binding->given[var];
        binding->values[var] = given ? given->value : 0;
        rests[var] = given ? given->rest : 0;
    }
    model_round_relaxed(binding->model, rests, binding->values);
}

/* Lower is better: the objective, if the columns in this order are a solution. */
static int64_t take_order(ValueBinding *binding, ModelFormat format) {
    const Model *model = binding->model;
    VarId *order = ARENA_ARRAY(&binding->arena, VarId, model->vars.count);
    column_order(model, format, order);
    for (size_t i = 0; i < model->vars.count; i++) {
        binding->given[order[i]] = &binding->solution->values[i];
    }
    round_values(binding);
    if (binding->values[binding->stamp] != model->vars.items[binding->stamp].lower) {
        return UNLIMITED;
    }
    return model_first_violation(model, binding->values)
               ? UNLIMITED - 1
               : model_objective_value(model, binding->values);
}

/* The file does not say whether the solver read LP or MPS, which number their columns apart. */
static bool match_positions(ValueBinding *binding) {
    Span file = span_of_file(binding->solution->source);
    if (binding->solution->value_count != binding->model->vars.count) {
        report_foreign(binding, file,
                       arena_printf(&binding->arena, "it has %zu columns, and this one %zu",
                                    binding->solution->value_count, binding->model->vars.count));
        if (binding->may_have_more) {
            diag_help(binding->diag, "to tell your own variables from the model's, decode needs "
                                     "their names: use `glpsol -o`, not `-w`");
        }
        return false;
    }
    binding->given_count = binding->solution->value_count;
    int64_t as_mps = take_order(binding, FORMAT_MPS);
    int64_t as_lp = take_order(binding, FORMAT_LP);
    if (as_mps < as_lp) {
        take_order(binding, FORMAT_MPS);
    }
    return min64(as_mps, as_lp) != UNLIMITED ||
           report_foreign(binding, file, "its stamp is that of another spec or other flags");
}

/* How many variables are continuous, if the file has none of them; else 0. */
static size_t omitted_continuous(const ValueBinding *binding) {
    size_t count = 0;
    for (VarId var = 0; var < binding->model->vars.count; var++) {
        if (binding->model->vars.items[var].is_relaxed && binding->given[var]) {
            return 0;
        }
        count += binding->model->vars.items[var].is_relaxed;
    }
    return count;
}

static const char *describe_lack(ValueBinding *binding) {
    const Solution *solution = binding->solution;
    size_t count = binding->model->vars.count;
    if (solution->value_count == 0) {
        return "the values";
    }
    if (solution->omits_zeros) {
        return solution->omission ? "some values" : "the last values";
    }
    return arena_printf(&binding->arena, "%zu of the %zu values", count - binding->given_count,
                        count);
}

/* The stamp is never 0 and comes late, so even a format that omits zeros shows a cut. */
static bool check_present(ValueBinding *binding) {
    const Solution *solution = binding->solution;
    size_t missing = binding->model->vars.count - binding->given_count;
    if (binding->given[binding->stamp] &&
        (solution->omits_zeros || missing == omitted_continuous(binding))) {
        return true;
    }
    if (solution->omission) {
        diag_error(binding->diag, E_SOLUTION_WITHOUT_VALUES, span_of_file(solution->source),
                   "this answer of %s leaves out %s", solution->solver, describe_lack(binding));
        diag_help(binding->diag, "%s", solution->omission);
    } else {
        solution_report_cut_off(solution, describe_lack(binding), binding->diag);
    }
    return false;
}

static bool check_value(const ValueBinding *binding, VarId id) {
    const Var *var = &binding->model->vars.items[id];
    const SolutionValue *given = binding->given[id];
    const Source *source = binding->solution->source;
    bool is_whole = !given || var->is_relaxed || fabs(given->rest) <= WHOLE_WITHIN;
    if (is_whole && binding->values[id] >= var->lower && binding->values[id] <= var->upper) {
        return true;
    }
    Span span = given ? given->span : span_of_file(source);
    if (given && (size_t)span.start + span.length == source->size) {
        solution_report_cut_off(binding->solution, "the end of its last number", binding->diag);
        return false;
    }
    diag_error(binding->diag, E_SOLUTION_INVALID, span,
               "`%s` must be a %snumber from %" PRId64 " to %" PRId64 "%s", var->name,
               var->is_relaxed ? "" : "whole ", var->lower, var->upper,
               given ? "" : ", but the answer leaves it at 0");
    diag_help(binding->diag, "solve the model as an integer program, not its relaxation, and pass "
                             "the file as the solver wrote it");
    return false;
}

bool solution_bind(const Solution *solution, const Model *model, VarId stamp, bool may_have_more,
                   int64_t *values, Diag *diag) {
    ValueBinding binding = {solution, model, stamp, may_have_more, values, diag, {0}, NULL, 0};
    binding.given = ARENA_ARRAY(&binding.arena, const SolutionValue *, model->vars.count);
    bool is_nameless = solution->value_count > 0 && !solution->values[0].name;
    bool is_bound =
        is_nameless ? match_positions(&binding) : check_stamp(&binding) && match_names(&binding);
    is_bound = is_bound && check_present(&binding);
    round_values(&binding);
    if (is_bound && !solution->is_smt && omitted_continuous(&binding) > 0) {
        model_derive_relaxed(model, values);
    }
    for (VarId var = 0; is_bound && var < model->vars.count; var++) {
        is_bound = check_value(&binding, var);
    }
    arena_free(&binding.arena);
    return is_bound;
}
