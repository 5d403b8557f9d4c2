#include "calculus/curves/server.h"

#include "calculus/curves/algebra.h"

/* A larger unit would push everyday amounts past 64 bits. */
#define MAX_UNIT NANOS_PER_SECOND

static int64_t choose_unit(const Service *service) {
    int64_t unit = NANOS_PER_SECOND / gcd64(service->final_rate, NANOS_PER_SECOND);
    CurvePoint last = {0, 0};
    for (size_t i = 0; i < service->point_count; last = service->points[i++]) {
        Nanos run = service->points[i].time - last.time;
        int64_t finer = capped_lcm(unit, run / gcd64(service->points[i].bits - last.bits, run));
        unit = finer <= MAX_UNIT ? finer : unit;
    }
    return unit;
}

static Curve plain_curve(Workspace *w, const Service *service, int64_t unit) {
    Curve curve = {0};
    Piece piece = {rat(0), rat(0), rat(0)};
    for (size_t i = 0; i < service->point_count; i++) {
        Rat x = rat(service->points[i].time);
        Rat y = rat_mul(w, rat(service->points[i].bits), rat(unit));
        piece.slope = rat_div(w, rat_sub(w, y, piece.y), rat_sub(w, x, piece.x));
        curve_push(w, &curve, piece);
        piece = (Piece){x, y, rat(0)};
    }
    piece.slope =
        rat_div(w, rat_mul(w, rat(service->final_rate), rat(unit)), rat(NANOS_PER_SECOND));
    curve_push(w, &curve, piece);
    return curve;
}

/* A rival that overtakes only after decades is left out, which is safe. */
static Curve service_curve(Workspace *w, const Service *service, int64_t unit) {
    Curve curve = plain_curve(w, service, unit);
    for (const Service *rival = service->rival; rival; rival = rival->rival) {
        Curve other = plain_curve(w, rival, unit);
        curve = curve_max(w, &curve, &other, rat(FAR_FUTURE));
    }
    return curve;
}

bool schedule_wraps(const Schedule *schedule) {
    return schedule->open_count && schedule->open[0].start == 0 &&
           schedule->open[schedule->open_count - 1].end == schedule->cycle;
}

Interval server_interval(const Server *server, int64_t index) {
    int64_t count = (int64_t)server->open_count;
    Interval interval = server->open[floor_mod(index, count)];
    Nanos shift = floor_div(index, count) * server->cycle;
    return (Interval){interval.start + shift, interval.end + shift};
}

int64_t server_intervals_before(Workspace *w, const Server *server, Rat until) {
    int64_t cycles = rat_capped(rat_ceil(w, rat_div(w, until, rat(server->cycle))));
    int64_t count = capped_mul(cycles, (int64_t)server->open_count);
    workspace_require(w, count <= MAX_CURVE_PIECES);
    return count;
}

static bool repeats_after(const Server *server, size_t count, Nanos period) {
    for (size_t i = count; i < server->open_count; i++) {
        if (server->open[i].start != server->open[i - count].start + period ||
            server->open[i].end != server->open[i - count].end + period) {
            return false;
        }
    }
    return true;
}

static void shorten_cycle(Server *server) {
    for (size_t count = 1; count < server->open_count; count++) {
        int64_t parts = (int64_t)(server->open_count / count);
        if (server->open_count % count == 0 && server->cycle % parts == 0 &&
            repeats_after(server, count, server->cycle / parts)) {
            server->cycle /= parts;
            server->open_count = count;
        }
    }
}

static void set_gate(Workspace *w, Server *server, const Schedule *schedule) {
    size_t skipped = schedule_wraps(schedule);
    size_t count = schedule->open_count - skipped;
    Interval *open = WORKSPACE_ARRAY(w, Interval, count);
    server->origin = server->kind == SERVER_RESTARTED ? schedule->open[skipped].start : 0;
    for (size_t i = 0; i < count; i++) {
        Interval given = schedule->open[i + skipped];
        given.end += skipped && i + 1 == count ? schedule->open[0].end : 0;
        open[i] = (Interval){given.start - server->origin, given.end - server->origin};
    }
    server->cycle = schedule->cycle;
    server->open = open;
    server->open_count = count;
    shorten_cycle(server);
}

/* Each open interval passes on what the running server puts out during it. */
static void build_blocked(Workspace *w, Server *server) {
    const Curve *alone = &server->alone;
    Rat settled = rat_ceil(w, curve_settles_at(alone));
    Rat until = rat_add(w, settled, rat(server->cycle));
    Curve total = curve_line(w, rat(0), rat(0));
    Rat served = rat(0);
    for (int64_t i = -1, count = server_intervals_before(w, server, until); i < count; i++) {
        Interval interval = server_interval(server, i);
        if (interval.end > 0) {
            Rat start = rat(max64(interval.start, 0));
            Rat lift = rat_sub(w, served, curve_at(w, alone, start));
            curve_append(w, &total, alone, start, rat(interval.end), rat(0), lift);
            served = rat_add(w, lift, curve_at(w, alone, rat(interval.end)));
            curve_push(w, &total, (Piece){rat(interval.end), served, rat(0)});
        }
    }
    server->settling = rat_capped(settled);
    server->per_cycle = rat_sub(w, curve_at(w, &total, until), curve_at(w, &total, settled));
    curve_repeat(w, &total, settled, server->cycle, server->per_cycle);
    server->by_end = server->by_start = total;
}

/* An interval that is entered late, like one that is left early, yields the curve's beginning. */
static void build_restarted(Workspace *w, Server *server) {
    const Curve *alone = &server->alone;
    Rat served = rat(0);
    for (size_t i = 0; i < server->open_count; i++) {
        Interval open = server->open[i];
        Rat start = rat(open.start);
        Rat end = rat(open.end);
        curve_append(w, &server->by_end, alone, start, end, rat(-open.start), served);
        served = rat_add(w, served, curve_at(w, alone, rat(open.end - open.start)));
        curve_append_mirrored(w, &server->by_start, alone, start, end, end, served);
        curve_push(w, &server->by_end, (Piece){end, served, rat(0)});
        curve_push(w, &server->by_start, (Piece){end, served, rat(0)});
        server->settling = max64(server->settling, open.end - open.start);
    }
    server->per_cycle = served;
    curve_repeat(w, &server->by_end, rat(0), server->cycle, served);
    curve_repeat(w, &server->by_start, rat(0), server->cycle, served);
}

Server server_without_gate(Workspace *w, const Server *server) {
    return (Server){.kind = SERVER_BLOCKED,
                    .unit = server->unit,
                    .cycle = 1,
                    .settling = rat_capped(rat_ceil(w, curve_settles_at(&server->alone))),
                    .per_cycle = curve_rate(w, &server->alone),
                    .alone = server->alone,
                    .by_end = server->alone,
                    .by_start = server->alone};
}

Server server_build(Workspace *w, const Element *element, const Schedule *schedule) {
    Server server = {.unit = choose_unit(&element->service)};
    server.alone = schedule->open_count ? service_curve(w, &element->service, server.unit)
                                        : curve_line(w, rat(0), rat(0));
    bool restarts = element->mode == MODE_HALT_RESTART && server.alone.count > 1;
    if (schedule->open_count == (size_t)schedule_wraps(schedule)) { /* the gate never moves */
        server = server_without_gate(w, &server);
        server.kind = restarts ? SERVER_UNHINDERED : SERVER_BLOCKED;
        return server;
    }
    server.kind = restarts ? SERVER_RESTARTED : SERVER_BLOCKED;
    set_gate(w, &server, schedule);
    (restarts ? build_restarted : build_blocked)(w, &server);
    return server;
}

/* How long a restarted server's gate has been open at a time, and stays open after it. */
typedef struct {
    Rat since;
    Rat left;
} OpenAround;

static OpenAround opening_at(Workspace *w, const Server *server, Rat time) {
    if (server->kind == SERVER_RESTARTED) {
        Rat phase = rat_mod(w, time, rat(server->cycle));
        size_t index = 0;
        for (size_t beyond = server->open_count; index + 1 < beyond;) {
            size_t middle = (index + beyond) / 2;
            *(rat_less(phase, rat(server->open[middle].start)) ? &beyond : &index) = middle;
        }
        Interval open = server->open[index];
        if (!rat_less(rat(open.end), phase)) {
            return (OpenAround){rat_sub(w, phase, rat(open.start)),
                                rat_sub(w, rat(open.end), phase)};
        }
    }
    return (OpenAround){rat(0), rat(0)};
}

Curve server_from(Workspace *w, const Server *server, Rat start, Rat until) {
    Rat inside = server->kind == SERVER_UNHINDERED
                     ? until
                     : rat_min(opening_at(w, server, start).left, until);
    Curve curve = curve_unroll(w, &server->alone, inside);
    Rat lift = rat_sub(w, rat(0), curve_at(w, &server->by_start, start));
    curve_append(w, &curve, &server->by_end, inside, until, start, lift);
    return curve;
}

Curve server_up_to(Workspace *w, const Server *server, Rat end, Rat until) {
    Rat inside = rat_min(opening_at(w, server, end).since, until);
    Rat longest = rat_min(end, until);
    Curve curve = curve_unroll(w, &server->alone, inside);
    Rat top = curve_at(w, &server->by_end, end);
    curve_append_mirrored(w, &curve, &server->by_start, inside, longest, end, top);
    curve_append(w, &curve, &server->by_end, longest, until, rat(0), rat(0));
    return curve;
}
