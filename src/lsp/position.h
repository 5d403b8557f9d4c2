/* position.h: places as the protocol names them: URIs, lines from 0, and columns in UTF-16 units.
 */
#pragma once

#include "base/arena.h"
#include "base/slice.h"

#include <jansson.h>

/* A column past the end of its line stands for that end. Lines may end in any of the three ways. */
size_t position_offset(Text text, const json_t *position);

/* For a text whose lines end in \n. The caller owns the result. */
json_t *position_range(Text text, size_t start, size_t end);

/* The URI itself unless it names a file. */
const char *path_of_uri(const char *uri, Arena *arena);

/* For an absolute path. */
const char *uri_of_path(const char *path, Arena *arena);
