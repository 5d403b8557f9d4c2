/* cells.c: for a list metric, a binary for each unit of the cycle at which a window may start. */
#include "model/formulation/metric_rows.h"
#include "model/formulation/unwrapped/stages.h"

static void add_cells(const FlowBuilder *builder, const LinkVisit *visit) {
    const Rules *rules = &builder->rules;
    Model *model = rules->model;
    int64_t count = rules_units(rules, builder->flow->cycle);
    int64_t offset = rules_units(rules, visit->earliest.offset);
    int64_t latest = model->vars.items[visit->earliest.var].upper + offset;
    const char *copy = builder->vars->copies[visit->copy].label;
    const char *link = builder->formulator->labels.links[visit_link(visit)];
    visit->use->start = (VarId)model->vars.count;
    for (int64_t cell = 0; cell < count; cell++) {
        const char *name = NAME(model, "s", copy, link, numeral((uint64_t)cell).text);
        model_term(model, 1, model_binary(model, name));
    }
    int64_t constant = rules_count(rules, -1, visit->use->used);
    model_row(model, visit_name(builder, "start", visit), EXACTLY, -constant);
    VarId turns = model_integer(model, visit_name(builder, "turns", visit), 0, latest / count);
    rules_guard(rules, WHEN(visit_used(visit)));
    for (int64_t cell = 0; cell < count; cell++) {
        model_term(model, cell, visit->use->start + (VarId)cell);
    }
    model_term(model, count, turns);
    model_term(model, -1, visit->earliest.var);
    model_row(model, visit_name(builder, "cells", visit), EXACTLY, offset);
}

void unwrapped_add_cells(FlowBuilder *builder) {
    for (uint32_t i = 0; builder->flow->metric_count > 1 && i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        if (metric_counts_on(builder->problem, visit_link(visit)) &&
            !formulator_stopped(builder->formulator)) {
            add_cells(builder, visit);
        }
    }
}
