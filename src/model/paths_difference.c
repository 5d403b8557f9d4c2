/* The compact paths model for SMT solvers, in difference logic: a clause for each interval that a
 * phase, or the difference of two, must avoid. */
#include "model/ban.h"
#include "model/paths.h"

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
    return (Approach){IS_SET(guard), draft->flows[use->flow].phase, use->offset + passage.delay};
}

static double estimate(const Draft *draft) {
    double terms = paths_compact_estimate(draft);
    for (FlowId flow = 0; flow < draft->flow_count; flow++) {
        terms += (double)draft->flows[flow].route_count * draft->flows[flow].route_count;
    }
    return terms + ban_estimate(draft, approach_count);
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
    uint32_t count1 = approach_count(one);
    uint32_t count2 = approach_count(two);
    for (uint32_t i = 0; i < count1; i++) {
        Approach way1 = approach(draft, one, i, count1);
        for (uint32_t j = 0; j < count2 && !draft_stopped(draft); j++) {
            ban_overlap(draft, one, way1, two, approach(draft, two, j, count2));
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

const Scheme paths_difference = {"path selection, compact style for SMT",
                                 paths_survey,
                                 estimate,
                                 build,
                                 paths_compact_read,
                                 paths_compact_write};
