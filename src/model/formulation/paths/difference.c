/* The compact paths model for SMT solvers, in difference logic: a clause for each interval that a
 * phase, or the difference of two, must avoid. */
#include "model/formulation/exclusion.h"
#include "model/formulation/paths/paths.h"

/* Paths that all arrive at the same time count as one. */
static uint32_t approach_count(const Use *use) {
    for (uint32_t i = 0; i < use->passage_count; i++) {
        if (use->passages[i].delay != 0) {
            return use->passage_count;
        }
    }
    return 1;
}

static Approach approach(const Formulator *formulator, const Use *use, uint32_t index,
                         uint32_t count) {
    PathOffset passage = use->passages[index];
    VarId guard = count == 1 ? use->used : route_var(formulator, use->flow, passage.rank);
    return (Approach){IS_SET(guard), formulator->flows[use->flow].phase,
                      use->offset + passage.delay};
}

static double estimate(const Formulator *formulator) {
    double terms = paths_compact_estimate(formulator);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        terms += (double)formulator->flows[flow].route_count * formulator->flows[flow].route_count;
    }
    return terms + exclusion_estimate(formulator, approach_count);
}

static void forbid_wrapping(Formulator *formulator, const Use *use) {
    if (is_first_link(formulator, use) || use->window == formulator->unit) {
        return;
    }
    uint32_t count = approach_count(use);
    for (uint32_t i = 0; i < count; i++) {
        Approach way = approach(formulator, use, i, count);
        Exclusion exclusion = {
            {way.guard, IS_SET(NONE)},
            formulator->flows[use->flow].phase,
            NONE,
            .first = units(formulator, -way.offset - use->window) + 1,
            .last = units(formulator, -way.offset) - 1,
            .period = units(formulator, flow_of(formulator, use)->cycle),
            .about = "c",
            .parts = {formulator->labels.flows[use->flow], formulator->labels.links[use->link]}};
        add_exclusion(formulator->model, &exclusion, "fit");
    }
}

static void separate(Formulator *formulator, const Use *one, const Use *two) {
    uint32_t count1 = approach_count(one);
    uint32_t count2 = approach_count(two);
    for (uint32_t i = 0; i < count1; i++) {
        Approach way1 = approach(formulator, one, i, count1);
        for (uint32_t j = 0; j < count2 && !formulator_stopped(formulator); j++) {
            exclude_overlap(formulator, one, way1, two, approach(formulator, two, j, count2));
        }
    }
}

static void build(Formulator *formulator) {
    paths_begin_compact(formulator, true);
    model_topic(formulator->model,
                "No wrap: a flow avoids the phases at which a window on its path would "
                "cross the end of a cycle.");
    for (FlowId flow = 0; flow < formulator->flow_count && !formulator->problem->wrap; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            forbid_wrapping(formulator, &formulator->flows[flow].uses[i]);
        }
    }
    model_topic(formulator->model,
                "No overlap: if the paths of two flows share a link, the difference of "
                "their phases avoids each interval in which their windows would meet.");
    UsePairs meetings = {0};
    for (FlowId flow = 0; flow < formulator->flow_count && !formulator_stopped(formulator);
         flow++) {
        paths_find_meetings(formulator, flow, &meetings);
        for (size_t i = 0; i < meetings.count; i++) {
            separate(formulator, meetings.items[i].one, meetings.items[i].two);
        }
    }
    VEC_FREE(&meetings);
    paths_end_compact(formulator);
}

const Scheme paths_difference = {"path selection, compact style for SMT",
                                 paths_survey,
                                 estimate,
                                 build,
                                 paths_compact_read,
                                 paths_compact_write,
                                 .write_rest = NULL};
