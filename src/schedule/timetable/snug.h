/* snug.h: phases at which a window just fits a port's list.
 *
 * The timetable's queries keep clear of a reserved free gap, which has one cycle and is rounded up
 * by a gate_step. Nor do they see how windows add up to entries. Where that matters, a plan has
 * gates that touch each other or a step, and these are the phases that are drawn here. */
#pragma once

#include "schedule/timetable/limits.h"

/* Whether the route crosses a port where such phases are worth the effort. */
bool snug_may_help(const Timetable *timetable, const Route *route);

/* Draws a phase for a route of which that holds. False if the flow could not take the one that was
 * drawn even if it were alone; other flows and the links' limits are not looked at. */
bool snug_draw_phase(Timetable *timetable, FlowId flow, Rng *rng, Placement *placement);
