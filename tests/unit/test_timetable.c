/* The search's timetable, sweep and detours, and the metric sums, against a layout of every
 * nanosecond of the hyper-cycle. Flows are placed and lifted at random. */
#include "random_network.h"
#include "schedule/timetable/detour.h"
#include "schedule/timetable/sweep.h"
#include "unit.h"

enum { CASES = 120, MOVES = 25, HYPER_CYCLE = 144 };

typedef struct {
    const Problem *problem;
    Timetable *timetable;
    Router *router;
    Rng rng;
    int hits; /* checks that found what they are about */
} Trial;

static bool covers(const Flow *flow, const Placement *placement, const Hop *hop, Nanos time) {
    return floor_mod(time - placement->phase - hop->offset, flow->cycle) < hop->window;
}

/* A bit for each placed flow that is on a link at the same time as this one would be. */
static uint32_t flows_met(const Trial *trial, FlowId flow, const Placement *mine) {
    const Flow *flows = trial->problem->flows;
    uint32_t met = 0;
    for (FlowId other = 0; other < trial->problem->flow_count; other++) {
        const Placement *theirs = &trial->timetable->placements[other];
        for (uint32_t pair = 0; pair < mine->route.hop_count * theirs->route.hop_count; pair++) {
            const Hop *a = &mine->route.hops[pair % mine->route.hop_count];
            const Hop *b = &theirs->route.hops[pair / mine->route.hop_count];
            for (Nanos time = 0; a->link == b->link && time < HYPER_CYCLE; time++) {
                bool both =
                    covers(&flows[flow], mine, a, time) && covers(&flows[other], theirs, b, time);
                met |= (uint32_t)both << other;
            }
        }
    }
    return met;
}

static bool is_allowed(const Trial *trial, FlowId flow, const Placement *placement) {
    return timing_allows_phase(trial->problem, &trial->problem->flows[flow], &placement->route,
                               placement->phase);
}

static bool is_free(const Trial *trial, FlowId flow, const Placement *placement) {
    return is_allowed(trial, flow, placement) && flows_met(trial, flow, placement) == 0;
}

/* `flow` is not on the timetable. */
typedef void Check(Trial *trial, FlowId flow, const Route *route);

static void for_random_timetables(Check *check) {
    Trial trial = {.rng = {3}};
    for (int round = 0; round < CASES; round++) {
        Arena arena = {0};
        trial.problem = random_network(&trial.rng, &arena);
        trial.timetable = timetable_new(trial.problem, NULL);
        trial.router = router_new(trial.problem, &arena);
        for (int move = 0; move < MOVES; move++) {
            FlowId flow = (FlowId)rng_below(&trial.rng, trial.problem->flow_count);
            if (is_placed(&trial.timetable->placements[flow])) {
                timetable_lift(trial.timetable, flow);
            }
            const Route *route = router_candidate(trial.router, flow, move % 5 == 0);
            Interval phases = {(Nanos)rng_below(&trial.rng, 24), MAX_TIME};
            Nanos phase = 0;
            if (route) {
                check(&trial, flow, route);
            }
            if (route && timetable_first_phase(trial.timetable, flow, route, phases, &phase)) {
                timetable_place(trial.timetable, flow, (Placement){*route, phase});
            }
        }
        router_free(trial.router);
        timetable_free(trial.timetable);
        arena_free(&arena);
    }
    CU_ASSERT(trial.hits > CASES / 4);
}

static void check_free_runs(Trial *trial, FlowId flow, const Route *route) {
    bool listed[HYPER_CYCLE] = {false};
    for (Interval run = {0, MAX_TIME};
         timetable_narrow_to_route(trial->timetable, flow, route, &run);
         run = (Interval){run.end, MAX_TIME}) {
        for (Nanos phase = run.start; phase < run.end; phase += trial->problem->tick) {
            listed[phase] = true;
        }
    }
    for (Nanos phase = 0; phase < trial->problem->flows[flow].cycle; phase++) {
        Placement placement = {*route, phase};
        CU_ASSERT_EQUAL(listed[phase], is_free(trial, flow, &placement));
        trial->hits += !listed[phase] && is_allowed(trial, flow, &placement);
    }
}

static void free_phases_are_exact(void) {
    for_random_timetables(check_free_runs);
}

static void check_sweep(Trial *trial, FlowId flow, const Route *route) {
    int64_t weights[16];
    for (size_t i = 0; i < COUNT_OF(weights); i++) {
        weights[i] = INT64_C(1) << i; /* so that a set of flows weighs its bit mask */
    }
    Interval phases = {(Nanos)rng_below(&trial->rng, 20), 0};
    phases.end = phases.start + 1 + (Nanos)rng_below(&trial->rng, 6);
    int64_t least = IMMOVABLE;
    for (Placement option = {*route, phases.start}; option.phase < phases.end; option.phase++) {
        least = is_allowed(trial, flow, &option) ? min64(least, flows_met(trial, flow, &option))
                                                 : least;
    }
    Sweep *sweep = sweep_new(trial->timetable, &trial->rng);
    Placement chosen = {*route, 0};
    int64_t weight = sweep_cheapest(sweep, flow, route, phases, weights, &chosen.phase);
    sweep_free(sweep);
    CU_ASSERT_EQUAL(weight >= IMMOVABLE, least == IMMOVABLE);
    CU_ASSERT_EQUAL(weight == 0, least == 0);
    if (weight < IMMOVABLE) {
        IdVec blockers = {0};
        timetable_blockers(trial->timetable, flow, &chosen, &blockers);
        int64_t blocked = 0;
        for (size_t i = 0; i < blockers.count; i++) {
            blocked += weights[blockers.items[i]];
        }
        VEC_FREE(&blockers);
        CU_ASSERT(is_allowed(trial, flow, &chosen));
        CU_ASSERT_EQUAL(blocked, flows_met(trial, flow, &chosen));
        CU_ASSERT(route->hop_count > 2 ? weight >= blocked : weight == least);
        trial->hits += weight > 0;
    }
}

static void sweep_finds_the_lightest_phase(void) {
    for_random_timetables(check_sweep);
}

static void check_detour(Trial *trial, FlowId flow, const Route *route) {
    Arena arena = {0};
    Routes routes = every_route(trial->problem, flow, &arena);
    Detour *detour = detour_new(trial->timetable, trial->router);
    Placement found;
    Interval phases = {5, 9};
    if (detour_find(detour, flow, 7, phases, &found)) {
        CU_ASSERT(is_free(trial, flow, &found) && found.phase >= 5 && found.phase < 9);
        size_t matches = 0;
        for (const Route *known = routes.items; known < routes.items + routes.count; known++) {
            bool same =
                known->hop_count == found.route.hop_count && known->latency == found.route.latency;
            for (uint32_t i = 0; same && i < known->hop_count; i++) {
                same = known->hops[i].link == found.route.hops[i].link &&
                       known->hops[i].offset == found.route.hops[i].offset;
            }
            matches += same;
        }
        CU_ASSERT_EQUAL(matches, 1);
        trial->hits += !timetable_narrow_to_route(trial->timetable, flow, route, &phases);
    }
    detour_free(detour);
    VEC_FREE(&routes);
    arena_free(&arena);
}

static void detours_are_valid_and_go_around(void) {
    for_random_timetables(check_detour);
}

static int64_t metric_at(const Flow *flow, Nanos start, Nanos time) {
    Nanos position = floor_mod(time - start, flow->cycle);
    return flow->metric_count ? flow->metric[position * flow->metric_count / flow->cycle] : 0;
}

static void check_metric(Trial *trial, FlowId flow, const Route *route) {
    const Problem *problem = trial->problem;
    LinkId link = route->hops[0].link;
    Nanos start = (Nanos)rng_below(&trial->rng, 200);
    int64_t peak = 0;
    int64_t peak_with = 0;
    for (Nanos time = 0; time < HYPER_CYCLE; time++) {
        int64_t sum = 0;
        for (FlowId other = 0; other < problem->flow_count; other++) {
            const Placement *placement = &trial->timetable->placements[other];
            for (uint32_t i = 0; i < placement->route.hop_count; i++) {
                const Hop *hop = &placement->route.hops[i];
                Nanos begins = placement->phase + hop->offset;
                sum += hop->link == link ? metric_at(&problem->flows[other], begins, time) : 0;
            }
        }
        peak = max64(peak, sum);
        peak_with = max64(peak_with, sum + metric_at(&problem->flows[flow], start, time));
    }
    CU_ASSERT_EQUAL(metric_link_peak(trial->timetable->metric, link), peak);
    CU_ASSERT_EQUAL(metric_peak_with(trial->timetable->metric, flow, link, start), peak_with);
    trial->hits += peak_with < peak + metric_largest(&problem->flows[flow]);
}

static void metric_sums_are_exact(void) {
    for_random_timetables(check_metric);
}

static void long_lists_are_not_tried_past_the_budget(void) {
    Arena arena = {0};
    const Problem *problem =
        unit_problem(&arena, "bridge a, b; link a -> b { metric_limit = 1; }"
                             "for i in 0..2 { flow f[i]: a -> b { cycle = 1ms; duration = 1us;"
                             "  metric = [1 if cell < 499 else 0 for cell in 0..1000]; } }");
    Router *router = router_new(problem, &arena);
    Budget budget = {.deadline = UNLIMITED};
    Timetable *timetable = timetable_new(problem, &budget);
    const Route *route = router_candidate(router, 0, 0);
    timetable_place(timetable, 0, (Placement){*route, 0});
    Interval phases = {499000 - problem->flows[1].cycle / 256, MAX_TIME}; /* the second try fits */
    Nanos phase = 0;
    CU_ASSERT(timetable_first_phase(timetable, 1, route, phases, &phase) && phase == 499000);
    budget.deadline = 0;
    CU_ASSERT(!timetable_first_phase(timetable, 1, route, phases, &phase));
    CU_ASSERT(timetable_fits(timetable, 1, &(Placement){*route, 499000}));
    timetable_free(timetable);
    router_free(router);
    arena_free(&arena);
}

UNIT_MAIN(TEST(free_phases_are_exact), TEST(sweep_finds_the_lightest_phase),
          TEST(detours_are_valid_and_go_around), TEST(metric_sums_are_exact),
          TEST(long_lists_are_not_tried_past_the_budget))
