#include "model/formulation/exclusion.h"

enum { TERMS_PER_CLAUSE = 6 };

static void add_difference(Model *model, const Exclusion *exclusion) {
    model_term(model, 1, exclusion->plus);
    if (exclusion->minus != NONE) {
        model_term(model, -1, exclusion->minus);
    }
}

static const char *next_name(Model *model, const Exclusion *exclusion, const char *family) {
    return model_numbered_name(model, family, exclusion->about, exclusion->parts);
}

/* The difference lies in lowest..highest anyway, so an interval at either end needs no "or". */
void add_exclusion(Model *model, const Exclusion *exclusion, const char *family) {
    Var plus = model->vars.items[exclusion->plus];
    Var minus = exclusion->minus == NONE ? (Var){0} : model->vars.items[exclusion->minus];
    int64_t lowest = plus.lower - minus.upper;
    int64_t highest = plus.upper - minus.lower;
    bool bans_all = exclusion->last - exclusion->first + 1 >= exclusion->period;
    int64_t shift = ceil_div(lowest - exclusion->last, exclusion->period) * exclusion->period;
    for (; exclusion->first + shift <= highest; shift += exclusion->period) {
        bool below = !bans_all && exclusion->first + shift > lowest;
        bool above = !bans_all && exclusion->last + shift < highest;
        model_guard(model, exclusion->guards[0]);
        model_guard(model, exclusion->guards[1]);
        if (!below && !above) {
            model_forbid(model, next_name(model, exclusion, family));
            return;
        }
        if (below && above) {
            add_difference(model, exclusion);
            model_either(model, AT_MOST, exclusion->first + shift - 1);
        }
        add_difference(model, exclusion);
        model_row(model, next_name(model, exclusion, family), above ? AT_LEAST : AT_MOST,
                  above ? exclusion->last + shift + 1 : exclusion->first + shift - 1);
    }
}

void exclude_overlap(Formulator *formulator, const Use *one, Approach way1, const Use *two,
                     Approach way2) {
    Nanos period = gcd64(flow_of(formulator, one)->cycle, flow_of(formulator, two)->cycle);
    Nanos level = way1.offset - way2.offset; /* the difference at which both start at once */
    Exclusion exclusion = {.guards = {way1.guard, way2.guard},
                           .plus = way2.time,
                           .minus = way1.time,
                           .first = units(formulator, level - two->window) + 1,
                           .last = units(formulator, level + one->window) - 1,
                           .period = units(formulator, period),
                           .about = "k",
                           .parts = {formulator->labels.flows[one->flow],
                                     formulator->labels.flows[two->flow],
                                     formulator->labels.links[one->link]}};
    add_exclusion(formulator->model, &exclusion, "apart");
}

double exclusion_estimate(const Formulator *formulator, uint32_t (*approach_count)(const Use *)) {
    double limit = (double)formulator->request->options.max_terms;
    double terms = 0;
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count && terms <= limit; i++) {
            Nanos cycle = users.items[i]->period;
            double clauses = 0;
            for (uint32_t j = 0; j < i; j++) {
                Nanos other = users.items[j]->period;
                clauses += (double)(cycle + other) / (double)gcd64(cycle, other) *
                           (approach_count ? approach_count(users.items[j]) : 1);
            }
            terms +=
                clauses * (approach_count ? approach_count(users.items[i]) : 1) * TERMS_PER_CLAUSE;
        }
    }
    return terms;
}
