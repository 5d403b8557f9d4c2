/* The language as other layers see it: names, option values, and the Problem's invariants. */
#include "unit.h"

#include "base/source.h"
#include "lang/name.h"
#include "lang/spec.h"

#include <utf8proc.h>

static void names_are_told_from_other_text(void) {
    const char *const valid[] = {"a", "_", "host", "in", "io[0][12]", "T\xc3\xbcr", "Not", "n0t"};
    const char *const invalid[] = {"",      "1a",    "a-b",  "a b",    "a[",          "a[]",
                                   "a[01]", "a[1]b", "true", "not[1]", "Tu\xcc\x88r", "a\xff"};
    for (size_t i = 0; i < COUNT_OF(valid); i++) {
        CU_ASSERT(name_is_valid(valid[i]));
    }
    for (size_t i = 0; i < COUNT_OF(invalid); i++) {
        CU_ASSERT_FALSE(name_is_valid(invalid[i]));
    }
}

/* The scanner and name_is_valid each know what a letter is; they must agree. */
static void valid_names_read_back(void) {
    enum { ALL_UP_TO = 0x3400, AGAIN_FROM = 0xfb00, LAST = 0x20000, STRIDE = 97 };
    Arena arena = {0};
    Out text = out_to_memory();
    VEC(const char *) names = {0};
    for (int32_t point = '0'; point < LAST;
         point +=
         point < ALL_UP_TO || (point >= AGAIN_FROM - STRIDE && point <= 0xffff) ? 1 : STRIDE) {
        char letter[5] = {0};
        utf8proc_encode_char(point, (utf8proc_uint8_t *)letter);
        const char *name = name_is_valid(letter) ? arena_printf(&arena, "%s", letter)
                                                 : arena_printf(&arena, "x%s", letter);
        if (name_is_valid(name)) {
            VEC_PUSH(&names, name);
            out_printf(&text, "host %s;\n", name);
        }
    }
    const Problem *problem = unit_problem(&arena, out_text(&text));
    REQUIRE(names.count > 5000 && problem->node_count == names.count);
    size_t same = 0;
    for (size_t i = 0; i < names.count; i++) {
        same += problem_find_node(problem, names.items[i]) == i;
    }
    CU_ASSERT_EQUAL(same, names.count);
    VEC_FREE(&names);
    out_close(&text);
    arena_free(&arena);
}

static void names_have_a_total_order(void) {
    const char *const sorted[] = {"a",   "a0", "a1",      "a1b",   "a2", "a00", "a01",
                                  "a10", "aB", "a[2][7]", "a[10]", "a_", "b"};
    for (size_t i = 0; i < COUNT_OF(sorted); i++) {
        for (size_t j = 0; j < COUNT_OF(sorted); j++) {
            CU_ASSERT_EQUAL(name_compare(sorted[i], sorted[j]), COMPARE(i, j));
        }
    }
}

static bool reads_as(const char *text, QuantityKind kind, int64_t value) {
    Arena arena = {0};
    Diag diag = {0};
    Quantity quantity = {0};
    bool valid = spec_read_quantity(&arena, &diag, "--guard", text, &quantity);
    CU_ASSERT_EQUAL(valid, diag.error_count == 0);
    diag_free(&diag);
    arena_free(&arena);
    return valid ? quantity.kind == kind && quantity.value == value : value < 0;
}

static void option_values_are_quantities(void) {
    CU_ASSERT(reads_as("1522B", QUANTITY_SIZE, 12176));
    CU_ASSERT(reads_as("0.5us", QUANTITY_TIME, 500));
    CU_ASSERT(reads_as("100 Mbit/s", QUANTITY_RATE, 100000000));
    CU_ASSERT(reads_as("2 * 21", QUANTITY_NUMBER, 42));
    const char *const refused[] = {"",    "0.5ns", "-1us", "1us * 1us",
                                   "big", "[1]",   "1us;", "1us // x"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        CU_ASSERT(reads_as(refused[i], QUANTITY_NUMBER, -1));
    }
}

static void ids_follow_declarations_and_defaults_are_filled_in(void) {
    Arena arena = {0};
    const Problem *problem = unit_problem(
        &arena, "flow f: b -> a { cycle = 4us; size = 64B; route = [b, s, a]; metric = [2, 0.5]; }"
                "link s <-> b { metric_limit = 1.125; } link s -> a { rate = 10Mbps; }"
                "host a; bridge s; host b;"
                "network { rate = 1Gbps; processing = 2us; metric_limit = 3; }");
    const Flow *flow = &problem->flows[0];
    CU_ASSERT(flow->source == 2 && flow->destination == 0);
    CU_ASSERT(flow->route.count == 3 && flow->route.ids[0] == 2 && flow->route.ids[1] == 1);
    CU_ASSERT(flow->frames == 1 && flow->deadline == UNLIMITED && flow->phase == FREE_PHASE);
    CU_ASSERT(problem->nodes[0].processing == 0 && problem->nodes[1].processing == 2000);
    CU_ASSERT(problem->links[1].from == 2 && problem->links[1].rate == 1000000000);
    CU_ASSERT_EQUAL(problem->links[2].rate, 10000000);
    CU_ASSERT_EQUAL(problem->metric_scale, 1000);
    CU_ASSERT(flow->metric_count == 2 && flow->metric[0] == 2000 && flow->metric[1] == 500);
    CU_ASSERT(problem->links[0].metric_limit == 1125 && problem->links[2].metric_limit == 3000);
    arena_free(&arena);
}

static void the_text_is_left_as_it_was(void) {
    const char *const texts[] = {"host a; let x = 1 if true else 2;", "host a b c { d", "1 if $"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Arena arena = {0};
        Diag diag = {0};
        Source *source = source_decode(&arena, &diag, "test.tsn", texts[i], strlen(texts[i]));
        REQUIRE(source);
        CU_ASSERT_EQUAL(spec_compile(&arena, &diag, source, &(SpecOptions){0}) != NULL, i == 0);
        CU_ASSERT_STRING_EQUAL(source->text, texts[i]);
        diag_free(&diag);
        arena_free(&arena);
    }
}

UNIT_MAIN(TEST(names_are_told_from_other_text), TEST(valid_names_read_back),
          TEST(names_have_a_total_order), TEST(option_values_are_quantities),
          TEST(ids_follow_declarations_and_defaults_are_filled_in),
          TEST(the_text_is_left_as_it_was))
