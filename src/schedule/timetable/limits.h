/* limits.h: what a link asks of its flows together: metric_limit, a class for each priority, a free
 * gap, and a gate list that fits. These are tried on a whole placement. */
#pragma once

#include "plan/gates/fit.h"
#include "schedule/timetable/timetable.h"

typedef enum { LIMIT_KEPT, LIMIT_METRIC, LIMIT_CLASSES, LIMIT_FREE_GAP, LIMIT_LIST } Limit;

/* Whether some port limits its gate list. */
bool problem_limits_lists(const Problem *problem);

/* Replaces `demands` with those of the link's placed flows. */
void limits_gate_demands(const Timetable *timetable, LinkId link, GateDemands *demands);

/* Whether the link's gate list is so short that it can be built for each of many tries. */
bool limits_has_few_windows(const Timetable *timetable, LinkId link);

/* The flow's priorities for which the link has a class. */
PrioritySet limits_priorities(const Timetable *timetable, FlowId flow, LinkId link);

/* Whether the link's placed flows have a gate list. */
bool limits_list_fits(Timetable *timetable, LinkId link);

/* A link whose list no longer fits since a flow was lifted from it, or NONE. Lists are found by
 * rules of thumb, which now and then serve a set of frames and miss a part of it. So ask before
 * keeping a timetable that has lost flows. */
LinkId limits_find_unfit(Timetable *timetable);

/* For a placement that no hold is in the way of. */
Limit limits_broken(Timetable *timetable, FlowId flow, const Placement *placement);

static inline bool limits_are_kept(Timetable *timetable, FlowId flow, const Placement *placement) {
    return limits_broken(timetable, flow, placement) == LIMIT_KEPT;
}

/* The same; if not, `victim` gets the flow of least weight whose lifting may help, or NONE.
 * `weights` has an entry for each flow, and ties go by `rng`. */
bool limits_find_victim(Timetable *timetable, FlowId flow, const Placement *placement,
                        const int64_t *weights, Rng *rng, FlowId *victim);

/* About the weight that must go for the sake of metric_limit and classes, which a sweep does not
 * see. UNLIMITED if nothing would do. */
int64_t limits_toll(Timetable *timetable, FlowId flow, const Placement *placement,
                    const int64_t *weights, Rng *rng);

/* The first phase in `phases` that is free on the route and keeps the limits. Where a limit depends
 * on the phase, only a sample is tried. */
bool timetable_first_phase(Timetable *timetable, FlowId flow, const Route *route, Interval phases,
                           Nanos *phase);

/* Whether the flow could be placed so now. */
bool timetable_fits(Timetable *timetable, FlowId flow, const Placement *placement);
