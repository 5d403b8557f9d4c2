/* credit.h: the credit-based shaper of IEEE 802.1Q, 8.6.8.2. Its credit stands still while the gate
 * is shut, and rises in a guard band. */
#pragma once

#include "calculus/network/network.h"

/* The idle slope, as a share of the line's rate. */
Rat credit_slope(Workspace *w, const Network *network, const Queue *queue);

/* How far below 0 the credit may fall. */
Rat credit_debt(Workspace *w, const Network *network, const Queue *queue);
int64_t credit_debt_bits(const Network *network, const Queue *queue);

/* The wire time that each nanosecond of a higher class takes from the queue: 1, and for an express
 * class the cuts that its frames cause. */
Rat cost_of_higher(Workspace *w, const Queue *above, const Queue *queue);

/* The share of the open time that neither guard bands nor higher classes can take. */
Rat credit_room(Workspace *w, const Network *network, const Queue *queue);

/* The highest credit, if the bursts of the unshaped classes above cost it `burst` together. The
 * slope must be positive and within credit_room. */
Rat credit_peak(Workspace *w, const Network *network, const Queue *queue, Rat burst);

/* t -> the most that the queue sends in t + early, by the credit_max of its bound. */
Curve credit_output(Workspace *w, const Network *network, const Queue *queue, Nanos early,
                    Horizon horizon);

/* t -> the least that it sends in t while it is backlogged; this may fall, and start below 0. Cuts
 * for express frames are still to come off. */
Curve credit_service(Workspace *w, const Network *network, const Queue *queue, Rat peak,
                     Horizon horizon);
