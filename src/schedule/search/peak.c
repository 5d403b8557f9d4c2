/* peak.c: lowers peak_metric by annealing. The peak itself is flat almost everywhere, so moves are
 * judged by the links' pressure, which feels every sum that comes close to it. A move lifts a few
 * flows, one of them from a link at the peak, and puts each back where it adds the least. */
#include "net/instances.h"
#include "schedule/search/moves.h"
#include "schedule/search/optimize.h"

#include <math.h>

typedef struct {
    Search *search;
    int64_t unit;      /* of the pressure: the best peak so far */
    double *pressures; /* by link, for the route in hand */
    IdVec hot;         /* scratch */
    Placement choice;
    double choice_cost;
} Annealer;

static int64_t peak_of(const Search *search, LinkId *link) {
    int64_t peak = -1;
    for (LinkId other = 0; other < search->problem->link_count; other++) {
        int64_t value = metric_link_peak(search->timetable->metric, other);
        *link = value > peak ? other : *link;
        peak = max64(peak, value);
    }
    return peak;
}

static double total_pressure(const Annealer *annealer) {
    double total = 0;
    for (LinkId link = 0; link < annealer->search->problem->link_count; link++) {
        total += metric_pressure(annealer->search->timetable->metric, link, annealer->unit);
    }
    annealer->search->timetable->work += annealer->search->problem->link_count;
    return total;
}

static void consider_phase(Annealer *annealer, FlowId flow, const Route *route, Nanos phase) {
    Timetable *timetable = annealer->search->timetable;
    double cost = 0;
    for (uint32_t i = 0; i < route_tree_size(&timetable->problem->flows[flow], route) &&
                         cost < annealer->choice_cost;
         i++) {
        const Hop *hop = &route->hops[i];
        cost += metric_pressure_with(timetable->metric, flow, hop->link, phase + hop->offset,
                                     annealer->unit) -
                annealer->pressures[hop->link];
        timetable->work += timetable->problem->flows[flow].metric_count;
    }
    Placement placement = {*route, phase};
    if (cost < annealer->choice_cost && limits_are_kept(timetable, flow, &placement)) {
        annealer->choice = placement;
        annealer->choice_cost = cost;
    }
}

/* Tries free phases spread over the cycle; one is enough for a scalar. */
static void consider_route(Annealer *annealer, FlowId id, const Route *tree) {
    Search *search = annealer->search;
    const Flow *flow = &search->problem->flows[id];
    Route packed = instances_packed(search->problem, flow, tree, &search->detour_hops);
    const Route *route = packed.hop_count > 0 ? &packed : tree;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        LinkId link = route->hops[i].link;
        annealer->pressures[link] =
            metric_pressure(search->timetable->metric, link, annealer->unit);
    }
    Nanos cell = flow->cycle / max64(1, flow->metric_count);
    Nanos stride = max64(flow->metric_count > 1 ? cell / 2 : cell, flow->cycle / PEAK_PHASES);
    stride = round_up(max64(1, stride), search->problem->tick);
    Nanos first = flow->metric_count > 1 ? (Nanos)rng_below(&search->rng, (uint64_t)stride) : 0;
    first -= first % search->problem->tick;
    for (Interval run = ALL_PHASES;
         !timetable_is_overdue(search->timetable) &&
         timetable_narrow_to_route(search->timetable, id, route, &run);) {
        Nanos phase = run.start <= first && first < run.end ? first : run.start;
        consider_phase(annealer, id, route, phase);
        run = (Interval){phase + stride, MAX_TIME};
    }
}

/* The quickest route around the links that the flow would take to the best peak or beyond. */
static const Route *route_around_heat(Annealer *annealer, FlowId flow) {
    Search *search = annealer->search;
    int64_t added = metric_mean(&search->problem->flows[flow]);
    annealer->hot.count = 0;
    for (LinkId link = 0; link < search->problem->link_count; link++) {
        if (metric_link_peak(search->timetable->metric, link) + added >= annealer->unit) {
            VEC_PUSH(&annealer->hot, link);
        }
    }
    IdList hot = {annealer->hot.items, (uint32_t)annealer->hot.count};
    return router_avoiding(search->router, flow, hot, &search->detour_hops);
}

static void place_coolest(Annealer *annealer, FlowId flow, const Route *before) {
    Search *search = annealer->search;
    annealer->choice = (Placement){0};
    annealer->choice_cost = HUGE_VAL;
    if (search_pick(search, 4) > 0) {
        consider_route(annealer, flow, before);
    }
    const Route *around = route_around_heat(annealer, flow);
    if (around) {
        consider_route(annealer, flow, around);
    }
    for (int tried = 0; tried < PEAK_ROUTES; tried++) {
        consider_route(annealer, flow, random_candidate(search, flow, PEAK_CANDIDATES));
    }
    if (is_placed(&annealer->choice)) {
        search_place(search, flow, annealer->choice);
    }
}

/* Returns whether every flow has a place again. */
static bool shake(Annealer *annealer, LinkId hottest) {
    Search *search = annealer->search;
    for (uint32_t count = 1 + search_pick(search, PEAK_LIFTED), i = 0; i < count; i++) {
        LinkId link = i == 0 ? hottest : search_pick(search, search->problem->link_count);
        FlowId flow = random_flow_on(search, link);
        flow = flow == NONE ? search_pick(search, search->problem->flow_count) : flow;
        if (is_placed(&search->timetable->placements[flow])) {
            search_lift(search, flow);
        }
    }
    for (size_t lifted = search->journal.count, i = 0; i < lifted; i++) {
        JournalEntry change = search->journal.items[i];
        if (i == 0 && search_pick(search, EVICT_ONCE_IN) == 0) {
            move_force_route(search, change.flow,
                             random_candidate(search, change.flow, PEAK_CANDIDATES));
        } else {
            place_coolest(annealer, change.flow, &change.before.route);
        }
    }
    return settle_pending(search);
}

/* The factor by which the pressure may grow in this step. It falls, and then starts over. */
static double tolerance(Search *search, int64_t step) {
    int64_t period = COOLING_STEPS_PER_FLOW * (int64_t)search->problem->flow_count;
    double heat =
        PEAK_HEAT * (1 - (double)(step % period) / (double)period) / search->problem->flow_count;
    return 1 + heat * (double)search_pick(search, 1024) / 1024;
}

void lower_peak_metric(Search *search, int64_t lower_bound) {
    Annealer annealer = {.search = search,
                         .pressures = MEM_ARRAY(double, search->problem->link_count)};
    LinkId hottest = 0;
    annealer.unit = max64(0, peak_of(search, &hottest));
    search_record(search, annealer.unit);
    double pressure = annealer.unit > 0 ? total_pressure(&annealer) : 0;
    for (int64_t step = 0; annealer.unit > lower_bound && search_step(search); step++) {
        search_begin(search);
        double shaken = shake(&annealer, hottest) ? total_pressure(&annealer) : HUGE_VAL;
        LinkId link = hottest;
        int64_t peak = shaken < HUGE_VAL ? peak_of(search, &link) : UNLIMITED;
        if (peak >= annealer.unit && shaken > pressure * tolerance(search, step)) {
            search_undo(search);
            continue;
        }
        search_commit(search);
        hottest = link;
        pressure = shaken;
        if (peak < annealer.unit) {
            search_record(search, peak);
            annealer.unit = peak;
            pressure = total_pressure(&annealer);
        }
    }
    free(annealer.pressures);
    VEC_FREE(&annealer.hot);
}
