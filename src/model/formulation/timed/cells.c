/* cells.c: for a list metric, a binary for each unit of the cycle at which a window may start. */
#include "model/formulation/metric_rows.h"
#include "model/formulation/timed/timed.h"

static void add_cells(const Subject *subject, const Visit *visit) {
    const Rules *rules = &subject->rules;
    Model *model = rules->model;
    int64_t count = rules_units(rules, subject->flow->cycle);
    int64_t offset = rules_units(rules, visit->earliest.offset);
    int64_t latest = model->vars.items[visit->earliest.var].upper + offset;
    const char *copy = subject->timed->copies[visit->copy].label;
    const char *link = subject->formulator->labels.links[visit_link(visit)];
    visit->use->start = (VarId)model->vars.count;
    for (int64_t cell = 0; cell < count; cell++) {
        const char *name = NAME(model, "s", copy, link, numeral((uint64_t)cell).text);
        model_term(model, 1, model_binary(model, name));
    }
    int64_t constant = rules_count(rules, -1, visit->use->used);
    model_row(model, visit_name(subject, "start", visit), EXACTLY, -constant);
    VarId turns = model_integer(model, visit_name(subject, "turns", visit), 0, latest / count);
    rules_guard(rules, WHEN(visit_used(visit)));
    for (int64_t cell = 0; cell < count; cell++) {
        model_term(model, cell, visit->use->start + (VarId)cell);
    }
    model_term(model, count, turns);
    model_term(model, -1, visit->earliest.var);
    model_row(model, visit_name(subject, "cells", visit), EXACTLY, offset);
}

void timed_add_cells(Subject *subject) {
    for (uint32_t i = 0; subject->flow->metric_count > 1 && i < subject->part->use_count; i++) {
        const Visit *visit = &subject->timed->visits[i];
        if (metric_counts_on(subject->problem, visit_link(visit)) &&
            !formulator_stopped(subject->formulator)) {
            add_cells(subject, visit);
        }
    }
}
