/* curve.h: exact piecewise-linear functions of time on [0, infinity).
 *
 * At a jump a curve holds the value after it. The last piece goes on for ever, unless the curve
 * repeats. A curve that was built up to some time means nothing beyond it. A zeroed Curve has no
 * piece yet. Its pieces belong to the workspace. */
#pragma once

#include "calculus/curves/rational.h"

/* The line through (x, y), from x to the next piece. */
typedef struct {
    Rat x;
    Rat y;
    Rat slope;
} Piece;

typedef struct {
    Piece *pieces;
    size_t count;
    size_t capacity;
    /* With a period, the pieces from `loop` on come again and again, each time higher by `rise`. */
    Nanos period;
    size_t loop;
    Rat rise;
} Curve;

/* For the innermost loops, where passing a piece through memory costs more than the arithmetic. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE Rat piece_at(Workspace *w, const Piece *piece, Rat x) {
    return rat_add(w, piece->y, rat_mul(w, piece->slope, rat_sub(w, x, piece->x)));
}

/* When a piece that is not flat is at `level`. */
static inline Rat piece_time_of(Workspace *w, const Piece *piece, Rat level) {
    return rat_add(w, piece->x, rat_div(w, rat_sub(w, level, piece->y), piece->slope));
}

/* --- Building, from left to right --- */

void curve_reserve(Workspace *w, Curve *curve, size_t more);

/* Replaces a last piece that starts at the same time, and drops one that only continues it. */
ALWAYS_INLINE void curve_push(Workspace *w, Curve *curve, Piece piece) {
    if (curve->count && rat_equal(curve->pieces[curve->count - 1].x, piece.x)) {
        curve->count--;
    }
    if (curve->count) {
        const Piece *last = &curve->pieces[curve->count - 1];
        if (rat_equal(last->slope, piece.slope) && rat_equal(piece_at(w, last, piece.x), piece.y)) {
            return;
        }
    }
    if (curve->count == curve->capacity) {
        curve_reserve(w, curve, 1);
    }
    curve->pieces[curve->count++] = piece;
}

/* Adds x -> source(x + ahead) + lift for x in [from, to). */
void curve_append(Workspace *w, Curve *curve, const Curve *source, Rat from, Rat to, Rat ahead,
                  Rat lift);

/* Adds x -> top - source(end - x) for x in [from, to), where to <= end. */
void curve_append_mirrored(Workspace *w, Curve *curve, const Curve *source, Rat from, Rat to,
                           Rat end, Rat top);

/* Makes a curve that is built up to from + period repeat from `from` on. */
void curve_repeat(Workspace *w, Curve *curve, Rat from, Nanos period, Rat rise);

Curve curve_line(Workspace *w, Rat y, Rat slope);

Curve curve_copy(Workspace *w, const Curve *curve);

/* A copy up to `until` that does not repeat. */
Curve curve_unroll(Workspace *w, const Curve *curve, Rat until);

/* Adds lift + slope * x. */
void curve_tilt(Workspace *w, Curve *curve, Rat lift, Rat slope);

/* Multiplies the values by `factor`. */
void curve_scale(Workspace *w, Curve *curve, Rat factor);

void curve_release(Workspace *w, Curve *curve);

/* --- Reading --- */

Rat curve_at(Workspace *w, const Curve *curve, Rat x);

/* The slope in the long run, and the time from which the curve repeats or stays straight. */
Rat curve_rate(Workspace *w, const Curve *curve);
Rat curve_settles_at(const Curve *curve);

/* The most by which a curve without jumps falls behind the line from the origin at its rate. */
Rat curve_lag(Workspace *w, const Curve *curve);

/* No fewer than the pieces that meet [from, to); UNLIMITED past 64 bits. */
int64_t curve_count_between(Workspace *w, const Curve *curve, Rat from, Rat to);

/* A place in the endless sequence of a curve's pieces. */
typedef struct {
    const Curve *curve;
    size_t index;
    Rat dx; /* of this repetition from the stored pieces */
    Rat dy;
} PieceCursor;

PieceCursor cursor_at_time(Workspace *w, const Curve *curve, Rat x);

static inline Piece cursor_piece(Workspace *w, const PieceCursor *cursor) {
    const Piece *stored = &cursor->curve->pieces[cursor->index];
    return (Piece){rat_add(w, stored->x, cursor->dx), rat_add(w, stored->y, cursor->dy),
                   stored->slope};
}

/* False, and no move, on a piece that goes on for ever. */
static inline bool cursor_next(Workspace *w, PieceCursor *cursor) {
    const Curve *curve = cursor->curve;
    if (cursor->index + 1 < curve->count) {
        cursor->index++;
        return true;
    }
    if (curve->period) {
        *cursor = (PieceCursor){curve, curve->loop, rat_add(w, cursor->dx, rat(curve->period)),
                                rat_add(w, cursor->dy, curve->rise)};
    }
    return curve->period != 0;
}

/* For a curve that never falls: the infimum of the times at which it is at least `level`, or with
 * `past` above it. False if there is no such time. */
bool curve_reaches(Workspace *w, const Curve *curve, Rat level, bool past, Rat *time);
