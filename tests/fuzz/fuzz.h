/* fuzz.h: what the libFuzzer targets share. Each fuzz_NAME.c defines fuzz_one. */
#pragma once

#include "base/source.h"
#include "net/problem.h"

/* Runs one input, and returns whether it was accepted. An input must be refused exactly when an
 * error is reported. */
bool fuzz_one(Source *source, Arena *arena, Diag *diag);

/* Ends the run with a finding. */
void fuzz_require(bool condition, const char *what);

/* A temporary file, for readers that read from disk only. It is removed at exit. */
const char *fuzz_scratch_path(void);

/* Loads one of the project's files. */
Source *fuzz_fixture(const char *path, Arena *arena, Diag *diag);

/* Compiles a spec that must be valid. */
const Problem *fuzz_compile(const char *text, Arena *arena, Diag *diag);

/* The problem's flat form must read back unchanged. */
void fuzz_require_round_trip(const Problem *problem, Arena *arena, Diag *diag);

typedef const char *Importer(const Source *first, const Source *second, Arena *arena, Diag *diag);

/* Splits the input at its first form feed. What the importer makes of it must compile. */
bool fuzz_import(Importer *importer, const Source *source, Arena *arena, Diag *diag);
