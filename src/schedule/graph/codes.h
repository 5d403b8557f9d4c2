/* codes.h: diagnostics about conflict graphs. */
#pragma once

#define E_GRAPH_TOO_LARGE "E610"
#define E_COVER_TOO_LARGE "E611"
