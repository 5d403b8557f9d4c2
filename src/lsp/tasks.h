/* tasks.h: what workers work out. Each takes a Question. */
#pragma once

#include "lsp/worker.h"

/* Gives {"diagnostics": {URI: [...]}, "imports": {URI: its watch_stamp}}. */
WorkerTask lsp_check;

/* These give the protocol's results. */
WorkerTask lsp_hover, lsp_completion, lsp_definition;
