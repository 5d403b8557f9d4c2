#include "lang/eval/scope.h"

enum { MOST_SEARCHED = 8, MOST_SUGGESTED = 1000 };

size_t scope_count_definitions(const Syntax *block) {
    size_t count = 0;
    for (const Syntax *statement = block->child; statement; statement = statement->next) {
        count += syntax_is_definition(statement);
    }
    return count;
}

void scope_reserve(Evaluator *ev, Scope *scope, size_t count) {
    scope->bindings = EVAL_ARRAY(ev, Binding, count);
    scope->index = count > MOST_SEARCHED ? EVAL_ARRAY(ev, StrMap, 2) : NULL;
}

static uint32_t position_of(const Scope *scope, Text name, bool callable) {
    if (scope->index) {
        return strmap_get(&scope->index[callable], name.bytes, name.length);
    }
    for (uint32_t i = 0; i < scope->count; i++) {
        if (scope->bindings[i].callable == callable && text_equal(scope->bindings[i].name, name)) {
            return i;
        }
    }
    return NONE;
}

Binding *scope_find(const Scope *scope, Text name, bool callable) {
    uint32_t position = position_of(scope, name, callable);
    return position == NONE ? NULL : &scope->bindings[position];
}

Binding *eval_find(Evaluator *ev, Text name, bool callable) {
    Binding *binding = NULL;
    size_t searched = 0;
    for (const Scope *scope = ev->here.scope; scope && !binding; scope = scope->outer) {
        binding = scope_find(scope, name, callable);
        searched++;
    }
    eval_charge(ev, (int64_t)(searched / 4));
    return binding;
}

Span definition_span(const Context *home, const Syntax *definition) {
    Place place = definition->child->place;
    return span_in(home->source, place.start, place.end - place.start);
}

static void define(Evaluator *ev, const Context *home, const Syntax *definition) {
    Scope *scope = home->scope;
    Text name = syntax_text(definition->child);
    bool callable = definition->kind == SYNTAX_FUNCTION || definition->kind == SYNTAX_TEMPLATE;
    uint32_t taken = position_of(scope, name, callable);
    if (taken != NONE) {
        const Binding *earlier = &scope->bindings[taken];
        eval_error(ev, E_DUPLICATE, definition_span(home, definition), "`%.*s` is defined twice",
                   TEXT_ARGS(name));
        diag_note(ev->diag, definition_span(earlier->home, earlier->definition),
                  "it is also defined here");
        diag_help(ev->diag, "a definition never changes; give the new value a name of its own");
        return;
    }
    if (scope->index) {
        strmap_add(&scope->index[callable], &home->pool->arena, name.bytes, name.length,
                   (uint32_t)scope->count);
    }
    scope->bindings[scope->count++] = (Binding){.name = name,
                                                .definition = definition,
                                                .home = home,
                                                .state = BINDING_WAITING,
                                                .callable = callable};
}

void scope_define(Evaluator *ev, const Context *home, const Syntax *block) {
    for (const Syntax *statement = block->child; statement; statement = statement->next) {
        if (syntax_is_definition(statement) && eval_spend(ev, statement, 4)) {
            define(ev, home, statement);
        }
    }
}

void scope_suggest(Evaluator *ev, Suggestion *suggestion, bool callable) {
    size_t offered = 0;
    for (const Scope *scope = ev->here.scope; scope; scope = scope->outer) {
        for (size_t i = 0; i < scope->count && offered < MOST_SUGGESTED; i++, offered++) {
            if (scope->bindings[i].callable == callable && !diag_is_full(ev->diag)) {
                suggestion_offer(suggestion, eval_string(ev, scope->bindings[i].name));
            }
        }
    }
}
