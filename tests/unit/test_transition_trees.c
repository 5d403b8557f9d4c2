/* A switch with clock errors, waits, priorities and two listeners: the planners' rules and the
 * verifier, each against a replay of every nanosecond. */
#include "unit.h"

#include "base/rng.h"
#include "net/holds.h"
#include "transition/transition.h"
#include "transition/verify.h"
#include "verify/verify.h"

enum { EARLY = 20, HORIZON = 500, LINKS = 4, HOPS = 4, MOVER = 0, LEAVER = 1 };

/* What old frames hold of a link in one nanosecond. */
typedef struct {
    bool wire;
    PrioritySet queues;
    PrioritySet waited_in;
} Held;

/* Two flows ran from a to x and y. The new spec drops the second. */
typedef struct {
    Arena arena;
    Rng rng;
    const Problem *problem;
    Plan *old;
    Transition *transition;
    Held held[LINKS][EARLY + HORIZON];
} Scene;

static int draw(Scene *scene, int least, int most) {
    return least + (int)rng_below(&scene->rng, (uint64_t)most - (uint64_t)least + 1);
}

static const char *draw_spec(Scene *scene) {
    int tick = draw(scene, 1, 2);
    int sync_error = draw(scene, 0, 3);
    int processing = draw(scene, 0, 30);
    int jitter = draw(scene, 0, 1);
    int step = draw(scene, 1, 3);
    int max_shift = draw(scene, 0, 60);
    int max_affected = draw(scene, 0, 3);
    return arena_printf(
        &scene->arena,
        "network { tick = %dns; sync_error = %dns; processing = %dns; processing_jitter = %dns;"
        "          gate_step = %dns; scheduled_priorities = [6, 7]; }"
        "host a, x, y; bridge b, c; link a -> b; link b -> c; link c -> x; link c -> y;"
        "flow mover: a -> [x, y] { cycle = 36ns; duration = 2ns; max_wait = 90ns;"
        "                          max_shift = %dns; max_affected = %d; }",
        tick, sync_error, processing, jitter, step, max_shift, max_affected);
}

/* With waits here and there. Its phase is 0. */
static Route draw_route(Scene *scene, const Problem *problem, const Flow *flow) {
    for (;;) {
        Leg legs[HOPS] = {{0, NONE, 0, 0}, {1, 0, 0, PASSES}, {2, 1, 0, PASSES}, {3, 1, 0, PASSES}};
        Route route = timing_tree(problem, flow, legs, HOPS, &scene->arena);
        for (uint32_t i = 1; i < HOPS; i++) {
            if (draw(scene, 0, 2) == 0) {
                legs[i].start = round_up(route.hops[i].offset + draw(scene, 1, 20), problem->tick);
                route = timing_tree(problem, flow, legs, HOPS, &scene->arena);
            }
        }
        route.priority = (Priority)draw(scene, 6, 7);
        if (holds_are_sound(problem, flow, &route)) {
            return route;
        }
    }
}

static Held *held_at(Scene *scene, LinkId link, Nanos time) {
    static Held nothing;
    nothing = (Held){0};
    return -EARLY <= time && time < HORIZON ? &scene->held[link][EARLY + time] : &nothing;
}

static void mark_old_frame(Scene *scene, const Route *route, const Hop *hop, Holds holds,
                           Nanos sent) {
    PrioritySet own = (PrioritySet)(1U << route->priority);
    for (Nanos time = holds.wire.start; time < holds.wire.end; time++) {
        held_at(scene, hop->link, sent + time)->wire = true;
    }
    for (Nanos time = holds.queue.start; time < holds.queue.end; time++) {
        held_at(scene, hop->link, sent + time)->queues |= own;
        held_at(scene, hop->link, sent + time)->waited_in |= hop->waits ? own : 0;
    }
}

static void scene_open(Scene *scene, uint64_t seed) {
    *scene = (Scene){.rng = {seed}};
    Arena *arena = &scene->arena;
    const char *spec = draw_spec(scene);
    const Problem *before = unit_problem(
        arena,
        arena_printf(arena, "%s flow leaver: a -> [x, y] {cycle=%dns; duration=1ns; max_wait=1us;}",
                     spec, 2 * draw(scene, 15, 60)));
    Answer answer = answer_empty(before, arena);
    for (FlowId id = MOVER; id <= LEAVER; id++) {
        const Flow *flow = &before->flows[id];
        Route route = draw_route(scene, before, flow);
        Nanos phase = draw(scene, 0, (int)flow->cycle - 2) / before->tick * before->tick;
        answer.placements[id] = (Placement){route, phase};
        for (const Hop *hop = route.hops; hop < route.hops + HOPS; hop++) {
            for (Nanos sent = phase - flow->cycle; sent > -HORIZON; sent -= flow->cycle) {
                mark_old_frame(scene, &route, hop, holds_of_hop(before, flow, hop), sent);
            }
        }
    }
    scene->old = plan_from_answer(before, &answer, arena);
    scene->old->flows[LEAVER].flow = NONE;
    scene->problem = unit_problem(arena, spec);
    scene->transition = transition_new(scene->problem, scene->old, arena);
    CU_ASSERT_EQUAL(scene->transition->flows[MOVER].role, ROLE_ACTIVE);
    CU_ASSERT(transition_is_home(scene->transition, MOVER, &answer.placements[MOVER]));
}

static bool meets_old_frame(Scene *scene, const Route *route, Nanos sent) {
    bool meets = false;
    for (const Hop *hop = route->hops; hop < route->hops + HOPS; hop++) {
        Holds holds = holds_of_hop(scene->problem, &scene->problem->flows[MOVER], hop);
        for (Nanos time = holds.wire.start; time < holds.wire.end; time++) {
            meets |= held_at(scene, hop->link, sent + time)->wire;
        }
        for (Nanos time = holds.queue.start; time < holds.queue.end; time++) {
            const Held *held = held_at(scene, hop->link, sent + time);
            meets |= priority_in(hop->waits ? held->queues : held->waited_in, route->priority);
        }
    }
    return meets;
}

static Nanos replayed_delay(Scene *scene, const Placement *placement) {
    Nanos cycle = scene->problem->flows[MOVER].cycle;
    Nanos delay = 0;
    for (Nanos start = 0; start < HORIZON / 2; start += cycle) {
        if (meets_old_frame(scene, &placement->route, start + placement->phase)) {
            delay = start + cycle;
        }
    }
    return delay;
}

static bool keeps_limits(const Flow *flow, const PlanFlow *old, const PlanFlow *now) {
    bool keeps = true;
    for (int i = 0; i < 2; i++) {
        Nanos shift = now->hops[0].start + now->listeners[i].latency - old->hops[0].start -
                      old->listeners[i].latency;
        keeps &= llabs(shift) <= flow->max_shift &&
                 frames_affected(shift, flow->cycle) <= flow->max_affected;
    }
    return keeps;
}

/* Returns whether the move is permitted. */
static bool check_move(Scene *scene, const Placement *placement, const Intervals *moves) {
    const Problem *problem = scene->problem;
    Answer answer = answer_empty(problem, &scene->arena);
    answer.placements[MOVER] = *placement;
    Plan *plan = plan_from_answer(problem, &answer, &scene->arena);
    Nanos delay = replayed_delay(scene, placement);
    bool is_permitted =
        delay == 0 && keeps_limits(&problem->flows[MOVER], &scene->old->flows[MOVER], plan->flows);
    bool is_listed = false;
    for (size_t i = 0; i < moves->count; i++) {
        is_listed |=
            moves->items[i].start <= placement->phase && placement->phase < moves->items[i].end;
    }
    CU_ASSERT_EQUAL(is_listed, is_permitted);
    CU_ASSERT_EQUAL(transition_start_delay(scene->transition, MOVER, placement), delay);
    Diag diag = diag_silent();
    CU_ASSERT(transition_annotate(scene->transition, &answer, plan, &diag));
    CU_ASSERT(verify_plan(problem, plan, &diag));
    /* A flow that cannot stay where it is has no limits. */
    bool must_move = replayed_delay(scene, &scene->transition->flows[MOVER].home) > 0;
    CU_ASSERT_EQUAL(verify_transition(problem, scene->old, plan, &diag),
                    must_move ? delay == 0 : is_permitted);
    diag_free(&diag);
    return is_permitted;
}

static void moves_delays_and_verdicts_match_a_replay(void) {
    int tally[2] = {0};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Scene scene;
        scene_open(&scene, seed);
        Route route = draw_route(&scene, scene.problem, &scene.problem->flows[MOVER]);
        Intervals moves = {0};
        transition_moves(scene.transition, MOVER, &route, &moves);
        for (Nanos phase = 0; phase <= 34; phase += scene.problem->tick) {
            tally[check_move(&scene, &(Placement){route, phase}, &moves)]++;
        }
        VEC_FREE(&moves);
        arena_free(&scene.arena);
    }
    CU_ASSERT(tally[false] > 1000 && tally[true] > 1000);
}

/* The flow ran to x and y, and waited before y. */
static const Standing *standing_with_listeners(Arena *arena, const char *listeners) {
    static const char spec[] =
        "host a, x, y, z; bridge b, c; link a -> b; link b -> x; link b -> c;"
        "link c -> y; link c -> z; link b -> z;"
        "flow f: a -> %s { cycle = 90ns; duration = 2ns; max_wait = 40ns; }";
    const Problem *before = unit_problem(arena, arena_printf(arena, spec, "[x, y]"));
    Leg legs[HOPS] = {{0, NONE, 0, 0}, {1, 0, 0, PASSES}, {2, 0, 0, PASSES}, {3, 2, 0, 30}};
    Answer answer = answer_empty(before, arena);
    answer.placements[0] = (Placement){timing_tree(before, before->flows, legs, HOPS, arena), 7};
    const Problem *today = unit_problem(arena, arena_printf(arena, spec, listeners));
    return transition_new(today, plan_from_answer(before, &answer, arena), arena)->flows;
}

static void those_who_stay_keep_their_times(void) {
    static const struct {
        const char *listeners;
        Role role;
        uint32_t hop_count;
        Nanos latency;
    } cases[] = {{"[x, y]", ROLE_ACTIVE, 4, 32},   {"x", ROLE_ACTIVE, 2, 4},
                 {"y", ROLE_ACTIVE, 3, 32},        {"[x, y, z]", ROLE_DISPLACED, 5, 32},
                 {"[x, z]", ROLE_DISPLACED, 3, 4}, {"[c, x, y]", ROLE_DISPLACED, 4, 32},
                 {"z", ROLE_CHANGED, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Arena arena = {0};
        const Standing *standing = standing_with_listeners(&arena, cases[i].listeners);
        CU_ASSERT_EQUAL(standing->role, cases[i].role);
        CU_ASSERT_EQUAL(standing->home.route.hop_count, cases[i].hop_count);
        CU_ASSERT_EQUAL(standing->home.route.latency, cases[i].latency);
        CU_ASSERT_EQUAL(standing->home.phase, cases[i].hop_count ? 7 : 0);
        arena_free(&arena);
    }
}

UNIT_MAIN(TEST(moves_delays_and_verdicts_match_a_replay), TEST(those_who_stay_keep_their_times))
