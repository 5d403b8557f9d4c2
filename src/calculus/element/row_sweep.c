#include "calculus/element/row_sweep.h"

#include "calculus/curves/algebra.h"

enum { MOST_WORK = 40000000 }; /* pivots times the bends around each */

/* Through the servers from `first` to before `end`, in the order of the view. */
static Curve through_servers(Workspace *w, const ServerRow *row, size_t first, size_t end,
                             ClockView view, Curve curve) {
    for (size_t i = first; i < end; i++) {
        curve = passage_through(w, &row->servers[view.is_backward ? first + end - 1 - i : i], view,
                                curve);
    }
    return curve;
}

Curve row_service_from(Workspace *w, const ServerRow *row, Rat start, Rat length) {
    return through_servers(w, row, 0, row->count, (ClockView){start, length, false}, (Curve){0});
}

/* What comes before a pivot. Curves are on the clock, counted from `origin`. */
typedef struct {
    Rat origin;
    Rat reach;    /* from there to the pivot */
    Curve gain;   /* s -> how much worse it is as a start than the origin; up to the pivot */
    Curve demand; /* t -> the most of α(s, t) that the servers before the pivot leave over */
} PivotDemand;

/* For a pivot behind that many servers. */
static PivotDemand demand_at(Workspace *w, const ServerRow *row, size_t servers, Rat pivot) {
    Rat reach = servers ? rat_min(row->longest, pivot) : rat(0);
    Rat until = rat_add(w, reach, row->longest);
    PivotDemand found = {.origin = rat_sub(w, pivot, reach), .reach = reach};
    Curve arrived = traffic_from(w, &row->traffic, found.origin, until);
    if (rat_sign(reach) == 0) {
        found.demand = arrived;
        return found;
    }
    Curve back = through_servers(w, row, 0, servers, (ClockView){pivot, reach, true}, (Curve){0});
    Rat served = curve_at(w, &back, reach);
    Curve missed = {0};
    curve_append_mirrored(w, &missed, &back, rat(0), reach, reach,
                          rat_add(w, served, row->traffic.depth));
    found.gain = curve_difference(w, &missed, &arrived, reach);
    Curve most = curve_running_max(w, &found.gain, reach);
    curve_push(w, &most, (Piece){reach, curve_at(w, &most, reach), rat(0)});
    curve_tilt(w, &most, rat_sub(w, rat(0), served), rat(0));
    Curve left = curve_sum(w, &arrived, &most, until);
    found.demand = curve_running_max(w, &left, until);
    Curve *spent[] = {&arrived, &back, &missed, &most, &left};
    for (size_t i = 0; i < COUNT_OF(spent); i++) {
        curve_release(w, spent[i]);
    }
    return found;
}

/* Behind the last server, the pivot is the time at which the data is out. */
static Deviations bounds_at_exit(Workspace *w, const PivotDemand *before) {
    Deviations bounds = {deviation_zero(), deviation_zero()};
    Rat first = rat(0);
    if (curve_reaches(w, &before->demand, rat(0), true, &first) && rat_less(first, before->reach)) {
        bounds.delay = (Deviation){true, rat_sub(w, before->reach, first), first, rat(0)};
    }
    bounds.backlog.value = curve_at(w, &before->demand, before->reach);
    return bounds;
}

static Deviations bounds_at(Workspace *w, const ServerRow *row, size_t servers, Rat pivot) {
    PivotDemand before = demand_at(w, row, servers, pivot);
    Deviations bounds;
    if (servers == row->count) {
        bounds = bounds_at_exit(w, &before);
    } else {
        Rat until = rat_add(w, before.reach, row->longest);
        Curve after = through_servers(w, row, servers, row->count,
                                      (ClockView){pivot, row->longest, false}, (Curve){0});
        Curve service = curve_line(w, rat(0), rat(0));
        curve_append(w, &service, &after, before.reach, until, rat_sub(w, rat(0), before.reach),
                     rat(0));
        bounds = deviations_between(w, &before.demand, &service, until);
        curve_release(w, &after);
        curve_release(w, &service);
    }
    curve_release(w, &before.gain);
    curve_release(w, &before.demand);
    return deviations_starting_at(w, bounds, before.origin);
}

/* The pivot may also be t itself, at a burst: then all that may have come by then goes through. */
static Deviation delay_of_burst(Workspace *w, const ServerRow *row, Rat time) {
    Rat reach = rat_min(row->longest, time);
    ClockView view = {rat_sub(w, time, reach), rat_add(w, reach, row->longest), false};
    Curve arrived = traffic_from(w, &row->traffic, view.anchor, rat_add(w, reach, rat(1)));
    Rat level = curve_at(w, &arrived, reach);
    Curve input = {0};
    curve_append(w, &input, &arrived, rat(0), reach, rat(0),
                 rat_sub(w, rat(0), row->traffic.depth));
    curve_push(w, &input, (Piece){reach, level, rat(0)});
    Curve output = through_servers(w, row, 0, row->count, view, input);
    Rat out = rat(0);
    workspace_require(w, curve_reaches(w, &output, level, false, &out));
    curve_release(w, &arrived);
    curve_release(w, &output);
    return (Deviation){true, rat_sub(w, out, reach), time, rat(0)};
}

static int by_time(const void *a, const void *b) {
    return rat_compare(*(const Rat *)a, *(const Rat *)b);
}

static void sort_distinct(Instants *instants) {
    size_t kept = 0;
    qsort(instants->items, instants->count, sizeof(Rat), by_time);
    for (size_t i = 0; i < instants->count; i++) {
        if (kept == 0 || !rat_equal(instants->items[kept - 1], instants->items[i])) {
            instants->items[kept++] = instants->items[i];
        }
    }
    instants->count = kept;
}

/* The times of the pivots. Once the servers have settled, all repeats with `period`. */
typedef struct {
    Rat from;
    Rat to;
    Nanos settling;
    Nanos period;
} PivotRange;

static PivotRange range_of(Workspace *w, const ServerRow *row) {
    PivotRange range = {.from = rat(0), .period = row->traffic.period};
    for (const RowServer *stage = row->servers; stage < row->servers + row->count; stage++) {
        range.period = capped_lcm(range.period, stage->server.cycle);
        if (stage->server.kind == SERVER_BLOCKED) {
            range.settling = max64(range.settling, stage->server.settling);
        }
    }
    workspace_require(w, range.period < FAR_FUTURE);
    range.to = rat_add(w, rat_add(w, rat(range.settling), row->longest), rat(range.period));
    range.from = range.settling ? rat(0) : row->longest;
    return range;
}

static void add_bursts(Workspace *w, const Traffic *traffic, PivotRange range, Instants *instants) {
    Curve bursts = {0};
    curve_append(w, &bursts, &traffic->bursts, range.from, range.to, rat(0), rat(0));
    for (size_t i = 0; i < bursts.count; i++) {
        instants_add(w, instants, bursts.pieces[i].x);
    }
    curve_release(w, &bursts);
}

/* Behind that many servers: the bends of those on either side, and at both ends the bursts. The
 * list holds the range's start too, which is the pivot if nothing depends on the clock. */
static Instants pivots_behind(Workspace *w, const ServerRow *row, size_t servers,
                              PivotRange range) {
    Instants pivots = {0};
    instants_add(w, &pivots, range.from);
    for (size_t i = servers ? servers - 1 : 0; i <= servers && i < row->count; i++) {
        passage_add_bends(w, &row->servers[i].server, range.from, range.to, &pivots);
    }
    if (servers == 0 || servers == row->count) {
        add_bursts(w, &row->traffic, range, &pivots);
    }
    sort_distinct(&pivots);
    return pivots;
}

/* Gives up at once on a sweep that would pass the limits. */
static void require_affordable(Workspace *w, const ServerRow *row, PivotRange range) {
    int64_t pivots = curve_count_between(w, &row->traffic.bursts, range.from, range.to);
    int64_t around = curve_count_between(w, &row->traffic.bursts, rat(0), row->longest);
    for (const RowServer *stage = row->servers; stage < row->servers + row->count; stage++) {
        const Curve *offered = &stage->server.by_end;
        pivots = capped_add(pivots, curve_count_between(w, offered, range.from, range.to));
        around = capped_add(around, curve_count_between(w, offered, rat(0), row->longest));
    }
    workspace_require(w, capped_mul(capped_mul(pivots, around), (int64_t)row->count) <= MOST_WORK);
}

/* Looks back from when the data is out for the start that leads there, and moves the whole case to
 * the first period in which it occurs. */
static Deviation with_start(Workspace *w, const ServerRow *row, PivotRange range, Deviation delay) {
    PivotDemand before = demand_at(w, row, row->count, rat_add(w, delay.time, delay.value));
    Rat latest = rat_sub(w, delay.time, before.origin);
    bool has_choice = before.gain.count > 0 && rat_sign(latest) > 0;
    Rat start = has_choice ? curve_peak(w, &before.gain, latest, true).x : latest;
    start = rat_add(w, before.origin, start);
    Rat settled = rat_sub(w, start, rat(range.settling));
    delay.start = rat_sign(settled) > 0
                      ? rat_add(w, rat(range.settling), rat_mod(w, settled, rat(range.period)))
                      : start;
    delay.time = rat_add(w, delay.start, rat_sub(w, delay.time, start));
    return delay;
}

Deviations row_sweep(Workspace *w, const ServerRow *row) {
    PivotRange range = range_of(w, row);
    require_affordable(w, row, range);
    Deviations worst = {deviation_zero(), deviation_zero()};
    for (size_t servers = 0; servers <= row->count; servers++) {
        Instants pivots = pivots_behind(w, row, servers, range);
        for (size_t i = 0; i < pivots.count; i++) {
            worst = deviations_max(worst, bounds_at(w, row, servers, pivots.items[i]));
        }
        workspace_release(w, pivots.items);
    }
    Instants bursts = {0};
    add_bursts(w, &row->traffic, range, &bursts);
    for (size_t i = 0; i < bursts.count; i++) {
        worst.delay = deviation_max(worst.delay, delay_of_burst(w, row, bursts.items[i]));
    }
    worst.delay = with_start(w, row, range, worst.delay);
    return worst;
}
