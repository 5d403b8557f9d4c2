/* fuzz_tsnbench.c: the TSNBench importer, on a TOP and a PAT file. */
#include "fuzz.h"

#include "import/import.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    return fuzz_import(import_tsnbench, source, arena, diag);
}
