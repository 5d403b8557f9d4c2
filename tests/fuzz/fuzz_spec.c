/* fuzz_spec.c: the spec reader. The flat form of what it accepts must read back unchanged. */
#include "fuzz.h"

#include "lang/spec.h"

static const char *flat_text(const Problem *problem, Arena *arena) {
    Out out = out_to_memory();
    spec_write_flat(problem, &out);
    const char *text = arena_text(arena, out.data, out.used);
    out_discard(&out);
    return text;
}

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    const Problem *problem = spec_compile(arena, diag, source, &(SpecOptions){0});
    if (problem) {
        const char *flat = flat_text(problem, arena);
        const char *again = flat_text(fuzz_compile(flat, arena, diag), arena);
        fuzz_require(strcmp(flat, again) == 0, "the flat form reads back unchanged");
    }
    return problem != NULL;
}
