/* fuzz_qdj.c: the importer of 802.1Qdj requests, which compiles the flows that it writes. */
#include "fuzz.h"

#include "import/import.h"

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    return import_qdj(source, arena, diag) != NULL;
}
