#include "calculus/curves/pattern.h"

#include "calculus/curves/server.h"

/* To get more than `open` of open time, one may have to sit out `shut`. */
typedef struct {
    Nanos open;
    Nanos shut;
} Stall;

typedef struct {
    const Stall *stalls; /* rising in both members */
    size_t count;
    Nanos until; /* they cover intervals up to this long */
} Worst;

struct StallMemo {
    Arena *arena;
    Worst worst[2]; /* for the gate, and for its inverse */
    Nanos swing;    /* 0 until it is known */
};

static StallMemo *new_memo(Arena *arena) {
    return ARENA_COPY(arena, &(StallMemo){.arena = arena}, 1);
}

Pattern pattern_of(const Schedule *schedule, Arena *arena) {
    const Interval *open = schedule->open;
    size_t count = schedule->open_count;
    if (count == 0) {
        Opening never = {0, schedule->cycle};
        return (Pattern){ARENA_COPY(arena, &never, 1), 1, schedule->cycle, 0, 0, new_memo(arena)};
    }
    bool wraps = schedule_wraps(schedule);
    if (wraps && count == 1) {
        return (Pattern){NULL, 0, 1, 1, 0, new_memo(arena)};
    }
    Opening *openings = ARENA_ARRAY(arena, Opening, count);
    Pattern pattern = {openings, count - wraps, schedule->cycle, 0, 0, new_memo(arena)};
    for (size_t i = 0; i < count; i++) {
        Nanos next = i + 1 < count ? open[i + 1].start : open[0].start + schedule->cycle;
        openings[i] = (Opening){open[i].end - open[i].start, next - open[i].end};
        pattern.open += openings[i].open;
    }
    openings[0].open += wraps ? openings[count - 1].open : 0;
    return pattern;
}

static Pattern cut_guard_bands(const Pattern *gate, Nanos guard, bool keeps_shut, Arena *arena) {
    if (gate->count == 0 || gate->open == 0) {
        return *gate;
    }
    Opening *openings = ARENA_ARRAY(arena, Opening, gate->count);
    Pattern pattern = {openings, gate->count, keeps_shut ? gate->cycle : gate->open,
                       0,        0,           new_memo(arena)};
    for (size_t i = 0; i < gate->count; i++) {
        Opening whole = gate->openings[i];
        Nanos band = min64(guard, whole.open);
        openings[i] = (Opening){whole.open - band, band + (keeps_shut ? whole.shut : 0)};
        pattern.open += openings[i].open;
    }
    return pattern;
}

Pattern pattern_guarded(const Pattern *gate, Nanos guard, Arena *arena) {
    return cut_guard_bands(gate, guard, true, arena);
}

Pattern pattern_of_guard_bands(const Pattern *gate, Nanos guard, Arena *arena) {
    return cut_guard_bands(gate, guard, false, arena);
}

Pattern pattern_widened(const Pattern *gate, Nanos more, Arena *arena) {
    if (gate->count == 0 || gate->open == 0) {
        return *gate;
    }
    Opening *openings = ARENA_ARRAY(arena, Opening, gate->count);
    Pattern pattern = {openings, gate->count, gate->cycle, 0, 0, new_memo(arena)};
    for (size_t i = 0; i < gate->count; i++) {
        Opening whole = gate->openings[i];
        Nanos gained = min64(more, whole.shut);
        openings[i] = (Opening){whole.open + gained, whole.shut - gained};
        pattern.open += openings[i].open;
        pattern.longest = max64(pattern.longest, openings[i].open);
    }
    return pattern;
}

Pattern pattern_of_closings(const Pattern *gate, Arena *arena) {
    Opening *openings = ARENA_ARRAY(arena, Opening, gate->count);
    for (size_t i = 0; i < gate->count; i++) {
        Nanos to_next = gate->openings[i].shut + gate->openings[(i + 1) % gate->count].open;
        openings[i] = (Opening){1, to_next - 1};
    }
    return (Pattern){openings, gate->count, gate->cycle, (Nanos)gate->count, 0, new_memo(arena)};
}

static Nanos find_swing(const Pattern *pattern) {
    Wide lead = 0; /* of the open time over its share, times the cycle */
    Wide most = 0;
    Wide least = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        lead += (Wide)pattern->openings[i].open * (pattern->cycle - pattern->open);
        most = lead > most ? lead : most;
        lead -= (Wide)pattern->openings[i].shut * pattern->open;
        least = lead < least ? lead : least;
    }
    return (Nanos)((most - least + pattern->cycle - 1) / pattern->cycle);
}

Nanos pattern_swing(const Pattern *pattern) {
    if (pattern->memo->swing == 0) {
        pattern->memo->swing = find_swing(pattern);
    }
    return pattern->memo->swing;
}

/* Rising in both members. */
typedef VEC(Stall) Stalls;

static inline void keep_if_worse(Stalls *stalls, Stall stall) {
    Stall *last = stalls->count ? &stalls->items[stalls->count - 1] : NULL;
    if (last && stall.shut <= last->shut) {
        return;
    }
    if (last && stall.open == last->open) {
        *last = stall;
    } else {
        VEC_PUSH(stalls, stall);
    }
}

/* The worst stalls so far, with a table that finds the one for an open time at once. */
typedef struct {
    Stalls worst;
    unsigned shift;
    VEC(uint32_t) places; /* by open time >> shift: the last stall that begins no later than that */
} StallFront;

static void index_front(StallFront *front, Nanos until) {
    enum { PLACES_PER_STALL = 8 };
    front->shift = 0;
    while ((size_t)(until >> front->shift) > PLACES_PER_STALL * front->worst.count) {
        front->shift++;
    }
    front->places.count = 0;
    uint32_t place = 0;
    for (Nanos slot = 0; slot <= until >> front->shift; slot++) {
        while (place + 1 < front->worst.count &&
               front->worst.items[place + 1].open <= slot << front->shift) {
            place++;
        }
        VEC_PUSH(&front->places, place);
    }
}

static inline bool is_worse_than_known(const StallFront *front, Stall stall) {
    const Stall *known = &front->worst.items[front->places.items[stall.open >> front->shift]];
    if (stall.shut <= known->shut) {
        return false;
    }
    const Stall *last = &front->worst.items[front->worst.count - 1];
    while (known < last && known[1].open <= stall.open) {
        known++;
    }
    return stall.shut > known->shut;
}

/* Adds to `found` the new stalls of an interval that starts at closing `index`. With `inverted`,
 * open and shut change places. */
static void walk_from(const Pattern *pattern, bool inverted, size_t index, Nanos until,
                      const StallFront *front, Stalls *found) {
    for (Stall walk = {0, 0}; walk.open + walk.shut < until;) {
        const Opening *here = &pattern->openings[index];
        index = index + 1 < pattern->count ? index + 1 : 0;
        walk.shut += inverted ? here->open : here->shut;
        if (is_worse_than_known(front, walk)) {
            VEC_PUSH(found, walk);
        }
        walk.open += inverted ? here->shut : pattern->openings[index].open;
    }
}

static int by_open(const void *a, const void *b) {
    return COMPARE(((const Stall *)a)->open, ((const Stall *)b)->open);
}

/* Empties `found` into the front. */
static void merge_stalls(StallFront *front, Stalls *found) {
    VEC_SORT(found, by_open);
    Stalls merged = {0};
    const Stalls *known = &front->worst;
    for (size_t i = 0, k = 0; i < found->count || k < known->count;) {
        bool is_known =
            i == found->count || (k < known->count && known->items[k].open <= found->items[i].open);
        keep_if_worse(&merged, is_known ? known->items[k++] : found->items[i++]);
    }
    VEC_FREE(&front->worst);
    front->worst = merged;
    found->count = 0;
}

/* The open time is least from a closing, so the worst stalls over all closings give the curve. They
 * are taken in a scattered order, so that the first few hide most stalls of the others. */
static Worst worst_stalls(const Pattern *pattern, bool inverted, Nanos until) {
    Worst *known = &pattern->memo->worst[inverted];
    if (known->until >= until) {
        return *known;
    }
    until = min64(pattern->cycle, max64(until, known->until + known->until / 2));
    int64_t stride = (int64_t)pattern->count * 5 / 8 + 1;
    while (pattern->count > 0 && gcd64(stride, (int64_t)pattern->count) > 1) {
        stride++;
    }
    StallFront front = {0};
    Stalls found = {0};
    VEC_PUSH(&front.worst, (Stall){0, 0});
    index_front(&front, until);
    for (size_t i = 0; i < pattern->count; i++) {
        walk_from(pattern, inverted, i * (size_t)stride % pattern->count, until, &front, &found);
        if (found.count > front.worst.count) {
            merge_stalls(&front, &found);
            index_front(&front, until);
        }
    }
    merge_stalls(&front, &found);
    *known = (Worst){ARENA_COPY(pattern->memo->arena, front.worst.items, front.worst.count),
                     front.worst.count, until};
    VEC_FREE(&front.worst);
    VEC_FREE(&front.places);
    VEC_FREE(&found);
    return *known;
}

/* For a length of at most one cycle. */
static Curve least_open_within(Workspace *w, const Pattern *pattern, bool inverted, Nanos length) {
    Worst worst = worst_stalls(pattern, inverted, length);
    Curve curve = curve_line(w, rat(0), rat(1));
    Nanos shut = 0;
    for (size_t i = 0; i < worst.count && worst.stalls[i].open + shut < length; i++) {
        Nanos open = worst.stalls[i].open;
        curve_push(w, &curve, (Piece){rat(open + shut), rat(open), rat(0)});
        shut = worst.stalls[i].shut;
        curve_push(w, &curve, (Piece){rat(open + shut), rat(open), rat(1)});
    }
    return curve;
}

/* One more cycle adds the same open time to any interval. */
static Curve least_open(Workspace *w, const Pattern *pattern, bool inverted, Nanos late,
                        Nanos until) {
    Curve least = least_open_within(w, pattern, inverted, min64(until, pattern->cycle));
    if (until > pattern->cycle) {
        Nanos rise = inverted ? pattern->cycle - pattern->open : pattern->open;
        curve_repeat(w, &least, rat(0), pattern->cycle, rat(rise));
    }
    Curve curve = curve_line(w, rat(0), rat(0));
    curve_append(w, &curve, &least, rat(late), rat(late + until), rat(-late), rat(0));
    curve_release(w, &least);
    return curve;
}

Curve pattern_least_open(Workspace *w, const Pattern *pattern, Nanos late, Horizon horizon) {
    if (!horizon.is_linear) {
        return least_open(w, pattern, false, late, horizon.until);
    }
    Rat share = pattern_share(w, pattern);
    Rat start = rat_sub(w, rat_mul(w, share, rat(-late)), rat(pattern_swing(pattern)));
    return curve_line(w, start, share);
}

Curve pattern_most_open(Workspace *w, const Pattern *pattern, Nanos early, Horizon horizon) {
    if (horizon.is_linear || pattern->count == 0) {
        Rat share = pattern_share(w, pattern);
        Rat start = rat_add(w, rat_mul(w, share, rat(early)), rat(pattern_swing(pattern)));
        return curve_line(w, start, share);
    }
    Curve shut = least_open(w, pattern, true, 0, horizon.until + early);
    Curve open = {0};
    curve_append(w, &open, &shut, rat(0), rat(horizon.until), rat(early), rat(0));
    curve_scale(w, &open, rat(-1));
    curve_tilt(w, &open, rat(early), rat(1));
    return open;
}
