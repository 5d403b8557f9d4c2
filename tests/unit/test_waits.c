/* The times that a flow gets on a line of three links, against trying every nanosecond. */
#include "base/out.h"
#include "net/route/router.h"
#include "schedule/timetable/waits.h"
#include "unit.h"

enum { CASES = 300, LINKS = 3, CYCLE = 48, WINDOW = 3, MAX_WAIT = 20, COST = 2, BLOCKERS = 18 };

/* Flow 0 crosses the line, and each other flow one link. Times are in `unit` nanoseconds. */
static const Problem *draw_line(Rng *rng, int unit, Arena *arena) {
    Out text = out_to_memory();
    out_printf(&text,
               "network { scheduled_priorities = [7, 6]; } bridge n[0..4];"
               "for i in 0..3 { link n[i] -> n[i + 1]; }"
               "flow own: n[0] -> n[3] { cycle = %dns; duration = %dns; max_wait = %dns; }",
               CYCLE * unit, WINDOW * unit, MAX_WAIT * unit);
    for (int i = 0; i < BLOCKERS; i++) {
        out_printf(&text, "flow f%d: n[%d] -> n[%d] { cycle = %dns; duration = %dns; }", i,
                   i % LINKS, i % LINKS + 1, (CYCLE >> rng_below(rng, 2)) * unit,
                   (1 + (int)rng_below(rng, 4)) * unit);
    }
    const Problem *problem = unit_problem(arena, out_text(&text));
    out_discard(&text);
    return problem;
}

static void place_blockers(Timetable *timetable, Router *router, Rng *rng, int unit,
                           bool busy[LINKS][CYCLE]) {
    for (FlowId id = 1; id <= BLOCKERS; id++) {
        const Flow *flow = &timetable->problem->flows[id];
        Placement placement = {*router_candidate(router, id, 0), 0};
        Interval phases = {(Nanos)rng_below(rng, (uint64_t)(flow->cycle / unit)) * unit, MAX_TIME};
        if (timetable_first_phase(timetable, id, &placement.route, phases, &placement.phase)) {
            timetable_place(timetable, id, placement);
            for (Nanos time = 0; time < CYCLE; time++) {
                busy[(id - 1) % LINKS][time] |=
                    floor_mod(time * unit - placement.phase, flow->cycle) < flow->duration;
            }
        }
    }
}

static bool is_clear(const bool *busy, Nanos start) {
    bool is_hit = false;
    for (Nanos time = start; time < start + WINDOW; time++) {
        is_hit |= busy[time % CYCLE];
    }
    return !is_hit;
}

static int64_t least_cost(bool busy[LINKS][CYCLE]) {
    int64_t least = UNLIMITED;
    for (Nanos send = 0; send + WINDOW <= CYCLE; send++) {
        for (Nanos first = 0; first <= MAX_WAIT && is_clear(busy[0], send); first++) {
            for (Nanos both = first; both <= MAX_WAIT; both++) {
                if (is_clear(busy[1], send + WINDOW + first) &&
                    is_clear(busy[2], send + WINDOW + WINDOW + both)) {
                    least = min64(least, send + both + COST * both);
                }
            }
        }
    }
    return least;
}

/* With a unit of 1,000 the walk has as many times more ticks to cross, and no more steps. */
static void waiting_and_delay_cost_the_least_at_any_tick(void) {
    Rng rng = {9};
    int waiting = 0;
    for (int round = 0; round < CASES; round++) {
        int unit = round % 2 ? 1000 : 1;
        Arena arena = {0};
        const Problem *problem = draw_line(&rng, unit, &arena);
        Router *router = router_new(problem, &arena);
        Timetable *timetable = timetable_new(problem, NULL);
        WaitPlanner *planner = waits_new(timetable);
        bool busy[LINKS][CYCLE] = {{false}};
        place_blockers(timetable, router, &rng, unit, busy);
        const Route *route = router_candidate(router, 0, 0);
        WaitGoal goal = {.phases = ALL_PHASES, .most_wait = MAX_TIME, .wait_cost = COST};
        Placement found;
        int64_t cost = UNLIMITED;
        if (waits_find(planner, 0, route, goal, &found)) {
            Nanos waited = found.route.latency - route->latency;
            cost = found.phase + waited + COST * waited;
            waiting += waited > 0;
            CU_ASSERT(timetable_fits(timetable, 0, &found));
        }
        CU_ASSERT_EQUAL(cost, capped_mul(least_cost(busy), unit));
        waits_free(planner);
        timetable_free(timetable);
        router_free(router);
        arena_free(&arena);
    }
    CU_ASSERT(waiting > CASES / 4);
}

UNIT_MAIN(TEST(waiting_and_delay_cost_the_least_at_any_tick))
