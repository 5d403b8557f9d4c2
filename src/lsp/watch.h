/* watch.h: noticing that another program has changed an import or a table.
 *
 * An editor that can is asked to report changes, which covers files that did not exist before. Not
 * all can, and most watch only their workspace. So the server also looks at the files itself. */
#pragma once

#include "base/arena.h"

#include <jansson.h>
#include <stdbool.h>

enum { WATCH_MILLISECONDS = 1000 };

/* A new request, by which the editor is asked. */
json_t *watch_request(void);

/* A text that changes whenever the file does. Take it before the file is read. */
const char *watch_stamp(const char *path, Arena *arena);

/* `stamps` gives that of each file by its URI. */
bool watch_sees_change(json_t *stamps);
