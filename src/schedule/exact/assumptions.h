/* assumptions.h: what a proof of infeasibility rests on, and whether waiting would get round it. */
#pragma once

#include "schedule/exact/subset.h"

/* For flows that cannot coexist. Adds notes to the job's last message, and a help that names
 * `max_wait` if it finds a plan for them with waits. */
void assumptions_note(const Inquiry *inquiry, IdList flows);
