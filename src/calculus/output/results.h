/* results.h: analyses as a table for people, and as JSON for programs. */
#pragma once

#include "calculus/element/analysis.h"
#include "calculus/network/findings.h"

void results_write_table(const Analysis *analyses, size_t count, Out *out);

/* `findings` may be NULL. */
void results_write_json(const Analysis *analyses, size_t count, const Findings *findings, Out *out);

/* "blocking, open for 4us of every 8us in 3 intervals", after the port if there is one. */
const char *describe_gate(const Analysis *analysis, Arena *arena);
