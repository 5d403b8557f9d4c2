/* source.h: the one place where input files are read and decoded.
 * It takes UTF-8, UTF-16 and UTF-32 with a byte-order mark, UTF-16 without one, Windows-1252 where
 * the bytes are not UTF-8, and any line ending. */
#pragma once

#include "base/diag.h"

#define SOURCE_MAX_BYTES ((size_t)1 << 30)

/* Reads `path`, or standard input for "-". `blame` is where the file was asked for, or NO_SPAN.
 * Reports and returns NULL on failure. The result lives as long as `arena`. */
Source *source_load(Arena *arena, Diag *diag, const char *path, size_t max_bytes, Span blame);

/* As source_load, from a copy of `bytes`. */
Source *source_decode(Arena *arena, Diag *diag, const char *name, const void *bytes, size_t size);

/* Reports the errno of a read, unless it is 0. EFBIG stands for a file past `max_bytes`. */
void source_report(Diag *diag, const char *name, int error, size_t max_bytes, Span blame);
