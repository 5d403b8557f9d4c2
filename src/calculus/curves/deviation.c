#include "calculus/curves/deviation.h"

#include "calculus/curves/algebra.h"

Deviation deviation_zero(void) {
    return (Deviation){true, rat(0), rat(0), rat(0)};
}

Deviation deviation_unbounded(void) {
    return (Deviation){false, rat(0), rat(0), rat(0)};
}

Deviation deviation_max(Deviation a, Deviation b) {
    return a.bounded && (!b.bounded || rat_less(a.value, b.value)) ? b : a;
}

Deviations deviations_max(Deviations a, Deviations b) {
    return (Deviations){deviation_max(a.delay, b.delay), deviation_max(a.backlog, b.backlog)};
}

static Deviation starting_at(Workspace *w, Deviation deviation, Rat start) {
    return (Deviation){deviation.bounded, deviation.value, rat_add(w, start, deviation.time),
                       start};
}

Deviations deviations_starting_at(Workspace *w, Deviations deviations, Rat start) {
    return (Deviations){starting_at(w, deviations.delay, start),
                        starting_at(w, deviations.backlog, start)};
}

static Deviation wait_between(Workspace *w, Rat arrival, Rat departure) {
    return (Deviation){true, rat_sub(w, departure, arrival), arrival, rat(0)};
}

/* The wait is linear between the levels at which either curve bends, and can only jump up. So it is
 * largest just above one of those levels. */
static Deviation longest_wait(Workspace *w, const Piece *demand, Rat end, const Curve *service,
                              bool past) {
    bool rises = rat_sign(demand->slope) > 0;
    Rat served = rat(0);
    if (!curve_reaches(w, service, demand->y, rises || past, &served)) {
        return deviation_unbounded();
    }
    Deviation longest = wait_between(w, demand->x, served);
    if (!rises) {
        return longest;
    }
    Rat top = piece_at(w, demand, end);
    PieceCursor cursor = cursor_at_time(w, service, served);
    while (cursor_next(w, &cursor)) {
        workspace_charge(w, 1);
        Piece piece = cursor_piece(w, &cursor);
        if (!rat_less(piece.y, top)) {
            return longest;
        }
        Rat arrival = piece_time_of(w, demand, piece.y);
        longest = deviation_max(longest, wait_between(w, arrival, piece.x));
    }
    return rat_sign(curve_rate(w, service)) > 0 ? longest : deviation_unbounded();
}

static Deviation longest_of_waits(Workspace *w, const Curve *demand, const Curve *service,
                                  Rat until, bool past) {
    Curve copy = curve_unroll(w, demand, until);
    Deviation longest = deviation_zero();
    for (size_t i = 0; i < copy.count && longest.bounded; i++) {
        Rat end = i + 1 < copy.count ? copy.pieces[i + 1].x : until;
        longest = deviation_max(longest, longest_wait(w, &copy.pieces[i], end, service, past));
    }
    curve_release(w, &copy);
    return longest;
}

Deviation horizontal_deviation(Workspace *w, const Curve *demand, const Curve *service, Rat until) {
    return longest_of_waits(w, demand, service, until, false);
}

Deviation wait_until_passed(Workspace *w, const Curve *demand, const Curve *service, Rat until) {
    return longest_of_waits(w, demand, service, until, true);
}

Deviation vertical_deviation(Workspace *w, const Curve *demand, const Curve *service, Rat until) {
    Curve upper = curve_unroll(w, demand, until);
    Curve lower = curve_unroll(w, service, until);
    Curve gap = curve_difference(w, &upper, &lower, until);
    Peak peak = curve_peak(w, &gap, until, false);
    curve_release(w, &upper);
    curve_release(w, &lower);
    curve_release(w, &gap);
    return (Deviation){true, peak.y, peak.x, rat(0)};
}

Deviations deviations_between(Workspace *w, const Curve *demand, const Curve *service, Rat until) {
    Deviation backlog = vertical_deviation(w, demand, service, until);
    return (Deviations){horizontal_deviation(w, demand, service, until), backlog};
}
