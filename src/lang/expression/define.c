#include "lang/expression/define.h"

#include "base/source.h"
#include "lang/eval/expect.h"
#include "lang/name.h"
#include "lang/syntax/parse.h"

static void report_unknown(Evaluator *ev, Text name) {
    Suggestion suggestion = {.word = eval_string(ev, name)};
    Out known = out_to_memory();
    for (const Scope *scope = ev->here.scope; scope; scope = scope->outer) {
        for (size_t i = 0; i < scope->count; i++) {
            const Binding *binding = &scope->bindings[i];
            if (binding->definition->kind == SYNTAX_PARAM) {
                suggestion_offer(&suggestion, eval_string(ev, binding->name));
                out_printf(&known, "%s`%.*s`", known.used ? ", " : "its params are ",
                           TEXT_ARGS(binding->name));
            }
        }
    }
    eval_error(ev, E_BAD_DEFINE, NO_SPAN, "-D sets `%s`, but the spec has no such param",
               suggestion.word);
    eval_suggest(ev, suggestion.best,
                 known.used ? out_text(&known)
                            : "declare it in the spec, as in `param cells = 4;`");
    out_close(&known);
}

void define_attach(Evaluator *ev, const char *assignment) {
    const Source *source = source_decode(ev->arena, ev->diag, "-D", assignment, strlen(assignment));
    if (!source) {
        return;
    }
    const char *equals = strchr(source->text, '=');
    Text name = {source->text, name_word_length(text_of(source->text))};
    if (!equals || name.length == 0 ||
        name.bytes + name.length + strspn(name.bytes + name.length, " ") != equals) {
        eval_error(ev, E_BAD_DEFINE, NO_SPAN, "-D needs NAME=VALUE, but got `%s`", source->text);
        diag_help(ev->diag, "write it as in `-D cells=16`");
        return;
    }
    name = name_compose(name, eval_words(ev));
    Binding *binding = eval_find(ev, name, false);
    if (binding && binding->definition->kind == SYNTAX_PARAM) {
        binding->override = equals + 1;
    } else {
        report_unknown(ev, name);
    }
}

Value define_evaluate(Evaluator *ev, const char *origin, Text text, Evaluate *evaluate,
                      Span *whole) {
    size_t errors_before = ev->diag->error_count;
    Source *source = source_decode(ev->arena, ev->diag, origin, text.bytes, text.length);
    /* Values point into the tree, so it lives as long as they do. */
    SyntaxForest forest = {.arena = ev->pool.arena};
    const Syntax *expression = source ? parse_expression(&forest, ev->diag, source) : NULL;
    ev->pool.arena = forest.arena;
    if (!expression || ev->diag->error_count > errors_before) {
        ev->error_count++;
        return ERROR_VALUE;
    }
    Context caller = ev->here;
    ev->here.source = source;
    ev->here.frame = NULL;
    *whole = eval_span(ev, expression);
    Value value = evaluate(ev, expression);
    ev->here = caller;
    return value;
}

static bool is_sequence(Value value) {
    return value.kind == VALUE_LIST || value.kind == VALUE_RANGE;
}

Value define_value(Evaluator *ev, const Binding *param, Value fallback, Evaluate *evaluate) {
    Text text = text_of(param->override);
    if (fallback.kind == VALUE_STRING && text.bytes[0] != '"') {
        return eval_allow(ev, NO_SPAN, (int64_t)text.length, MAX_TEXT_BYTES, "bytes in a string")
                   ? value_of_text(VALUE_STRING, text)
                   : ERROR_VALUE;
    }
    Span span = NO_SPAN;
    const char *name = eval_string(ev, param->name);
    Value value =
        define_evaluate(ev, arena_printf(eval_words(ev), "-D %s", name), text, evaluate, &span);
    /* A default such as `none` says nothing about what may replace it. */
    if (fallback.kind == VALUE_ERROR || fallback.kind == VALUE_NAME || value_is_none(value) ||
        (is_sequence(fallback) && is_sequence(value))) {
        return value;
    }
    Subject subject = {name, span};
    bool fits = fallback.kind == VALUE_NUMBER
                    ? expect_quantity(ev, subject, value, fallback.dimension)
                    : expect_kind(ev, subject, value, fallback.kind);
    return fits ? value : ERROR_VALUE;
}
