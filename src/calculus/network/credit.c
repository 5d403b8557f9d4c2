#include "calculus/network/credit.h"

#include "calculus/curves/algebra.h"

/* A piece that is cut off has at least 60 bytes, and a cut adds 24. */
enum { CUTS_IN_FRAME = 2 };

Rat credit_slope(Workspace *w, const Network *network, const Queue *queue) {
    return rat_div(w, rat(queue->idle_slope), rat(queue_line_rate(network, queue)));
}

/* The largest frame, with all that preemption can add to it. */
static Nanos longest_sending(const Queue *queue) {
    return queue->largest + (queue->is_preempted ? ceil_div(queue->largest, CUTS_IN_FRAME) : 0);
}

Rat credit_debt(Workspace *w, const Network *network, const Queue *queue) {
    Rat fall = rat_max(rat(0), rat_sub(w, rat(1), credit_slope(w, network, queue)));
    return rat_mul(w, rat(longest_sending(queue)), fall);
}

int64_t credit_debt_bits(const Network *network, const Queue *queue) {
    Wide fall = max64(0, queue_line_rate(network, queue) - queue->idle_slope);
    return (int64_t)((fall * longest_sending(queue) + NANOS_PER_SECOND - 1) / NANOS_PER_SECOND);
}

/* Each express frame causes at most one cut: no piece starts while it waits and fits its gate. */
Rat cost_of_higher(Workspace *w, const Queue *above, const Queue *queue) {
    Nanos frame = max64(above->smallest, 1);
    return queue_cuts(above, queue) ? rat_div(w, rat(frame + queue->cut_cost), rat(frame)) : rat(1);
}

/* Of an unshaped class, in open time. */
static Rat open_time_rate(Workspace *w, const Network *network, const Queue *queue) {
    Rat load = rat_div(w, rat(queue->rate), rat(queue_line_rate(network, queue)));
    return rat_div(w, load, pattern_share(w, &queue->gate));
}

Rat credit_room(Workspace *w, const Network *network, const Queue *queue) {
    Rat room = pattern_share(w, &queue->guard_bands);
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        Rat taken =
            above->is_shaped ? credit_slope(w, network, above) : open_time_rate(w, network, above);
        room = rat_sub(w, room, rat_mul(w, taken, cost_of_higher(w, above, queue)));
    }
    return room;
}

/* Since the last time that no credit from this class up was positive, the open time went to one
 * lower frame, to guard bands and to higher classes. */
Rat credit_peak(Workspace *w, const Network *network, const Queue *queue, Rat burst) {
    Nanos own = queue->blocking + pattern_swing(&queue->guard_bands) + queue->slip;
    Rat lost = rat_add(w, burst, rat(own));
    Rat swing = rat(pattern_swing(&queue->gate) + queue->slip);
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        Rat more = above->is_shaped ? credit_debt(w, network, above)
                                    : rat_mul(w, open_time_rate(w, network, above), swing);
        lost = rat_add(w, lost, rat_mul(w, more, cost_of_higher(w, above, queue)));
        lost = rat_add(w, lost, rat(queue_cuts(above, queue) ? queue->cut_cost : 0));
    }
    Rat gained = rat_mul(w, credit_slope(w, network, queue), lost);
    return rat_div(w, gained, credit_room(w, network, queue));
}

/* A frame that is cut may have begun long before the interval in which it ends. */
Curve credit_output(Workspace *w, const Network *network, const Queue *queue, Nanos early,
                    Horizon horizon) {
    Nanos begun = queue->is_preempted ? queue->largest : 0;
    Rat debt = rat_ceil(w, credit_debt(w, network, queue));
    Curve output = pattern_most_open(w, &queue->gate, early + queue->slip, horizon);
    curve_scale(w, &output, credit_slope(w, network, queue));
    curve_tilt(w, &output, rat_add(w, debt, rat(queue->bound.credit_max + begun)), rat(0));
    return output;
}

/* The class may pay with its credit for a cut at each closing. */
Curve credit_service(Workspace *w, const Network *network, const Queue *queue, Rat peak,
                     Horizon horizon) {
    Curve service = pattern_least_open(w, &queue->gate, queue->slip, horizon);
    curve_scale(w, &service, credit_slope(w, network, queue));
    curve_tilt(w, &service, rat_sub(w, rat(0), peak), rat(0));
    if (!queue->is_preempted || queue->gate.count == 0) {
        return service;
    }
    Curve cuts =
        pattern_most_open(w, &queue->closings, queue->slip + 1, (Horizon){horizon.until, true});
    curve_scale(w, &cuts, rat(queue->cut_cost));
    return curve_difference(w, &service, &cuts, rat(horizon.until));
}
