/* codes.h: diagnostics about failures. */
#pragma once

#define W_FAILURES_UNDECIDED "W760"
