/* scope.h: what words mean. A definition holds in its whole block, before it too, and is evaluated
 * on first use; so the order of statements does not matter. Functions and templates have names of
 * their own, apart from values. */
#pragma once

#include "base/strmap.h"
#include "base/text.h"
#include "lang/eval/evaluator.h"

typedef enum { BINDING_READY, BINDING_WAITING, BINDING_RUNNING } BindingState;

typedef struct {
    Text name;
    Value value;
    const Syntax *definition; /* NULL for a parameter or a loop's variable */
    const Context *home;      /* where the definition stands */
    const char *override;     /* of a param: the text of its value from -D */
    CellId cell;              /* that the value comes from */
    BindingState state;
    bool callable;
} Binding;

struct Scope {
    Scope *outer;
    Binding *bindings;
    size_t count;
    StrMap *index; /* NULL while a search is quicker; else one for values, one for callables */
};

size_t scope_count_definitions(const Syntax *block);

/* Makes room in the current pool for `count` definitions. */
void scope_reserve(Evaluator *ev, Scope *scope, size_t count);

/* Adds the block's definitions to home->scope. `home` must live as long as that scope. */
void scope_define(Evaluator *ev, const Context *home, const Syntax *block);

/* These return NULL if the word means nothing. */
Binding *scope_find(const Scope *scope, Text name, bool callable);
Binding *eval_find(Evaluator *ev, Text name, bool callable);

/* Offers the visible names of one sort. */
void scope_suggest(Evaluator *ev, Suggestion *suggestion, bool callable);

/* Of the word that is defined. */
Span definition_span(const Context *home, const Syntax *definition);
