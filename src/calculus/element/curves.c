#include "calculus/element/curves.h"

#include "calculus/element/frames.h"
#include "calculus/element/invariant.h"
#include "calculus/element/variant.h"

static Rat invariant_horizon(Workspace *w, const Traffic *traffic, const Curve *service) {
    return traffic_horizon(w, traffic, service, curve_settles_at(service),
                           max64(service->period, 1));
}

static Deviations invariant_bounds(Workspace *w, const Traffic *traffic, const Curve *service) {
    Rat until = invariant_horizon(w, traffic, service);
    Curve arrivals = traffic_envelope(w, traffic, until);
    return deviations_between(w, &arrivals, service, until);
}

/* Both curves gain the same in each cycle, so one cycle after both have settled shows it all. */
static Deviations pessimism(Workspace *w, const Curve *best, const Curve *service, Nanos cycle) {
    Rat settled = rat_max(curve_settles_at(best), curve_settles_at(service));
    return deviations_between(w, best, service, rat_add(w, settled, rat(cycle)));
}

/* The server, the traffic, the direct curve and the time-variant bounds. */
static Curves tightest_bounds(Workspace *w, const ResolvedElement *subject) {
    Curves curves = {.server = server_build(w, subject->element, &subject->schedule)};
    const Traffic *traffic = &curves.traffic;
    curves.traffic = traffic_build(w, subject, &curves.server);
    Curve *direct = &curves.service[CURVE_DIRECT];
    *direct = direct_curve(w, &curves.server);
    curves.overloaded = subject->is_flooded || rat_less(curve_rate(w, direct), traffic->mean_rate);
    curves.has_worst_start = traffic_is_tied(traffic) && !subject->is_loose;
    Deviations *bounds = &curves.bounds[CURVE_TIME_VARIANT];
    if (curves.overloaded) {
        *bounds = (Deviations){deviation_unbounded(), deviation_unbounded()};
    } else if (curves.has_worst_start) {
        *bounds = variant_bounds(w, &curves.server, traffic, direct);
    } else {
        *bounds = invariant_bounds(w, traffic, direct);
    }
    return curves;
}

/* A frame that has started leaves at the line's rate, so only the data ahead of it waits. */
static Deviation refined_delay(Workspace *w, const Curves *curves, int64_t smallest_bits) {
    const Curve *direct = &curves->service[CURVE_DIRECT];
    Rat own = rat_mul(w, rat(smallest_bits), rat(curves->server.unit));
    Rat until = invariant_horizon(w, &curves->traffic, direct);
    Curve ahead = traffic_envelope(w, &curves->traffic, until);
    curve_tilt(w, &ahead, rat_sub(w, rat(0), own), rat(0));
    Deviation wait = wait_until_passed(w, &ahead, direct, until);
    wait.value = rat_add(w, wait.value, rat_div(w, own, curve_rate(w, &curves->server.alone)));
    return wait;
}

Deviations curves_whole_frames(Workspace *w, const ResolvedElement *subject) {
    ResolvedElement framed = *subject;
    Rat advance = rat(frames_gate(w, subject, &framed.schedule));
    Curves curves = tightest_bounds(w, &framed);
    Deviations bounds = curves.bounds[CURVE_TIME_VARIANT];
    if (!bounds.delay.bounded) {
        return (Deviations){deviation_unbounded(), deviation_unbounded()};
    }
    Deviation refined = refined_delay(w, &curves, subject->smallest_bits);
    Rat delay = refined.bounded ? rat_min(refined.value, bounds.delay.value) : bounds.delay.value;
    Rat late = rat_mul(w, advance, curve_rate(w, &curves.server.alone));
    Rat bits = rat_div(w, rat_add(w, bounds.backlog.value, late), rat(curves.server.unit));
    bounds.delay.value = rat_add(w, delay, advance);
    bounds.backlog.value = rat_add(w, bits, rat(subject->largest_bits));
    return bounds;
}

Curves curves_compute(Workspace *w, const ResolvedElement *subject) {
    Curves curves = tightest_bounds(w, subject);
    const Server *server = &curves.server;
    const Traffic *traffic = &curves.traffic;
    curves.kind_count = subject->element->mode == MODE_BLOCKING ? CURVE_KINDS : CURVE_LEFTOVER;
    Deviations none = {deviation_unbounded(), deviation_unbounded()};
    curves.pessimism[CURVE_TIME_VARIANT] = (Deviations){deviation_zero(), deviation_zero()};

    Curve *best = &curves.service[CURVE_TIME_VARIANT];
    *best = best_case_curve(w, server);
    if (curves.kind_count > CURVE_LEFTOVER) {
        curves.service[CURVE_LEFTOVER] = leftover_curve(w, server);
    }
    for (size_t kind = CURVE_DIRECT; kind < curves.kind_count; kind++) {
        const Curve *service = &curves.service[kind];
        curves.bounds[kind] = curves.overloaded ? none : invariant_bounds(w, traffic, service);
        curves.pessimism[kind] = pessimism(w, best, service, server->cycle);
    }
    return curves;
}
