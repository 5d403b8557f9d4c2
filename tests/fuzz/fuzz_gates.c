/* fuzz_gates.c: the reader of `simulate --gates`, and a short simulation on what it accepts. */
#include "fuzz.h"

#include "simulate/simulate.h"
#include "simulate/yang_reader/document.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    static Arena lasting;
    static const Problem *problem;
    static const Plan *plan;
    if (!problem) {
        const Source *spec = fuzz_fixture("tests/cli/verify/devices.tsn", &lasting, diag);
        problem = fuzz_compile(spec->text, &lasting, diag);
        plan = plan_read(problem, fuzz_fixture("tests/cli/verify/devices.json", &lasting, diag),
                         &lasting, diag);
    }
    PortList *lists = lists_of_plan(problem, plan, &(GateOptions){0}, arena, diag);
    fuzz_require(lists, "the fixture has gate lists");
    if (!yang_read_lists(problem, source, ORIGIN_NOT_GIVEN, lists, arena, diag)) {
        return false;
    }
    Trial trial = {.problem = problem,
                   .plan = plan,
                   .lists = lists,
                   .tolerances = TOLERANCES_OF_SPEC,
                   .rounds = 3,
                   .duration = NANOS_PER_SECOND / 1000,
                   .budget = {.deadline = UNLIMITED}};
    Diag faults = {0};
    Simulation simulation = simulate(&trial, arena, &faults);
    fuzz_require(simulation_holds(&simulation) == (faults.error_count == 0),
                 "each broken promise is reported");
    diag_free(&faults);
    return true;
}
