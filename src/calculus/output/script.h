/* script.h: emits a stand-alone Python script that redoes the analysis. It is given the elements'
 * parameters and no result; its formulas are those of assets/analysis.py. */
#pragma once

#include "calculus/element/analysis.h"
#include "calculus/network/network.h"

/* `network` may be NULL. */
void script_write(const Analysis *analyses, size_t count, const Network *network, Out *out);
