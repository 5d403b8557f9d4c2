/* gurobi_json.c: Gurobi's JSON solution. Older versions put numbers in quotes. */
#include "solverfile/solution/codes.h"
#include "solverfile/solution/reader.h"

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

static Claim claim_of(const json_t *info, bool has_values) {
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

static bool read_document(Reader *reader, const json_t *document) {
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
    for (size_t i = 0; solution_has_values(reader->solution) && i < json_array_size(vars); i++) {
        const json_t *var = json_array_get(vars, i);
        const char *name = json_string_value(json_object_get(var, "VarName"));
        double value = number_at(var, "X");
        if (!name || isnan(value)) {
            return reader_expected(reader, file, "`VarName` and `X` in each entry of `Vars`");
        }
        if (!reader_add_text(reader, name, arena_printf(reader->arena, "%.17g", value), file)) {
            return false;
        }
    }
    return true;
}

bool read_gurobi_json(Reader *reader) {
    const Source *source = reader->source;
    json_error_t error;
    json_t *document = json_loadb(source->text, source->size, JSON_DECODE_INT_AS_REAL, &error);
    if (!document) {
        size_t at = error.position > 0 ? (size_t)error.position : 1;
        bool is_cut = json_error_code(&error) == json_error_premature_end_of_input;
        return is_cut ? reader_cut_off(reader, "the end of the JSON")
                      : reader_expected(reader, span_in(source, at - 1, 1), "valid JSON");
    }
    bool is_read = read_document(reader, document);
    json_decref(document);
    return is_read;
}
