/* restore.h: puts the active flows on an empty timetable, where the old plan has them. */
#pragma once

#include "schedule/engine.h"
#include "schedule/timetable/limits.h"
#include "transition/transition.h"

/* A flow that no longer fits beside the others becomes displaced. Pinned flows are the last to go,
 * and those of least utility, and then of the largest metric, the first. Reports and returns false
 * if the old plan collides with itself. */
bool restore_active_flows(const Job *job, Transition *transition, Timetable *timetable);
