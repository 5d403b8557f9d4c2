/* Gate lists against a map of every nanosecond of the port's cycle. */
#include "base/rng.h"
#include "plan/gates/gates.h"
#include "unit.h"
#include "verify/verify.h"

enum { CYCLE = 120, MOST_FLOWS = 6, PORT = 1 };
enum { GATES_CLOSED = 0x00, GATES_OTHERS = 0x7f, GATES_SCHEDULED = 0x80 };

/* Flows from a over b to c. The port under test is b -> c, where windows may wrap. */
typedef struct {
    Arena arena;
    Diag diag;
    const Problem *problem;
    Gates gates;
} Case;

static bool place(Case *test, const char *network, const char *flows) {
    const char *text =
        arena_printf(&test->arena, "network { %s } bridge a, b, c; link a -> b; link b -> c; %s",
                     network, flows);
    const Problem *problem = test->problem = unit_problem(&test->arena, text);
    Answer answer = answer_empty(problem, &test->arena);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        static const LinkId links[] = {0, PORT};
        IdList route = {links + flow->source, 2 - flow->source};
        answer.placements[id] =
            (Placement){timing_route(problem, flow, route, &test->arena), flow->phase};
    }
    const Plan *plan = plan_from_answer(problem, &answer, &test->arena);
    test->gates = gates_index(problem, plan, &test->arena);
    bool valid = verify_plan(problem, plan, &test->diag);
    diag_free(&test->diag);
    return valid;
}

static void release(Case *test) {
    diag_free(&test->diag);
    arena_free(&test->arena);
}

/* "7f:10 80:5", or the code of the error. */
static const char *shown(Case *test, Nanos guard, Nanos least) {
    GateOptions options = {.guard.time = guard, .min_interval.time = least};
    const GateList *list = gates_list(&test->gates, PORT, &options, &test->arena, &test->diag);
    if (!list) {
        return test->diag.parts.items[0].code;
    }
    const char *text = "";
    for (size_t i = 0; i < list->count; i++) {
        text = arena_printf(&test->arena, "%s%s%02x:%d", text, i ? " " : "", list->entries[i].mask,
                            (int)list->entries[i].length);
    }
    return text;
}

static void lists_worked_by_hand(void) {
    Case test = {0};
    REQUIRE(place(&test, "tick = 10ns;",
                  "flow f: b -> c { cycle = 100ns; duration = 17ns; phase = 10ns; }"
                  "flow g: b -> c { cycle = 200ns; duration = 10ns; phase = 30ns; }"
                  "flow h: b -> c { cycle = 200ns; duration = 2ns; frames = 2; phase = 40ns; }"));
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 0), "7f:10 80:17 7f:3 80:14 7f:66 80:17 7f:73");
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 4), "7f:10 80:34 7f:66 80:17 7f:73");
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 20), "80:44 7f:66 80:20 7f:70");
    CU_ASSERT_STRING_EQUAL(shown(&test, 12, 0),
                           "00:10 80:17 00:3 80:14 7f:54 00:12 80:17 7f:71 00:2");
    CU_ASSERT_STRING_EQUAL(shown(&test, 12, 5), "00:10 80:34 7f:54 00:12 80:17 7f:68 00:5");
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 200), "80:200");
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 201), "E702");
    release(&test);
}

static void window_across_the_end(void) {
    Case test = {0};
    REQUIRE(place(&test, "", "flow f: a -> c { cycle = 100ns; duration = 10ns; phase = 87ns; }"));
    CU_ASSERT_STRING_EQUAL(shown(&test, 0, 0), "80:7 7f:90 80:3");
    CU_ASSERT_STRING_EQUAL(shown(&test, 20, 8), "80:8 7f:64 00:20 80:8");
    release(&test);
}

static void unused_port_is_open_to_others(void) {
    Case test = {0};
    REQUIRE(place(&test, "tick = 10ns;", ""));
    CU_ASSERT_STRING_EQUAL(shown(&test, 50, 50), "7f:10");
    release(&test);
}

static void absurd_ports_are_refused_or_folded(void) {
    const char *const cycles[][2] = {{"10ns", "20000000ns"}, {"999999999990ns", "1000s"}};
    for (size_t i = 0; i < 2 * COUNT_OF(cycles); i++) {
        Case test = {0};
        REQUIRE(place(&test, i % 2 ? "max_gate_entries = 2;" : "",
                      arena_printf(&test.arena,
                                   "flow f: b -> c { cycle = %s; duration = 1ns; phase = 0ns; }"
                                   "flow g: b -> c { cycle = %s; duration = 1ns; phase = 1ns; }",
                                   cycles[i / 2][0], cycles[i / 2][1])));
        const char *const expected[] = {"E700", "80:2 7f:8", "E700", "80:2 7f:8"};
        CU_ASSERT_STRING_EQUAL(shown(&test, 0, 0), expected[i]);
        release(&test);
    }
}

static void gives_up_the_smallest_gap_past_the_limit(void) {
    const char *const expected[] = {"80:100", "80:25 7f:75", "7f:10 80:15 7f:75",
                                    "7f:10 80:15 7f:75", "7f:10 80:5 7f:5 80:5 7f:75"};
    for (int limit = 1; limit <= 5; limit++) {
        Case test = {0};
        REQUIRE(place(&test, arena_printf(&test.arena, "max_gate_entries = %d;", limit),
                      "flow f: b -> c { cycle = 100ns; duration = 5ns; phase = 10ns; }"
                      "flow g: b -> c { cycle = 100ns; duration = 5ns; phase = 20ns; }"));
        CU_ASSERT_STRING_EQUAL(shown(&test, 0, 0), expected[limit - 1]);
        release(&test);
    }
}

static int draw(Rng *rng, int bound) {
    return (int)rng_below(rng, (uint64_t)bound);
}

/* Marks the windows on the port in `busy`, and returns the flows. Both links see the same. */
static const char *draw_flows(Rng *rng, int delay, bool *busy, Arena *arena) {
    const char *flows = "";
    int length = 1 + draw(rng, 8);
    for (int flow = 0; flow < MOST_FLOWS; flow++) {
        int cycle = flow == 0 ? CYCLE : CYCLE / (1 + draw(rng, 4));
        int frames = 1 + draw(rng, 3);
        int phase = draw(rng, cycle - frames * length + 1);
        bool taken[CYCLE];
        bool fits = true;
        for (int time = 0; time < CYCLE; time++) {
            taken[time] = floor_mod(time - phase - length - delay, cycle) < frames * length;
            fits &= !(taken[time] && busy[time]);
        }
        for (int time = 0; fits && time < CYCLE; time++) {
            busy[time] |= taken[time];
        }
        if (fits) {
            flows = arena_printf(arena,
                                 "%s flow f%d: a -> c { cycle = %dns; duration = %dns; "
                                 "frames = %d; phase = %dns; }",
                                 flows, flow, cycle, length, frames, phase);
        }
    }
    return flows;
}

/* Whether some time from `first` to `last`, around the cycle, is in a window. */
static bool any_busy(const bool *busy, Nanos first, Nanos last) {
    while (first <= last && !busy[floor_mod(first, CYCLE)]) {
        first++;
    }
    return first <= last;
}

static void check_list(const GateList *list, const bool *busy, Nanos guard, Nanos least) {
    Nanos time = 0;
    for (size_t i = 0; i < list->count; i++) {
        GateEntry entry = list->entries[i];
        REQUIRE(entry.start == time && entry.length >= max64(least, 1));
        REQUIRE(i == 0 || entry.mask != list->entries[i - 1].mask);
        for (; time < entry.start + entry.length; time++) {
            bool guarded = any_busy(busy, time, time + guard);
            int exact = busy[time] ? GATES_SCHEDULED : guarded ? GATES_CLOSED : GATES_OTHERS;
            /* The minimum may take time from other traffic, but only close to a window. */
            bool widened = least > 1 && entry.mask != GATES_OTHERS && !busy[time] &&
                           any_busy(busy, time - 3 * least, time + guard + 3 * least);
            REQUIRE(entry.mask == exact || widened);
        }
    }
    REQUIRE(time == CYCLE && list->cycle == CYCLE);
}

static void check_schedule(const GateList *list, const bool *busy, Nanos guard, Arena *arena) {
    Schedule others = gates_schedule(list, GATES_OTHERS, arena);
    bool open[CYCLE] = {false};
    for (size_t i = 0; i < others.open_count; i++) {
        for (Nanos time = others.open[i].start; time < others.open[i].end; time++) {
            open[time] = true;
        }
    }
    for (Nanos time = 0; time < CYCLE; time++) {
        REQUIRE(open[time] == !any_busy(busy, time, time + guard));
    }
}

static void random_lists_match_the_map(void) {
    const char *cases = getenv("TSNC_CASES");
    for (uint64_t seed = 0; seed < 400 * (cases ? strtoull(cases, NULL, 10) : 1); seed++) {
        Rng rng = {seed};
        Case test = {0};
        bool busy[CYCLE] = {false};
        int delay = draw(&rng, 2 * CYCLE);
        const char *flows = draw_flows(&rng, delay, busy, &test.arena);
        REQUIRE(place(&test, arena_printf(&test.arena, "processing = %dns;", delay), flows));
        for (int variant = 0; variant < 8; variant++) {
            Nanos guard = variant & 1 ? draw(&rng, variant & 4 ? 2 * CYCLE : 12) : 0;
            Nanos least = variant & 2 ? draw(&rng, variant & 4 ? CYCLE + 1 : 10) : 0;
            GateOptions options = {.guard.time = guard, .min_interval.time = least};
            const GateList *list = gates_list(&test.gates, PORT, &options, &test.arena, &test.diag);
            REQUIRE(list);
            check_list(list, busy, guard, least);
            if (least == 0) {
                check_schedule(list, busy, guard, &test.arena);
            }
        }
        CU_PASS("every list matches");
        release(&test);
    }
}

UNIT_MAIN(TEST(lists_worked_by_hand), TEST(window_across_the_end),
          TEST(unused_port_is_open_to_others), TEST(absurd_ports_are_refused_or_folded),
          TEST(gives_up_the_smallest_gap_past_the_limit), TEST(random_lists_match_the_map))
