/* fuzz_wopanet.c: the WOPANet importer. */
#include "fuzz.h"

#include "import/import.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    const char *spec = import_wopanet(source, arena, diag);
    return spec && fuzz_compile(spec, arena, diag);
}
