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

Nanos pattern_swing(const Pattern *pattern) {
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

/* Merges `known` with the stalls of an interval that starts at closing `index`. With `inverted`,
 * open and shut change places. */
static void merge_walk(const Pattern *pattern, bool inverted, size_t index, Nanos until,
                       const Stalls *known, Stalls *merged) {
    merged->count = 0;
    size_t next = 0;
    for (Stall walk = {0, 0}; walk.open + walk.shut < until;) {
        const Opening *here = &pattern->openings[index];
        index = index + 1 < pattern->count ? index + 1 : 0;
        walk.shut += inverted ? here->open : here->shut;
        for (; next < known->count && known->items[next].open <= walk.open; next++) {
            keep_if_worse(merged, known->items[next]);
        }
        keep_if_worse(merged, walk);
        walk.open += inverted ? here->shut : pattern->openings[index].open;
    }
    for (; next < known->count; next++) {
        keep_if_worse(merged, known->items[next]);
    }
}

/* The open time is least from a closing, so the worst stalls over all closings give the curve. */
static Worst worst_stalls(const Pattern *pattern, bool inverted, Nanos until) {
    Worst *known = &pattern->memo->worst[inverted];
    if (known->until >= until) {
        return *known;
    }
    until = min64(pattern->cycle, max64(until, known->until + known->until / 2));
    Stalls stalls[2] = {{0}, {0}};
    for (size_t i = 0; i < pattern->count; i++) {
        merge_walk(pattern, inverted, i, until, &stalls[i % 2], &stalls[(i + 1) % 2]);
    }
    const Stalls *last = &stalls[pattern->count % 2];
    *known =
        (Worst){ARENA_COPY(pattern->memo->arena, last->items, last->count), last->count, until};
    VEC_FREE(&stalls[0]);
    VEC_FREE(&stalls[1]);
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
