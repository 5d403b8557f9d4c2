#include "calculus/network/queue.h"

#include "calculus/curves/algebra.h"
#include "calculus/curves/deviation.h"
#include "calculus/network/arrivals.h"
#include "calculus/network/credit.h"

#include <assert.h>

#define FIRST_HORIZON INT64_C(65536)

enum { EVALUATION_STEPS = 100 }; /* what even the simplest one costs */

/* The queue whose failure leaves these arrivals without a bound, or NONE. */
static uint32_t failure_before(const Network *network, const Queue *queue) {
    for (uint32_t i = 0; i < queue->visits.count; i++) {
        const QueueVisit *visit = &network->visits[queue->visits.ids[i]];
        if (visit->latest == UNLIMITED) {
            return network->queues[network->visits[visit->parent].queue].bound.origin;
        }
    }
    return NONE;
}

/* A shaper holds frames back, so the class may send what came a delay earlier. */
static Curve interference(Workspace *w, const Network *network, const Queue *above,
                          Horizon horizon) {
    if (!above->is_shaped) {
        return queue_arrivals(w, network, above, 0, horizon);
    }
    Curve output = credit_output(w, network, above, 0, horizon);
    if (above->bound.failure || failure_before(network, above) != NONE) {
        return output;
    }
    Curve arrived = queue_arrivals(w, network, above, above->bound.delay, horizon);
    return curve_min(w, &arrived, &output, rat(horizon.until));
}

static Rat unshaped_burst_above(Workspace *w, const Network *network, const Queue *queue) {
    Rat burst = rat(0);
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        if (!above->is_shaped) {
            Rat own = queue_burst(w, network, above);
            burst = rat_add(w, burst, rat_mul(w, own, cost_of_higher(w, above, queue)));
        }
    }
    return burst;
}

/* What a higher class takes from the queue: its frames if `with_frames`, and the cuts that they
 * cause. A shaper's limit leaves out a frame that has caused its cut and not yet started. */
static Curve taken_by(Workspace *w, const Network *network, const Queue *above, const Queue *queue,
                      bool with_frames, Horizon horizon) {
    Curve taken = interference(w, network, above, horizon);
    if (queue_cuts(above, queue)) {
        curve_scale(w, &taken, rat_sub(w, cost_of_higher(w, above, queue), rat(!with_frames)));
        curve_tilt(w, &taken, rat(above->is_shaped ? queue->cut_cost : 0), rat(0));
    }
    return taken;
}

/* The class pays for its cuts with its credit. */
static Curve shaped_service(Workspace *w, const Network *network, const Queue *queue,
                            Horizon horizon, QueueCurves *curves) {
    curves->credit_max = credit_peak(w, network, queue, unshaped_burst_above(w, network, queue));
    Curve service = credit_service(w, network, queue, curves->credit_max, horizon);
    for (const Queue *above = queue - queue->rank; queue_cuts(above, queue); above++) {
        Curve cuts = taken_by(w, network, above, queue, false, horizon);
        service = curve_difference(w, &service, &cuts, rat(horizon.until));
    }
    return service;
}

/* The lower frame runs through no closing, unless the port preempts it. */
static Curve priority_service(Workspace *w, const Network *network, const Queue *queue,
                              Horizon horizon, QueueCurves *curves) {
    Rat until = rat(horizon.until);
    Nanos late = queue->slip + (queue->is_preempted ? 0 : queue->blocking);
    curves->open = pattern_least_open(w, &queue->usable, late, horizon);
    if (queue->is_preempted) {
        curve_tilt(w, &curves->open, rat(-queue->blocking), rat(0));
    }
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        Curve taken = taken_by(w, network, above, queue, true, horizon);
        curves->higher =
            curves->higher.count ? curve_sum(w, &curves->higher, &taken, until) : taken;
    }
    return queue->rank ? curve_difference(w, &curves->open, &curves->higher, until) : curves->open;
}

/* All but the arrivals. */
static QueueCurves service_curves(Workspace *w, const Network *network, const Queue *queue,
                                  Horizon horizon) {
    QueueCurves curves = {.credit_max = rat(0)};
    Curve left =
        (queue->is_shaped ? shaped_service : priority_service)(w, network, queue, horizon, &curves);
    curves.service = curve_running_max(w, &left, rat(horizon.until));
    return curves;
}

QueueCurves queue_curves(Workspace *w, const Network *network, const Queue *queue,
                         Horizon horizon) {
    QueueCurves curves = service_curves(w, network, queue, horizon);
    curves.arrivals = queue_arrivals(w, network, queue, 0, horizon);
    return curves;
}

/* With lines for the steps the service is convex, so it nowhere falls below its last piece. */
static RateLatency straight_service(Workspace *w, const Network *network, const Queue *queue) {
    Curve service = service_curves(w, network, queue, (Horizon){MAX_TIME, true}).service;
    const Piece *last = &service.pieces[service.count - 1];
    Rat rate = rat_floor(w, rat_mul(w, last->slope, rat(queue_line_rate(network, queue))));
    if (rat_sign(rate) <= 0) {
        return (RateLatency){0};
    }
    Rat latency = rat_ceil(w, piece_time_of(w, last, rat(0)));
    assert(rat_sign(latency) >= 0);
    return (RateLatency){rat_capped(rate), rat_capped(latency)};
}

/* When the service first passes the arrivals. False if it does not within the horizon. */
static bool find_busy_period(Workspace *w, const QueueCurves *curves, Rat until, Rat *end) {
    Curve spare = curve_difference(w, &curves->service, &curves->arrivals, until);
    Curve most = curve_running_max(w, &spare, until);
    return curve_reaches(w, &most, rat(0), true, end);
}

/* Splits the time until the worst frame starts among its causes. */
static Cost largest_cost(Workspace *w, const Network *network, const Queue *queue,
                         const QueueCurves *curves, Deviation wait) {
    Rat start = rat_add(w, wait.time, wait.value);
    Rat ahead = curve_at(w, &curves->arrivals, wait.time);
    Rat costs[COST_KINDS] = {rat_sub(w, ahead, wait.time), rat(0), rat(queue->blocking), rat(0),
                             rat(0)};
    if (queue->is_shaped) {
        Rat slope = credit_slope(w, network, queue);
        Rat held = rat_div(w, curves->credit_max, slope);
        Rat earning = rat_div(w, ahead, slope);
        Rat bands = rat(pattern_swing(&queue->guard_bands));
        costs[COST_SHAPER] = rat_sub(w, earning, rat_max(ahead, wait.time));
        costs[COST_GATE] = rat_add(w, bands, rat_sub(w, rat_sub(w, start, held), earning));
        costs[COST_HIGHER] = rat_sub(w, rat_sub(w, held, bands), costs[COST_LOWER]);
    } else {
        costs[COST_HIGHER] = queue->rank ? curve_at(w, &curves->higher, start) : rat(0);
        costs[COST_GATE] =
            rat_sub(w, rat_sub(w, start, costs[COST_LOWER]), curve_at(w, &curves->open, start));
    }
    Cost largest = COST_OWN_CLASS;
    for (Cost cost = 0; cost < COST_KINDS; cost++) {
        bool applies =
            (cost != COST_GATE || queue->gate.count) && (cost != COST_HIGHER || queue->rank);
        largest = applies && rat_less(costs[largest], costs[cost]) ? cost : largest;
    }
    return largest;
}

static Nanos whole(Workspace *w, Rat amount) {
    return rat_capped(rat_ceil(w, amount));
}

/* A frame that has started leaves at the line's rate, unless it is cut. So only the data ahead of
 * it waits for the service. */
static void measure(Workspace *w, const Network *network, const Queue *queue,
                    const QueueCurves *curves, Rat busy, QueueBound *bound) {
    Rat own = rat(queue->is_preempted ? 0 : queue->smallest);
    Curve ahead = curve_unroll(w, &curves->arrivals, busy);
    curve_tilt(w, &ahead, rat_sub(w, rat(0), own), rat(0));
    Deviation wait = wait_until_passed(w, &ahead, &curves->service, busy);
    Deviation backlog = vertical_deviation(w, &curves->arrivals, &curves->service, busy);
    bound->delay = wait.bounded ? whole(w, rat_add(w, wait.value, own)) : UNLIMITED;
    bound->backlog = capped_add(whole(w, backlog.value), queue->largest);
    bound->served = whole(w, rat_add(w, wait.time, wait.value));
    bound->cost = largest_cost(w, network, queue, curves, wait);
}

typedef struct {
    const Network *network;
    const Queue *queue;
    QueueBound bound;
    int64_t steps;
} Evaluation;

/* Follows the steps up to a horizon that holds the busy period. Past the queue's reach, lines stand
 * in for them: the arrivals are then concave and the service convex, so equal rates do no harm. */
static bool bound_queue(Workspace *w, Evaluation *evaluation) {
    const Network *network = evaluation->network;
    const Queue *queue = evaluation->queue;
    Nanos last = min64(queue->bound.busy, queue->reach);
    Horizon horizon = {min64(max64(FIRST_HORIZON, last + last / 4), queue->reach), false};
    if (queue->bound.busy == UNLIMITED) {
        horizon = (Horizon){MAX_TIME, true};
    }
    for (;;) {
        QueueCurves curves = queue_curves(w, network, queue, horizon);
        Rat busy = rat(horizon.until);
        bool ends = find_busy_period(w, &curves, rat(horizon.until), &busy);
        evaluation->steps = w->steps;
        bool keeps_up = horizon.is_linear && rat_sign(curve_rate(w, &curves.service)) > 0 &&
                        !rat_less(curve_rate(w, &curves.service), curve_rate(w, &curves.arrivals));
        if (ends || keeps_up) {
            measure(w, network, queue, &curves, busy, &evaluation->bound);
            evaluation->bound.busy = horizon.is_linear ? UNLIMITED : whole(w, busy);
            return evaluation->bound.delay <= MAX_TIME;
        }
        if (horizon.is_linear) {
            return false;
        }
        horizon = horizon.until < queue->reach
                      ? (Horizon){min64(3 * horizon.until, queue->reach), false}
                      : (Horizon){MAX_TIME, true};
    }
}

/* "Overload" is said only of rates that are surely sent: each visit's is rounded up by under 1. */
static QueueFailure why_unserved(Workspace *w, const Network *network, const Queue *queue) {
    Rat open = pattern_share(w, &queue->gate);
    Rat own = rat(queue->rate - queue->visits.count);
    Rat load = own;
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        load = above->is_shaped ? load : rat_add(w, load, rat(above->rate - above->visits.count));
    }
    if (rat_less(rat_mul(w, open, rat(queue_line_rate(network, queue))), load)) {
        return FAILURE_OVERLOAD;
    }
    if (queue->is_shaped && rat_less(rat_mul(w, open, rat(queue->idle_slope)), own)) {
        return FAILURE_SLOPE_TOO_LOW;
    }
    return FAILURE_LITTLE_SERVICE;
}

/* A shaper protects the classes below it, whatever arrives. */
static uint32_t failure_above(const Network *network, const Queue *queue) {
    for (const Queue *above = queue - queue->rank; above < queue; above++) {
        bool is_held = above->is_shaped && above->bound.credit_max != UNLIMITED;
        if (above->bound.failure && !is_held) {
            return above->bound.origin;
        }
        uint32_t before = above->is_shaped ? NONE : failure_before(network, above);
        if (before != NONE) {
            return before;
        }
    }
    return NONE;
}

static void inherit(QueueBound *bound, uint32_t origin) {
    bound->failure = FAILURE_INHERITED;
    bound->origin = origin;
}

static void evaluate(Workspace *w, void *context) {
    Evaluation *evaluation = context;
    const Network *network = evaluation->network;
    const Queue *queue = evaluation->queue;
    QueueBound *bound = &evaluation->bound;
    if (queue->defect) { /* a shaper without a bound is not to hide an overload */
        QueueFailure why = why_unserved(w, network, queue);
        bound->failure = failure_starves(why) ? why : queue->defect;
        return;
    }
    uint32_t origin = failure_above(network, queue);
    if (origin != NONE) {
        inherit(bound, origin);
        return;
    }
    if (queue->is_shaped) {
        Rat slope = credit_slope(w, network, queue);
        if (!rat_sign(slope) || rat_less(credit_room(w, network, queue), slope)) {
            QueueFailure why =
                rat_sign(slope) ? why_unserved(w, network, queue) : FAILURE_SLOPE_TOO_LOW;
            bound->failure = failure_starves(why) ? why : FAILURE_SLOPES_TOO_HIGH;
            return;
        }
        Nanos peak =
            whole(w, credit_peak(w, network, queue, unshaped_burst_above(w, network, queue)));
        workspace_require(w, peak <= MAX_TIME);
        bound->credit_max = peak;
    }
    origin = failure_before(network, queue);
    QueueFailure why = why_unserved(w, network, queue);
    if (origin != NONE) {
        inherit(bound, origin);
    } else if (failure_starves(why)) {
        bound->failure = why;
    } else {
        bound->failure = bound_queue(w, evaluation) ? FAILURE_NONE : why;
    }
    if (!bound->failure) {
        bound->service = straight_service(w, network, queue);
        evaluation->steps = w->steps;
    }
}

QueueBound queue_evaluate(Network *network, uint32_t id) {
    const Queue *queue = &network->queues[id];
    Evaluation evaluation = {network, queue, {.failure = queue->defect}, 0};
    QueueBound *bound = &evaluation.bound;
    bound->origin = id;
    bound->credit_max = queue->is_shaped ? UNLIMITED : 0;
    bool is_evaluated = !queue->defect || queue->defect == FAILURE_UNSHAPED_FEED;
    if (is_evaluated && !workspace_run(evaluate, &evaluation)) {
        bound->failure = FAILURE_LITTLE_SERVICE;
    }
    network->work += evaluation.steps + queue->visits.count + EVALUATION_STEPS;
    if (bound->failure) {
        bound->delay = bound->backlog = bound->busy = UNLIMITED;
        bound->service = (RateLatency){0};
    }
    return *bound;
}

typedef struct {
    const Network *network;
    const Queue *queue;
    uint32_t flow;
} Weighing;

static void weigh(Workspace *w, void *context) {
    Weighing *weighing = context;
    const Network *network = weighing->network;
    const Queue *queue = weighing->queue;
    bool is_higher = queue->bound.cost == COST_HIGHER;
    const Queue *end = is_higher ? queue : queue + 1;
    Rat most = rat(0);
    for (const Queue *other = is_higher ? queue - queue->rank : queue; other < end; other++) {
        for (uint32_t i = 0; !other->bound.failure && i < other->visits.count; i++) {
            const QueueVisit *visit = &network->visits[other->visits.ids[i]];
            Rat amount = visit_arrivals(w, network, visit, queue->bound.served);
            weighing->flow = rat_less(most, amount) ? visit->flow : weighing->flow;
            most = rat_max(most, amount);
        }
    }
}

uint32_t queue_heaviest_flow(const Network *network, const Queue *queue) {
    Weighing weighing = {network, queue, NONE};
    Cost cost = queue->bound.cost;
    if (!queue->bound.failure && cost != COST_GATE && cost != COST_LOWER) {
        workspace_run(weigh, &weighing);
    }
    return weighing.flow;
}
