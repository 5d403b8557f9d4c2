/* constraints.c: the constraints and the linear objective, on what the plan is verified to state.
 */
#include "net/ties/text.h"
#include "verify/ties.h"

#define ABSENT INT64_C(-1)

enum { MOST_VALUES_SHOWN = 6 };

static bool passes(const Problem *problem, const PlanFlow *flow, Site site) {
    for (uint32_t i = 0; i < flow->hop_count; i++) {
        const Link *link = &problem->links[flow->hops[i].link];
        bool starts_there = link->from == (site.from == NONE ? site.to : site.from);
        if (site.from == NONE ? starts_there || link->to == site.to
                              : starts_there && link->to == site.to) {
            return true;
        }
    }
    return false;
}

static int64_t value_of(const Verifier *verifier, const LinearTerm *term) {
    const TieLedger *ledger = verifier->ledger;
    if (term->kind == UNKNOWN_TASK_PHASE) {
        return ledger->tasks[term->id] ? ledger->tasks[term->id]->start : ABSENT;
    }
    if (term->kind == UNKNOWN_CHAIN_LATENCY) {
        return ledger->chains[term->id] ? ledger->chains[term->id]->latency : ABSENT;
    }
    const PlanFlow *flow = ledger->flows[term->id];
    if (!flow || term->kind == UNKNOWN_USES) {
        return flow ? passes(verifier->problem, flow, term->site) : ABSENT;
    }
    return term->kind == UNKNOWN_FLOW_PHASE ? plan_phase(flow) : flow->latency;
}

static Wide total_of(const Verifier *verifier, const LinearSum *sum) {
    Wide total = sum->constant;
    for (uint32_t i = 0; i < sum->term_count; i++) {
        total += (Wide)sum->terms[i].weight * max64(0, value_of(verifier, &sum->terms[i]));
    }
    return total;
}

static bool is_true(const Verifier *verifier, const Condition *condition) {
    uint32_t true_parts = 0;
    for (uint32_t i = 0; i < condition->part_count; i++) {
        true_parts += is_true(verifier, &condition->parts[i]);
    }
    switch (condition->kind) {
    case CONDITION_AT_MOST:
        return total_of(verifier, &condition->sum) <= 0;
    case CONDITION_EQUAL:
        return total_of(verifier, &condition->sum) == 0;
    case CONDITION_ALL:
        return true_parts == condition->part_count;
    default:
        return true_parts > 0;
    }
}

static bool is_present(const LinearTerm *term, void *verifier) {
    return value_of(verifier, term) != ABSENT;
}

typedef struct {
    const Verifier *verifier;
    Out text;
    const LinearTerm *shown[MOST_VALUES_SHOWN];
    size_t count;
} ValueList;

static bool add_value(const LinearTerm *term, void *context) {
    ValueList *list = context;
    for (size_t i = 0; i < list->count; i++) {
        const LinearTerm *other = list->shown[i];
        if (other->kind == term->kind && other->id == term->id &&
            other->site.from == term->site.from && other->site.to == term->site.to) {
            return true;
        }
    }
    if (list->count == MOST_VALUES_SHOWN) {
        out_str(&list->text, ", ...");
        return false;
    }
    int64_t value = value_of(list->verifier, term);
    out_str(&list->text, list->count ? ", " : "");
    unknown_write(list->verifier->problem, term, &list->text);
    out_printf(&list->text, " = %s",
               (term->kind == UNKNOWN_USES ? show_decimal(value, 1) : show_time(value)).text);
    list->shown[list->count++] = term;
    return true;
}

void verify_constraints(Verifier *verifier) {
    const Ties *ties = problem_ties(verifier->problem);
    for (ConstraintId id = 0; id < ties->constraint_count; id++) {
        const Constraint *constraint = &ties->constraints[id];
        if (condition_visit(&constraint->condition, is_present, verifier) &&
            !is_true(verifier, &constraint->condition)) {
            ValueList values = {.verifier = verifier, .text = out_to_memory()};
            condition_visit(&constraint->condition, add_value, &values);
            diag_error(verifier->diag, E_PLAN_CONSTRAINT, constraint->span,
                       "the plan breaks constraint `%s`: it has %s", constraint->name,
                       out_text(&values.text));
            out_discard(&values.text);
        }
    }
}

int64_t verify_linear_objective(const Verifier *verifier) {
    Wide value = total_of(verifier, &verifier->problem->ties->objective.sum);
    return value < UNLIMITED ? (int64_t)value : UNLIMITED;
}
