/* server.h: the language server. docs/editors.md says what it offers. */
#pragma once

#include "lang/spec_options.h"

#include <stdbool.h>

/* Serves one editor until it says `exit` or closes the input. Returns whether it had asked for a
 * shutdown first. */
bool lsp_serve(int in, int out, SpecOptions options);
