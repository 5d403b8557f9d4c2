/* unit.h: each test_NAME.c is one CUnit program, which ends in UNIT_MAIN(TEST(a), TEST(b)). */
#pragma once

#include "base/diag.h"
#include "base/mem.h"
#include "net/problem.h"

#include <CUnit/CUnit.h>

#define TEST(function) \
    { #function, function }

#define UNIT_MAIN(...)                                          \
    int main(void) {                                            \
        CU_TestInfo tests[] = {__VA_ARGS__, CU_TEST_INFO_NULL}; \
        return unit_run(__FILE__, tests);                       \
    }

/* As CU_ASSERT_FATAL, but the static analyser can see that it does not return. */
#define REQUIRE(condition)                          \
    do {                                            \
        if (!(condition)) {                         \
            CU_FAIL_FATAL("required: " #condition); \
            abort();                                \
        }                                           \
    } while (0)

int unit_run(const char *suite, CU_TestInfo *tests);

/* Compiles a spec that must be valid; otherwise prints its errors and fails the test. */
const Problem *unit_problem(Arena *arena, const char *text);

/* Whether a message with this code waits to be written. */
bool diag_has(const Diag *diag, const char *code);
