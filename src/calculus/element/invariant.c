#include "calculus/element/invariant.h"

#include "calculus/curves/algebra.h"

/* For a fixed length t, β(s, s + t) is piecewise linear in s. So it is extreme where the interval's
 * start or end is at a bend, and an envelope over intervals anchored there covers every s. */
typedef struct {
    Rat time;
    bool is_end;
} Anchor;

typedef struct {
    const Server *server;
    Anchor *items;
    size_t count;
} Anchors;

static Curve anchored_service(Workspace *w, const void *context, size_t index, Rat until) {
    const Anchors *anchors = context;
    Anchor anchor = anchors->items[index];
    return (anchor.is_end ? server_up_to : server_from)(w, anchors->server, anchor.time, until);
}

/* Adds the times in (from, to] at which the slope grows (`turn` is 1) or shrinks (-1). */
static void add_bends(Workspace *w, Anchors *anchors, bool are_ends, int turn, Nanos from,
                      Nanos to) {
    const Curve *curve = are_ends ? &anchors->server->by_end : &anchors->server->by_start;
    Curve part = {0};
    curve_append(w, &part, curve, rat(from), rat(to + 1), rat(0), rat(0));
    anchors->items =
        workspace_resize(w, anchors->items, anchors->count + part.count, sizeof(Anchor));
    for (size_t i = 1; i < part.count; i++) {
        if (rat_compare(part.pieces[i].slope, part.pieces[i - 1].slope) == turn) {
            anchors->items[anchors->count++] = (Anchor){part.pieces[i].x, are_ends};
        }
    }
    curve_release(w, &part);
}

static Rat peak_rate(const Curve *curve) {
    Rat peak = rat(0);
    for (size_t i = 0; i < curve->count; i++) {
        peak = rat_max(peak, curve->pieces[i].slope);
    }
    return peak;
}

/* Whether the server is either idle or at its peak rate. Then an interval can slide, without loss,
 * until its start is at a bend, and its end needs no anchors. */
static bool is_on_or_off(const Curve *curve) {
    Rat peak = peak_rate(curve);
    for (size_t i = 0; i < curve->count; i++) {
        if (rat_sign(curve->pieces[i].slope) && !rat_equal(curve->pieces[i].slope, peak)) {
            return false;
        }
    }
    return true;
}

static Nanos start_of_longest_interval(const Server *server) {
    size_t i = 0;
    while (server->open[i].end - server->open[i].start != server->settling) {
        i++;
    }
    return server->open[i].start;
}

static Curve envelope_over_starts(Workspace *w, const Server *server, Side side) {
    if (server->kind == SERVER_UNHINDERED) {
        return server->alone;
    }
    bool restarts = server->kind == SERVER_RESTARTED;
    Nanos cycle = server->cycle;
    Nanos span = server->settling + cycle;
    Anchors anchors = {server, WORKSPACE_ARRAY(w, Anchor, 1), 1};
    /* A blocked server's starts have an edge at 0. A restarted server's intervals may lie wholly in
     * one opening, and are then all alike. */
    anchors.items[0] = (Anchor){rat(restarts ? start_of_longest_interval(server) : 0), false};
    add_bends(w, &anchors, false, side, 0, restarts ? cycle : span);
    if (!is_on_or_off(&server->alone)) {
        add_bends(w, &anchors, true, -side, restarts ? span : 0, span + (restarts ? cycle : span));
    }
    Family family = {anchored_service, &anchors, anchors.count};
    Curve curve = family_envelope(w, &family, side, rat(span));
    curve_repeat(w, &curve, rat(server->settling), cycle, server->per_cycle);
    return curve;
}

Curve direct_curve(Workspace *w, const Server *server) {
    return envelope_over_starts(w, server, LOWER);
}

Curve best_case_curve(Workspace *w, const Server *server) {
    return envelope_over_starts(w, server, UPPER);
}

/* The virtual flow's arrivals since time 0. */
static Curve virtual_flow(Workspace *w, const Server *server) {
    Rat settled = rat(server->settling);
    Rat until = rat(server->settling + server->cycle + 1);
    Curve flow = curve_line(w, rat(0), rat(0));
    Rat total = rat(0);
    for (int64_t i = -1, count = server_intervals_before(w, server, until); i < count; i++) {
        Rat closing = rat(max64(server_interval(server, i).end, 0));
        Rat opening = rat(server_interval(server, i + 1).start);
        total = rat_add(w, total, curve_at(w, &server->alone, opening));
        total = rat_sub(w, total, curve_at(w, &server->alone, closing));
        curve_push(w, &flow, (Piece){closing, total, rat(0)});
    }
    Rat rise = rat_sub(w, curve_at(w, &flow, rat(server->settling + server->cycle)),
                       curve_at(w, &flow, settled));
    curve_repeat(w, &flow, settled, server->cycle, rise);
    return flow;
}

/* The server's least output in any interval, less the virtual flow's arrival curve. */
static Curve surplus_curve(Workspace *w, const Server *server, const Curve *least_output) {
    Nanos span = server->settling + server->cycle;
    /* Closings before the server settles matter only if it is faster then. */
    bool slows_down = rat_less(curve_rate(w, &server->alone), peak_rate(&server->alone));
    Rat first = rat(slows_down ? 0 : server->settling + 1);
    Curve flow = virtual_flow(w, server);
    Curve taken = stairs_steepest(w, &flow, first, rat(span + 1), rat(span));
    Curve surplus = curve_difference(w, least_output, &taken, rat(span));
    curve_repeat(w, &surplus, rat(server->settling), server->cycle, server->per_cycle);
    return surplus;
}

/* The whole cycles after the server settles in which the surplus sets no record. */
static Rat cycles_to_catch_up(Workspace *w, const Server *server, const Curve *surplus) {
    Rat settled = rat(server->settling);
    Rat cycle = rat(server->cycle);
    Rat base = curve_at(w, surplus, settled);
    Curve lap = {0};
    curve_append(w, &lap, surplus, rat(0), cycle, settled, rat_sub(w, rat(0), base));
    Rat best = rat_add(w, base, curve_peak(w, &lap, cycle, false).y);
    Rat lag = rat_sub(w, curve_peak(w, surplus, settled, false).y, best);
    return rat_max(rat_ceil(w, rat_div(w, lag, server->per_cycle)), rat(0));
}

Curve leftover_curve(Workspace *w, const Server *server) {
    Server ungated = server_without_gate(w, server);
    Curve least_output = direct_curve(w, &ungated);
    if (!server->open_count) {
        return least_output;
    }
    if (!rat_sign(server->per_cycle)) {
        return curve_line(w, rat(0), rat(0));
    }
    Curve surplus = surplus_curve(w, server, &least_output);
    Rat settled = rat(server->settling);
    Rat cycle = rat(server->cycle);
    Rat resumes = rat_add(w, settled, rat_mul(w, cycles_to_catch_up(w, server, &surplus), cycle));
    Rat repeats = rat_add(w, resumes, cycle);
    Rat until = rat_add(w, repeats, cycle);

    Curve relevant = curve_unroll(w, &surplus, settled);
    curve_push(w, &relevant, (Piece){settled, rat(0), rat(0)});
    curve_append(w, &relevant, &surplus, resumes, until, rat(0), rat(0));
    Curve leftover = curve_running_max(w, &relevant, until);
    curve_repeat(w, &leftover, repeats, server->cycle, server->per_cycle);
    return leftover;
}
