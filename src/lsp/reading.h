/* reading.h: an open document as the compiler reads it. Workers make these, and end without
 * releasing them. */
#pragma once

#include "lang/eval/hooks.h"
#include "lang/spec.h"
#include "lsp/client.h"
#include "lsp/documents.h"

typedef struct {
    const Documents *documents;
    const Document *document;
    SpecOptions options; /* -D and -I, as the server was started */
    Client client;
    const json_t *params; /* of a request */
    const json_t *shown;  /* with those: the diagnostics of the document, or NULL */
} Question;

typedef struct {
    const Question *question;
    Arena arena;
    Diag diag;
    Words imported; /* the paths of imports and tables, also of those that are not text */
    Words stamps;   /* one for each of those, as watch_stamp gives it */
    SpecHooks hooks;
    SpecOptions options;
    Source *source; /* NULL, with an error in `diag`, if the document is not text */
    void *observer; /* the caller's own, for hooks.on_value */
} Reading;

/* Imports and tables that are open in the editor are read from there. */
Reading *reading_new(const Question *question, const Document *document);

/* NULL if the spec has errors. */
const Problem *reading_compile(Reading *reading);

/* An open document whose last check imported this one; or else this one itself. */
const Document *reading_root(const Documents *documents, const Document *document);

/* As the editor knows the file. NULL for one of the standard library, or a -D. */
const char *reading_uri(Reading *reading, const Source *source);

/* A new Location; NULL if the span is in no text file. For the standard library it names a copy in
 * the user's cache. */
json_t *reading_location(Reading *reading, Span span);

json_t *span_range(Span span);
