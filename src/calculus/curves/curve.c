#include "calculus/curves/curve.h"

#include <string.h>

void curve_reserve(Workspace *w, Curve *curve, size_t more) {
    size_t needed = curve->count + more;
    if (needed > curve->capacity || !curve->pieces) {
        workspace_require(w, curve->count <= MAX_CURVE_PIECES);
        curve->capacity = needed > 2 * curve->capacity ? needed : 2 * curve->capacity;
        curve->pieces = workspace_resize(w, curve->pieces, curve->capacity, sizeof(Piece));
    }
}

void curve_append(Workspace *w, Curve *curve, const Curve *source, Rat from, Rat to, Rat ahead,
                  Rat lift) {
    if (curve->count && !rat_less(from, to)) {
        return;
    }
    Rat start = rat_add(w, from, ahead);
    int64_t most = curve_count_between(w, source, start, rat_add(w, to, ahead));
    workspace_require(w, most <= MAX_CURVE_PIECES);
    workspace_charge(w, (size_t)most);
    curve_reserve(w, curve, (size_t)most);

    PieceCursor cursor = cursor_at_time(w, source, start);
    cursor.dx = rat_sub(w, cursor.dx, ahead);
    cursor.dy = rat_add(w, cursor.dy, lift);
    Piece piece = cursor_piece(w, &cursor);
    curve_push(w, curve, (Piece){from, piece_at(w, &piece, from), piece.slope});
    while (cursor_next(w, &cursor)) {
        piece = cursor_piece(w, &cursor);
        if (!rat_less(piece.x, to)) {
            break;
        }
        if (cursor.index == source->loop) {
            curve_push(w, curve, piece); /* a repetition may start in the middle of a line */
        } else {
            curve->pieces[curve->count++] = piece;
        }
    }
}

void curve_append_mirrored(Workspace *w, Curve *curve, const Curve *source, Rat from, Rat to,
                           Rat end, Rat top) {
    if (!rat_less(from, to)) {
        return;
    }
    Curve part = {0};
    Rat right = rat_sub(w, end, from);
    curve_append(w, &part, source, rat_sub(w, end, to), right, rat(0), rat(0));
    for (size_t i = part.count; i-- > 0;) {
        const Piece *piece = &part.pieces[i];
        Rat y = rat_sub(w, top, piece_at(w, piece, right));
        curve_push(w, curve, (Piece){rat_sub(w, end, right), y, piece->slope});
        right = piece->x;
    }
    curve_release(w, &part);
}

void curve_repeat(Workspace *w, Curve *curve, Rat from, Nanos period, Rat rise) {
    Rat end = rat_add(w, from, rat(period));
    while (!rat_less(curve->pieces[curve->count - 1].x, end)) {
        curve->count--;
    }
    size_t loop = cursor_at_time(w, curve, from).index;
    Piece first = curve->pieces[loop];
    if (loop + 1 == curve->count && rat_equal(rat_mul(w, first.slope, rat(period)), rise)) {
        return; /* a straight line */
    }
    if (!rat_equal(first.x, from)) {
        curve_reserve(w, curve, 1);
        loop++;
        memmove(&curve->pieces[loop + 1], &curve->pieces[loop],
                (curve->count++ - loop) * sizeof(Piece));
        curve->pieces[loop] = (Piece){from, piece_at(w, &first, from), first.slope};
    }
    curve->period = period;
    curve->loop = loop;
    curve->rise = rise;
}

Curve curve_line(Workspace *w, Rat y, Rat slope) {
    Curve line = {0};
    curve_push(w, &line, (Piece){rat(0), y, slope});
    return line;
}

Curve curve_copy(Workspace *w, const Curve *curve) {
    Curve copy = *curve;
    copy.capacity = curve->count;
    copy.pieces = WORKSPACE_ARRAY(w, Piece, curve->count);
    memcpy(copy.pieces, curve->pieces, curve->count * sizeof(Piece));
    return copy;
}

Curve curve_unroll(Workspace *w, const Curve *curve, Rat until) {
    Curve copy = {0};
    curve_append(w, &copy, curve, rat(0), until, rat(0), rat(0));
    return copy;
}

void curve_tilt(Workspace *w, Curve *curve, Rat lift, Rat slope) {
    Piece line = {rat(0), lift, slope};
    for (size_t i = 0; i < curve->count; i++) {
        Piece *piece = &curve->pieces[i];
        piece->y = rat_add(w, piece->y, piece_at(w, &line, piece->x));
        piece->slope = rat_add(w, piece->slope, slope);
    }
    if (curve->period) {
        curve->rise = rat_add(w, curve->rise, rat_mul(w, slope, rat(curve->period)));
    }
}

void curve_scale(Workspace *w, Curve *curve, Rat factor) {
    for (size_t i = 0; i < curve->count; i++) {
        curve->pieces[i].y = rat_mul(w, curve->pieces[i].y, factor);
        curve->pieces[i].slope = rat_mul(w, curve->pieces[i].slope, factor);
    }
    if (curve->period) {
        curve->rise = rat_mul(w, curve->rise, factor);
    }
}

void curve_release(Workspace *w, Curve *curve) {
    workspace_release(w, curve->pieces);
    *curve = (Curve){0};
}

Rat curve_at(Workspace *w, const Curve *curve, Rat x) {
    PieceCursor cursor = cursor_at_time(w, curve, x);
    Piece piece = cursor_piece(w, &cursor);
    return piece_at(w, &piece, x);
}

Rat curve_rate(Workspace *w, const Curve *curve) {
    return curve->period ? rat_div(w, curve->rise, rat(curve->period))
                         : curve->pieces[curve->count - 1].slope;
}

Rat curve_settles_at(const Curve *curve) {
    return curve->pieces[curve->period ? curve->loop : curve->count - 1].x;
}

Rat curve_lag(Workspace *w, const Curve *curve) {
    Piece mean = {rat(0), rat(0), curve_rate(w, curve)};
    Rat lag = rat(0);
    for (const Piece *piece = curve->pieces; piece < curve->pieces + curve->count; piece++) {
        lag = rat_max(lag, rat_sub(w, piece_at(w, &mean, piece->x), piece->y));
    }
    return lag;
}

int64_t curve_count_between(Workspace *w, const Curve *curve, Rat from, Rat to) {
    PieceCursor first = cursor_at_time(w, curve, from);
    PieceCursor last = cursor_at_time(w, curve, to);
    Rat count = rat((int64_t)last.index - (int64_t)first.index + 1);
    if (curve->period) {
        Rat laps = rat_div(w, rat_sub(w, last.dx, first.dx), rat(curve->period));
        count = rat_add(w, count, rat_mul(w, laps, rat((int64_t)(curve->count - curve->loop))));
    }
    return rat_capped(count);
}

/* The first piece of the repetition that comes after `laps` others. */
static PieceCursor cursor_after_laps(Workspace *w, const Curve *curve, Rat laps) {
    if (rat_sign(laps) <= 0) {
        return (PieceCursor){curve, 0, rat(0), rat(0)};
    }
    return (PieceCursor){curve, curve->loop, rat_mul(w, laps, rat(curve->period)),
                         rat_mul(w, laps, curve->rise)};
}

typedef enum { X_AT_MOST, Y_AT_MOST, Y_BELOW } Condition;

/* Moves on to the last piece of this repetition whose start meets the condition. */
static PieceCursor bisect(Workspace *w, PieceCursor cursor, Condition condition, Rat bound) {
    bound = rat_sub(w, bound, condition == X_AT_MOST ? cursor.dx : cursor.dy);
    for (size_t beyond = cursor.curve->count; cursor.index + 1 < beyond;) {
        size_t middle = (cursor.index + beyond) / 2;
        const Piece *piece = &cursor.curve->pieces[middle];
        int order = rat_compare(condition == X_AT_MOST ? piece->x : piece->y, bound);
        if (order < 0 || (order == 0 && condition != Y_BELOW)) {
            cursor.index = middle;
        } else {
            beyond = middle;
        }
    }
    return cursor;
}

PieceCursor cursor_at_time(Workspace *w, const Curve *curve, Rat x) {
    Rat laps = rat(0);
    if (curve->period) {
        Rat since = rat_sub(w, x, curve->pieces[curve->loop].x);
        laps = rat_floor(w, rat_div(w, since, rat(curve->period)));
    }
    return bisect(w, cursor_after_laps(w, curve, laps), X_AT_MOST, x);
}

/* For a curve that never falls: the last piece that starts below `level`, or with `past` at or
 * below it. The first piece if there is none. */
static PieceCursor cursor_at_level(Workspace *w, const Curve *curve, Rat level, bool past) {
    Rat laps = rat(0);
    if (curve->period) { /* so it rises: curve_repeat turns a flat loop into a line */
        Rat exact = rat_div(w, rat_sub(w, level, curve->pieces[curve->loop].y), curve->rise);
        laps = past ? rat_floor(w, exact) : rat_sub(w, rat_ceil(w, exact), rat(1));
    }
    return bisect(w, cursor_after_laps(w, curve, laps), past ? Y_AT_MOST : Y_BELOW, level);
}

bool curve_reaches(Workspace *w, const Curve *curve, Rat level, bool past, Rat *time) {
    PieceCursor cursor = cursor_at_level(w, curve, level, past);
    Piece piece = cursor_piece(w, &cursor);
    int order = rat_compare(piece.y, level);
    if (order > 0 || (order == 0 && !past)) {
        *time = piece.x;
        return true;
    }
    bool rises = rat_sign(piece.slope) > 0;
    if (rises) {
        *time = piece_time_of(w, &piece, level);
    }
    if (!cursor_next(w, &cursor)) {
        return rises;
    }
    Rat jump = cursor_piece(w, &cursor).x;
    *time = rises ? rat_min(*time, jump) : jump;
    return true;
}
