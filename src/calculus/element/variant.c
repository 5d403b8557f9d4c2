/* With A(t) the arrivals on [0, t], α(s, t) - β(s, u) splits into a part in s and parts in t and u:
 *
 *     depth + A(t) + [by_start(s) - A(before s)] - by_end(u).
 *
 * The bracket is the service that an empty queue has let go by s. Its running maximum picks the
 * worst s for every t at once, so one sweep yields the `demand`: the level that by_end must reach
 * before all that arrived by t has left. The bounds are the deviations of the demand from by_end.
 */
#include "calculus/element/variant.h"

#include "calculus/curves/algebra.h"
#include "calculus/element/lattice.h"

enum { SHORT_SWEEP = 10000 }; /* pieces: it finds the earliest worst start, so it is preferred */

typedef struct {
    const Server *server;
    const Traffic *traffic;
    Rat until;
    Curve arrived; /* depth + A */
    Curve unused;  /* the bracket */
    Curve most_unused;
    Curve demand;
} DemandSweep;

static DemandSweep sweep_up_to(Workspace *w, const Server *server, const Traffic *traffic,
                               Rat until) {
    DemandSweep sweep = {.server = server, .traffic = traffic, .until = until};
    Curve offered = curve_unroll(w, &server->by_start, until);
    sweep.arrived = traffic_from(w, traffic, rat(0), until);
    sweep.unused = curve_difference(w, &offered, &sweep.arrived, until);
    curve_release(w, &offered);
    curve_tilt(w, &sweep.unused, traffic->depth, rat(0));
    sweep.most_unused = curve_running_max(w, &sweep.unused, until);
    sweep.demand = curve_sum(w, &sweep.arrived, &sweep.most_unused, until);
    return sweep;
}

static Rat worst_start_by(Workspace *w, const DemandSweep *sweep, Rat time) {
    return curve_peak(w, &sweep->unused, time, true).x;
}

static Deviations blocked_bounds(Workspace *w, const DemandSweep *sweep) {
    Deviations bounds = deviations_between(w, &sweep->demand, &sweep->server->by_end, sweep->until);
    bounds.delay.start = worst_start_by(w, sweep, bounds.delay.time);
    bounds.backlog.start = worst_start_by(w, sweep, bounds.backlog.time);
    return bounds;
}

/* In a restarted server the split fails while s and u share an open interval. So during one, the
 * demand counts only starts up to its opening. With `spilling`, later starts count again from when
 * their data no longer fits before the closing. */
static Curve restarted_demand(Workspace *w, const DemandSweep *sweep, bool spilling) {
    const Server *server = sweep->server;
    Curve demand = {0};
    for (int64_t i = 0, count = server_intervals_before(w, server, sweep->until); i < count; i++) {
        Interval open = server_interval(server, i);
        Rat opening = rat(open.start);
        Rat resumes = rat(open.end);
        Rat spills = resumes;
        if (spilling && curve_reaches(w, &sweep->demand, curve_at(w, &server->by_end, resumes),
                                      true, &spills)) {
            resumes = rat_max(opening, rat_min(resumes, spills));
        }
        Rat frozen = curve_at(w, &sweep->most_unused, opening);
        Rat next = rat(server_interval(server, i + 1).start);
        curve_append(w, &demand, &sweep->arrived, opening, resumes, rat(0), frozen);
        curve_append(w, &demand, &sweep->demand, resumes, next, rat(0), rat(0));
    }
    return demand;
}

static Rat restarted_start(Workspace *w, const DemandSweep *sweep, const Curve *demand, Rat time) {
    if (!rat_equal(curve_at(w, demand, time), curve_at(w, &sweep->demand, time))) {
        int64_t i = server_intervals_before(w, sweep->server, time);
        while (rat_less(time, rat(server_interval(sweep->server, i).start))) {
            i--;
        }
        time = rat(server_interval(sweep->server, i).start);
    }
    return worst_start_by(w, sweep, time);
}

/* A deviation on a curve that looks back from `end`, as an interval on the clock. */
static Deviation ending_at(Workspace *w, Deviation deviation, Rat end) {
    return (Deviation){deviation.bounded, deviation.value, end, rat_sub(w, end, deviation.time)};
}

/* Backlogs that begin and end within one open interval. Moved earlier, such a backlog gets no
 * better until it starts at the opening, which the sweep covers, or its data ends with a burst. */
static void add_inner_backlogs(Workspace *w, const DemandSweep *sweep, Nanos period,
                               Deviations *bounds) {
    const Server *server = sweep->server;
    Curve bursts = curve_unroll(w, &sweep->traffic->bursts, rat(period));
    int64_t index = 0;
    for (size_t i = 1; i < bursts.count; i++) {
        Rat time = bursts.pieces[i].x;
        while (!rat_less(time, rat(server_interval(server, index).end))) {
            index++;
        }
        Interval open = server_interval(server, index);
        Rat since = rat_sub(w, time, rat(open.start));
        if (rat_sign(since) > 0) {
            Curve arrivals = traffic_up_to(w, sweep->traffic, time, since);
            workspace_require(w, arrivals.count * bursts.count <= MAX_ENVELOPE_PIECES);
            Deviations inner = deviations_between(w, &arrivals, &server->alone, since);
            curve_release(w, &arrivals);
            bounds->backlog = deviation_max(bounds->backlog, ending_at(w, inner.backlog, time));
            /* A longer wait spills over, and the sweep has found one that is no shorter. */
            Rat left = rat_sub(w, rat(open.end), time);
            if (inner.delay.bounded && !rat_less(left, inner.delay.value)) {
                bounds->delay = deviation_max(bounds->delay, ending_at(w, inner.delay, time));
            }
        }
    }
}

static Deviations restarted_bounds(Workspace *w, const DemandSweep *sweep, Nanos period) {
    const Curve *service = &sweep->server->by_end;
    Deviations bounds;
    Curve demand = restarted_demand(w, sweep, true);
    bounds.delay = horizontal_deviation(w, &demand, service, sweep->until);
    bounds.delay.start = restarted_start(w, sweep, &demand, bounds.delay.time);
    curve_release(w, &demand);
    demand = restarted_demand(w, sweep, false);
    bounds.backlog = vertical_deviation(w, &demand, service, sweep->until);
    bounds.backlog.start = restarted_start(w, sweep, &demand, bounds.backlog.time);
    curve_release(w, &demand);
    add_inner_backlogs(w, sweep, period, &bounds);
    return bounds;
}

/* The service is the same at every start, so the worst one is at a burst, if there is any. */
static Deviations unhindered_bounds(Workspace *w, const Server *server, const Traffic *traffic,
                                    Rat longest) {
    Deviations bounds = {deviation_zero(), deviation_zero()};
    for (size_t i = 0; i < traffic->bursts.count; i++) {
        Rat start = traffic->bursts.pieces[i].x;
        Curve arrivals = traffic_from(w, traffic, start, longest);
        workspace_require(w, arrivals.count * traffic->bursts.count <= MAX_ENVELOPE_PIECES);
        Deviations here = deviations_between(w, &arrivals, &server->alone, longest);
        curve_release(w, &arrivals);
        bounds = deviations_max(bounds, deviations_starting_at(w, here, start));
    }
    return bounds;
}

/* A blocked server is not yet at its final rate for the first starts, so they are swept. */
static Deviations bounds_by_lattice(Workspace *w, const Server *server, const Traffic *traffic,
                                    Rat longest) {
    Deviations later = lattice_bounds(w, server, traffic, longest);
    if (server->kind != SERVER_BLOCKED || server->settling == 0) {
        return later;
    }
    DemandSweep sweep = sweep_up_to(w, server, traffic, rat_add(w, rat(server->settling), longest));
    return deviations_max(blocked_bounds(w, &sweep), later);
}

Deviations variant_bounds(Workspace *w, const Server *server, const Traffic *traffic,
                          const Curve *direct) {
    Rat longest = traffic_horizon(w, traffic, direct, rat(server->settling), server->cycle);
    if (server->kind == SERVER_UNHINDERED) {
        return unhindered_bounds(w, server, traffic, longest);
    }
    Nanos period = capped_lcm(server->cycle, traffic->period);
    Rat last_start = rat_add(w, rat(server->settling), rat(period));
    Rat until = rat_add(w, last_start, longest);
    int64_t pieces = capped_add(curve_count_between(w, &server->by_start, rat(0), until),
                                curve_count_between(w, &traffic->bursts, rat(0), until));
    if (pieces > SHORT_SWEEP && lattice_cost(w, server, traffic, longest) < pieces) {
        return bounds_by_lattice(w, server, traffic, longest);
    }
    workspace_require(w, period < UNLIMITED);
    if (server->kind == SERVER_BLOCKED) {
        DemandSweep sweep = sweep_up_to(w, server, traffic, until);
        return blocked_bounds(w, &sweep);
    }
    int64_t intervals = server_intervals_before(w, server, until); /* of whole cycles */
    DemandSweep sweep =
        sweep_up_to(w, server, traffic, rat(server_interval(server, intervals).start));
    return restarted_bounds(w, &sweep, period);
}
