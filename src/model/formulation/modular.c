#include "model/formulation/modular.h"

const char keep_apart_topic[] =
    "No overlap: if flows F and G both use a link, then G's window starts after F's has ended, and "
    "ends before F's next one. That holds modulo the gcd of their cycles; k is the quotient.";

static void add_residue(Model *model, const TermSum *sum, const Residue *residue, VarId quotient) {
    model_guard(model, residue->guards[0]);
    model_guard(model, residue->guards[1]);
    for (size_t i = 0; i < sum->terms.count; i++) {
        model_term(model, sum->terms.items[i].coefficient, sum->terms.items[i].var);
    }
    model_term(model, residue->period, quotient);
}

/* The rows could give way by a mere window where a guard fails, since some quotient always fits.
 * But then a solver has to find that quotient for every two flows that never meet, which takes CBC
 * several times as long. So they get the ordinary M. */
void require_residue(Model *model, const TermSum *sum, Residue residue, ResidueNames names,
                     const char *const *parts) {
    int64_t constant = floor_mod(sum->constant, residue.period);
    int64_t lowest = constant;
    int64_t highest = constant;
    for (size_t i = 0; i < sum->terms.count; i++) {
        Term term = sum->terms.items[i];
        const Var *var = &model->vars.items[term.var];
        lowest += term.coefficient * (term.coefficient > 0 ? var->lower : var->upper);
        highest += term.coefficient * (term.coefficient > 0 ? var->upper : var->lower);
    }
    int64_t lower = ceil_div(residue.least - highest, residue.period);
    int64_t upper = floor_div(residue.most - lowest, residue.period);
    if (residue.least > residue.most || lower > upper) {
        model_guard(model, residue.guards[0]);
        model_guard(model, residue.guards[1]);
        model_forbid(model, model_name(model, names.above, parts));
        return;
    }
    VarId quotient = model_integer(model, model_name(model, names.quotient, parts), lower, upper);
    add_residue(model, sum, &residue, quotient);
    model_row(model, model_name(model, names.above, parts), AT_LEAST, residue.least - constant);
    add_residue(model, sum, &residue, quotient);
    model_row(model, model_name(model, names.below, parts), AT_MOST, residue.most - constant);
}

void keep_apart(Formulator *formulator, const Use *one, const Use *two, const TermSum *distance) {
    Nanos period = gcd64(flow_of(formulator, one)->cycle, flow_of(formulator, two)->cycle);
    Residue residue = {{IS_SET(one->used), IS_SET(two->used)},
                       units(formulator, period),
                       units(formulator, one->window),
                       units(formulator, period - two->window)};
    const char *parts[] = {formulator->labels.flows[one->flow], formulator->labels.flows[two->flow],
                           formulator->labels.links[one->link], NULL};
    require_residue(formulator->model, distance, residue, (ResidueNames){"k", "after", "before"},
                    parts);
}
