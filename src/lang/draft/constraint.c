/* constraint.c: the declaration `constraint`. Every unknown is a whole number, so each comparison
 * becomes `sum <= 0` or `sum == 0` with whole weights, and `not` disappears. */
#include "lang/draft/tie_draft.h"
#include "lang/eval/linear.h"
#include "net/ties/avoided.h"

typedef struct {
    Evaluator *ev;
    const Syntax *node;
    ConstraintId id;
    bool failed;
} Lowering;

typedef VEC(Condition) Conditions;

static Condition truth_of(bool truth) {
    return (Condition){.kind = truth ? CONDITION_ALL : CONDITION_ANY};
}

static bool is_truth(const Condition *condition) {
    return !condition_is_comparison(condition) && condition->part_count == 0;
}

static Condition keep_comparison(Lowering *lowering, ConditionKind kind, const ExactSum *sum) {
    Condition condition = {.kind = kind};
    if (sum->count == 0) {
        int sign = rat_sign(sum->constant);
        return truth_of(kind == CONDITION_EQUAL ? sign == 0 : sign <= 0);
    }
    lowering->failed |=
        !exact_sum_keep(lowering->ev, lowering->node, sum, lowering->id, &condition.sum);
    return condition;
}

/* For OP_EQUAL and the four inequalities. */
static Condition lower_comparison(Lowering *lowering, Operator op, Value value) {
    Evaluator *ev = lowering->ev;
    bool is_reversed = op == OP_GREATER || op == OP_AT_LEAST;
    ExactSum sum;
    if (lowering->failed || !exact_sum_collect(ev, lowering->node, value, &sum) ||
        !exact_sum_make_whole(ev, lowering->node, &sum) ||
        !exact_sum_multiply(ev, lowering->node, &sum, rat(is_reversed ? -1 : 1))) {
        lowering->failed = true;
        return truth_of(true);
    }
    bool is_whole = rat_is_whole(sum.constant);
    if (op == OP_EQUAL) {
        return is_whole ? keep_comparison(lowering, CONDITION_EQUAL, &sum) : truth_of(false);
    }
    Arena *arena = &ev->here.pool->arena;
    sum.constant = number_floor(arena, sum.constant);
    if (!is_whole || op == OP_LESS || op == OP_GREATER) {
        number_apply(arena, '+', sum.constant, rat(1), &sum.constant);
    }
    return keep_comparison(lowering, CONDITION_AT_MOST, &sum);
}

/* Frees `parts`. */
static Condition join(Lowering *lowering, ConditionKind kind, Conditions *parts) {
    Conditions flat = {0};
    bool is_decided = false;
    for (size_t i = 0; i < parts->count; i++) {
        const Condition *part = &parts->items[i];
        for (uint32_t j = 0; part->kind == kind && j < part->part_count; j++) {
            VEC_PUSH(&flat, part->parts[j]);
        }
        if (part->kind != kind) {
            is_decided |= is_truth(part);
            VEC_PUSH(&flat, *part);
        }
    }
    Condition joined = is_decided ? truth_of(kind == CONDITION_ANY) : (Condition){.kind = kind};
    if (!is_decided && flat.count == 1) {
        joined = flat.items[0];
    } else if (!is_decided && flat.count > 1) {
        Condition *kept = KEEP_ARRAY(lowering->ev, Condition, flat.count);
        joined.parts = memcpy(kept, flat.items, flat.count * sizeof *kept);
        joined.part_count = (uint32_t)flat.count;
    }
    VEC_FREE(&flat);
    VEC_FREE(parts);
    return joined;
}

static Condition lower(Lowering *lowering, const Claim *claim, bool is_negated) {
    static const Operator opposites[] = {
        [OP_OR] = OP_AND,          [OP_AND] = OP_OR,        [OP_EQUAL] = OP_UNEQUAL,
        [OP_UNEQUAL] = OP_EQUAL,   [OP_LESS] = OP_AT_LEAST, [OP_GREATER] = OP_AT_MOST,
        [OP_AT_MOST] = OP_GREATER, [OP_AT_LEAST] = OP_LESS};
    is_negated ^= claim->is_negated;
    Operator op = is_negated ? opposites[claim->op] : claim->op;
    if (claim->part_count == 0 && op != OP_UNEQUAL) {
        return lower_comparison(lowering, op, claim->sum);
    }
    Conditions parts = {0};
    if (op == OP_UNEQUAL) {
        VEC_PUSH(&parts, lower_comparison(lowering, OP_LESS, claim->sum));
        VEC_PUSH(&parts, lower_comparison(lowering, OP_GREATER, claim->sum));
    }
    for (uint32_t i = 0; i < claim->part_count && !lowering->failed; i++) {
        VEC_PUSH(&parts, lower(lowering, &claim->parts[i], is_negated));
    }
    return join(lowering, op == OP_AND ? CONDITION_ALL : CONDITION_ANY, &parts);
}

static Condition read_condition(Evaluator *ev, const Syntax *node, ConstraintId id) {
    Value value = linear_as_claim(ev, cell_as(ev, eval_expression(ev, node), VALUE_BOOLEAN));
    if (value.kind != VALUE_CLAIM && value.kind != VALUE_BOOLEAN) {
        expect_failed(ev, eval_subject(ev, "constraint", node), value, "a comparison");
        return truth_of(true);
    }
    Lowering lowering = {ev, node, id, false};
    Condition condition =
        value.kind == VALUE_CLAIM ? lower(&lowering, value.claim, false) : truth_of(value.truth);
    if (!lowering.failed && condition.kind == CONDITION_ANY && condition.part_count == 0) {
        eval_error(ev, E_NEVER_HOLDS, eval_span(ev, node), "this is false in every plan");
        diag_help(ev->diag, "phases and latencies are whole nanoseconds, and are compared through "
                            "`phase(name)` and `latency(name)`");
    }
    return condition;
}

bool declare_constraint(Evaluator *ev, const Syntax *statement) {
    TieDraft *draft = tie_draft(ev);
    ConstraintId id = (ConstraintId)draft->constraints.count;
    Named name;
    bool valid = draft_name(ev, statement, statement->child, &name);
    Constraint constraint = {.condition = read_condition(ev, statement->child->next, id)};
    if (!valid || !eval_allow(ev, name.span, (int64_t)id + 1, MAX_CONSTRAINTS, "constraints")) {
        return true;
    }
    ConstraintId earlier = NONE;
    constraint.name =
        draft_claim(ev, &draft->constraint_ids, &ev->draft->scratch, name, id, &earlier);
    if (!constraint.name) {
        draft_report_duplicate(ev, "constraint", name, draft->constraints.items[earlier].span);
        return true;
    }
    constraint.span = eval_traced(ev, name.span);
    VEC_PUSH(&draft->constraints, constraint);
    return true;
}

/* --- At the finish --- */

static void look_up_site(Evaluator *ev, const TermUse *use) {
    const Problem *problem = ev->draft->problem;
    Site *site = &use->term->site;
    site->to = ev->draft->mentions.items[site->to].node;
    if (site->from == NONE) {
        return;
    }
    site->from = ev->draft->mentions.items[site->from].node;
    IdList out = problem->nodes[site->from].out;
    for (uint32_t i = 0; i < out.count; i++) {
        if (problem->links[out.ids[i]].to == site->to) {
            return;
        }
    }
    eval_error(ev, E_UNKNOWN_SUBJECT, use->span, "there is no link from `%s` to `%s`",
               problem->nodes[site->from].name, problem->nodes[site->to].name);
    diag_help(ev->diag, "`uses(flow, a, b)` is about the link `a -> b`, and `uses(flow, a)` about "
                        "a node");
}

static void look_up_term(Evaluator *ev, const TermUse *use) {
    const Ties *ties = ev->draft->problem->ties;
    LinearTerm *term = use->term;
    bool is_phase = term->kind == UNKNOWN_FLOW_PHASE;
    const StrMap *others = term->kind == UNKNOWN_USES ? NULL
                           : is_phase                 ? &ties->task_ids
                                                      : &ties->chain_ids;
    bool is_flow = false;
    term->id = tie_look_up(ev, (NameUse){term->id, use->span}, others, is_phase ? "task" : "chain",
                           &is_flow);
    if (term->kind == UNKNOWN_USES) {
        look_up_site(ev, use);
    } else if (!is_flow) {
        term->kind = is_phase ? UNKNOWN_TASK_PHASE : UNKNOWN_CHAIN_LATENCY;
    }
}

static void check_windows(Evaluator *ev, const TermUse *use) {
    const Problem *problem = ev->draft->problem;
    Flow *flow = &problem->flows[use->term->id];
    if (flow->scheduling == SCHEDULED_ALWAYS ||
        (use->constraint != NONE &&
         condition_avoider(&problem->ties->constraints[use->constraint].condition) != NONE)) {
        return;
    }
    tie_needs_windows(flow);
    if (flow->scheduling == SCHEDULED_NEVER) {
        eval_error(ev, E_UNSCHEDULED_SUBJECT, use->span,
                   "flow `%s` has `scheduled = false`, so no plan fixes its times", flow->name);
        diag_help(ev->diag, "bound its latency with `deadline`; and keep it off nodes or links in "
                            "a constraint of its own, with `not uses(...)` and `and`");
    }
}

void terms_finish(Evaluator *ev) {
    const TieDraft *draft = ev->draft->ties;
    for (size_t i = 0; i < draft->terms.count && !ev->stopped; i++) {
        look_up_term(ev, &draft->terms.items[i]);
    }
    for (size_t i = 0; i < draft->terms.count && ev->error_count == 0; i++) {
        if (unknown_is_of_flow(draft->terms.items[i].term->kind)) {
            check_windows(ev, &draft->terms.items[i]);
        }
    }
}
