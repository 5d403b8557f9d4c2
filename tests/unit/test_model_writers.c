/* One small model in every format. */
#include "model/core/lower.h"
#include "model/files/writer.h"
#include "unit.h"

#include <stdio.h>

/* If b, then x - z >= 3 or z - x >= 2; minimise 2 z. `lone` is in no row. */
static Model sample(void) {
    Model model = {0};
    VarId x = model_integer(&model, "x", 0, 9);
    VarId z = model_integer(&model, "z", -4, 5);
    VarId b = model_binary(&model, "b");
    model_integer(&model, "lone", 1, 2);
    model_heading(&model, "Top.");
    model_topic(&model, "A rule without rows.");
    model_topic(&model, "Rule.");
    model_guard(&model, IS_SET(b));
    model_term(&model, 1, x);
    model_term(&model, -1, z);
    model_either(&model, AT_LEAST, 3);
    model_term(&model, 3, z);
    model_term(&model, -1, x);
    model_term(&model, -2, z);
    model_row(&model, "r", AT_LEAST, 2);
    model_cost(&model, 2, z);
    return model;
}

static void check_text(Out *out, const char *expected) {
    if (strcmp(out_text(out), expected) != 0) {
        fprintf(stderr, "wrote:\n%s", out_text(out));
        CU_FAIL("the text differs");
    }
    out_discard(out);
}

static void check_lowered(void (*writer)(const Model *, Out *), Lowering lowering,
                          const char *expected) {
    Model model = sample();
    Out out = out_to_memory();
    model_lower(&model, lowering);
    writer(&model, &out);
    check_text(&out, expected);
    model_free(&model);
}

static void cplex_lp(void) {
    check_lowered(write_cplex_lp, LOWER_BIG_M,
                  "\\ Top.\nMinimize\n obj: 2 z\nSubject To\n\\ Rule.\n"
                  " r__a: x - z - 8 y_r - 8 b >= -13\n"
                  " r__b: z - x + 15 y_r - 15 b >= -13\n"
                  "\\ Variables that no other row binds.\n idle_3: lone >= 1\n"
                  "Bounds\n 0 <= x <= 9\n -4 <= z <= 5\n 1 <= lone <= 2\n"
                  "Generals\n x z lone\nBinaries\n b y_r\nEnd\n");
}

static void cplex_lp_with_indicators(void) {
    check_lowered(write_cplex_lp, LOWER_INDICATORS,
                  "\\ Top.\nMinimize\n obj: 2 z\nSubject To\n\\ Rule.\n"
                  " r__a: y_r__a = 1 -> x - z >= 3\n"
                  " r__b: y_r__b = 1 -> z - x >= 2\n"
                  " r__y: y_r__a + y_r__b - b >= 0\n"
                  "\\ Variables that no other row binds.\n idle_3: lone >= 1\n"
                  "Bounds\n 0 <= x <= 9\n -4 <= z <= 5\n 1 <= lone <= 2\n"
                  "Generals\n x z lone\nBinaries\n b y_r__a y_r__b\nEnd\n");
}

static void lpsolve_lp(void) {
    check_lowered(write_lpsolve_lp, LOWER_BIG_M,
                  "// Top.\nmin: 2 z;\n// Rule.\n"
                  " r__a: x - z - 8 y_r - 8 b >= -13;\n"
                  " r__b: z - x + 15 y_r - 15 b >= -13;\n"
                  "// Variables that no other row binds.\n idle_3: lone >= 1;\n"
                  "// Bounds.\n 0 <= x <= 9;\n -4 <= z <= 5;\n 1 <= lone <= 2;\n"
                  "int x, z, lone;\nbin b, y_r;\n");
}

static void mps_with_indicators(void) {
    check_lowered(write_free_mps, LOWER_INDICATORS,
                  "* Top.\nNAME tsnc FREE\nROWS\n N obj\n* Rule.\n G r__a\n G r__b\n G r__y\n"
                  "* Variables that no other row binds.\n G idle_3\n"
                  "COLUMNS\n M1 'MARKER' 'INTORG'\n x r__a 1\n x r__b -1\n"
                  " z obj 2\n z r__a -1\n z r__b 1\n b r__y -1\n lone idle_3 1\n"
                  " y_r__a r__y 1\n y_r__b r__y 1\n M2 'MARKER' 'INTEND'\n"
                  "RHS\n RHS r__a 3\n RHS r__b 2\n RHS idle_3 1\n"
                  "BOUNDS\n LO BND x 0\n UP BND x 9\n LO BND z -4\n UP BND z 5\n BV BND b\n"
                  " LO BND lone 1\n UP BND lone 2\n BV BND y_r__a\n BV BND y_r__b\n"
                  "INDICATORS\n IF r__a y_r__a 1\n IF r__b y_r__b 1\nENDATA\n");
}

static void smt2(void) {
    Model model = sample();
    model.objective.count = 0;
    Out out = out_to_memory();
    write_smt2(&model, &out);
    check_text(&out, "; Top.\n(set-option :produce-models true)\n(set-logic QF_IDL)\n"
                     "(declare-const x Int)\n(assert (and (>= x 0) (<= x 9)))\n"
                     "(declare-const z Int)\n(assert (and (>= z (- 4)) (<= z 5)))\n"
                     "(declare-const b Bool)\n"
                     "(declare-const lone Int)\n(assert (and (>= lone 1) (<= lone 2)))\n"
                     "; Rule.\n(assert (=> b (or (>= (- x z) 3) (>= (- z x) 2))))\n"
                     "(check-sat)\n(get-model)\n");
    model_free(&model);
}

static void starts_count_columns_as_the_format_does(void) {
    Model model = sample();
    model_lower(&model, LOWER_BIG_M);
    const int64_t values[] = {4, 1, 1, 2, 1};
    Out out = out_to_memory();
    write_start(&model, FORMAT_LP, values, START_CBC, &out);
    check_text(&out,
               "Stopped on time - objective value 2\n0 z 1\n1 x 4\n2 y_r 1\n3 b 1\n4 lone 2\n");
    write_start(&model, FORMAT_MPS, values, START_CBC, &out);
    check_text(&out,
               "Stopped on time - objective value 2\n0 x 4\n1 z 1\n2 b 1\n3 lone 2\n4 y_r 1\n");
    model_free(&model);
}

static void long_names_are_cut_and_stay_apart(void) {
    Model model = {0};
    char part[61] = {0};
    memset(part, 'a', sizeof part - 1);
    CU_ASSERT_STRING_EQUAL(NAME(&model, "t", "f", "a_b", numeral(120).text), "t_f__a_b__120");
    const char *first = NAME(&model, "t", part, part, "0");
    const char *second = NAME(&model, "t", part, part, "1");
    CU_ASSERT(strlen(first) <= 95 && strlen(second) <= 95);
    CU_ASSERT_STRING_NOT_EQUAL(first, second);
    model_free(&model);
}

static const char *stamp_name(Model *model, uint64_t salt) {
    VarId stamp = model_stamp(model, "kind", salt);
    return model->vars.items[stamp].name;
}

static void any_change_changes_the_stamp(void) {
    enum { VARIANTS = 8 };
    Model models[VARIANTS + 1];
    for (size_t i = 0; i <= VARIANTS; i++) {
        models[i] = sample();
    }
    models[1].vars.items[0].upper++;
    models[2].vars.items[0].name = "w";
    models[3].rows.items[1].bound++;
    models[4].terms.items[2].coefficient++;
    models[5].guards.items[0].value = false;
    models[6].objective.items[0].var = 0;
    const char *plain = stamp_name(&models[0], 0);
    for (size_t i = 1; i < VARIANTS; i++) {
        CU_ASSERT_STRING_NOT_EQUAL(stamp_name(&models[i], i == 7), plain);
    }
    CU_ASSERT_STRING_EQUAL(stamp_name(&models[VARIANTS], 0), plain);
    for (size_t i = 0; i <= VARIANTS; i++) {
        model_free(&models[i]);
    }
}

UNIT_MAIN(TEST(cplex_lp), TEST(cplex_lp_with_indicators), TEST(lpsolve_lp),
          TEST(mps_with_indicators), TEST(smt2), TEST(starts_count_columns_as_the_format_does),
          TEST(long_names_are_cut_and_stay_apart), TEST(any_change_changes_the_stamp))
