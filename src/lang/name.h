/* name.h: what may name a node, link, flow, schedule or element.
 *
 * A name is a word and any number of indices: `plc`, `Förderband_2`, `io[3][0]`. A word is letters
 * of any script, digits and `_`, and does not start with a digit. */
#pragma once

#include "base/arena.h"
#include "base/slice.h"

/* Whether the flat core reads `text` back as exactly this name: in Unicode's composed form, with
 * no leading zero in an index, at most 1000 bytes long, and not `true`, `false` or `not`. */
bool name_fits(Text text);

static inline bool name_is_valid(const char *text) {
    return name_fits(text_of(text));
}

/* A valid name from any UTF-8: its letters and digits, up to about `longest` bytes, with one `_`
 * for each run of anything else, and with `letter` in front if it needs one. */
const char *name_from(Text foreign, char letter, size_t longest, Arena *arena);

/* The bytes at the start of `text` that form a word. */
size_t name_word_length(Text text);

/* The composed form (NFC) of valid UTF-8, so that a letter equals itself however it was typed.
 * Returns `text` itself if it is ASCII. */
Text name_compose(Text text, Arena *arena);

/* A total order in which runs of digits count by their value: `io[2]` comes before `io[10]`. */
int name_compare(const char *a, const char *b);
