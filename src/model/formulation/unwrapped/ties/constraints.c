/* constraints.c: the user's constraints and objective. A constraint's first or only row has its
 * name. Each side of an `or` gets a binary, which guards the rows of that side. */
#include "model/core/legend.h"
#include "model/formulation/unwrapped/ties/layout.h"

typedef struct {
    TieBuilder *builder;
    const Constraint *constraint;
    const char *label;
    const char *name;
    uint64_t parts;  /* that have a name so far */
    Choices present; /* with admission: a binary for each flow, task and chain that it names */
} ConstraintRows;

static Amount amount_of(TieBuilder *builder, const LinearTerm *term) {
    switch (term->kind) {
    case UNKNOWN_FLOW_PHASE:
        return (Amount){tie_flow(builder, term->id)->phase.var, builder->formulator->unit};
    case UNKNOWN_TASK_PHASE:
        return (Amount){builder->vars->tasks[term->id].start.var, builder->formulator->unit};
    case UNKNOWN_FLOW_LATENCY:
        return tie_latency(builder, term->id, NONE);
    case UNKNOWN_CHAIN_LATENCY:
        return builder->vars->chains[term->id].latency;
    default:
        return tie_uses(builder, term->id, term->site);
    }
}

static Linear linear_of(TieBuilder *builder, const LinearSum *sum) {
    Linear linear = {.constant = sum->constant};
    for (const LinearTerm *term = sum->terms; term < sum->terms + sum->term_count; term++) {
        linear_add(&linear, term->weight, amount_of(builder, term));
    }
    return linear;
}

/* Makes the term's variable, so that it comes before the binaries that depend on it. */
static bool meet_term(const LinearTerm *term, void *context) {
    ConstraintRows *rows = context;
    TieBuilder *builder = rows->builder;
    amount_of(builder, term);
    VarId admitted = unknown_is_of_flow(term->kind)     ? tie_flow(builder, term->id)->admitted
                     : term->kind == UNKNOWN_TASK_PHASE ? builder->vars->tasks[term->id].admitted
                                                        : builder->vars->chains[term->id].admitted;
    if (admitted != NONE) {
        VEC_PUSH(&rows->present, admitted);
    }
    return true;
}

static const char *part_name(ConstraintRows *rows) {
    Model *model = rows->builder->model;
    NumberText number = numeral(++rows->parts);
    const char *name = arena_printf(&model->arena, "%s__%s", rows->name, number.text);
    legend_add_name(model, name, "rule", (const char *[]){rows->label, number.text, NULL});
    return name;
}

static VarId new_binary(ConstraintRows *rows, const char *family) {
    Model *model = rows->builder->model;
    return model_binary(model, NAME(model, family, rows->label, numeral(rows->parts + 1).text));
}

static void compare(ConstraintRows *rows, const char *name, Literal guard,
                    const Condition *comparison) {
    Linear sum = linear_of(rows->builder, &comparison->sum);
    linear_require(&rows->builder->rules, name, WHEN(guard), &sum,
                   comparison->kind == CONDITION_EQUAL ? EXACTLY : AT_MOST, rows->constraint->span);
}

static VarId add_side(ConstraintRows *rows, const Condition *condition);

static Choices add_sides(ConstraintRows *rows, const Condition *condition) {
    Choices sides = {0};
    for (uint32_t i = 0; i < condition->part_count; i++) {
        VarId side = add_side(rows, &condition->parts[i]);
        VEC_PUSH(&sides, side);
    }
    return sides;
}

/* A binary that is set only if the condition holds. It comes after those of its parts, so that
 * model_complete can work it out from them. */
static VarId add_side(ConstraintRows *rows, const Condition *condition) {
    const Rules *rules = &rows->builder->rules;
    Choices sides = add_sides(rows, condition);
    Literal holds = IS_SET(new_binary(rows, "side"));
    if (condition_is_comparison(condition)) {
        compare(rows, part_name(rows), holds, condition);
    } else if (condition->kind == CONDITION_ANY) {
        choices_require(rules, part_name(rows), WHEN(holds), &sides);
    } else {
        rows->parts += sides.count == 0;
        for (size_t i = 0; i < sides.count; i++) {
            rules_forbid(rules, part_name(rows), WHEN(holds, IS_CLEAR(sides.items[i])));
        }
    }
    VEC_FREE(&sides);
    return holds.var;
}

/* Of a condition that is no `and`. */
static void require(ConstraintRows *rows, Literal guard, const Condition *condition,
                    bool is_first) {
    Choices sides = add_sides(rows, condition);
    const char *name = is_first ? rows->name : part_name(rows);
    if (condition_is_comparison(condition)) {
        compare(rows, name, guard, condition);
    } else {
        choices_require(&rows->builder->rules, name, WHEN(guard), &sides);
    }
    VEC_FREE(&sides);
}

/* Holds unless something that the constraint names is left out. */
static Literal applies(ConstraintRows *rows) {
    Choices *present = &rows->present;
    IdVec sorted = {present->items, present->count, present->capacity};
    sort_without_repeats(&sorted);
    if (sorted.count <= 1) {
        return IS_SET(sorted.count ? sorted.items[0] : NONE);
    }
    Model *model = rows->builder->model;
    VarId lapses = model_binary(model, NAME(model, "lapses", rows->label));
    for (size_t i = 0; i < sorted.count; i++) {
        model_term(model, 1, sorted.items[i]);
    }
    model_term(model, 1, lapses);
    model_row(model, NAME(model, "lapses", rows->label), AT_MOST, (int64_t)sorted.count);
    return IS_CLEAR(lapses);
}

static void add_constraint(TieBuilder *builder, ConstraintId id) {
    Model *model = builder->model;
    const Condition *condition = &builder->ties->constraints[id].condition;
    ConstraintRows rows = {builder, &builder->ties->constraints[id],
                           .label = builder->labels->constraints[id]};
    rows.name = label_as_row_name(model, rows.label);
    model_topic(model, "Measures: lat_FLOW is its latency, and uses_FLOW__NODE is 1 if it uses the "
                       "node, or the link between two.");
    condition_visit(condition, meet_term, &rows);
    model_topic(model, arena_printf(&model->arena, "Constraint %s.", rows.label));
    Literal guard = applies(&rows);
    if (condition->kind != CONDITION_ALL) {
        require(&rows, guard, condition, true);
    }
    for (uint32_t i = 0; condition->kind == CONDITION_ALL && i < condition->part_count; i++) {
        require(&rows, guard, &condition->parts[i], i == 0);
    }
    VEC_FREE(&rows.present);
}

void tie_add_constraints(TieBuilder *builder) {
    for (ConstraintId id = 0;
         id < builder->ties->constraint_count && !formulator_stopped(builder->formulator); id++) {
        add_constraint(builder, id);
    }
}

void tie_add_objective(TieBuilder *builder) {
    if (objective_is_linear(builder->problem->objective) &&
        !formulator_stopped(builder->formulator)) {
        model_topic(builder->model, "Measures for the objective.");
        Linear sum = linear_of(builder, &builder->ties->objective.sum);
        linear_minimize(&builder->rules, &sum, builder->problem->objective_span);
    }
}
