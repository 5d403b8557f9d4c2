/* The planners' rules of a switch, and its verifier, each against a replay of every nanosecond. */
#include "unit.h"

#include "base/rng.h"
#include "net/route/router.h"
#include "transition/transition.h"
#include "transition/verify.h"

enum { HORIZON = 400, LINKS = 3, MOVER = 0, LEAVER = 1 };

/* Two flows ran from a to c. The new spec drops the second. */
typedef struct {
    Arena arena;
    const Problem *problem;
    Router *router;
    Plan *old;
    Transition *transition;
    bool busy[LINKS][HORIZON]; /* with old frames */
} Scene;

static int draw(Rng *rng, int least, int most) {
    return least + (int)rng_below(rng, (uint64_t)most - (uint64_t)least + 1);
}

static const char *draw_spec(Rng *rng, Arena *arena) {
    int tick = draw(rng, 1, 2);
    int processing = draw(rng, 0, 60);
    int propagation = draw(rng, 0, 40);
    int cycle = 2 * draw(rng, 3, 8);
    int duration = draw(rng, 1, 4);
    int max_shift = draw(rng, 0, 150);
    int max_affected = draw(rng, 0, 9);
    return arena_printf(arena,
                        "network { tick = %dns; processing = %dns; } bridge a, b, c; link a -> b;"
                        "link spare: a -> b { propagation = %dns; } link b -> c;"
                        "flow mover: a -> c { cycle = %dns; duration = %dns; max_shift = %dns;"
                        "                     max_affected = %d; }",
                        tick, processing, propagation, cycle, duration, max_shift, max_affected);
}

static void mark_old_frames(Scene *scene, const Placement *placement, Nanos cycle) {
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        Hop hop = placement->route.hops[i];
        for (Nanos sent = placement->phase - cycle; sent > -HORIZON; sent -= cycle) {
            for (Nanos time = max64(0, sent + hop.offset); time < sent + hop.offset + hop.window;) {
                scene->busy[hop.link][time++] = true;
            }
        }
    }
}

static void scene_open(Scene *scene, uint64_t seed) {
    *scene = (Scene){0};
    Rng rng = {seed};
    Arena *arena = &scene->arena;
    const char *spec = draw_spec(&rng, arena);
    const Problem *before = unit_problem(
        arena, arena_printf(arena, "%s flow leaver: a -> c { cycle = %dns; duration = 1ns; }", spec,
                            2 * draw(&rng, 3, 20)));
    Router *router = router_new(before, arena);
    Answer answer = answer_empty(before, arena);
    for (FlowId flow = MOVER; flow <= LEAVER; flow++) {
        Placement *placement = &answer.placements[flow];
        placement->route = *router_candidate(router, flow, (uint32_t)draw(&rng, 0, 1));
        Nanos room = before->flows[flow].cycle - placement->route.hops[0].window;
        placement->phase = draw(&rng, 0, (int)room) / before->tick * before->tick;
        mark_old_frames(scene, placement, before->flows[flow].cycle);
    }
    router_free(router);
    scene->old = plan_from_answer(before, &answer, arena);
    scene->old->flows[LEAVER].flow = NONE;
    scene->problem = unit_problem(arena, spec);
    scene->router = router_new(scene->problem, arena);
    scene->transition = transition_new(scene->problem, scene->old, arena);
}

static void scene_close(Scene *scene) {
    router_free(scene->router);
    arena_free(&scene->arena);
}

static Nanos replayed_delay(const Scene *scene, const Placement *placement) {
    Nanos cycle = scene->problem->flows[MOVER].cycle;
    Nanos delay = 0;
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        Hop hop = placement->route.hops[i];
        for (Nanos since = 0; placement->phase + hop.offset + since < HORIZON; since++) {
            if (since % cycle < hop.window &&
                scene->busy[hop.link][placement->phase + hop.offset + since]) {
                delay = max64(delay, (since / cycle + 1) * cycle);
            }
        }
    }
    return delay;
}

/* With the first new frame due at 0: the old frames from its arrival on, and the new ones that come
 * before it was due. */
static int64_t counted_affected(Nanos shift, Nanos cycle) {
    int64_t count = shift > 0;
    for (Nanos old = -cycle; old >= shift; old -= cycle) {
        count++;
    }
    for (Nanos fresh = shift; fresh < 0; fresh += cycle) {
        count++;
    }
    return count;
}

static bool is_listed(const Intervals *ranges, Nanos phase) {
    bool is_in = false;
    for (size_t i = 0; i < ranges->count; i++) {
        is_in |= ranges->items[i].start <= phase && phase < ranges->items[i].end;
    }
    return is_in;
}

static bool passes_verifier(Scene *scene, const Placement *placement) {
    Answer answer = answer_empty(scene->problem, &scene->arena);
    answer.placements[MOVER] = *placement;
    Plan *plan = plan_from_answer(scene->problem, &answer, &scene->arena);
    Diag diag = {0};
    bool passes = transition_annotate(scene->transition, &answer, plan, &diag) &&
                  verify_transition(scene->problem, scene->old, plan, &diag);
    diag_free(&diag);
    return passes;
}

/* Adds to tally[whether the move is permitted]. */
static void check_route(Scene *scene, const Route *route, int *tally) {
    const Flow *flow = &scene->problem->flows[MOVER];
    const PlanFlow *old = &scene->old->flows[MOVER];
    Intervals moves = {0};
    transition_moves(scene->transition, MOVER, route, &moves);
    for (Nanos phase = 0; phase + route->hops[0].window <= flow->cycle;
         phase += scene->problem->tick) {
        Placement placement = {*route, phase};
        Nanos delay = replayed_delay(scene, &placement);
        Nanos shift = phase + route->latency - old->hops[0].start - old->latency;
        int64_t affected = counted_affected(shift, flow->cycle);
        bool is_permitted =
            delay == 0 && max64(shift, -shift) <= flow->max_shift && affected <= flow->max_affected;
        CU_ASSERT_EQUAL(transition_start_delay(scene->transition, MOVER, &placement), delay);
        CU_ASSERT_EQUAL(frames_affected(shift, flow->cycle), affected);
        CU_ASSERT_EQUAL(is_listed(&moves, phase), is_permitted);
        CU_ASSERT_EQUAL(passes_verifier(scene, &placement), is_permitted);
        tally[is_permitted]++;
    }
    VEC_FREE(&moves);
}

static void moves_delays_and_verdicts_match_a_replay(void) {
    int tally[2] = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        Scene scene;
        scene_open(&scene, seed);
        CU_ASSERT_EQUAL(scene.transition->flows[MOVER].role, ROLE_ACTIVE);
        check_route(&scene, router_candidate(scene.router, MOVER, 0), tally);
        check_route(&scene, router_candidate(scene.router, MOVER, 1), tally);
        scene_close(&scene);
    }
    CU_ASSERT(tally[false] > 1000 && tally[true] > 1000);
}

static void the_switch_ends_with_the_last_old_window(void) {
    for (uint64_t seed = 0; seed < 400; seed++) {
        Scene scene;
        scene_open(&scene, seed);
        Nanos end = 0;
        for (int i = 0; i < LINKS * HORIZON; i++) {
            end = scene.busy[i % LINKS][i / LINKS] ? i / LINKS + 1 : end;
        }
        CU_ASSERT_EQUAL(scene.transition->in_flight.drained, end);
        scene_close(&scene);
    }
}

UNIT_MAIN(TEST(moves_delays_and_verdicts_match_a_replay),
          TEST(the_switch_ends_with_the_last_old_window))
