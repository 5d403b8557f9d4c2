/* gate_loss.h: a quick estimate of the time that a port's gate list leaves to other traffic. It
 * only guides the search: the real list comes from gates_fit. */
#pragma once

#include "schedule/timetable/limits.h"

typedef struct {
    /* The list is folded onto `period`, and keeps its `most_gaps` longest gaps. With a period of 0
     * it keeps every gap, and only `open` counts. */
    Nanos period;
    size_t most_gaps;
    double open;    /* the share of time for which scheduled gates must be open */
    Intervals gaps; /* in order; the last may reach past the period */
    Intervals scratch;
    VEC(Nanos) lengths;
} GateLoss;

/* Chooses the period, as the port's list would be folded now. Returns whether the list gives up any
 * time by that. */
bool gate_loss_choose_period(GateLoss *port, Timetable *timetable, LinkId link);

/* Catches up with the timetable. */
void gate_loss_measure(GateLoss *port, Timetable *timetable, LinkId link);

/* The share of time that other traffic loses, with one more demand unless that is NULL. */
double gate_loss_share(GateLoss *port, const GateDemand *added, int64_t *work);

void gate_loss_free(GateLoss *port);
