#include "calculus/curves/algebra.h"

/* Two curves, cut into stretches on which both are straight. */
typedef struct {
    const Piece *a;
    const Piece *b;
    const Piece *last_a;
    const Piece *last_b;
    Rat from;
    Rat to;
    Rat until;
} Stretch;

static inline void find_end(Stretch *s) {
    s->to = s->a < s->last_a ? rat_min(s->a[1].x, s->until) : s->until;
    s->to = s->b < s->last_b ? rat_min(s->b[1].x, s->to) : s->to;
}

static inline Stretch first_stretch(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    workspace_charge(w, a->count + b->count);
    Stretch s = {a->pieces, b->pieces, &a->pieces[a->count - 1], &b->pieces[b->count - 1], rat(0),
                 until,     until};
    find_end(&s);
    return s;
}

static inline bool next_stretch(Stretch *s) {
    if (rat_equal(s->to, s->until)) {
        return false;
    }
    s->from = s->to;
    s->a += s->a < s->last_a && rat_equal(s->a[1].x, s->from);
    s->b += s->b < s->last_b && rat_equal(s->b[1].x, s->from);
    find_end(s);
    return true;
}

static Curve weighted_sum(Workspace *w, const Curve *a, Rat weight, const Curve *b, Rat until) {
    Curve sum = {0};
    Stretch s = first_stretch(w, a, b, until);
    do {
        Rat y = rat_add(w, piece_at(w, s.a, s.from), rat_mul(w, weight, piece_at(w, s.b, s.from)));
        curve_push(w, &sum,
                   (Piece){s.from, y, rat_add(w, s.a->slope, rat_mul(w, weight, s.b->slope))});
    } while (next_stretch(&s));
    return sum;
}

Curve curve_sum(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    return weighted_sum(w, a, rat(1), b, until);
}

Curve curve_difference(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    return weighted_sum(w, a, rat(-1), b, until);
}

static Rat piece_end(const Curve *curve, size_t index, Rat until) {
    return index + 1 < curve->count ? rat_min(curve->pieces[index + 1].x, until) : until;
}

Curve curve_running_max(Workspace *w, const Curve *curve, Rat until) {
    workspace_charge(w, curve->count);
    Curve result = curve_line(w, rat(0), rat(0));
    Rat record = rat(0);
    for (size_t i = 0; i < curve->count && rat_less(curve->pieces[i].x, until); i++) {
        const Piece *piece = &curve->pieces[i];
        record = rat_max(record, piece->y);
        curve_push(w, &result, (Piece){piece->x, record, rat(0)});
        Rat top = piece_at(w, piece, piece_end(curve, i, until));
        if (rat_less(record, top)) {
            curve_push(w, &result, (Piece){piece_time_of(w, piece, record), record, piece->slope});
            record = top;
        }
    }
    return result;
}

Peak curve_peak(Workspace *w, const Curve *curve, Rat until, bool last) {
    workspace_charge(w, curve->count);
    Peak peak = {rat(0), rat(0)};
    for (size_t i = 0; i < curve->count && rat_less(curve->pieces[i].x, until); i++) {
        const Piece *piece = &curve->pieces[i];
        Rat end = piece_end(curve, i, until);
        Peak ends[] = {{piece->x, piece->y}, {end, piece_at(w, piece, end)}};
        for (size_t k = 0; k < COUNT_OF(ends); k++) {
            int order = rat_compare(ends[k].y, peak.y);
            peak = order > 0 || (order == 0 && last) ? ends[k] : peak;
        }
    }
    return peak;
}

/* The minimum or maximum of two curves. */
static Curve outermost(Workspace *w, const Curve *a, const Curve *b, Side side, Rat until) {
    Curve result = {0};
    curve_reserve(w, &result, a->count + b->count);
    const Piece *following = NULL; /* the piece that the result runs along */
    Stretch s = first_stretch(w, a, b, until);
    do {
        Rat ya = piece_at(w, s.a, s.from);
        Rat yb = piece_at(w, s.b, s.from);
        int by_height = rat_compare(ya, yb) * side;
        int by_slope = rat_compare(s.a->slope, s.b->slope) * side;
        bool a_leads = (by_height ? by_height : by_slope) >= 0;
        const Piece *leader = a_leads ? s.a : s.b;
        if (leader != following) {
            curve_push(w, &result, (Piece){s.from, a_leads ? ya : yb, leader->slope});
            following = leader;
        }
        if (by_height * by_slope < 0 &&
            rat_compare(piece_at(w, s.a, s.to), piece_at(w, s.b, s.to)) * side == by_slope) {
            Piece gap = {s.from, rat_sub(w, ya, yb), rat_sub(w, s.a->slope, s.b->slope)};
            Rat crossing = piece_time_of(w, &gap, rat(0));
            following = a_leads ? s.b : s.a;
            curve_push(w, &result,
                       (Piece){crossing, piece_at(w, following, crossing), following->slope});
        }
    } while (next_stretch(&s));
    return result;
}

Curve curve_min(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    return outermost(w, a, b, LOWER, until);
}

Curve curve_max(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    return outermost(w, a, b, UPPER, until);
}

/* Whether a piece nowhere passes the curve of `rival`, which is that curve's piece at its start. */
ALWAYS_INLINE bool stays_behind(Workspace *w, const Piece *piece, Rat end, const Piece *rival,
                                const Piece *last_rival, Side side) {
    for (Rat x = piece->x;; x = (++rival)->x) {
        bool is_last = rival == last_rival || !rat_less(rival[1].x, end);
        Rat stop = is_last ? end : rival[1].x;
        if (rat_compare(piece_at(w, piece, x), piece_at(w, rival, x)) == side ||
            rat_compare(piece_at(w, piece, stop), piece_at(w, rival, stop)) == side) {
            return false;
        }
        if (is_last) {
            return true;
        }
    }
}

/* Replaces each run of pieces that stays behind `bound` by one flat piece, further behind. */
static void thin_out(Workspace *w, Curve *curve, const Curve *bound, Side side, Rat until) {
    const Piece *rival = bound->pieces;
    const Piece *last_rival = &bound->pieces[bound->count - 1];
    size_t kept = 0;
    bool in_run = false;
    for (size_t i = 0; i < curve->count; i++) {
        const Piece *piece = &curve->pieces[i];
        Rat end = piece_end(curve, i, until);
        while (rival < last_rival && !rat_less(piece->x, rival[1].x)) {
            rival++;
        }
        bool behind = stays_behind(w, piece, end, rival, last_rival, side);
        Rat top = piece_at(w, piece, end);
        if (!behind || !in_run) {
            curve->pieces[kept++] = (Piece){piece->x, piece->y, behind ? rat(0) : piece->slope};
        }
        if (behind && side == LOWER) {
            curve->pieces[kept - 1].y = top;
        }
        in_run = behind;
    }
    workspace_charge(w, (curve->count + bound->count) / 4); /* mostly comparisons */
    curve->count = kept;
}

/* Every `stride`th member, thinned out against `bound` if that is not NULL. */
typedef struct {
    const Family *family;
    Side side;
    Rat until;
    size_t stride;
    const Curve *bound;
} Selection;

static Curve consume_both(Workspace *w, Curve a, Curve b, Side side, Rat until) {
    Curve result = outermost(w, &a, &b, side, until);
    curve_release(w, &a);
    curve_release(w, &b);
    return result;
}

/* Halving keeps the work near the size of the members: an envelope is far smaller than they are. */
static Curve envelope_of(Workspace *w, const Selection *from, size_t first, size_t count) {
    if (count > 1) {
        Curve a = envelope_of(w, from, first, count / 2);
        Curve b = envelope_of(w, from, first + count / 2, count - count / 2);
        return consume_both(w, a, b, from->side, from->until);
    }
    const Family *family = from->family;
    Curve member = family->member(w, family->context, first * from->stride, from->until);
    workspace_require(w, member.count * family->count <= MAX_ENVELOPE_PIECES);
    if (from->bound) {
        thin_out(w, &member, from->bound, from->side, from->until);
    }
    return member;
}

/* The envelope of a sample is close to the whole one, and hides most pieces of all other members.
 */
Curve family_envelope(Workspace *w, const Family *family, Side side, Rat until) {
    enum { SAMPLE_STRIDE = 23 };
    Selection sample = {family, side, until, SAMPLE_STRIDE, NULL};
    Curve bound = envelope_of(w, &sample, 0, (family->count - 1) / SAMPLE_STRIDE + 1);
    Selection all = {family, side, until, 1, &bound};
    return consume_both(w, envelope_of(w, &all, 0, family->count), bound, side, until);
}

typedef struct {
    const Curve *a;
    const Curve *b;
} Operands;

/* One operand, moved to a bend of the other. Before that it is flat, which is above the infimum. */
static Curve moved_operand(Workspace *w, const void *context, size_t index, Rat until) {
    const Operands *operands = context;
    bool is_of_a = index < operands->a->count;
    Piece bend =
        is_of_a ? operands->a->pieces[index] : operands->b->pieces[index - operands->a->count];
    if (is_of_a) { /* the level before a jump */
        bend.y = index ? piece_at(w, &operands->a->pieces[index - 1], bend.x) : rat(0);
    }
    Curve moved = curve_line(w, bend.y, rat(0));
    curve_append(w, &moved, is_of_a ? operands->b : operands->a, bend.x, until,
                 rat_sub(w, rat(0), bend.x), bend.y);
    return moved;
}

/* The sum is straight in y between the bends of both, so it is least at one of them. */
Curve curve_convolution(Workspace *w, const Curve *a, const Curve *b, Rat until) {
    Curve parts[] = {curve_unroll(w, a, until), curve_unroll(w, b, until)};
    Operands operands = {&parts[0], &parts[1]};
    Family family = {moved_operand, &operands, parts[0].count + parts[1].count};
    Curve result = family_envelope(w, &family, LOWER, until);
    curve_release(w, &parts[0]);
    curve_release(w, &parts[1]);
    return result;
}

typedef struct {
    const Curve *stairs;
    const Piece *steps; /* the time of each step, and the level before it */
} Climbs;

static Curve climb_from_step(Workspace *w, const void *context, size_t index, Rat until) {
    const Climbs *climbs = context;
    const Piece *step = &climbs->steps[index];
    Curve climb = {0};
    curve_append(w, &climb, climbs->stairs, rat(0), until, step->x, rat_sub(w, rat(0), step->y));
    return climb;
}

/* An interval climbs no less once it is moved forward to its first step. */
Curve stairs_steepest(Workspace *w, const Curve *stairs, Rat from, Rat to, Rat until) {
    Curve steps = curve_unroll(w, stairs, to);
    size_t count = 0;
    Rat before = rat(0);
    for (size_t i = 0; i < steps.count; i++) {
        Piece step = steps.pieces[i];
        if (!rat_less(step.x, from) && rat_less(before, step.y)) {
            steps.pieces[count++] = (Piece){step.x, before, rat(0)};
        }
        before = step.y;
    }
    Climbs climbs = {stairs, steps.pieces};
    Family family = {climb_from_step, &climbs, count};
    Curve result =
        count ? family_envelope(w, &family, UPPER, until) : curve_line(w, rat(0), rat(0));
    curve_release(w, &steps);
    return result;
}
