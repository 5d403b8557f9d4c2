/* Lists within limits, against a map of every nanosecond and against trying every set of borders.
 */
#include "base/rng.h"
#include "plan/gates/classes.h"
#include "plan/gates/fit.h"
#include "unit.h"

enum { HYPER_CYCLE = 48, MOST_DEMANDS = 5, OTHERS = 0x1f };

typedef struct {
    Link link;
    Problem problem;
    GateDemand demands[MOST_DEMANDS];
    size_t count;
} Case;

static int draw(Rng *rng, int bound) {
    return (int)rng_below(rng, (uint64_t)bound);
}

static void draw_case(Rng *rng, Nanos longest, Case *test) {
    test->link = (Link){.schedule = NONE,
                        .max_gate_entries = draw(rng, 4) ? 1 + draw(rng, 8) : UNLIMITED,
                        .max_gate_openings = draw(rng, 5) ? UNLIMITED : 1 + draw(rng, 2),
                        .max_gate_cycle = draw(rng, 3) ? UNLIMITED : 6 + draw(rng, HYPER_CYCLE),
                        .gate_step = draw(rng, 3) ? 1 : 2 + draw(rng, 4),
                        .free_gap = draw(rng, 3) ? 0 : 1 + draw(rng, 8)};
    test->problem = (Problem){.links = &test->link, .link_count = 1, .scheduled_priorities = 0xe0};
    test->count = 1 + (size_t)draw(rng, MOST_DEMANDS);
    for (size_t i = 0; i < test->count; i++) {
        Nanos start = draw(rng, 2 * HYPER_CYCLE) - 4;
        test->demands[i] = (GateDemand){.cycle = longest / (i ? 1 + draw(rng, 3) : 1),
                                        .open = {start, start + 1 + draw(rng, 2)},
                                        .shut_from = start - 1 - draw(rng, 3),
                                        .priority = (Priority)(5 + draw(rng, 3)),
                                        .waits = draw(rng, 4) == 0};
    }
}

static PrioritySet mask_at(const GateList *list, Nanos time) {
    size_t i = list->count - 1;
    while (list->entries[i].start > floor_mod(time - list->origin, list->cycle)) {
        i--;
    }
    return list->entries[i].mask;
}

static void check_demand(const GateList *list, const GateDemand *demand, Nanos step) {
    for (Nanos lap = 0; lap < capped_lcm(list->cycle, demand->cycle); lap += demand->cycle) {
        Nanos opening = lap + demand->open.start;
        opening = demand->waits ? round_up(opening, step) : opening;
        for (Nanos time = opening; time < lap + demand->open.end; time++) {
            REQUIRE(priority_in(mask_at(list, time), demand->priority));
        }
        for (Nanos time = lap + demand->shut_from; demand->waits && time < opening; time++) {
            REQUIRE(!priority_in(mask_at(list, time), demand->priority));
        }
    }
}

static void check_overrun(const GateList *list, const GateDemand *demand,
                          const GateLimits *limits) {
    for (Nanos lap = 0; lap < capped_lcm(list->cycle, demand->cycle); lap += demand->cycle) {
        Nanos start = lap + demand->open.start;
        start = demand->waits ? round_up(start, limits->step) : start;
        bool has_window = start < lap + demand->open.end;
        for (Nanos time = start - limits->overrun; has_window && time < start; time++) {
            REQUIRE(mask_at(list, time) != OTHERS);
        }
    }
}

static void check_limits(const GateList *list, const GateLimits *limits) {
    REQUIRE((int64_t)list->count <= limits->max_entries && list->cycle <= limits->max_cycle);
    REQUIRE(list->origin % limits->step == 0);
    int openings[PRIORITY_COUNT] = {0};
    Nanos time = 0;
    for (size_t i = 0; i < list->count; i++) {
        GateEntry entry = list->entries[i];
        PrioritySet before = i ? list->entries[i - 1].mask : 0;
        REQUIRE(entry.start == time && entry.length % limits->step == 0);
        REQUIRE(entry.length >= max64(1, limits->min_interval) && (i == 0 || entry.mask != before));
        REQUIRE(entry.mask == OTHERS || !(entry.mask & OTHERS));
        for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
            openings[priority] += priority_in(entry.mask & (PrioritySet)~before, priority);
            REQUIRE(openings[priority] <= limits->max_openings);
        }
        time += entry.length;
    }
    REQUIRE(time == list->cycle);
}

static void check_other_traffic(const GateList *list, const GateLimits *limits) {
    Nanos left = 0;
    Nanos run = 0;
    Nanos longest = 0;
    for (Nanos time = 0; time < 2 * list->cycle; time++) {
        bool is_theirs = mask_at(list, time) == OTHERS;
        left += is_theirs;
        run = is_theirs || (limits->guard && !mask_at(list, time)) ? run + 1 : 0;
        longest = max64(longest, run);
        for (Nanos ahead = 1; is_theirs && ahead <= limits->guard; ahead++) {
            REQUIRE(!(mask_at(list, time + ahead) & ~OTHERS));
        }
    }
    REQUIRE(left == 2 * list->left && longest >= limits->free_gap);
}

static uint64_t case_count(uint64_t usual) {
    const char *cases = getenv("TSNC_CASES");
    return usual * (cases ? strtoull(cases, NULL, 10) : 1);
}

static void lists_meet_demands_and_limits(void) {
    uint64_t found = 0;
    for (uint64_t seed = 0; seed < case_count(6000); seed++) {
        Rng rng = {seed};
        Case test;
        draw_case(&rng, HYPER_CYCLE, &test);
        GateLimits limits = gates_limits(&test.problem, 0);
        bool has_options = seed % 2;
        limits.guard = has_options ? draw(&rng, 4) : 0;
        limits.min_interval = has_options ? draw(&rng, 4) : 0;
        limits.overrun = seed % 3 ? 0 : 1 + draw(&rng, 3);
        Arena arena = {0};
        GateList list;
        bool fits = gates_fit(&limits, test.demands, test.count, &arena, &list);
        if (!has_options && limits.overrun == 0 && gates_port_is_limited(&test.link)) {
            REQUIRE(fits == gates_can_fit(&test.problem, 0, test.demands, test.count));
        }
        for (size_t i = 0; fits && i < test.count; i++) {
            check_demand(&list, &test.demands[i], limits.step);
            check_overrun(&list, &test.demands[i], &limits);
        }
        if (fits) {
            check_limits(&list, &limits);
            check_other_traffic(&list, &limits);
        }
        found += fits;
        arena_free(&arena);
    }
    CU_ASSERT(found > case_count(3000));
}

enum { SHORT_CYCLE = 12 };

/* The time that these borders leave to other traffic, or -1 if an entry cannot meet its needs. */
static int left_by(unsigned borders, const unsigned *open, const unsigned *shut, int cycle) {
    int left = 0;
    for (int start = 0, end = 0; start < cycle; start = end) {
        unsigned opens = 0;
        unsigned shuts = 0;
        for (; end < cycle && (end == start || !(borders >> end & 1)); end++) {
            opens |= open[end];
            shuts |= shut[end];
        }
        if (opens & shuts) {
            return -1;
        }
        left += opens ? 0 : end - start;
    }
    return left;
}

/* In twelfths of the time; -1 if no list exists. */
static int most_left_by_brute_force(const Case *test, int cycle) {
    unsigned open[SHORT_CYCLE] = {0};
    unsigned shut[SHORT_CYCLE] = {0};
    for (const GateDemand *demand = test->demands; demand < test->demands + test->count; demand++) {
        for (Nanos lap = 0; lap < SHORT_CYCLE; lap += demand->cycle) {
            Nanos first = demand->waits ? demand->shut_from : demand->open.start;
            for (Nanos time = first; time < demand->open.end; time++) {
                unsigned *needs = time < demand->open.start ? shut : open;
                needs[floor_mod(lap + time, cycle)] |= 1U << demand->priority;
            }
        }
    }
    int most = -1;
    for (unsigned borders = 1; borders < 1U << cycle; borders += 2) {
        if (__builtin_popcount(borders) <= test->link.max_gate_entries) {
            int left = left_by(borders, open, shut, cycle);
            most = (int)max64(most, left < 0 ? -1 : left * SHORT_CYCLE / cycle);
        }
    }
    return most;
}

static void no_list_is_missed_and_none_leaves_more(void) {
    for (uint64_t seed = 0; seed < case_count(1000); seed++) {
        Rng rng = {seed};
        Case test;
        draw_case(&rng, SHORT_CYCLE, &test);
        test.link = (Link){.schedule = NONE,
                           .max_gate_entries = 1 + draw(&rng, 6),
                           .max_gate_openings = UNLIMITED,
                           .max_gate_cycle = UNLIMITED,
                           .gate_step = 1};
        int most = -1;
        for (int cycle = 1; cycle <= SHORT_CYCLE; cycle++) {
            if (SHORT_CYCLE % cycle == 0) {
                most = (int)max64(most, most_left_by_brute_force(&test, cycle));
            }
        }
        bool waits = false;
        for (size_t i = 0; i < test.count; i++) {
            waits |= test.demands[i].waits;
        }
        Arena arena = {0};
        GateList list;
        GateLimits limits = gates_limits(&test.problem, 0);
        REQUIRE(gates_fit(&limits, test.demands, test.count, &arena, &list) == (most >= 0));
        CU_ASSERT(waits || list.left * SHORT_CYCLE == most * list.cycle);
        arena_free(&arena);
    }
}

static GateList with_one_opening(Interval first, Interval second, Arena *arena) {
    Link link = {.schedule = NONE,
                 .max_gate_entries = UNLIMITED,
                 .max_gate_openings = 1,
                 .max_gate_cycle = UNLIMITED,
                 .gate_step = 1};
    Problem problem = {.links = &link, .link_count = 1, .scheduled_priorities = 0x80};
    GateDemand demands[] = {{.cycle = 101, .open = first, .priority = 7},
                            {.cycle = 101, .open = second, .priority = 7}};
    GateLimits limits = gates_limits(&problem, 0);
    GateList list = {0};
    CU_ASSERT(gates_fit(&limits, demands, COUNT_OF(demands), arena, &list));
    return list;
}

static void a_list_starts_late_only_for_a_gain(void) {
    Arena arena = {0};
    GateList at_end = with_one_opening((Interval){80, 85}, (Interval){95, 101}, &arena);
    CU_ASSERT(at_end.origin == 0 && at_end.left == 80);
    GateList inside = with_one_opening((Interval){40, 45}, (Interval){55, 61}, &arena);
    CU_ASSERT(inside.origin == 40 && inside.left == 80);
    arena_free(&arena);
}

static const char *shown_map(Arena *arena, uint8_t queues, PrioritySet shaped,
                             PrioritySet scheduled, PrioritySet unscheduled) {
    Link link = {.queues = queues, .credit_shaped = shaped};
    Problem problem = {.links = &link, .scheduled_priorities = 0x60};
    ClassMap map = gates_class_map(&problem, 0, scheduled, unscheduled);
    char digits[PRIORITY_COUNT + 1] = {0};
    for (int priority = 0; priority < PRIORITY_COUNT; priority++) {
        digits[priority] = (char)('0' + map.of_priority[priority]);
    }
    return arena_printf(arena, "%s %02x %02x", digits, gates_class_mask(&map, scheduled),
                        gates_class_mask(&map, 0x9f));
}

static void classes_worked_by_hand(void) {
    Arena arena = {0};
    CU_ASSERT_STRING_EQUAL(shown_map(&arena, 8, 0x08, 0x40, 0x02), "01234567 40 9f");
    CU_ASSERT_STRING_EQUAL(shown_map(&arena, 2, 0, 0x20, 0x82), "00000100 02 01");
    CU_ASSERT_STRING_EQUAL(shown_map(&arena, 4, 0, 0x40, 0), "00000123 04 09");
    CU_ASSERT_STRING_EQUAL(shown_map(&arena, 4, 0x08, 0x40, 0x06), "00121031 08 07");
    arena_free(&arena);
}

UNIT_MAIN(TEST(lists_meet_demands_and_limits), TEST(no_list_is_missed_and_none_leaves_more),
          TEST(a_list_starts_late_only_for_a_gain), TEST(classes_worked_by_hand))
