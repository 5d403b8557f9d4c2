/* tie_draft.h: tasks, chains, constraints and a linear objective under construction. They name
 * flows, tasks and chains that may be declared later, so the finish looks these up. */
#pragma once

#include "lang/draft/draft.h"
#include "lang/value/linear.h"
#include "net/ties/ties.h"

/* One use of the name of a flow, task or chain. */
typedef struct {
    uint32_t name; /* its index in TieDraft.names; NONE for nothing */
    Span span;
} NameUse;

/* `before -> pause -> after` as written. A step that stands alone has no `after`. */
typedef struct {
    NameUse before;
    NameUse after;
    Nanos pause;
} ChainArrow;

typedef struct {
    Chain chain; /* without steps */
    size_t first_arrow;
    size_t arrow_count;
} ChainDraft;

/* A term whose id is still a name's index, whose site holds mentions, and whose kind is the one
 * about flows. */
typedef struct {
    LinearTerm *term;
    Span span;
    ConstraintId constraint; /* NONE in the objective */
} TermUse;

struct TieDraft {
    Ties *ties; /* has its maps; all else arrives at the finish */
    StrMap name_ids;
    Words names;
    VEC(Task) tasks; /* their nodes are mentions */
    VEC(Span) task_phases;
    VEC(ChainDraft) chains;
    VEC(ChainArrow) arrows;
    StrMap constraint_ids;
    VEC(Constraint) constraints;
    VEC(TermUse) terms;
    int64_t objective_factor; /* by which the objective was multiplied, to be a decimal number */
};

/* --- ties.c --- */

/* Made on first use, which takes the spec to version 3. */
TieDraft *tie_draft(Evaluator *ev);
NameUse tie_name_use(Evaluator *ev, Reference name);

/* Looks up a flow, or else a task or chain among `others`, which are of `sort`. Reports, and
 * returns NONE, unless exactly one has the name. */
uint32_t tie_look_up(Evaluator *ev, NameUse use, const StrMap *others, const char *sort,
                     bool *is_flow);

/* For a flow whose times a tie depends on: `scheduled = auto` then means `true`. */
void tie_needs_windows(Flow *flow);

/* --- task.c, chain_graph.c, constraint.c and linear_objective.c --- */

void tasks_finish(Evaluator *ev);
void chains_finish(Evaluator *ev);
void terms_finish(Evaluator *ev);
void linear_objective_finish(Evaluator *ev);

/* --- linear_sum.c --- */

typedef struct {
    LinearTerm term; /* without its weight */
    Rat weight;
    Span span;
} ExactTerm;

/* A linear value in which each unknown stands once. It lives in the current pool. */
typedef struct {
    ExactTerm *terms;
    uint32_t count;
    Rat constant;
} ExactSum;

/* These report at `node`, and return false, if a number grows too large. */
bool exact_sum_collect(Evaluator *ev, const Syntax *node, Value value, ExactSum *sum);
bool exact_sum_multiply(Evaluator *ev, const Syntax *node, ExactSum *sum, Rat factor);

/* Multiplies the sum by the least positive factor that makes every weight whole. */
bool exact_sum_make_whole(Evaluator *ev, const Syntax *node, ExactSum *sum);

/* For whole weights and a whole constant. The finish looks up the terms of `kept`. */
bool exact_sum_keep(Evaluator *ev, const Syntax *node, const ExactSum *sum, ConstraintId constraint,
                    LinearSum *kept);
