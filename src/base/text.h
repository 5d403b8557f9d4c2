/* text.h: quantities and names as people read them. */
#pragma once

#include "base/arena.h"
#include "base/arith.h"

#include <stddef.h>

/* Returned by value, so that `show_time(t).text` can be a printf argument. */
typedef struct {
    char text[48];
} Shown;

/* These are exact, and valid in a spec. */
Shown show_decimal(int64_t value, int64_t scale); /* value / scale, a power of ten: "1.25" */
Shown show_time(Nanos time);                      /* "4.176us" */
Shown show_size(int64_t bits);                    /* "128B", "3bit" */
Shown show_rate(int64_t bits_per_second);         /* "2.5Gbps" */

/* part / whole, rounded up to a tenth of a percent: "99.9%". */
Shown show_percent(int64_t part, int64_t whole);

/* "" for one, else "s". */
const char *plural(size_t count);

/* What stands before item `index` of `count` in "a, b and c". */
const char *list_separator(size_t index, size_t count);

/* All of such a list; NULL for an empty one. */
const char *list_in_words(const char *const *items, size_t count, Arena *arena);

/* Terminal columns that `length` bytes of UTF-8 take. */
size_t text_width(const char *text, size_t length);

/* "Did you mean": set `word`, offer each candidate, then read `best`, NULL if none is close. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
