/* gate_loss.h: a quick estimate of how much a port's windows hold unscheduled flows up. It only
 * guides the choice of phases; the analysis judges the result.
 *
 * A block of windows delays frames by its length, but each closing costs a guard band of its own.
 * The estimate weighs both: it is the time lost in a stretch as long as a backlog there. */
#pragma once

#include "calculus/network/bounds.h"

/* When the gate is open to one hop, again in every `cycle`. */
typedef struct {
    FlowId flow;
    Nanos cycle;
    Interval open;
} Closing;

typedef struct {
    int64_t weight; /* how much the port's unscheduled flows lack time; 0 if not at all */
    Nanos stretch;
    Nanos guard;
    VEC(Closing) closings;
    /* From gate_loss_prepare. */
    Nanos period;     /* 0 if there are too many windows to weigh */
    Intervals others; /* sorted, with their guard bands */
    Intervals merged; /* scratch */
} PortGateLoss;

/* One for each link, without closings. */
PortGateLoss *gate_losses_new(const Bounds *bounds);
void gate_losses_free(PortGateLoss *ports, uint32_t count);

/* Lays out the closings, ahead of questions about one more with that cycle. */
void gate_loss_prepare(PortGateLoss *port, Nanos cycle);

/* The weighted estimate with that one more. */
Wide gate_loss_with(PortGateLoss *port, Closing closing);
