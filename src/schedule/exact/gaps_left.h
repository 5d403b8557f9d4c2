/* gaps_left.h: a proof of Z3, put as a person would put it. */
#pragma once

#include "schedule/exact/subset.h"

/* For a minimal set of two or more flows that cannot coexist. Adds a note to the job's last message
 * that says what the others leave to one of them. Z3 proves each figure in it. */
void gaps_left_note(const Inquiry *inquiry, IdList flows);
