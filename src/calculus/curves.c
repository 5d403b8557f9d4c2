#include "calculus/curves.h"

#include "calculus/invariant.h"
#include "calculus/variant.h"

static Deviations invariant_bounds(Workspace *w, const Traffic *traffic, const Curve *service) {
    Nanos cycle = max64(service->period, 1);
    Rat until = traffic_horizon(w, traffic, service, curve_settles_at(service), cycle);
    Curve arrivals = traffic_envelope(w, traffic, until);
    return deviations_between(w, &arrivals, service, until);
}

/* Both curves gain the same in each cycle, so one cycle after both have settled shows it all. */
static Deviations pessimism(Workspace *w, const Curve *best, const Curve *service, Nanos cycle) {
    Rat settled = rat_max(curve_settles_at(best), curve_settles_at(service));
    return deviations_between(w, best, service, rat_add(w, settled, rat(cycle)));
}

Curves curves_compute(Workspace *w, const Subject *subject) {
    const Element *element = subject->element;
    Curves curves = {.server = server_build(w, element, &subject->schedule)};
    const Server *server = &curves.server;
    const Traffic *traffic = &curves.traffic;
    curves.traffic = traffic_build(w, element, server);
    curves.kind_count = element->mode == MODE_BLOCKING ? CURVE_KINDS : CURVE_LEFTOVER;

    Curve *direct = &curves.service[CURVE_DIRECT];
    *direct = direct_curve(w, server);
    curves.overloaded = rat_less(curve_rate(w, direct), traffic->mean_rate);
    Deviations none = {deviation_unbounded(), deviation_unbounded()};
    curves.bounds[CURVE_TIME_VARIANT] =
        curves.overloaded ? none : variant_bounds(w, server, traffic, direct);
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
