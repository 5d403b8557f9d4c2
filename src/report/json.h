/* json.h: members of the objects in the page's JSON. */
#pragma once

#include "base/out.h"
#include "net/problem.h"

/* Opens an object of a list, with its name. */
void json_begin_item(Out *out, size_t index, const char *name);

/* NULL, and a bound that is absent, are left out. */
void json_add_text(Out *out, const char *key, const char *text);
void json_add_number(Out *out, const char *key, int64_t value);

void json_add_ids(Out *out, const char *key, IdList ids);
