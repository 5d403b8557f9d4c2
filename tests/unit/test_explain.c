/* Explanations that run out of time, and the proof from one link against the solver's own. */
#include "base/rng.h"
#include "schedule/exact/bottleneck.h"
#include "schedule/exact/exact.h"
#include "schedule/explain.h"
#include "unit.h"

static Job job_for(const Problem *problem, Arena *arena, Diag *diag) {
    return (Job){.problem = problem,
                 .router = router_new(problem, arena),
                 .arena = arena,
                 .diag = diag,
                 .budget = {UNLIMITED, NULL},
                 .threads = 1,
                 .model = {MODEL_JOINT, STYLE_COMPACT, 4, 1000000},
                 .model_is_chosen = true};
}

static void admits_that_time_ran_out(void) {
    Arena arena = {0};
    Diag diag = {0};
    const Problem *problem =
        unit_problem(&arena, "bridge a, b; link a <-> b;"
                             "flow idle: b -> a { cycle = 10ns; duration = 1ns; }"
                             "flow one: a -> b { cycle = 10ns; duration = 6ns; }"
                             "flow two: a -> b { cycle = 10ns; duration = 6ns; }");
    Job job = job_for(problem, &arena, &diag);
    for (int has_time = 0; has_time < 2; has_time++) {
        job.budget.deadline = has_time ? UNLIMITED : 0;
        Answer answer = answer_empty(problem, &arena);
        answer.proof = PROOF_INFEASIBLE;
        explain_infeasible(&job, &answer);
        Out out = out_to_memory();
        diag_write(&diag, &out, false);
        CU_ASSERT_EQUAL(strstr(out_text(&out), "time ran out") == NULL, has_time);
        CU_ASSERT_EQUAL(strstr(out_text(&out), "flow `idle`") == NULL, has_time);
        CU_ASSERT_EQUAL(strstr(out_text(&out), "the set is minimal") != NULL, has_time);
        out_discard(&out);
    }
    router_free(job.router);
    arena_free(&arena);
}

/* On a single link with free phases, the link alone decides. Phases that may not wrap are no
 * obstacle: the schedule can be turned until a window of the shortest cycle starts it. */
static void one_link_decides_as_the_model_does(void) {
    enum { CASES = 12 };
    Rng rng = {1};
    int clashes = 0;
    for (int i = 0; i < CASES; i++) {
        Arena arena = {0};
        Diag diag = {0};
        const char *text = "bridge a, b; link a -> b;";
        for (int flow = 0; flow < 4; flow++) {
            text = arena_printf(&arena, "%s flow f%d: a -> b { cycle = %dus; duration = %dus; }",
                                text, flow, 6 << rng_below(&rng, 3), 1 + (int)rng_below(&rng, 3));
        }
        Job job = job_for(unit_problem(&arena, text), &arena, &diag);
        Answer answer = answer_empty(job.problem, &arena);
        CU_ASSERT_EQUAL(exact_improve(&job, WITH_Z3, 0, &answer), EXACT_FINISHED);
        CU_ASSERT_EQUAL(bottleneck_clashes(&job, 0), answer.proof == PROOF_INFEASIBLE);
        clashes += answer.proof == PROOF_INFEASIBLE;
        router_free(job.router);
        arena_free(&arena);
    }
    CU_ASSERT(clashes > 1 && clashes < CASES - 1);
}

UNIT_MAIN(TEST(admits_that_time_ran_out), TEST(one_link_decides_as_the_model_does))
