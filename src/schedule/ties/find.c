/* find.c: the first place of one activity from some time on. */
#include "net/instances.h"
#include "schedule/ties/placer.h"
#include "schedule/timetable/variation.h"

enum { WINDOW_GROWTH = 8 };

/* The part of some times that lies in one cycle. */
typedef struct {
    Nanos origin; /* the cycle's start, rounded down */
    Interval phases;
} CyclePart;

/* Of times that span at most one cycle. Returns how many there are. */
static size_t split_by_cycle(const Placer *placer, MemberId activity, Interval times,
                             CyclePart parts[2]) {
    Cycle cycle = activity_cycle(placer->problem, activity);
    int64_t first = (int64_t)((Wide)times.start * cycle.count / cycle.span);
    size_t count = 0;
    for (int64_t k = first; k <= first + 1; k++) {
        Nanos origin = cycles_floor(cycle, k);
        Interval phases = {round_up(max64(times.start - origin, 0), placer->problem->tick),
                           round_up(min64(times.end - origin, MAX_TIME), placer->problem->tick)};
        if (phases.start < phases.end) {
            parts[count++] = (CyclePart){origin, phases};
        }
    }
    return count;
}

static Spot spot_at(const Placer *placer, MemberId activity, CyclePart part, Placement placement) {
    bool is_rounded = activity_cycle(placer->problem, activity).count > 1 && part.origin > 0;
    return (Spot){part.origin + is_rounded + placement.phase, placement};
}

static bool is_permitted(Placer *placer, FlowId flow, const Placement *placement) {
    Intervals *ranges = &placer->permitted;
    if (!placer->limit_phases ||
        !placer->limit_phases(placer->limit_context, flow, &placement->route, ranges)) {
        return true;
    }
    for (size_t i = 0; i < ranges->count; i++) {
        if (ranges->items[i].start <= placement->phase && placement->phase < ranges->items[i].end) {
            return true;
        }
    }
    return false;
}

static bool first_free_phase(Placer *placer, FlowId flow, const Route *route, Interval phases,
                             Nanos *phase) {
    Timetable *timetable = placer->board->timetable;
    Intervals *ranges = &placer->permitted;
    if (!placer->limit_phases ||
        !placer->limit_phases(placer->limit_context, flow, route, ranges)) {
        return timetable_first_phase(timetable, flow, route, phases, phase);
    }
    for (size_t i = 0; i < ranges->count; i++) {
        Interval both = {max64(phases.start, ranges->items[i].start),
                         min64(phases.end, ranges->items[i].end)};
        if (both.start < both.end && timetable_first_phase(timetable, flow, route, both, phase)) {
            return true;
        }
    }
    return false;
}

/* As early as flows that must stay allow, within a window that grows. */
static bool first_forced_phase(Placer *placer, FlowId flow, const Route *route, Interval phases,
                               Nanos *phase) {
    Interval range = timetable_phase_range(placer->board->timetable, flow, route);
    range = (Interval){max64(range.start, phases.start), min64(range.end, phases.end)};
    for (Nanos width = placer->problem->tick; range.start < range.end; width *= WINDOW_GROWTH) {
        Interval window = {range.start, min64(range.end, range.start + width)};
        if (sweep_cheapest(placer->sweep, flow, route, window, placer->weights, phase) <
            IMMOVABLE) {
            return true;
        }
        range.start = window.end;
    }
    return false;
}

static Nanos arrival(const Placement *placement) {
    return is_placed(placement) ? placement->phase + placement->route.latency : UNLIMITED;
}

static void offer(const Slot *slot, Placement placement, Placement *best) {
    if (placement.route.latency <= slot->most_latency && arrival(&placement) < arrival(best)) {
        *best = placement;
    }
}

static void offer_passing(Placer *placer, const Slot *slot, Placement placement, Placement *best) {
    if (arrival(&placement) < arrival(best) && is_permitted(placer, slot->activity, &placement)) {
        placement.route = board_keep_route(placer->board, placement.route);
        offer(slot, placement, best);
    }
}

static void offer_links(Placer *placer, const Slot *slot, const Route *tree, Interval phases,
                        Placement *best) {
    Board *board = placer->board;
    FlowId id = slot->activity;
    const Flow *flow = &placer->problem->flows[id];
    Route route = *tree;
    if (placer->approach.scatters && !flow_needs_instances(flow)) {
        route = route_varied(board->timetable, id, tree, &placer->rng, &board->hops);
    }
    Placement found = {instances_packed(placer->problem, flow, &route, &board->hops), 0};
    bool is_found =
        is_placed(&found) && (placer->approach.evicts ? first_forced_phase : first_free_phase)(
                                 placer, id, &found.route, phases, &found.phase);
    if (is_found) {
        offer(slot, found, best);
    }
    bool has_choice = board->timetable->queues || flow_can_stretch(flow) || flow->traffic;
    bool may_gain = !is_found || (placer->approach.routes > 1 && found.phase > phases.start &&
                                  placer_draw(placer, 2));
    WaitGoal goal = {.phases = phases,
                     .most_wait = placer->approach.routes > 1 ? flow->max_wait : 0};
    if (has_choice && may_gain && waits_find(placer->waits, id, tree, goal, &found)) {
        offer_passing(placer, slot, found, best);
    }
    if (!is_placed(best) && placer->approach.routes > 1 &&
        waits_find_varying(placer->waits, id, tree, goal, VARY_LEAST, &found)) {
        offer_passing(placer, slot, found, best);
    }
}

static Placement place_of_flow(Placer *placer, const Slot *slot, Interval phases) {
    Placement best = {0};
    FlowId id = slot->activity;
    if (slot->route) {
        offer_links(placer, slot, slot->route, phases, &best);
        return best;
    }
    Router *router = placer->board->job->router;
    for (uint32_t i = 0; i < placer->approach.routes; i++) {
        const Route *route = router_candidate(router, id, slot->first_rank + i);
        if (!route) {
            return best;
        }
        offer_links(placer, slot, route, phases, &best);
        if (is_placed(&best) && best.phase == phases.start) {
            return best;
        }
    }
    const Flow *flow = &placer->problem->flows[id];
    Placement found;
    if (!is_placed(&best) && placer->approach.routes > 1 && flow_is_path(flow) &&
        !flow_needs_instances(flow) &&
        detour_find(placer->detour, id, priority_highest(flow_priorities(placer->problem, flow)),
                    phases, &found)) {
        offer_passing(placer, slot, found, &best);
    }
    return best;
}

/* With a `route`, a flow takes that as it is. */
static bool find_within(Placer *placer, const Slot *slot, const Route *route, Interval times,
                        Spot *spot) {
    MemberId activity = slot->activity;
    uint32_t flow_count = placer->problem->flow_count;
    CyclePart parts[2];
    size_t count = split_by_cycle(placer, activity, times, parts);
    for (size_t i = 0; i < count; i++) {
        Placement found = {0};
        bool is_found = false;
        if (activity >= flow_count) {
            const bool *yields = placer->approach.evicts && !route ? placer->task_yields : NULL;
            found.phase = agenda_first_start(&placer->board->agenda, activity - flow_count,
                                             parts[i].phases, yields);
            is_found = found.phase != NO_START;
        } else if (route) {
            found.route = *route;
            is_found = first_free_phase(placer, activity, route, parts[i].phases, &found.phase);
        } else {
            found = place_of_flow(placer, slot, parts[i].phases);
            is_found = is_placed(&found);
        }
        if (is_found) {
            *spot = spot_at(placer, activity, parts[i], found);
            return true;
        }
    }
    return false;
}

bool placer_find(Placer *placer, const Slot *slot, Nanos from, Spot *spot) {
    Nanos cycle = cycles_ceil(activity_cycle(placer->problem, slot->activity), 1);
    return find_within(placer, slot, NULL, (Interval){from, from + cycle + 1}, spot);
}

bool placer_find_rigidly(Placer *placer, MemberId activity, const Route *route, Interval times,
                         Spot *spot) {
    return find_within(placer, &(Slot){.activity = activity}, route, times, spot);
}

static bool make_way(Placer *placer, FlowId flow, const Placement *placement) {
    Board *board = placer->board;
    timetable_blockers(board->timetable, flow, placement, &placer->rivals);
    for (size_t i = 0; i < placer->rivals.count; i++) {
        if (placer->weights[placer->rivals.items[i]] >= IMMOVABLE) {
            return false;
        }
        board_evict(board, placer->rivals.items[i]);
    }
    FlowId victim = NONE;
    for (int left = MOST_VICTIMS; !limits_find_victim(board->timetable, flow, placement,
                                                      placer->weights, &placer->rng, &victim);
         left--) {
        if (victim == NONE || left == 0 || placer->weights[victim] >= IMMOVABLE) {
            return false;
        }
        board_evict(board, victim);
    }
    return true;
}

bool placer_take(Placer *placer, MemberId activity, Placement placement) {
    Board *board = placer->board;
    uint32_t flow_count = placer->problem->flow_count;
    if (placer->approach.evicts && activity >= flow_count) {
        agenda_rivals(&board->agenda, activity - flow_count, placement.phase, &placer->rivals);
        for (size_t i = 0; i < placer->rivals.count; i++) {
            board_evict(board, flow_count + placer->rivals.items[i]);
        }
    } else if (placer->approach.evicts && !make_way(placer, activity, &placement)) {
        return false;
    }
    board_place(board, activity, placement);
    return true;
}
