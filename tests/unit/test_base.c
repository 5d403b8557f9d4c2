/* The base library. */
#include "base/heap.h"
#include "base/rng.h"
#include "base/source.h"
#include "base/table.h"
#include "base/text.h"
#include "unit.h"

static void quantities_are_shown_exactly(void) {
    CU_ASSERT_STRING_EQUAL(show_time(0).text, "0ns");
    CU_ASSERT_STRING_EQUAL(show_time(4176).text, "4.176us");
    CU_ASSERT_STRING_EQUAL(show_time(-1000050).text, "-1.00005ms");
    CU_ASSERT_STRING_EQUAL(show_time(INT64_MIN).text, "-9223372036.854775808s");
    CU_ASSERT_STRING_EQUAL(show_rate(2500000000).text, "2.5Gbps");
    CU_ASSERT_STRING_EQUAL(show_size(12).text, "12bit");
    CU_ASSERT_STRING_EQUAL(show_percent(100001, 100000).text, "100.1%");
}

static void arithmetic_rounds_negative_numbers_and_caps(void) {
    CU_ASSERT_EQUAL(floor_mod(-7, 5), 3);
    CU_ASSERT_EQUAL(floor_div(-7, 5), -2);
    CU_ASSERT_EQUAL(ceil_div(-7, 5), -1);
    CU_ASSERT_EQUAL(gcd64(0, 12), 12);
    CU_ASSERT_EQUAL(capped_lcm(4, 6), 12);
    CU_ASSERT_EQUAL(capped_lcm(999999999989, 999999999961), UNLIMITED);
}

/* The published first outputs of SplitMix64 from seed 0. */
static void random_numbers_never_change(void) {
    Rng rng = {0};
    CU_ASSERT_EQUAL(rng_next(&rng), UINT64_C(0xe220a8397b1dcdaf));
    CU_ASSERT_EQUAL(rng_next(&rng), UINT64_C(0x6e789e6aa1b965f4));
}

static void heap_and_map_keep_every_item(void) {
    Arena arena = {0};
    StrMap map = {0};
    Heap heap = {0};
    for (uint32_t i = 0; i < 1000; i++) {
        const char *key = arena_printf(&arena, "key%u", i);
        CU_ASSERT_EQUAL(strmap_add(&map, &arena, key, strlen(key), i), NONE);
        heap_push(&heap, (HeapItem){i * 7 % 1000 / 10, i * 7 % 10, i * 7 % 1000});
    }
    for (uint32_t i = 0; i < 1000; i++) {
        const char *key = arena_printf(&arena, "key%u", i);
        CU_ASSERT_EQUAL(strmap_add(&map, &arena, key, strlen(key), 0), i);
        CU_ASSERT_EQUAL(heap_pop(&heap).id, i);
    }
    CU_ASSERT_EQUAL(strmap_get(&map, "key12", 3), NONE);
    VEC_FREE(&heap);
    arena_free(&arena);
}

static const char *suggest(const char *word) {
    Suggestion suggestion = {.word = word};
    suggestion_offer(&suggestion, "cycle");
    suggestion_offer(&suggestion, "deadline");
    return suggestion.best ? suggestion.best : "";
}

static void suggestions_are_close_or_absent(void) {
    CU_ASSERT_STRING_EQUAL(suggest("cylce"), "cycle");
    CU_ASSERT_STRING_EQUAL(suggest("DEDLINE"), "deadline");
    CU_ASSERT_STRING_EQUAL(suggest("size"), "");
}

#define BYTES(literal) literal, sizeof(literal) - 1

static void every_encoding_decodes_alike(void) {
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        {BYTES("a\xc2\xb5\nz")},     {BYTES("\xef\xbb\xbf\x61\xc2\xb5\r\nz")},
        {BYTES("a\xb5\rz\x1a")},     {BYTES("\xff\xfe\x61\0\xb5\0\r\0\n\0z\0")},
        {BYTES("\0a\0\xb5\0\n\0z")}, {BYTES("\xff\xfe\0\0a\0\0\0\xb5\0\0\0\n\0\0\0z\0\0\0")},
    };
    Arena arena = {0};
    Diag diag = {0};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const Source *source = source_decode(&arena, &diag, "f", files[i].bytes, files[i].size);
        REQUIRE(source);
        CU_ASSERT_STRING_EQUAL(source->text, "a\xc2\xb5\nz");
    }
    CU_ASSERT_PTR_NULL(source_decode(&arena, &diag, "f", BYTES("\xff\xfe\x61\0z")));
    CU_ASSERT_PTR_NULL(source_decode(&arena, &diag, "f", BYTES("a long line of text\0")));
    CU_ASSERT_EQUAL(diag.error_count, 2);
    diag_free(&diag);
    arena_free(&arena);
}

static void text_stays_text_and_columns_align(void) {
    Out out = out_to_memory();
    out_json_string(&out, "</a>\"\\\n");
    out_xml_text(&out, "<&'");
    out_int(&out, INT64_MIN);
    CU_ASSERT_STRING_EQUAL(out_text(&out),
                           "\"\\u003c/a>\\\"\\\\\\u000a\"&#60;&#38;&#39;-9223372036854775808");
    out.used = 0;
    Table table = {.alignment = "lrl"};
    const char *cells[] = {"工場", "1", "", "a", "100", "x"};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        table_cell(&table, cells[i]);
    }
    table_write(&table, &out);
    CU_ASSERT_STRING_EQUAL(out_text(&out), "工場    1\na     100  x\n");
    out_discard(&out);
}

UNIT_MAIN(TEST(quantities_are_shown_exactly), TEST(arithmetic_rounds_negative_numbers_and_caps),
          TEST(random_numbers_never_change), TEST(heap_and_map_keep_every_item),
          TEST(suggestions_are_close_or_absent), TEST(every_encoding_decodes_alike),
          TEST(text_stays_text_and_columns_align))
