/* library.h: the files of the standard library, which are built into the program. */
#pragma once

#include "base/embedded.h"
#include "lang/eval/evaluator.h"

/* Whether an import's path leads into the library. */
bool library_has_prefix(const char *path);

/* "std/topology", as it is imported; NULL for a file outside the library. */
const char *library_path(const EmbeddedFile *file, Arena *arena);

/* `path` receives its name in messages. Reports at `span`, and returns NULL, if there is none. */
const EmbeddedFile *library_find(Evaluator *ev, const char *wanted, Span span, const char **path);

/* As eval_suggest, unless a file of the standard library defines `word`: then says to import it. */
void library_suggest(Evaluator *ev, Text word, bool callable, const char *meant,
                     const char *otherwise);
