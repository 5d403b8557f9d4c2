#include "model/modular.h"

const char keep_apart_topic[] =
    "No overlap: if flows F and G both use a link, then G's window starts after F's has ended, and "
    "ends before F's next one. That holds modulo the gcd of their cycles; k is the quotient.";

static void add_residue(Model *model, const Sum *sum, const Residue *residue, VarId quotient) {
    model_guard(model, residue->guards[0]);
    model_guard(model, residue->guards[1]);
    for (size_t i = 0; i < sum->terms.count; i++) {
        model_term(model, sum->terms.items[i].coefficient, sum->terms.items[i].var);
    }
    model_term(model, residue->period, quotient);
}

/* Some quotient brings any sum into 0..period-1, so a failed guard needs no M beyond that range. */
void require_residue(Model *model, const Sum *sum, Residue residue, ResidueNames names,
                     const char *const *parts) {
    if (residue.least > residue.most) {
        model_guard(model, residue.guards[0]);
        model_guard(model, residue.guards[1]);
        model_forbid(model, model_name(model, names.above, parts));
        return;
    }
    int64_t constant = floor_mod(sum->constant, residue.period);
    int64_t lowest = constant;
    int64_t highest = constant;
    for (size_t i = 0; i < sum->terms.count; i++) {
        Term term = sum->terms.items[i];
        const Var *var = &model->vars.items[term.var];
        lowest += term.coefficient * (term.coefficient > 0 ? var->lower : var->upper);
        highest += term.coefficient * (term.coefficient > 0 ? var->upper : var->lower);
    }
    VarId quotient =
        model_integer(model, model_name(model, names.quotient, parts),
                      -floor_div(highest, residue.period), -floor_div(lowest, residue.period));
    add_residue(model, sum, &residue, quotient);
    model_row(model, model_name(model, names.above, parts), AT_LEAST, residue.least - constant);
    model_give(model, residue.least);
    add_residue(model, sum, &residue, quotient);
    model_row(model, model_name(model, names.below, parts), AT_MOST, residue.most - constant);
    model_give(model, residue.period - 1 - residue.most);
}

void keep_apart(Draft *draft, const Use *one, const Use *two, const Sum *distance) {
    Nanos period = gcd64(flow_of(draft, one)->cycle, flow_of(draft, two)->cycle);
    Residue residue = {{IS_SET(one->used), IS_SET(two->used)},
                       units(draft, period),
                       units(draft, one->window),
                       units(draft, period - two->window)};
    const char *parts[] = {draft->labels.flows[one->flow], draft->labels.flows[two->flow],
                           draft->labels.links[one->link], NULL};
    require_residue(draft->model, distance, residue, (ResidueNames){"k", "after", "before"}, parts);
}
