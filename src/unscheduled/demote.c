/* demote.c: a local search for fewer flows with windows. A flow gives its windows up. If that
 * costs a proof, the other windows move; failing that, another flow takes windows in its place,
 * which gains nothing at once but opens new ways. */
#include "unscheduled/spread.h"
#include "unscheduled/steps.h"

enum {
    TRIES_FOR_FLOW = 3, /* the search ends after so many in a row without a gain */
    MOST_SWEEPS = 3,
    FEW_FAULTS = 4, /* more new ones are not worth a repair */
};

static bool is_no_worse(const Planner *planner, const Proposal *before) {
    Score score = planner->best->score;
    return score.lost <= before->score.lost && score.faults <= before->score.faults;
}

static void repair_by_spreading(Planner *planner, const Proposal *before) {
    bool gains = planner->best->score.faults <= before->score.faults + FEW_FAULTS;
    for (int sweep = 0; sweep < MOST_SWEEPS && gains && !is_no_worse(planner, before); sweep++) {
        gains = spread_once(planner, 2);
    }
}

/* A flow in the costliest queue of one that is not proved, or above it; NONE if it may not. */
static FlowId draw_stand_in(Planner *planner) {
    const Bounds *bounds = &planner->best->bounds;
    IdVec unproved = proposal_unproved(planner->best);
    uint32_t index = unproved.items[rng_below(&planner->rng, unproved.count)];
    VEC_FREE(&unproved);
    if (rng_below(&planner->rng, 2) == 0) {
        const Queue *queue = bounds_culprit(bounds, &bounds->flows[index]);
        queue -= rng_below(&planner->rng, queue->rank + 1);
        uint32_t visit = queue->visits.ids[rng_below(&planner->rng, queue->visits.count)];
        index = bounds->network->visits[visit].flow;
    }
    FlowId flow = planner->best->plan->unscheduled[index].flow;
    return planner_may_choose(planner, flow) ? flow : NONE;
}

static void repair_by_exchange(Planner *planner, const Proposal *before) {
    FlowId flow = draw_stand_in(planner);
    if (flow == NONE) {
        return;
    }
    Proposal *next = proposal_copy(planner, planner->best);
    Spreader *spreader = spreader_new(planner, next);
    bool is_placed = spreader_add(spreader, flow);
    spreader_free(spreader);
    if (!is_placed) {
        proposal_free(next);
    } else if (planner_offer(planner, next)) {
        repair_by_spreading(planner, before);
    }
}

/* Returns whether fewer flows have windows now. */
static bool demote(Planner *planner, FlowId flow, bool may_repair) {
    Proposal *before = planner->best;
    uint32_t count = before->plan->flow_count;
    planner->best = proposal_copy(planner, before);
    planner->best->answer.placements[flow] = (Placement){0};
    planner->best->is_queued[flow] = true;
    may_repair &= proposal_try(planner, planner->best);
    if (may_repair) {
        repair_by_spreading(planner, before);
    }
    if (may_repair && !is_no_worse(planner, before)) {
        repair_by_exchange(planner, before);
    }
    if (is_no_worse(planner, before)) {
        proposal_free(before);
    } else {
        planner_adopt(planner, before);
    }
    return planner->best->plan->flow_count < count;
}

static void list_promoted(const Planner *planner, IdVec *flows) {
    const Plan *plan = planner->best->plan;
    flows->count = 0;
    for (const PlanFlow *flow = plan->flows; flow < plan->flows + plan->flow_count; flow++) {
        if (planner_may_choose(planner, flow->flow) && planner->best->trees[flow->flow].hop_count) {
            VEC_PUSH(flows, flow->flow);
        }
    }
}

/* The first round is the cheap one. */
void step_demote(Planner *planner) {
    int64_t start = planner->work;
    IdVec flows = {0};
    for (int round = 0, idle = 0; idle < TRIES_FOR_FLOW; round++) {
        bool has_gained = round == 0;
        list_promoted(planner, &flows);
        for (size_t i = 0; i < flows.count && planner_may_go_on(planner, start); i++) {
            has_gained |= demote(planner, flows.items[i], round > 0);
        }
        idle = has_gained ? 0 : idle + 1;
    }
    VEC_FREE(&flows);
}
