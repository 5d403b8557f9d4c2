/* large_source.h: text files of any size, for readers that go through them once.
 *
 * A large file in UTF-8 is mapped, not read, so that only the pages in use take memory, and a
 * message can still quote any line. Its Source differs from others in two ways: the text is
 * read-only, and its lines may end in \r\n. */
#pragma once

#include "base/diag.h"

/* As source_load. SOURCE_MAX_BYTES does not hold for UTF-8 whose first character, after any white
 * space, is `opening`. A long stream goes through a temporary file. A mapping is never undone. */
const Source *source_load_large(Arena *arena, Diag *diag, const char *path, char opening);

/* Gives back the memory of the text from `*released` up to about `at`, and moves `*released` on.
 * The text stays readable. For a Source that is not mapped it does nothing. */
void source_release(const Source *source, size_t *released, size_t at);
