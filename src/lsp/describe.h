/* describe.h: Markdown for hovers and completions. */
#pragma once

#include "base/out.h"
#include "lang/attribute_table.h"
#include "lang/builtin/builtin.h"
#include "lsp/outline.h"

#include <jansson.h>

void describe_attribute(AttributeId id, Out *out);
void describe_builtin(const Builtin *builtin, Out *out);

/* The line that defines it, and the comment above that. */
void describe_symbol(const Symbol *symbol, Out *out);

/* A block of code, in which the user's text stays text. */
void describe_code(Text code, Out *out);

/* A new MarkupContent of what `out` holds, which is released. NULL if that is nothing. */
json_t *describe_finish(Out *out);
