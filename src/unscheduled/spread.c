#include "unscheduled/spread.h"

#include "net/instances.h"
#include "schedule/timetable/limits.h"
#include "unscheduled/gate_loss.h"
#include "unscheduled/steps.h"

enum {
    MOST_RUNS = 24, /* of free phases that are tried for one flow; more are sampled */
    MOST_ROUTES = 4,
    SPREAD_PATIENCE = 6,
    SHAKE_PATIENCE = 32,
    WINDOWS_IN_STEP = 4,
};

struct Spreader {
    Planner *planner;
    Proposal *proposal;
    const Problem *problem; /* the schedulable part, which numbers the flows below */
    Timetable *timetable;
    PortGateLoss *ports;
    bool is_usable;  /* the timetable holds all windows */
    bool is_shaking; /* phases are drawn by lot, and not by the estimate */
};

static Closing closing_of(const Spreader *spreader, FlowId id, const Placement *placement,
                          const Hop *hop) {
    const Flow *flow = &spreader->problem->flows[id];
    GateDemand demand = gates_demand(spreader->problem, flow, placement, hop);
    return (Closing){id, demand.cycle, demand.open};
}

static void place(Spreader *spreader, FlowId id, Placement placement) {
    const Route *route = &placement.route;
    timetable_place(spreader->timetable, id, placement);
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        Closing closing = closing_of(spreader, id, &placement, hop);
        VEC_PUSH(&spreader->ports[hop->link].closings, closing);
    }
    spreader->proposal->answer.placements[spreader->planner->schedulable.flows.ids[id]] = placement;
}

static Placement lift(Spreader *spreader, FlowId id) {
    Placement placement = timetable_lift(spreader->timetable, id);
    for (uint32_t hop = 0; hop < placement.route.hop_count; hop++) {
        PortGateLoss *port = &spreader->ports[placement.route.hops[hop].link];
        size_t at = 0;
        while (port->closings.items[at].flow != id) {
            at++;
        }
        port->closings.items[at] = port->closings.items[--port->closings.count];
    }
    return placement;
}

Spreader *spreader_new(Planner *planner, Proposal *proposal) {
    const Split *split = &planner->schedulable;
    Spreader *spreader = MEM_ARRAY(Spreader, 1);
    *spreader = (Spreader){planner,
                           proposal,
                           split->part,
                           timetable_new(split->part, &planner->job->budget),
                           gate_losses_new(&planner->best->bounds),
                           true,
                           false};
    for (FlowId id = 0; id < split->flows.count && spreader->is_usable; id++) {
        Placement placement = proposal->answer.placements[split->flows.ids[id]];
        if (is_placed(&placement) && timetable_fits(spreader->timetable, id, &placement)) {
            place(spreader, id, placement);
        } else if (is_placed(&placement)) {
            spreader->is_usable = false;
        }
    }
    return spreader;
}

void spreader_free(Spreader *spreader) {
    spreader->planner->work += spreader->timetable->work;
    gate_losses_free(spreader->ports, spreader->problem->link_count);
    timetable_free(spreader->timetable);
    free(spreader);
}

/* The search for one flow's phase. */
typedef struct {
    FlowId flow;
    Placement best;
    Wide cost; /* negative while there is no best */
} PhaseChoice;

static Wide cost_of(Spreader *spreader, FlowId id, const Placement *placement) {
    if (spreader->is_shaking) {
        return (Wide)rng_below(&spreader->planner->rng, UINT32_MAX);
    }
    Wide cost = 0;
    const Route *route = &placement->route;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        PortGateLoss *port = &spreader->ports[hop->link];
        cost += gate_loss_with(port, closing_of(spreader, id, placement, hop));
        spreader->planner->work += 1 + (int64_t)port->others.count / WINDOWS_IN_STEP;
    }
    return cost;
}

static void try_phase(Spreader *spreader, PhaseChoice *choice, Nanos phase) {
    Placement placement = {choice->best.route, phase};
    Wide cost = cost_of(spreader, choice->flow, &placement);
    if ((choice->cost < 0 || cost < choice->cost) &&
        limits_are_kept(spreader->timetable, choice->flow, &placement)) {
        *choice = (PhaseChoice){choice->flow, placement, cost};
    }
}

/* At either end of a run the flow touches another, and saves a guard band. */
static void try_run(Spreader *spreader, PhaseChoice *choice, Interval run) {
    Nanos tick = spreader->problem->tick;
    int64_t count = (run.end - run.start) / tick;
    try_phase(spreader, choice, run.start);
    if (count > 1) {
        int64_t any = (int64_t)rng_below(&spreader->planner->rng, (uint64_t)count);
        try_phase(spreader, choice, run.end - tick);
        try_phase(spreader, choice, run.start + count / 2 * tick);
        try_phase(spreader, choice, run.start + any * tick);
    }
}

static void try_runs(Spreader *spreader, PhaseChoice *choice) {
    Route route = choice->best.route;
    Interval range =
        timing_phases(spreader->problem, &spreader->problem->flows[choice->flow], &route);
    Nanos stride = round_up((range.end - range.start) / MOST_RUNS, spreader->problem->tick);
    Interval run = range;
    for (int tried = 1; run.start < run.end &&
                        timetable_narrow_to_route(spreader->timetable, choice->flow, &route, &run);
         tried++) {
        try_run(spreader, choice, run);
        Nanos earliest = tried > MOST_RUNS ? run.start + stride : 0;
        run = (Interval){max64(run.end, earliest), range.end};
    }
}

/* Returns whether any of the route's ports matters. */
static bool prepare(Spreader *spreader, FlowId id, const Route *route) {
    bool matters = false;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        gate_loss_prepare(&spreader->ports[hop->link],
                          route_period(&spreader->problem->flows[id], route));
        matters |= spreader->ports[hop->link].period > 0;
    }
    return matters;
}

bool spreader_add(Spreader *spreader, FlowId flow) {
    FlowId id = split_find(&spreader->planner->schedulable, flow);
    for (uint32_t rank = 0; rank < MOST_ROUTES && spreader->is_usable; rank++) {
        const Route *route = router_candidate(spreader->planner->scheduling.router, id, rank);
        if (!route) {
            return false;
        }
        Route packed = instances_packed(spreader->problem, &spreader->problem->flows[id], route,
                                        spreader->planner->job->arena);
        PhaseChoice choice = {id, {packed, 0}, -1};
        if (is_placed(&choice.best)) {
            prepare(spreader, id, &packed);
            try_runs(spreader, &choice);
        }
        if (choice.cost >= 0) {
            place(spreader, id, choice.best);
            proposal_changes_windows(spreader->proposal);
            spreader->proposal->is_queued[flow] = false;
            return true;
        }
    }
    return false;
}

static bool move(Spreader *spreader, FlowId id) {
    Placement before = lift(spreader, id);
    PhaseChoice choice = {id, before, 0};
    if (prepare(spreader, id, &before.route)) {
        choice.cost = cost_of(spreader, id, &before);
        try_runs(spreader, &choice);
    }
    place(spreader, id, choice.best);
    return choice.best.phase != before.phase;
}

bool spreader_sweep(Spreader *spreader, uint64_t odds) {
    Planner *planner = spreader->planner;
    int64_t start = planner->work;
    bool has_moved = false;
    for (FlowId id = 0; id < spreader->problem->flow_count && spreader->is_usable; id++) {
        bool may_move = is_placed(&spreader->timetable->placements[id]) &&
                        !planner->is_fixed[planner->schedulable.flows.ids[id]] &&
                        !planner->is_tied[planner->schedulable.flows.ids[id]];
        if (may_move && rng_below(&planner->rng, odds) == 0 && planner_may_go_on(planner, start)) {
            has_moved |= move(spreader, id);
        }
    }
    if (has_moved) {
        proposal_changes_windows(spreader->proposal);
    }
    return has_moved;
}

static bool offer_sweep(Planner *planner, uint64_t odds, bool is_shaking) {
    Proposal *next = proposal_copy(planner, planner->best);
    Spreader *spreader = spreader_new(planner, next);
    spreader->is_shaking = is_shaking;
    bool has_moved = spreader_sweep(spreader, odds);
    spreader_free(spreader);
    if (!has_moved) {
        proposal_free(next);
    }
    return has_moved && planner_offer(planner, next);
}

bool spread_once(Planner *planner, uint64_t odds) {
    return offer_sweep(planner, odds, false);
}

static bool is_worth_spreading(const Planner *planner, int64_t start) {
    return planner->best->bounds.unproved > 0 && planner->best->plan->flow_count > 0 &&
           planner_may_go_on(planner, start);
}

void step_spread(Planner *planner) {
    int64_t start = planner->work;
    for (unsigned idle = 0; idle < SPREAD_PATIENCE && is_worth_spreading(planner, start);) {
        idle = spread_once(planner, 1U << idle % 4) ? 0 : idle + 1;
    }
}

/* Each try moves about two flows. That is worth an analysis only where the windows are few. */
void step_shake(Planner *planner) {
    int64_t start = planner->work;
    uint32_t count = planner->best->plan->flow_count;
    for (unsigned idle = 0;
         idle < SHAKE_PATIENCE && count <= SHAKE_PATIENCE && is_worth_spreading(planner, start);) {
        idle = offer_sweep(planner, (count + 1) / 2, true) ? 0 : idle + 1;
    }
}
