/* diag.h: errors and warnings, collected by any layer and printed by cli/.
 *
 * A message is lower case, has no full stop, and makes sense alone. Its code is a constant from the
 * layer's codes.h, with an entry in the docs and a golden test. The cure goes into diag_help, and
 * related places into diag_note. A zeroed Diag is empty. Not thread-safe. */
#pragma once

#include "base/arena.h"
#include "base/out.h"
#include "base/span.h"
#include "base/vec.h"

/* Errors, and likewise warnings, past this many are counted but not shown. */
enum { DIAG_MOST_SHOWN = 25 };

typedef enum { PART_ERROR, PART_WARNING, PART_NOTE, PART_HELP } DiagPartKind;

/* An error or warning, or a note or help line that belongs to the one before it. */
typedef struct {
    DiagPartKind kind;
    const char *code;
    const char *message;
    Span span;
} DiagPart;

typedef struct {
    Arena arena;
    VEC(DiagPart) parts; /* not yet written */
    size_t error_count;  /* since the start, hidden and repeated ones too */
    size_t shown[2];     /* errors and warnings in `parts` */
    size_t hidden;
    bool dropping; /* the last message was left out, so its notes are too */
} Diag;

/* The same code at the same place, as from a loop, is shown once; or once for each row of a table.
 */
void diag_error(Diag *diag, const char *code, Span span, const char *format, ...) PRINTF_LIKE(4);
void diag_warning(Diag *diag, const char *code, Span span, const char *format, ...) PRINTF_LIKE(4);

/* These add to the last error or warning. */
void diag_note(Diag *diag, Span span, const char *format, ...) PRINTF_LIKE(3);
void diag_help(Diag *diag, const char *format, ...) PRINTF_LIKE(2);

/* One that only counts errors. */
static inline Diag diag_silent(void) {
    return (Diag){.shown = {DIAG_MOST_SHOWN, DIAG_MOST_SHOWN}};
}

/* Whether no warning would be seen either. */
static inline bool diag_is_silent(const Diag *diag) {
    return diag->shown[PART_ERROR] == DIAG_MOST_SHOWN &&
           diag->shown[PART_WARNING] == DIAG_MOST_SHOWN;
}

/* Whether more errors would go unseen, so that costly ones need not be worked out. */
bool diag_is_full(const Diag *diag);

/* Writes the waiting messages and forgets them. Their sources must still be alive. */
void diag_write(Diag *diag, Out *out, bool colour);

/* The same as lines of JSON, and such a line for a remark that is no error or warning. */
void diag_write_json(Diag *diag, Out *out);
void diag_write_json_info(const char *message, Out *out);

void diag_free(Diag *diag);

/* Drops the waiting messages, and keeps the count of errors. */
static inline void diag_forget(Diag *diag) {
    size_t error_count = diag->error_count;
    diag_free(diag);
    diag->error_count = error_count;
}
