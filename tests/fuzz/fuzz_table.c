/* fuzz_table.c: `table`, with and without a header, and every use of a cell. */
#include "fuzz.h"

#include "lang/spec.h"

#include <stdio.h>

/* Both take the path. */
static const char *const readers[] = {
    "table(\"%s\")",
    "table(\"%s\", [name, talker, listeners, \"cycle [ms]\", \"size (B)\", frames, deadline, "
    "remark])",
};

static const char *const uses[] = {
    "host plc, robot, sealer, film_drive; for row in rows { flow name(row.name): row.talker -> "
    "row.listeners { cycle = row.cycle; size = row.size; frames = row.frames; use { deadline = "
    "row.deadline; }; } }",
    "for row in rows { let all = [row.name, row.talker, row.listeners, row.cycle]; let tests = "
    "[[a == none, a == \"x\", text(a), name(\"n\", a)] for a in all]; }",
    "for row in rows { host name(row.name); link row.name <-> row.talker { interface = row.remark; "
    "credit_shaped = row.frames; } let items = [x for x in row.listeners]; }",
};

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    FILE *file = fopen(fuzz_scratch_path(), "w");
    fuzz_require(file && fputs(source->text, file) >= 0 && fclose(file) == 0, "the table is saved");
    const char *rows =
        arena_printf(arena, readers[source->size % COUNT_OF(readers)], fuzz_scratch_path());
    const char *spec = arena_printf(arena, "network { rate = 1Gbps; } let rows = %s; %s", rows,
                                    uses[source->size % COUNT_OF(uses)]);
    const Problem *problem = spec_compile(
        arena, diag, source_decode(arena, diag, "spec", spec, strlen(spec)), &(SpecOptions){0});
    if (problem) {
        fuzz_require_round_trip(problem, arena, diag);
    }
    return problem != NULL;
}
