/* traffic.c: bursts that have no short period among themselves are split into groups that do. The
 * direct bounds then stand in for the time-variant ones; they are safe, but not tight. */
#include "calculus/element/traffic.h"

#include "calculus/curves/algebra.h"

enum { MOST_BURSTS_IN_GROUP = 512 }; /* in its period */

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

typedef struct {
    Nanos period;
    int64_t bursts;
} BurstGroup;

static BurstGroup group_with(BurstGroup group, Nanos cycle) {
    Nanos period = capped_lcm(group.period, cycle);
    int64_t bursts = capped_add(capped_mul(group.bursts, period / group.period), period / cycle);
    return (BurstGroup){period, period == UNLIMITED ? UNLIMITED : bursts};
}

uint32_t *burst_groups(const ResolvedElement *subject) {
    const Element *element = subject->element;
    uint32_t *of_arrival = MEM_ARRAY(uint32_t, element->arrival_count);
    BurstGroup *groups = MEM_ARRAY(BurstGroup, element->arrival_count);
    for (size_t i = 0; i < element->arrival_count; i++) {
        Nanos cycle = element->arrivals[i].cycle;
        of_arrival[i] = NONE;
        if (subject->is_loose && has_bursts(&element->arrivals[i])) {
            uint32_t id = 0;
            while (groups[id].period &&
                   group_with(groups[id], cycle).bursts > MOST_BURSTS_IN_GROUP) {
                id++;
            }
            groups[id] = groups[id].period ? group_with(groups[id], cycle) : (BurstGroup){cycle, 1};
            of_arrival[i] = id;
        }
    }
    free(groups);
    return of_arrival;
}

static void add_loose_bursts(Workspace *w, const ResolvedElement *subject, const Server *server,
                             Traffic *traffic) {
    size_t count = subject->element->arrival_count;
    uint32_t *groups = WORKSPACE_ARRAY(w, uint32_t, count);
    uint32_t *found = burst_groups(subject);
    memcpy(groups, found, count * sizeof *groups);
    free(found);
    Arrival *members = WORKSPACE_ARRAY(w, Arrival, count);
    traffic->loose = WORKSPACE_ARRAY(w, Curve, count);
    for (;;) {
        Element group = {.arrivals = members};
        for (size_t i = 0; i < count; i++) {
            if (groups[i] == traffic->loose_count) {
                members[group.arrival_count++] = subject->element->arrivals[i];
            }
        }
        workspace_charge(w, count);
        if (group.arrival_count == 0) {
            return;
        }
        Curve stairs = burst_stairs(w, &group, server, burst_period(&group));
        traffic->loose[traffic->loose_count++] = stairs;
        traffic->mean_rate = rat_add(w, traffic->mean_rate, curve_rate(w, &stairs));
    }
}

static Piece bucket_line(Workspace *w, const Arrival *arrival, const Server *server) {
    Rat unit = rat(server->unit);
    Rat rate = rat_div(w, rat_mul(w, rat(arrival->rate), unit), rat(NANOS_PER_SECOND));
    return (Piece){rat(0), rat_mul(w, rat(arrival->bits), unit), rate};
}

/* Returns the line along which the minimum goes on for ever. */
static Piece add_minimum(Workspace *w, const Arrival *buckets, size_t count, const Server *server,
                         Traffic *traffic) {
    Rat until = rat(FAR_FUTURE);
    Curve least = {0};
    for (size_t i = 0; i < count; i++) {
        Piece piece = bucket_line(w, &buckets[i], server);
        Curve line = curve_line(w, piece.y, piece.slope);
        least = i ? curve_min(w, &least, &line, until) : line;
    }
    traffic->minima = traffic->minima.count ? curve_sum(w, &traffic->minima, &least, until) : least;
    const Piece *last = &least.pieces[least.count - 1];
    return (Piece){rat(0), piece_at(w, last, rat(0)), last->slope};
}

Traffic traffic_build(Workspace *w, const ResolvedElement *subject, const Server *server) {
    const Element *element = subject->element;
    Traffic traffic = {.depth = rat(0), .rate = rat(0), .mean_rate = rat(0), .slack = rat(0)};
    for (size_t i = 0, length = 0; i < element->arrival_count; i += length) {
        const Arrival *arrival = &element->arrivals[i];
        length = arrival_term_length(arrival, element->arrival_count - i);
        Piece line = length > 1 ? add_minimum(w, arrival, length, server, &traffic)
                                : bucket_line(w, arrival, server);
        traffic.slack = rat_add(w, traffic.slack, line.y);
        traffic.mean_rate = rat_add(w, traffic.mean_rate, line.slope);
        if (arrival->kind == ARRIVAL_TOKEN_BUCKET && length == 1) {
            traffic.depth = rat_add(w, traffic.depth, line.y);
            traffic.rate = rat_add(w, traffic.rate, line.slope);
        }
    }
    const Element *tied = subject->is_loose ? &(Element){0} : element;
    traffic.common_period = burst_period(element);
    traffic.period = burst_period(tied);
    traffic.bursts = burst_stairs(w, tied, server, traffic.period);
    traffic.mean_rate = rat_add(w, traffic.mean_rate, curve_rate(w, &traffic.bursts));
    if (subject->is_loose) {
        add_loose_bursts(w, subject, server, &traffic);
    }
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

static Curve burst_envelope(Workspace *w, const Curve *bursts, Nanos length, Rat until) {
    Rat period = rat(length);
    Curve curve = stairs_steepest(w, bursts, rat(0), period, rat_min(until, period));
    if (bursts->period && !rat_less(until, period)) {
        curve_repeat(w, &curve, rat(0), bursts->period, bursts->rise);
    }
    return curve;
}

static void add_to(Workspace *w, Curve *sum, const Curve *part, Rat until) {
    Curve terms[] = {curve_unroll(w, sum, until), curve_unroll(w, part, until)};
    curve_release(w, sum);
    *sum = curve_sum(w, &terms[0], &terms[1], until);
    curve_release(w, &terms[0]);
    curve_release(w, &terms[1]);
}

Curve traffic_envelope(Workspace *w, const Traffic *traffic, Rat until) {
    Curve curve = burst_envelope(w, &traffic->bursts, traffic->period, until);
    curve_tilt(w, &curve, traffic->depth, traffic->rate);
    if (traffic->minima.count) {
        add_to(w, &curve, &traffic->minima, until);
    }
    for (size_t i = 0; i < traffic->loose_count; i++) {
        Curve part = burst_envelope(w, &traffic->loose[i], traffic->loose[i].period, until);
        add_to(w, &curve, &part, until);
    }
    return curve;
}

/* One common period later, the traffic has gained no more than the service. And if it is strictly
 * slower, it stays below the service once the lines that bound the two have crossed. A period
 * that is capped at UNLIMITED holds more bursts than a curve may, so it is never used up. */
Rat traffic_horizon(Workspace *w, const Traffic *traffic, const Curve *service, Rat settled,
                    Nanos cycle) {
    if (traffic->minima.count) {
        settled = rat_max(settled, curve_settles_at(&traffic->minima));
    }
    Rat horizon = rat_add(w, settled, rat(capped_lcm(traffic->common_period, cycle)));
    Rat spare_rate = rat_sub(w, curve_rate(w, service), traffic->mean_rate);
    if (rat_sign(spare_rate) <= 0) {
        return horizon;
    }
    Rat crossing = rat_div(w, rat_add(w, traffic->slack, curve_lag(w, service)), spare_rate);
    return rat_min(horizon, rat_add(w, rat_floor(w, crossing), rat(1)));
}
