/* catalog.h: what each code of a diagnostic means, for `tsnc explain`, the manual and editors.
 *
 * The texts lie in assets/, in Markdown. An entry starts with a line "## E306 Its title." and
 * gives the cause, perhaps an example, and a paragraph that starts with "Cure:". Links count from
 * docs/. An example is a block "```example", whose lines are those of a spec, or commands if they
 * start with "$ ". Without a command, the spec is checked. A line that starts with "- " is only in
 * the failing version, and one with "+ " only in the cured one. A test runs both. */
#pragma once

#include "base/out.h"
#include "base/slice.h"
#include "base/vec.h"

enum { CODE_BYTES = 4 };

typedef struct {
    Text code; /* "E306" */
    Text title;
    Text body;
} Explanation;

typedef VEC(Explanation) Explanations;

/* All, by their numbers. Release the list; its texts are built in. */
Explanations catalog_list(void);

/* The code may be in any case. Returns false if there is none such. */
bool catalog_find(Text code, Explanation *found);

typedef enum {
    STYLE_TERMINAL, /* plain text, in lines of 80 columns */
    STYLE_HOVER,    /* Markdown without links */
    STYLE_MANUAL,   /* Markdown for a page in docs/ */
} ExplanationStyle;

void explanation_write(const Explanation *explanation, ExplanationStyle style, Out *out);

/* All of docs/diagnostics.md. */
void catalog_write_page(Out *out);
