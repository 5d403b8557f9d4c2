#include "lang/statement/statement.h"

#include "lang/draft/draft.h"
#include "lang/eval/scope.h"
#include "lang/expression/call.h"
#include "lang/expression/expression.h"

static void run_block(Evaluator *ev, const Syntax *block);

static Value run_template_body(Evaluator *ev, const Syntax *block) {
    run_block(ev, block);
    return value_boolean(true);
}

/* A loop ends at its first faulty iteration, since the rest would only repeat the message. */
static bool run_iteration(Evaluator *ev, const Syntax *block, void *context) {
    (void)context;
    size_t errors_before = ev->error_count;
    Pool *outer = ev->here.pool;
    Pool pool = {0};
    ev->here.pool = &pool;
    run_block(ev, block);
    ev->here.pool = outer;
    eval_release(ev, &pool);
    return ev->error_count == errors_before && !ev->stopped;
}

static bool run_if(Evaluator *ev, const Syntax *statement) {
    bool truth = false;
    if (!eval_condition(ev, statement->child, &truth)) {
        return false;
    }
    const Syntax *then = statement->child->next;
    if (truth || then->next) {
        run_block(ev, truth ? then : then->next);
    }
    return true;
}

/* A value is worked out even if nothing uses it, so that its errors show. */
static bool run_definition(Evaluator *ev, const Syntax *definition) {
    if (definition->kind == SYNTAX_FUNCTION || definition->kind == SYNTAX_TEMPLATE) {
        return call_check_definition(ev, definition);
    }
    Binding *binding = scope_find(ev->here.scope, syntax_text(definition->child), false);
    if (binding) {
        eval_binding(ev, binding, definition->child);
    }
    return true;
}

/* Returns false if declarations were lost. */
static bool dispatch(Evaluator *ev, const Syntax *statement) {
    switch (statement->kind) {
    case SYNTAX_FOR:
        return eval_loop(ev, statement, run_iteration, statement->child->next->next, NULL);
    case SYNTAX_IF:
        return run_if(ev, statement);
    case SYNTAX_CALL:
        return call_template(ev, statement, eval_expression, run_template_body);
    case SYNTAX_IMPORT:
        return true;
    default:
        return syntax_is_definition(statement) ? run_definition(ev, statement)
                                               : draft_declare(ev, statement);
    }
}

static void run(Evaluator *ev, const Syntax *statement) {
    ev->depth++;
    if (!eval_spend(ev, statement, 2) || !dispatch(ev, statement)) {
        ev->incomplete = true;
    }
    ev->depth--;
}

void eval_top_statement(Evaluator *ev, const Syntax *statement) {
    Pool *outer = ev->here.pool;
    Pool pool = {0};
    ev->here.pool = &pool;
    run(ev, statement);
    ev->cell_uses.count = 0;
    ev->here.pool = outer;
    eval_release(ev, &pool);
}

static void run_block(Evaluator *ev, const Syntax *block) {
    Scope *outer = ev->here.scope;
    Scope scope = {.outer = outer};
    Context home = ev->here;
    size_t definitions = scope_count_definitions(block);
    if (definitions) {
        ev->here.scope = home.scope = &scope;
        scope_reserve(ev, &scope, definitions);
        scope_define(ev, &home, block);
    }
    for (const Syntax *statement = block->child; statement && !ev->stopped;
         statement = statement->next) {
        if (statement->kind == SYNTAX_IMPORT || statement->kind == SYNTAX_PARAM) {
            eval_error(ev, E_NOT_TOP_LEVEL, eval_span(ev, statement),
                       "`%s` cannot stand in a block",
                       statement->kind == SYNTAX_IMPORT ? "import" : "param");
            diag_help(ev->diag, "move it out to the top level of the file");
            ev->incomplete = true;
            break;
        }
        run(ev, statement);
    }
    ev->here.scope = outer;
}
