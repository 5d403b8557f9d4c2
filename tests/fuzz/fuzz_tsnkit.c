/* fuzz_tsnkit.c: the tsnkit importer, on a TASK and a TOPO file. */
#include "fuzz.h"

#include "import/import.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    return fuzz_import(import_tsnkit, source, arena, diag);
}
