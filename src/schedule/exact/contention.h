/* contention.h: the links that a set of flows competes for. */
#pragma once

#include "schedule/exact/subset.h"

/* Adds a note to the job's last message for each of the most contested links, with its figures. */
void contention_note_links(const Inquiry *inquiry, IdList flows);
