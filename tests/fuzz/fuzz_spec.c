/* fuzz_spec.c: the spec reader. The flat form of what it accepts must read back unchanged. */
#include "fuzz.h"

#include "lang/spec.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    const Problem *problem = spec_compile(arena, diag, source, &(SpecOptions){0});
    if (problem) {
        fuzz_require_round_trip(problem, arena, diag);
    }
    return problem != NULL;
}
