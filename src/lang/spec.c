/* spec.c: the way from text to a Problem.
 *
 * Each folder calls only those before it: syntax/ builds a tree; value/ has the values, and eval/
 * the state of an evaluation and the operations on them; builtin/ has the functions; expression/
 * walks expressions; draft/ collects and checks declarations; statement/ runs files and blocks.
 *
 * Huge specs are flat ones, which need no tree of the whole file; so a spec is
 * first evaluated statement by statement as it is parsed. That attempt is dropped at the first
 * definition, loop, import or error. */
#include "lang/spec.h"

#include "base/source.h"
#include "lang/draft/draft.h"
#include "lang/eval/hooks.h"
#include "lang/expression/define.h"
#include "lang/statement/import.h"
#include "lang/statement/statement.h"
#include "lang/syntax/parse.h"

static void start(Evaluator *ev, Arena *arena, Diag *diag, Draft *draft, const Source *source) {
    *ev = (Evaluator){.arena = arena, .diag = diag, .draft = draft};
    ev->here = (Context){.source = source, .pool = &ev->pool};
    if (draft) {
        draft_start(draft, arena, source);
    }
}

static bool run_flat_statement(void *evaluator, const Syntax *statement) {
    Evaluator *ev = evaluator;
    if (!syntax_is_flat(statement)) {
        return false;
    }
    eval_top_statement(ev, statement);
    return ev->error_count == 0;
}

static bool stream_flat_spec(Evaluator *ev, Source *source) {
    Diag *diag = ev->diag;
    Diag unheard = {0};
    ev->diag = &unheard;
    bool whole = parse_stream(source, run_flat_statement, ev);
    ev->diag = diag;
    diag_free(&unheard);
    return whole;
}

Problem *spec_compile(Arena *arena, Diag *diag, Source *source, const SpecOptions *options) {
    size_t errors_before = diag->error_count;
    Evaluator ev;
    Draft draft;
    bool is_watched = options->hooks && options->hooks->on_value;
    start(&ev, arena, diag, &draft, source);
    if (options->define_count > 0 || is_watched || !stream_flat_spec(&ev, source)) {
        draft_free(&draft);
        evaluator_free(&ev);
        start(&ev, arena, diag, &draft, source);
        ev.options = options;
        eval_files(&ev, source);
    }
    draft_finish(&ev);
    Problem *problem = draft.problem;
    draft_free(&draft);
    evaluator_free(&ev);
    if (diag->error_count > errors_before) {
        return NULL;
    }
    if (problem->node_count == 0 && problem->schedule_count == 0 && problem->element_count == 0) {
        diag_warning(diag, W_EMPTY_SPEC, span_of_file(source), "the spec declares nothing");
        diag_help(diag, "check that this is the right file, and that it was saved in full");
    }
    return problem;
}

Problem *spec_load(Arena *arena, Diag *diag, const char *path, const SpecOptions *options) {
    Source *source = source_load(arena, diag, path, MAX_SPEC_BYTES, NO_SPAN);
    return source ? spec_compile(arena, diag, source, options) : NULL;
}

bool spec_read_quantity(Arena *arena, Diag *diag, const char *origin, const char *text,
                        Quantity *quantity) {
    const Measure measures[] = {
        [QUANTITY_TIME] = {DIMENSION_TIME, 0, MAX_TIME},
        [QUANTITY_SIZE] = {DIMENSION_SIZE, 0, MAX_BITS},
        [QUANTITY_RATE] = {DIMENSION_RATE, 0, MAX_RATE},
        [QUANTITY_NUMBER] = {DIMENSION_NONE, 0, INT64_MAX},
    };
    Evaluator ev;
    start(&ev, arena, diag, NULL, NULL);
    Subject subject = {origin, NO_SPAN};
    Value value = define_evaluate(&ev, origin, text_of(text), eval_expression, &subject.span);
    quantity->kind = QUANTITY_TIME;
    while (quantity->kind < QUANTITY_NUMBER &&
           !dimension_equal(value.dimension, measures[quantity->kind].dimension)) {
        quantity->kind++;
    }
    bool valid = expect_kind(&ev, subject, value, VALUE_NUMBER) &&
                 expect_measure(&ev, subject, value, measures[quantity->kind], &quantity->value);
    evaluator_free(&ev);
    return valid;
}
