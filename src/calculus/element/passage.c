#include "calculus/element/passage.h"

#include "calculus/curves/algebra.h"

#include <assert.h>

/* The server passes on all that it puts out, less what it has let go unused. */
static Curve through_blocked(Workspace *w, const RowServer *stage, ClockView view, Curve input) {
    Curve offered = view.is_backward ? server_up_to(w, &stage->server, view.anchor, view.length)
                                     : server_from(w, &stage->server, view.anchor, view.length);
    curve_scale(w, &offered, stage->scale);
    if (input.count == 0) {
        return offered;
    }
    Curve surplus = curve_difference(w, &offered, &input, view.length);
    Curve unused = curve_running_max(w, &surplus, view.length);
    Curve output = curve_difference(w, &offered, &unused, view.length);
    Curve *spent[] = {&offered, &surplus, &unused};
    for (size_t i = 0; i < COUNT_OF(spent); i++) {
        curve_release(w, spent[i]);
    }
    return output;
}

/* Continues `output` through an open interval, where the server's curve starts anew with each
 * backlog, and through the shut time after it. */
static void serve_interval(Workspace *w, const RowServer *stage, const Curve *input, Rat start,
                           Rat end, Curve *output) {
    Rat length = rat_sub(w, end, start);
    Rat level = curve_at(w, output, start);
    Curve served = curve_unroll(w, &stage->server.alone, length);
    curve_scale(w, &served, stage->scale);
    if (input->count > 0) {
        Curve waiting = {0};
        Curve alone = served;
        curve_append(w, &waiting, input, rat(0), length, start, rat_sub(w, rat(0), level));
        served = curve_convolution(w, &waiting, &alone, length);
        curve_release(w, &waiting);
        curve_release(w, &alone);
    }
    curve_append(w, output, &served, start, end, rat_sub(w, rat(0), start), level);
    curve_push(w, output, (Piece){end, rat_add(w, level, curve_at(w, &served, length)), rat(0)});
    curve_release(w, &served);
}

/* Of the first open interval of the cycle that holds `time`. */
static int64_t first_index_of_cycle(Workspace *w, const Server *server, Rat time) {
    Rat cycles =
        rat_floor(w, rat_div(w, rat_sub(w, time, rat(server->origin)), rat(server->cycle)));
    workspace_require(w, rat_less(time, rat(FAR_FUTURE)));
    return cycles.num * (int64_t)server->open_count;
}

static Interval interval_on_clock(const Server *server, int64_t index) {
    Interval open = server_interval(server, index);
    return (Interval){open.start + server->origin, open.end + server->origin};
}

/* Each open part gives the start of the server's curve, so time may run either way. */
static Curve through_restarted(Workspace *w, const RowServer *stage, ClockView view, Curve input) {
    const Server *server = &stage->server;
    Curve output = curve_line(w, rat(0), rat(0));
    int64_t index = first_index_of_cycle(w, server, view.anchor);
    index += view.is_backward ? (int64_t)server->open_count - 1 : 0;
    for (;; index += view.is_backward ? -1 : 1) {
        Interval open = interval_on_clock(server, index);
        Rat start = view.is_backward ? rat_sub(w, view.anchor, rat(open.end))
                                     : rat_sub(w, rat(open.start), view.anchor);
        if (!rat_less(start, view.length)) {
            return output;
        }
        Rat end = rat_min(rat_add(w, start, rat(open.end - open.start)), view.length);
        workspace_charge(w, 1);
        if (rat_sign(end) > 0) {
            serve_interval(w, stage, &input, rat_max(start, rat(0)), end, &output);
        }
    }
}

Curve passage_through(Workspace *w, const RowServer *stage, ClockView view, Curve input) {
    assert(rat_sign(view.length) > 0 && !(view.is_backward && rat_less(view.anchor, view.length)));
    Curve output;
    if (stage->server.kind == SERVER_UNHINDERED) {
        output = curve_line(w, rat(0), rat(0));
        serve_interval(w, stage, &input, rat(0), view.length, &output);
    } else {
        output = stage->server.kind == SERVER_BLOCKED ? through_blocked(w, stage, view, input)
                                                      : through_restarted(w, stage, view, input);
    }
    curve_release(w, &input);
    return output;
}

void instants_add(Workspace *w, Instants *instants, Rat time) {
    if (instants->count == instants->capacity) {
        workspace_require(w, instants->count <= MAX_CURVE_PIECES);
        instants->capacity = 2 * instants->capacity + 16;
        instants->items = workspace_resize(w, instants->items, instants->capacity, sizeof(Rat));
    }
    instants->items[instants->count++] = time;
}

static void add_within(Workspace *w, Instants *instants, Rat time, Rat from, Rat to) {
    workspace_charge(w, 1);
    if (!rat_less(time, from) && rat_less(time, to)) {
        instants_add(w, instants, time);
    }
}

void passage_add_bends(Workspace *w, const Server *server, Rat from, Rat to, Instants *instants) {
    if (server->kind == SERVER_BLOCKED) {
        Curve offered = {0};
        curve_append(w, &offered, &server->by_end, from, to, rat(0), rat(0));
        for (size_t i = 0; i < offered.count; i++) {
            instants_add(w, instants, offered.pieces[i].x);
        }
        curve_release(w, &offered);
    } else if (server->kind == SERVER_RESTARTED) {
        for (int64_t index = first_index_of_cycle(w, server, from);; index++) {
            Interval open = interval_on_clock(server, index);
            if (!rat_less(rat(open.start), to)) {
                return;
            }
            for (size_t i = 0; i < server->alone.count; i++) {
                Rat bend = rat_min(server->alone.pieces[i].x, rat(open.end - open.start));
                add_within(w, instants, rat_add(w, rat(open.start), bend), from, to);
                add_within(w, instants, rat_sub(w, rat(open.end), bend), from, to);
            }
        }
    }
}
