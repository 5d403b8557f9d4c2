#include "unit.h"

#include "base/source.h"
#include "lang/spec.h"

#include <CUnit/Basic.h>
#include <unistd.h>

int unit_run(const char *suite, CU_TestInfo *tests) {
    CU_SuiteInfo suites[] = {{.pName = suite, .pTests = tests}, CU_SUITE_INFO_NULL};
    if (CU_initialize_registry() != CUE_SUCCESS || CU_register_suites(suites) != CUE_SUCCESS) {
        return EXIT_FAILURE;
    }
    CU_basic_set_mode(CU_BRM_NORMAL);
    CU_basic_run_tests();
    bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;
    CU_cleanup_registry();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

const Problem *unit_problem(Arena *arena, const char *text) {
    Diag diag = {0};
    Source *source = source_decode(arena, &diag, "test.tsn", text, strlen(text));
    const Problem *problem = source ? spec_compile(arena, &diag, source, &(SpecOptions){0}) : NULL;
    if (!problem) {
        Out out = out_to_fd(STDERR_FILENO);
        diag_write(&diag, &out, false);
        out_close(&out);
    }
    diag_free(&diag);
    REQUIRE(problem);
    return problem;
}

bool diag_has(const Diag *diag, const char *code) {
    for (size_t i = 0; i < diag->parts.count; i++) {
        if (diag->parts.items[i].code && strcmp(diag->parts.items[i].code, code) == 0) {
            return true;
        }
    }
    return false;
}
