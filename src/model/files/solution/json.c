/* json.c: Gurobi's JSON solution, in which older versions put numbers in quotes, and the result of
 * HiGHS's JavaScript package. */
#include "model/files/solution/codes.h"
#include "model/files/solution/reader.h"

#include <jansson.h>
#include <math.h>

enum { OPTIMAL = 2, INFEASIBLE = 3, INFEASIBLE_OR_UNBOUNDED = 4, UNBOUNDED = 5 };

/* NAN if it is missing or no number. */
static double number_at(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    if (json_is_string(value)) {
        char *end = NULL;
        double number = strtod(json_string_value(value), &end);
        return *end == '\0' && json_string_length(value) > 0 ? number : NAN;
    }
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static SolverClaim claim_of(const json_t *info, bool has_values) {
    double status = number_at(info, "Status");
    if (status == INFEASIBLE || status == INFEASIBLE_OR_UNBOUNDED) {
        return CLAIM_INFEASIBLE; /* every variable of our models is bounded */
    }
    if (status == UNBOUNDED) {
        return CLAIM_UNBOUNDED;
    }
    if (!has_values && status != OPTIMAL && !(number_at(info, "SolCount") > 0)) {
        return CLAIM_NOTHING;
    }
    /* "Optimal" means within MIPGap, and the objective is a whole number. */
    bool has_gap = number_at(info, "ObjVal") - number_at(info, "ObjBound") > 0.999;
    return status == OPTIMAL && !has_gap ? CLAIM_OPTIMAL : CLAIM_FEASIBLE;
}

static bool add_value(SolutionReader *reader, const char *name, double value, const char *wanted) {
    Span file = span_of_file(reader->source);
    if (!name || isnan(value)) {
        return reader_expected(reader, file, wanted);
    }
    return reader_add_text(reader, name, arena_printf(reader->arena, "%.17g", value), file);
}

/* Tagged variables may come with their tags alone, which then have to be their names. */
static const char *name_of(const json_t *var) {
    const json_t *name = json_object_get(var, "VarName");
    return json_string_value(name ? name : json_array_get(json_object_get(var, "VTag"), 0));
}

/* Without a solution the objective is infinite, which JSON writes as null. */
static bool read_highs_result(SolutionReader *reader, const json_t *document, json_t *columns) {
    const char *status = json_string_value(json_object_get(document, "Status"));
    bool has_solution = isfinite(number_at(document, "ObjectiveValue"));
    reader->solution->solver = "HiGHS";
    reader->solution->omission = "pass all of the result's `Columns`";
    reader->solution->claim = highs_claim(status, status ? strlen(status) : 0, has_solution);
    for (void *at = json_object_iter(columns); at && solution_has_values(reader->solution);
         at = json_object_iter_next(columns, at)) {
        if (!add_value(reader, json_object_iter_key(at),
                       number_at(json_object_iter_value(at), "Primal"),
                       "`Primal` in each entry of `Columns`")) {
            return false;
        }
    }
    return true;
}

static bool read_gurobi_result(SolutionReader *reader, const json_t *document) {
    Span file = span_of_file(reader->source);
    const json_t *info = json_object_get(document, "SolutionInfo");
    const json_t *vars = json_object_get(document, "Vars");
    if (!json_is_object(info)) {
        diag_error(reader->diag, E_SOLUTION_UNKNOWN, file,
                   "this JSON has no `SolutionInfo`, so it is not an answer of Gurobi");
        diag_help(reader->diag, "to check a plan file, use `tsnc verify`");
        return false;
    }
    reader_claim(reader, claim_of(info, json_array_size(vars) > 0), file);
    reader->solution->omits_zeros = true;
    reader->solution->omission =
        "the JSON of Gurobi 9.0 and 9.1, and of any model with tags, holds "
        "only tagged variables: use `ResultFile=s.sol`";
    for (size_t i = 0; solution_has_values(reader->solution) && i < json_array_size(vars); i++) {
        const json_t *var = json_array_get(vars, i);
        if (!add_value(reader, name_of(var), number_at(var, "X"),
                       "`VarName` and `X` in each entry of `Vars`")) {
            return false;
        }
    }
    return true;
}

bool read_json(SolutionReader *reader) {
    const Source *source = reader->source;
    json_error_t error;
    json_t *document = json_loadb(source->text, source->size, JSON_DECODE_INT_AS_REAL, &error);
    if (!document) {
        size_t at = error.position > 0 ? (size_t)error.position : 1;
        bool is_cut = json_error_code(&error) == json_error_premature_end_of_input;
        return is_cut ? reader_cut_off(reader, "the end of the JSON")
                      : reader_expected(reader, span_in(source, at - 1, 1), "valid JSON");
    }
    json_t *columns = json_object_get(document, "Columns");
    bool is_read = json_is_object(columns) ? read_highs_result(reader, document, columns)
                                           : read_gurobi_result(reader, document);
    json_decref(document);
    return is_read;
}
