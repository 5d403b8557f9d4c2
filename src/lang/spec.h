/* spec.h: from .tsn text to a Problem, and back. */
#pragma once

#include "base/diag.h"
#include "lang/spec_options.h"
#include "net/problem.h"

/* Reads, parses and evaluates the spec at `path`, "-" for standard input. Reports every error it
 * can and then returns NULL. The problem lives as long as `arena`. */
Problem *spec_load(Arena *arena, Diag *diag, const char *path, const SpecOptions *options);

/* As spec_load, for text that is in memory already. */
Problem *spec_compile(Arena *arena, Diag *diag, Source *source, const SpecOptions *options);

/* Writes the problem in the flat core, canonically. */
void spec_write_flat(const Problem *problem, Out *out);

typedef enum { QUANTITY_TIME, QUANTITY_SIZE, QUANTITY_RATE, QUANTITY_NUMBER } QuantityKind;

typedef struct {
    QuantityKind kind;
    int64_t value; /* whole ns, bits, bit/s, or a whole number; not negative */
} Quantity;

/* Evaluates an option's value, such as "1522B" or "0.5us". `origin` names it in messages. */
bool spec_read_quantity(Arena *arena, Diag *diag, const char *origin, const char *text,
                        Quantity *quantity);
