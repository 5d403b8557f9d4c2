#include "calculus/traffic.h"

#include "calculus/algebra.h"

typedef struct {
    Nanos time;
    int64_t bits;
} Burst;

static bool has_bursts(const Arrival *arrival) {
    return arrival->kind == ARRIVAL_BURSTS && arrival->bits > 0;
}

Nanos burst_period(const Element *element) {
    Nanos period = 1;
    for (size_t i = 0; i < element->arrival_count; i++) {
        if (has_bursts(&element->arrivals[i])) {
            period = capped_lcm(period, element->arrivals[i].cycle);
        }
    }
    return period;
}

static int by_time(const void *a, const void *b) {
    return COMPARE(((const Burst *)a)->time, ((const Burst *)b)->time);
}

static Curve burst_stairs(Workspace *w, const Element *element, const Server *server,
                          Nanos period) {
    int64_t total = 0;
    for (size_t i = 0; i < element->arrival_count; i++) {
        const Arrival *arrival = &element->arrivals[i];
        total = capped_add(total, has_bursts(arrival) ? period / arrival->cycle : 0);
    }
    workspace_require(w, total <= MAX_CURVE_PIECES);
    Burst *bursts = WORKSPACE_ARRAY(w, Burst, (size_t)total);
    size_t count = 0;
    for (size_t i = 0; i < element->arrival_count; i++) {
        const Arrival *arrival = &element->arrivals[i];
        if (has_bursts(arrival)) {
            Nanos first = floor_mod(arrival->offset - server->origin, arrival->cycle);
            for (Nanos time = first; time < period; time += arrival->cycle) {
                bursts[count++] = (Burst){time, arrival->bits};
            }
        }
    }
    qsort(bursts, count, sizeof *bursts, by_time);

    Curve stairs = curve_line(w, rat(0), rat(0));
    Rat level = rat(0);
    for (size_t i = 0; i < count; i++) {
        level = rat_add(w, level, rat_mul(w, rat(bursts[i].bits), rat(server->unit)));
        curve_push(w, &stairs, (Piece){rat(bursts[i].time), level, rat(0)});
    }
    workspace_release(w, bursts);
    curve_repeat(w, &stairs, rat(0), period, level);
    return stairs;
}

Traffic traffic_build(Workspace *w, const Element *element, const Server *server) {
    Traffic traffic = {.depth = rat(0), .rate = rat(0), .slack = rat(0)};
    Rat unit = rat(server->unit);
    for (size_t i = 0; i < element->arrival_count; i++) {
        const Arrival *arrival = &element->arrivals[i];
        Rat size = rat_mul(w, rat(arrival->bits), unit);
        traffic.slack = rat_add(w, traffic.slack, size);
        if (arrival->kind == ARRIVAL_TOKEN_BUCKET) {
            Rat rate = rat_div(w, rat_mul(w, rat(arrival->rate), unit), rat(NANOS_PER_SECOND));
            traffic.depth = rat_add(w, traffic.depth, size);
            traffic.rate = rat_add(w, traffic.rate, rate);
        }
    }
    traffic.period = burst_period(element);
    traffic.bursts = burst_stairs(w, element, server, traffic.period);
    traffic.mean_rate = rat_add(w, traffic.rate, curve_rate(w, &traffic.bursts));
    return traffic;
}

Curve traffic_from(Workspace *w, const Traffic *traffic, Rat start, Rat until) {
    Rat earlier = rat_sub(w, rat_ceil(w, start), rat(1)); /* bursts come at whole nanoseconds */
    Rat missed = rat_sign(earlier) < 0 ? rat(0) : curve_at(w, &traffic->bursts, earlier);
    Curve curve = {0};
    curve_append(w, &curve, &traffic->bursts, rat(0), until, start, rat_sub(w, rat(0), missed));
    curve_tilt(w, &curve, traffic->depth, traffic->rate);
    return curve;
}

Curve traffic_up_to(Workspace *w, const Traffic *traffic, Rat end, Rat until) {
    Curve curve = {0};
    Rat top = curve_at(w, &traffic->bursts, end);
    curve_append_mirrored(w, &curve, &traffic->bursts, rat(0), until, end, top);
    curve_tilt(w, &curve, traffic->depth, traffic->rate);
    return curve;
}

Curve traffic_envelope(Workspace *w, const Traffic *traffic, Rat until) {
    const Curve *bursts = &traffic->bursts;
    Rat period = rat(traffic->period);
    Curve curve = stairs_steepest(w, bursts, rat(0), period, rat_min(until, period));
    if (bursts->period && !rat_less(until, period)) {
        curve_repeat(w, &curve, rat(0), bursts->period, bursts->rise);
    }
    curve_tilt(w, &curve, traffic->depth, traffic->rate);
    return curve;
}

/* One common period later, the traffic has gained no more than the service. And if it is strictly
 * slower, it stays below the service once the lines that bound the two have crossed. A period
 * that is capped at UNLIMITED holds more bursts than a curve may, so it is never used up. */
Rat traffic_horizon(Workspace *w, const Traffic *traffic, const Curve *service, Rat settled,
                    Nanos cycle) {
    Rat horizon = rat_add(w, settled, rat(capped_lcm(traffic->period, cycle)));
    Piece mean = {rat(0), rat(0), curve_rate(w, service)};
    Rat spare_rate = rat_sub(w, mean.slope, traffic->mean_rate);
    if (rat_sign(spare_rate) <= 0) {
        return horizon;
    }
    Rat lag = rat(0);
    for (size_t i = 0; i < service->count; i++) {
        const Piece *piece = &service->pieces[i];
        lag = rat_max(lag, rat_sub(w, piece_at(w, &mean, piece->x), piece->y));
    }
    Rat crossing = rat_div(w, rat_add(w, traffic->slack, lag), spare_rate);
    return rat_min(horizon, rat_add(w, rat_floor(w, crossing), rat(1)));
}
