/* The verifier on plans of version 2, valid or not: its timing against the planners' holds laid out
 * nanosecond by nanosecond, and its verdict on copies against a list of all paths. */
#include "unit.h"

#include "base/rng.h"
#include "net/holds.h"
#include "verify/verify.h"

static int draw(Rng *rng, int least, int most) {
    return least + (int)rng_below(rng, (uint64_t)most - (uint64_t)least + 1);
}

static bool is_valid(const Problem *problem, const Answer *answer, Arena *arena) {
    Diag diag = diag_silent();
    bool valid = verify_plan(problem, plan_from_answer(problem, answer, arena), &diag);
    diag_free(&diag);
    return valid;
}

/* --- Timing --- */

enum { FLOWS = 3, HOPS = 4, HYPER_CYCLE = 480 };

/* Each %d becomes a small number. */
static void write_drawn(Out *out, Rng *rng, const char *text) {
    for (const char *mark; (mark = strstr(text, "%d")); text = mark + 2) {
        out_bytes(out, text, (size_t)(mark - text));
        out_int(out, draw(rng, 1, 3));
    }
    out_str(out, text);
}

static const Problem *draw_tree_problem(Rng *rng, Arena *arena) {
    Out spec = out_to_memory();
    write_drawn(&spec, rng,
                "network { tick = %dns; sync_error = %dns - 1ns; processing = %dns; rate = 8Gbps;"
                "  processing_jitter = %dns - 1ns; send_jitter = %dns - 1ns; margin = %dns - 1ns;"
                "  gate_step = %dns; preamble = 0B; gap = 1B; scheduled_priorities = [6, 7]; }"
                "host a, x, y; bridge b; bridge c { cut_through = %dB; }"
                "link a -> b; link b -> c { propagation = %dns; } link c -> x; link c -> y;");
    for (int i = 0; i < FLOWS; i++) {
        out_printf(&spec, "flow f%d: a -> [x, y] { cycle = %dns;", i, 120 << draw(rng, 0, 2));
        write_drawn(&spec, rng,
                    "size = %dB + 2B; min_size = %dB; max_wait = %d * 30ns;"
                    "jitter = %d * 15ns; release = %dns; due = %d * 150ns; }");
    }
    const Problem *problem = unit_problem(arena, out_text(&spec));
    out_discard(&spec);
    return problem;
}

static Placement draw_placement(Rng *rng, const Problem *problem, const Flow *flow, Arena *arena) {
    Leg legs[HOPS] = {{0, NONE, 0, 0}, {1, 0, 0, PASSES}, {2, 1, 0, PASSES}, {3, 1, 0, PASSES}};
    Route route = timing_tree(problem, flow, legs, HOPS, arena);
    for (uint32_t i = 1; i < HOPS; i++) {
        if (draw(rng, 0, 3) == 0) {
            legs[i].start = round_up(route.hops[i].offset + draw(rng, 5, 35), problem->tick);
            route = timing_tree(problem, flow, legs, HOPS, arena);
        }
    }
    route.priority = (Priority)draw(rng, 6, 7);
    return (Placement){route, draw(rng, 0, 119) / problem->tick * problem->tick};
}

/* How many frames hold a link in one nanosecond. */
typedef struct {
    uint8_t wire;
    uint8_t queue[2];
    uint8_t waiting[2];
} Held;

static void lay_out(Held *held, const Placement *placement, const Hop *hop, Holds holds,
                    Nanos cycle) {
    for (Nanos sent = placement->phase; sent < HYPER_CYCLE; sent += cycle) {
        for (Nanos time = holds.wire.start; time < holds.wire.end; time++) {
            held[floor_mod(sent + time, HYPER_CYCLE)].wire++;
        }
        for (Nanos time = holds.queue.start; time < holds.queue.end; time++) {
            Held *now = &held[floor_mod(sent + time, HYPER_CYCLE)];
            now->queue[placement->route.priority - 6]++;
            now->waiting[placement->route.priority - 6] |= hop->waits;
        }
    }
}

typedef enum { VALID, BAD_ALONE, SHARES_WIRE, SHARES_QUEUE, VERDICTS } Verdict;

static Verdict judge(const Problem *problem, const Answer *answer) {
    Held held[HOPS][HYPER_CYCLE] = {0};
    for (FlowId id = 0; id < FLOWS; id++) {
        const Flow *flow = &problem->flows[id];
        const Placement *placement = &answer->placements[id];
        const Route *route = &placement->route;
        if (!holds_are_sound(problem, flow, route) ||
            !timing_allows_phase(problem, flow, route, placement->phase)) {
            return BAD_ALONE;
        }
        for (const Hop *hop = route->hops; hop < route->hops + HOPS; hop++) {
            lay_out(held[hop->link], placement, hop, holds_of_hop(problem, flow, hop), flow->cycle);
        }
    }
    Verdict verdict = VALID;
    for (int i = 0; i < HOPS * HYPER_CYCLE; i++) {
        const Held *now = &held[i % HOPS][i / HOPS];
        if (now->wire > 1) {
            return SHARES_WIRE;
        }
        if ((now->waiting[0] && now->queue[0] > 1) || (now->waiting[1] && now->queue[1] > 1)) {
            verdict = SHARES_QUEUE;
        }
    }
    return verdict;
}

static void verdicts_match_the_planners_holds(void) {
    int tally[VERDICTS] = {0};
    for (uint64_t seed = 0; seed < 200; seed++) {
        Rng rng = {seed};
        Arena arena = {0};
        const Problem *problem = draw_tree_problem(&rng, &arena);
        Answer answer = answer_empty(problem, &arena);
        for (int round = 0; round < 40; round++) {
            for (FlowId id = 0; id < FLOWS; id++) {
                answer.placements[id] = draw_placement(&rng, problem, &problem->flows[id], &arena);
            }
            Verdict verdict = judge(problem, &answer);
            CU_ASSERT_EQUAL(is_valid(problem, &answer, &arena), verdict == VALID);
            tally[verdict]++;
        }
        arena_free(&arena);
    }
    for (int verdict = 0; verdict < VERDICTS; verdict++) {
        CU_ASSERT(tally[verdict] > 50);
    }
}

/* --- Copies --- */

enum { NODES = 6, MOST_PATHS = 64 };

typedef struct {
    LinkId links[NODES];
    uint32_t count;
    uint64_t elements; /* a bit for each node on the way, and from NODES on for each cable */
} Path;

typedef struct {
    const Problem *problem;
    Path paths[MOST_PATHS];
    int count;
    uint64_t unavoidable;
} Paths;

/* Node 0 sends, and the last one listens. Links come in pairs. */
static void list_paths(Paths *all, Path path, NodeId node) {
    if (node == NODES - 1 && all->count < MOST_PATHS) {
        all->unavoidable &= path.elements;
        all->paths[all->count++] = path;
    }
    IdList out = all->problem->nodes[node].out;
    for (uint32_t i = 0; node != NODES - 1 && i < out.count; i++) {
        NodeId next = all->problem->links[out.ids[i]].to;
        if (!(path.elements >> next & 1)) {
            Path longer = path;
            longer.links[longer.count++] = out.ids[i];
            longer.elements |= UINT64_C(1) << next | UINT64_C(1) << (NODES + out.ids[i] / 2);
            list_paths(all, longer, next);
        }
    }
}

/* The most copies on one avoidable element, and at least 1. `choice` has a digit for each copy. */
static int sharing(const Paths *all, int choice, uint32_t copies) {
    uint64_t seen[3] = {0};
    for (uint32_t copy = 0; copy < copies; copy++, choice /= all->count) {
        uint64_t elements = all->paths[choice % all->count].elements & ~all->unavoidable;
        seen[2] |= seen[1] & elements;
        seen[1] |= seen[0] & elements;
        seen[0] |= elements;
    }
    return 1 + (seen[1] != 0) + (seen[2] != 0);
}

static bool passes_on_paths(const Paths *all, int choice, Arena *arena) {
    const Problem *problem = all->problem;
    Leg legs[3 * NODES];
    uint32_t count = 0;
    for (uint32_t copy = 0; copy < problem->flows->redundancy; copy++, choice /= all->count) {
        const Path *path = &all->paths[choice % all->count];
        for (uint32_t i = 0; i < path->count; i++, count++) {
            legs[count] =
                (Leg){path->links[i], i ? count - 1 : NONE, copy, i ? PASSES : 20 * (Nanos)copy};
        }
    }
    Answer answer = answer_empty(problem, arena);
    answer.placements[0].route = timing_tree(problem, problem->flows, legs, count, arena);
    return is_valid(problem, &answer, arena);
}

static const Problem *draw_mesh(Rng *rng, Arena *arena) {
    Out spec = out_to_memory();
    out_printf(&spec, "bridge n[0..%d];", NODES);
    for (int i = 0; i < NODES * NODES; i++) {
        int from = i / NODES;
        int to = i % NODES;
        if (to == from + 1 || (to > from && draw(rng, 0, 3) == 0)) {
            out_printf(&spec, "link n[%d] <-> n[%d];", from, to);
        }
    }
    out_printf(&spec, "flow f: n[0] -> n[%d] { cycle = 1us; duration = 1ns; redundancy = %d; }",
               NODES - 1, draw(rng, 2, 3));
    const Problem *problem = unit_problem(arena, out_text(&spec));
    out_discard(&spec);
    return problem;
}

static void copies_must_share_as_little_as_any_paths(void) {
    int tally[2] = {0};
    for (uint64_t seed = 0; seed < 150; seed++) {
        Rng rng = {seed};
        Arena arena = {0};
        Paths all = {.problem = draw_mesh(&rng, &arena), .unavoidable = UINT64_MAX};
        list_paths(&all, (Path){.elements = 1}, 0);
        REQUIRE(0 < all.count && all.count < MOST_PATHS);
        uint32_t copies = all.problem->flows->redundancy;
        int choices = all.count * all.count * (copies == 3 ? all.count : 1);
        int least = 3;
        for (int choice = 0; choice < choices; choice++) {
            least = (int)min64(least, sharing(&all, choice, copies));
        }
        for (int round = 0; round < 20; round++) {
            int choice = draw(&rng, 0, choices - 1);
            bool is_best = sharing(&all, choice, copies) == least;
            CU_ASSERT_EQUAL(passes_on_paths(&all, choice, &arena), is_best);
            tally[is_best]++;
        }
        arena_free(&arena);
    }
    CU_ASSERT(tally[false] > 500 && tally[true] > 500);
}

UNIT_MAIN(TEST(verdicts_match_the_planners_holds), TEST(copies_must_share_as_little_as_any_paths))
