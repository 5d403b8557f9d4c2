/* hooks.h: how an editor takes part in an evaluation. */
#pragma once

#include "base/span.h"
#include "lang/spec_options.h"
#include "lang/value/value.h"

struct SpecHooks {
    void *context;
    /* Runs before an import or a table is read. May be NULL. */
    void (*on_file)(void *context, const char *path);
    /* Whether the editor has a text of its own for this import or table. */
    bool (*find_unsaved)(void *context, const char *path, Text *text);
    /* May be NULL. Sees the value of every expression, which holds only during the call. */
    void (*on_value)(void *context, const Source *source, const Syntax *node, Value value);
};
