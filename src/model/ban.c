#include "model/ban.h"

enum { TERMS_PER_CLAUSE = 6 };

static void add_difference(Model *model, const Ban *ban) {
    model_term(model, 1, ban->plus);
    if (ban->minus != NONE) {
        model_term(model, -1, ban->minus);
    }
}

static const char *next_name(Model *model, const char *family) {
    return NAME(model, family, numeral(model->rows.count).text);
}

/* The difference lies in lowest..highest anyway, so an interval at either end needs no "or". */
void add_ban(Model *model, const Ban *ban, const char *family) {
    Var plus = model->vars.items[ban->plus];
    Var minus = ban->minus == NONE ? (Var){0} : model->vars.items[ban->minus];
    int64_t lowest = plus.lower - minus.upper;
    int64_t highest = plus.upper - minus.lower;
    bool bans_all = ban->last - ban->first + 1 >= ban->period;
    int64_t shift = ceil_div(lowest - ban->last, ban->period) * ban->period;
    for (; ban->first + shift <= highest; shift += ban->period) {
        bool below = !bans_all && ban->first + shift > lowest;
        bool above = !bans_all && ban->last + shift < highest;
        model_guard(model, ban->guards[0]);
        model_guard(model, ban->guards[1]);
        if (!below && !above) {
            model_forbid(model, next_name(model, family));
            return;
        }
        if (below && above) {
            add_difference(model, ban);
            model_either(model, AT_MOST, ban->first + shift - 1);
        }
        add_difference(model, ban);
        model_row(model, next_name(model, family), above ? AT_LEAST : AT_MOST,
                  above ? ban->last + shift + 1 : ban->first + shift - 1);
    }
}

void ban_overlap(Draft *draft, const Use *one, Approach way1, const Use *two, Approach way2) {
    Nanos period = gcd64(flow_of(draft, one)->cycle, flow_of(draft, two)->cycle);
    Nanos level = way1.offset - way2.offset; /* the difference at which both start at once */
    Ban ban = {.guards = {way1.guard, way2.guard},
               .plus = way2.time,
               .minus = way1.time,
               .first = units(draft, level - two->window) + 1,
               .last = units(draft, level + one->window) - 1,
               .period = units(draft, period)};
    add_ban(draft->model, &ban, "apart");
}

double ban_estimate(const Draft *draft, uint32_t (*approach_count)(const Use *)) {
    double limit = (double)draft->request->options.max_terms;
    double terms = 0;
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        UseList users = draft->users[link];
        for (uint32_t i = 0; i < users.count && terms <= limit; i++) {
            Nanos cycle = flow_of(draft, users.items[i])->cycle;
            double clauses = 0;
            for (uint32_t j = 0; j < i; j++) {
                Nanos other = flow_of(draft, users.items[j])->cycle;
                clauses += (double)(cycle + other) / (double)gcd64(cycle, other) *
                           (approach_count ? approach_count(users.items[j]) : 1);
            }
            terms +=
                clauses * (approach_count ? approach_count(users.items[i]) : 1) * TERMS_PER_CLAUSE;
        }
    }
    return terms;
}
