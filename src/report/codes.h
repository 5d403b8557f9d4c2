/* codes.h: diagnostics about the report. */
#pragma once

#define W_GRAPHVIZ_FAILED "W560"
