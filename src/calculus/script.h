/* script.h: emits a stand-alone Python script that redoes the analysis. It is given the elements'
 * parameters and no result; its formulas are those of assets/analysis.py. */
#pragma once

#include "calculus/subject.h"

void script_write(const Subject *subjects, size_t count, Out *out);
