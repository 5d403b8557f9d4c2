/* The compact paths model for SMT solvers, in difference logic: a clause for each interval that a
 * phase, or the difference of two, must avoid. */
#include "model/paths.h"

enum { TERMS_PER_CLAUSE = 6 };

/* One way for a flow to reach a link. */
typedef struct {
    Literal guard;
    Nanos offset;
} Approach;

/* Under both guards, `plus` - `minus` avoids first..last modulo `period`. In units. */
typedef struct {
    Literal guards[2];
    VarId plus;
    VarId minus; /* or NONE */
    int64_t first;
    int64_t last;
    int64_t period;
} Ban;

/* Paths that all arrive at the same time count as one. */
static uint32_t approach_count(const Use *use) {
    for (uint32_t i = 0; i < use->passage_count; i++) {
        if (use->passages[i].delay != 0) {
            return use->passage_count;
        }
    }
    return 1;
}

static Approach approach(const Draft *draft, const Use *use, uint32_t index, uint32_t count) {
    Passage passage = use->passages[index];
    VarId guard = count == 1 ? use->used : route_var(draft, use->flow, passage.rank);
    return (Approach){IS_SET(guard), use->offset + passage.delay};
}

/* Pairs of flows are visited one by one, so this stops once the answer is "too many". */
static double estimate(const Draft *draft) {
    double limit = (double)draft->request->options.max_terms;
    double terms = paths_compact_estimate(draft);
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        terms += (double)draft->flows[flow].route_count * draft->flows[flow].route_count;
    }
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        UseList users = draft->users[link];
        for (uint32_t i = 0; i < users.count && terms <= limit; i++) {
            Nanos cycle = flow_of(draft, users.items[i])->cycle;
            double clauses = 0;
            for (uint32_t j = 0; j < i; j++) {
                Nanos other = flow_of(draft, users.items[j])->cycle;
                clauses += (double)(cycle + other) / (double)gcd64(cycle, other) *
                           approach_count(users.items[j]);
            }
            terms += clauses * approach_count(users.items[i]) * TERMS_PER_CLAUSE;
        }
    }
    return terms;
}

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
static void add_ban(Model *model, const Ban *ban, const char *family) {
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

static void forbid_wrapping(Draft *draft, const Use *use) {
    if (is_first_link(draft, use) || use->window == draft->unit) {
        return;
    }
    uint32_t count = approach_count(use);
    for (uint32_t i = 0; i < count; i++) {
        Approach way = approach(draft, use, i, count);
        Ban ban = {{way.guard, IS_SET(NONE)},
                   draft->flows[use->flow].phase,
                   NONE,
                   .first = units(draft, -way.offset - use->window) + 1,
                   .last = units(draft, -way.offset) - 1,
                   .period = units(draft, flow_of(draft, use)->cycle)};
        add_ban(draft->model, &ban, "fit");
    }
}

static void separate(Draft *draft, const Use *one, const Use *two) {
    Nanos period = gcd64(flow_of(draft, one)->cycle, flow_of(draft, two)->cycle);
    uint32_t count1 = approach_count(one);
    uint32_t count2 = approach_count(two);
    for (uint32_t i = 0; i < count1; i++) {
        Approach way1 = approach(draft, one, i, count1);
        for (uint32_t j = 0; j < count2 && !draft_stopped(draft); j++) {
            Approach way2 = approach(draft, two, j, count2);
            Nanos level =
                way1.offset - way2.offset; /* the difference at which both start at once */
            Ban ban = {{way1.guard, way2.guard},
                       draft->flows[two->flow].phase,
                       draft->flows[one->flow].phase,
                       .first = units(draft, level - two->window) + 1,
                       .last = units(draft, level + one->window) - 1,
                       .period = units(draft, period)};
            add_ban(draft->model, &ban, "apart");
        }
    }
}

static void build(Draft *draft) {
    paths_begin_compact(draft, true);
    model_topic(draft->model,
                "No wrap: a flow avoids the phases at which a window on its path would "
                "cross the end of a cycle.");
    for (FlowId flow = 0; flow < draft->flow_count && !draft->problem->wrap; flow++) {
        for (uint32_t i = 0; i < draft->flows[flow].use_count; i++) {
            forbid_wrapping(draft, &draft->flows[flow].uses[i]);
        }
    }
    model_topic(draft->model,
                "No overlap: if the paths of two flows share a link, the difference of "
                "their phases avoids each interval in which their windows would meet.");
    Meetings meetings = {0};
    for (FlowId flow = 0; flow < draft->flow_count && !draft_stopped(draft); flow++) {
        paths_find_meetings(draft, flow, &meetings);
        for (size_t i = 0; i < meetings.count; i++) {
            separate(draft, meetings.items[i].one, meetings.items[i].two);
        }
    }
    VEC_FREE(&meetings);
    paths_end_compact(draft);
}

const Scheme paths_difference = {"path selection, compact style, as differences of phases",
                                 paths_survey,
                                 estimate,
                                 build,
                                 paths_compact_read,
                                 paths_compact_write};
