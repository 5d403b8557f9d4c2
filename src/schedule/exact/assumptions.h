/* assumptions.h: what a proof of infeasibility rests on, and what would get round it. */
#pragma once

#include "schedule/exact/subset.h"

/* For members that cannot coexist. Adds notes to the job's last message, and a help that names
 * `max_wait`, `strictly_periodic` or `back_to_back` if it finds a plan for them with that. */
void assumptions_note(const Inquiry *inquiry, IdList members);
