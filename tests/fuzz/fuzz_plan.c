/* fuzz_plan.c: the plan reader and the verifiers, with the input as the new plan and as the old. */
#include "fuzz.h"

#include "transition/old.h"
#include "transition/verify.h"
#include "transition/warnings.h"
#include "verify/verify.h"

/* Returns whether the plan is valid, and the switches to and from the known one are safe. */
static bool try_plan(const Problem *problem, const Plan *known, Source *source, Arena *arena,
                     Diag *diag) {
    const Plan *plan = plan_read(problem, source, arena, diag);
    if (!plan) {
        return false;
    }
    bool is_safe = verify_transition(problem, plan, known, diag);
    if (old_plan_is_sound(problem, plan, diag)) {
        transition_warn(transition_new(problem, plan, arena), &(Plan){0}, diag);
    }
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

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    static Arena lasting;
    static struct {
        const char *spec_path;
        const char *plan_path;
        const Problem *problem;
        const Plan *known;
    } versions[] = {{.spec_path = "tests/cli/formats/v1.tsn",
                     .plan_path = "tests/cli/formats/v1-core-keys.json"},
                    {.spec_path = "tests/cli/verify/devices.tsn",
                     .plan_path = "tests/cli/verify/devices.json"}};
    size_t i = strstr(source->text, "\"version\": 2") != NULL;
    if (!versions[i].problem) {
        const Source *spec = fuzz_fixture(versions[i].spec_path, &lasting, diag);
        const Source *plan = fuzz_fixture(versions[i].plan_path, &lasting, diag);
        versions[i].problem = fuzz_compile(spec->text, &lasting, diag);
        versions[i].known = plan_read(versions[i].problem, plan, &lasting, diag);
    }
    return try_plan(versions[i].problem, versions[i].known, source, arena, diag);
}
