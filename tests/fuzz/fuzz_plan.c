/* fuzz_plan.c: the plan reader and the verifiers, with the input as the new plan and as the old. */
#include "fuzz.h"

#include "plan/transition/verify.h"
#include "plan/verify/verify.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    static Arena lasting;
    static const Problem *problem;
    static const Plan *known;
    if (!problem) {
        problem = fuzz_compile(fuzz_fixture("tests/cli/formats/v1.tsn", &lasting, diag)->text,
                               &lasting, diag);
        known =
            plan_read(problem, fuzz_fixture("tests/cli/formats/v1-core-keys.json", &lasting, diag),
                      &lasting, diag);
    }
    const Plan *plan = plan_read(problem, source, arena, diag);
    if (!plan) {
        return false;
    }
    bool is_safe = verify_transition(problem, plan, known, diag);
    if (!verify_plan(problem, plan, diag)) {
        return false;
    }
    Out out = out_to_memory();
    plan_write_json(problem, plan, &out);
    const Source *written = source_decode(arena, diag, "written", out.data, out.used);
    const Plan *again = written ? plan_read(problem, written, arena, diag) : NULL;
    fuzz_require(again && verify_plan(problem, again, diag), "a valid plan stays so when written");
    plan_write_table(problem, plan, &out);
    out_discard(&out);
    return verify_transition(problem, known, plan, diag) && is_safe;
}
