#include "calculus/element/lattice.h"

enum { STARTS_FOR_PAIR = 3 }; /* of a burst and a stop */

/* How long before a closing a backlog must start to get any service; negative if the server is not
 * simply off or at one rate. A bucket's data may use up a latency before the burst comes. */
static Nanos lead_of(const Server *server, const Traffic *traffic) {
    if (server->kind == SERVER_BLOCKED) {
        return 0;
    }
    const Piece *pieces = server->alone.pieces;
    bool is_plain = server->alone.count == 2 && !rat_sign(pieces[0].slope) && pieces[1].x.den == 1;
    return is_plain && !rat_sign(traffic->depth) && !rat_sign(traffic->rate) ? pieces[1].x.num : -1;
}

int64_t lattice_cost(Workspace *w, const Server *server, const Traffic *traffic, Rat longest) {
    if (!server->open_count || !traffic->bursts.period || lead_of(server, traffic) < 0) {
        return UNLIMITED;
    }
    int64_t each = capped_add(curve_count_between(w, &server->by_end, rat(0), longest),
                              curve_count_between(w, &traffic->bursts, rat(0), longest));
    return capped_mul((int64_t)(STARTS_FOR_PAIR * server->open_count * traffic->bursts.count),
                      each);
}

/* For numbers without a common factor. */
static int64_t inverse_of(int64_t value, int64_t modulus) {
    int64_t rests[] = {modulus, value % modulus};
    int64_t factors[] = {0, 1};
    for (int last = 1; rests[last] != 0; last = !last) {
        if (rests[last] == 1) {
            return floor_mod(factors[last], modulus);
        }
        factors[!last] -= rests[!last] / rests[last] * factors[last];
        rests[!last] %= rests[last];
    }
    return 0;
}

typedef struct {
    const Server *server;
    const Traffic *traffic;
    Rat longest;
    Nanos step;
    int64_t turns;   /* the traffic's periods in the common one */
    int64_t inverse; /* so many of them move a burst on by one step of the gate's phase */
    Deviations bounds;
} Lattice;

/* When the burst of that time comes at that phase of the gate, a step after settling or later. */
static Rat meeting(Workspace *w, const Lattice *lattice, Nanos burst, Nanos phase) {
    int64_t steps = floor_mod((phase - burst) / lattice->step, lattice->turns);
    Rat period = rat(lattice->traffic->period);
    Rat periods = rat((int64_t)((Wide)steps * lattice->inverse % lattice->turns));
    Rat time = rat_add(w, rat(burst), rat_mul(w, periods, period));
    Rat common = rat_mul(w, period, rat(lattice->turns));
    Rat lacking = rat_sub(w, rat(lattice->server->settling + lattice->step), time);
    return rat_add(w, time, rat_mul(w, common, rat_ceil(w, rat_div(w, lacking, common))));
}

static void try_start(Workspace *w, Lattice *lattice, Rat start) {
    Curve arrivals = traffic_from(w, lattice->traffic, start, lattice->longest);
    Curve service = server_from(w, lattice->server, start, rat_add(w, lattice->longest, rat(1)));
    Deviations here = deviations_between(w, &arrivals, &service, lattice->longest);
    curve_release(w, &arrivals);
    curve_release(w, &service);
    lattice->bounds = deviations_max(lattice->bounds, deviations_starting_at(w, here, start));
}

/* A bucket's backlog may also start right at the stop, with the burst as soon after as can be. */
static void try_burst(Workspace *w, Lattice *lattice, Nanos burst, Nanos stop) {
    Nanos before = stop - floor_mod(stop - burst, lattice->step);
    try_start(w, lattice, meeting(w, lattice, burst, before));
    if (before < stop) {
        Rat after = meeting(w, lattice, burst, before + lattice->step);
        try_start(w, lattice, after);
        try_start(w, lattice, rat_sub(w, after, rat(before + lattice->step - stop)));
    }
}

Deviations lattice_bounds(Workspace *w, const Server *server, const Traffic *traffic, Rat longest) {
    Nanos step = gcd64(server->cycle, traffic->period);
    int64_t turns = server->cycle / step;
    Lattice lattice = {server,
                       traffic,
                       longest,
                       step,
                       turns,
                       inverse_of(traffic->period / step, turns),
                       {deviation_zero(), deviation_zero()}};
    for (size_t i = 0; i < server->open_count; i++) {
        Nanos stop = max64(server->open[i].start, server->open[i].end - lead_of(server, traffic));
        for (size_t k = 0; k < traffic->bursts.count; k++) {
            try_burst(w, &lattice, rat_capped(traffic->bursts.pieces[k].x), stop);
        }
    }
    return lattice.bounds;
}
