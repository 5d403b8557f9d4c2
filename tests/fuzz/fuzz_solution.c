/* fuzz_solution.c: the readers of outside solvers' answers. */
#include "fuzz.h"

#include "model/files/solution/solution.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    const Solution *solution = solution_read(source, arena, diag);
    for (size_t i = 0; solution && i < solution->value_count; i++) {
        Span span = solution->values[i].span;
        fuzz_require(span.start == WHOLE_FILE || span.start + span.length <= source->size,
                     "each value lies within the file");
    }
    return solution != NULL;
}
