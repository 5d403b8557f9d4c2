#include "lang/expression/call.h"

#include "lang/builtin/builtin.h"
#include "lang/eval/library.h"
#include "lang/eval/scope.h"

static const Syntax *parameters_of(const Syntax *definition) {
    return definition->child->next->next;
}

bool call_check_definition(Evaluator *ev, const Syntax *definition) {
    int64_t count = 0;
    for (const Syntax *parameter = parameters_of(definition); parameter;
         parameter = parameter->next) {
        if (!eval_allow(ev, eval_span(ev, parameter), ++count, MAX_PARAMETERS, "parameters")) {
            return false;
        }
        Text name = syntax_text(parameter->child);
        for (const Syntax *other = parameters_of(definition); other != parameter;
             other = other->next) {
            if (text_equal(name, syntax_text(other->child))) {
                eval_error(ev, E_DUPLICATE, eval_span(ev, parameter->child),
                           "two parameters are called `%.*s`", TEXT_ARGS(name));
                diag_help(ev->diag, "rename one of the two");
                return false;
            }
        }
    }
    return true;
}

static bool show_signature(Evaluator *ev, const Binding *callee) {
    Out text = out_to_memory();
    for (const Syntax *parameter = parameters_of(callee->definition); parameter;
         parameter = parameter->next) {
        out_printf(&text, "%s%.*s%s", text.used ? ", " : "",
                   TEXT_ARGS(syntax_text(parameter->child)),
                   parameter->child->next ? " = ..." : "");
    }
    diag_help(ev->diag, "it is defined as `%.*s(%s)`", TEXT_ARGS(callee->name), out_text(&text));
    out_close(&text);
    return false;
}

/* The parameter that an argument is for; NULL after a report. */
static Binding *parameter_for(Evaluator *ev, const Binding *callee, Scope *scope,
                              const Syntax *argument, size_t position) {
    bool named = argument->kind == SYNTAX_FIELD;
    Binding *parameter = named ? scope_find(scope, syntax_text(argument->child), false)
                         : position < scope->count ? &scope->bindings[position]
                                                   : NULL;
    Span span = eval_span(ev, named ? argument->child : argument);
    if (parameter && parameter->state == BINDING_WAITING) {
        return parameter;
    }
    if (parameter) {
        eval_error(ev, E_BAD_CALL, span, "`%.*s` is given twice", TEXT_ARGS(parameter->name));
    } else if (named) {
        eval_error(ev, E_BAD_CALL, span, "`%.*s` has no parameter `%.*s`", TEXT_ARGS(callee->name),
                   TEXT_ARGS(syntax_text(argument->child)));
    } else {
        eval_error(ev, E_BAD_CALL, span, "too many arguments for `%.*s`", TEXT_ARGS(callee->name));
    }
    show_signature(ev, callee);
    return NULL;
}

/* Evaluates the arguments where the call stands. */
static bool bind_arguments(Evaluator *ev, const Syntax *call, const Binding *callee, Scope *scope,
                           Evaluate *evaluate) {
    const Syntax *first = parameters_of(callee->definition);
    for (const Syntax *node = first; node && scope->count < MAX_PARAMETERS; node = node->next) {
        scope->bindings[scope->count++] =
            (Binding){.name = syntax_text(node->child), .state = BINDING_WAITING};
    }
    size_t position = 0;
    bool whole = true;
    for (const Syntax *argument = call->child->next; argument; argument = argument->next) {
        Binding *parameter = parameter_for(ev, callee, scope, argument, position++);
        if (!parameter) {
            return false;
        }
        bool named = argument->kind == SYNTAX_FIELD;
        parameter->value = evaluate(ev, named ? argument->child->next : argument);
        parameter->cell = eval_cell_at(ev, eval_span(ev, argument));
        parameter->state = BINDING_READY;
        whole &= parameter->value.kind != VALUE_ERROR;
    }
    for (size_t i = 0; first && i < scope->count; i++, first = first->next) {
        if (scope->bindings[i].state == BINDING_WAITING && !first->child->next) {
            eval_error(ev, E_BAD_CALL, eval_span(ev, call), "`%.*s` needs an argument for `%.*s`",
                       TEXT_ARGS(callee->name), TEXT_ARGS(scope->bindings[i].name));
            return show_signature(ev, callee);
        }
    }
    return whole;
}

/* Evaluates the defaults inside the call, where each sees the parameters before it. */
static void bind_defaults(Evaluator *ev, const Binding *callee, Scope *scope, Evaluate *evaluate) {
    size_t count = scope->count;
    const Syntax *parameter = parameters_of(callee->definition);
    for (scope->count = 0; parameter && scope->count < count;
         scope->count++, parameter = parameter->next) {
        Binding *binding = &scope->bindings[scope->count];
        if (binding->state == BINDING_WAITING) {
            binding->value = evaluate(ev, parameter->child->next);
            binding->state = BINDING_READY;
        }
    }
}

static Value invoke(Evaluator *ev, const Syntax *call, const Binding *callee, Evaluate *evaluate,
                    Evaluate *run_body) {
    Binding parameters[MAX_PARAMETERS];
    Scope scope = {callee->home->scope, parameters, 0, NULL};
    if (!eval_spend(ev, call, 2) || !bind_arguments(ev, call, callee, &scope, evaluate)) {
        return ERROR_VALUE;
    }
    Context caller = ev->here;
    size_t cell_uses = ev->cell_uses.count;
    CallFrame frame = {caller.frame, FRAME_CALL, eval_span(ev, call), callee->name, {0}, NULL};
    ev->here = (Context){&scope, callee->home->source, &frame, caller.pool};
    bind_defaults(ev, callee, &scope, evaluate);
    Value result = run_body(ev, callee->definition->child->next);
    ev->here = caller;
    ev->cell_uses.count = cell_uses;
    return result;
}

static void report_unknown(Evaluator *ev, const Syntax *word, const char *sort) {
    Suggestion suggestion = {.word = eval_string(ev, syntax_text(word))};
    scope_suggest(ev, &suggestion, true);
    builtin_suggest(&suggestion);
    eval_error(ev, E_UNDEFINED, eval_span(ev, word), "there is no %s `%s`", sort, suggestion.word);
    library_suggest(ev, syntax_text(word), true, suggestion.best,
                    "define it, or import a file that does");
}

/* `run_block` is NULL unless the call is a statement. */
static Value call_either(Evaluator *ev, const Syntax *call, Evaluate *evaluate,
                         Evaluate *run_block) {
    bool as_statement = run_block != NULL;
    const Syntax *word = call->child;
    const Binding *callee = eval_find(ev, syntax_text(word), true);
    const Builtin *builtin = callee ? NULL : builtin_find(syntax_text(word));
    if (!callee && !builtin) {
        report_unknown(ev, word, as_statement ? "template" : "function");
        return ERROR_VALUE;
    }
    bool is_template = callee ? callee->definition->kind == SYNTAX_TEMPLATE : builtin->is_template;
    if (is_template != as_statement) {
        eval_error(ev, E_BAD_CALL, eval_span(ev, word),
                   is_template ? "`%.*s` is a template, and has no value"
                               : "`%.*s` is a function, and its value is not used",
                   TEXT_ARGS(syntax_text(word)));
        diag_help(ev->diag, is_template ? "call it as a statement of its own"
                                        : "give the value a name with `let`");
        return ERROR_VALUE;
    }
    if (!callee) {
        return builtin_call(ev, builtin, call, evaluate);
    }
    return invoke(ev, call, callee, evaluate, as_statement ? run_block : evaluate);
}

Value call_function(Evaluator *ev, const Syntax *call, Evaluate *evaluate) {
    return call_either(ev, call, evaluate, NULL);
}

bool call_template(Evaluator *ev, const Syntax *call, Evaluate *evaluate, Evaluate *run_block) {
    return call_either(ev, call, evaluate, run_block).kind != VALUE_ERROR;
}
