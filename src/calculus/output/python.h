/* python.h: pieces of Python text, in lines within flake8's default of 79 columns. */
#pragma once

#include "base/arith.h"
#include "base/out.h"

/* A long text becomes adjacent literals, each further one on a line that starts with `indent`. */
void python_literal(const char *text, const char *indent, Out *out);

/* A list of pairs that is the value of an argument, filled into lines. */
typedef struct {
    Out *out;
    size_t columns; /* 0 before the first pair */
} PairList;

void python_add_pair(PairList *list, int64_t first, int64_t second);
void python_end_pairs(const PairList *list);

/* An argument on a line of its own, unless it has its default. */
void python_argument(const char *name, int64_t value, int64_t fallback, Out *out);

/* Writes `text` up to `mark`, which it holds, and returns what follows that. */
const char *python_copy_until(const char *text, const char *mark, Out *out);
