/* literal.h: numbers with their units, as people type them: `250us`, `1e-3 s`, `100Mbit/s`. */
#pragma once

#include "lang/value/value.h"

/* The scanner matches a number, a word and perhaps `/word`. This is how much of that is the
 * literal: in `1 if` and `8B/n`, the last word is no unit. */
size_t literal_length(Text match);

/* The text after the number and any blanks; empty if there is no unit. */
Text literal_unit(Text literal);

typedef enum { LITERAL_READ, LITERAL_TOO_LARGE, LITERAL_UNKNOWN_UNIT } LiteralStatus;

/* For a literal of at most MAX_TEXT_BYTES. */
LiteralStatus literal_read(Text literal, Arena *arena, Value *value);

/* One of the unit. Returns false if it is unknown. */
bool unit_read(Text name, Value *one);

/* For an unknown unit with several readings, such as `mb`: what to write instead. Else NULL. */
const char *unit_ambiguity(Text unit);

/* A known unit that is spelled much like this one, or NULL. */
const char *unit_like(const char *unit);
