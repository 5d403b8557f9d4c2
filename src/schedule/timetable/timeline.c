#include "schedule/timetable/timeline.h"

#include <assert.h>
#include <string.h>

enum { FEW_INTERVALS = 64, NEARBY = 4 };

/* The index of the first interval that ends after `time`. In a long list it looks outwards from the
 * last answer, since a binary search would miss the cache at every step. */
static inline size_t first_ending_after(FoldedTimeline *fold, Nanos time) {
    const Interval *items = fold->busy.items;
    const Interval *base = items;
    size_t count = fold->busy.count;
    if (count == 0) {
        return 0;
    }
    if (count > FEW_INTERVALS) {
        size_t finger = fold->finger < count ? fold->finger : count - 1;
        size_t low = finger;
        size_t high = finger + 1;
        for (size_t step = NEARBY; low > 0 && items[low].end > time; step *= 2) {
            high = low + 1;
            low -= step < low ? step : low;
        }
        for (size_t step = NEARBY; high < count && items[high - 1].end <= time; step *= 2) {
            low = high - 1;
            high += step < count - high ? step : count - high;
        }
        base += low;
        count = high - low;
    }
    for (; count > 1; count -= count / 2) {
        base += base[count / 2 - 1].end <= time ? count / 2 : 0;
    }
    fold->finger = (uint32_t)(base - items) + (base->end <= time);
    return fold->finger;
}

/* Replaces the intervals from `first` up to `last` with room for `count` others. */
static Interval *splice(Intervals *busy, size_t first, size_t last, size_t count) {
    VEC_RESERVE(busy, busy->count + count);
    if (last - first != count) {
        memmove(busy->items + first + count, busy->items + last,
                (busy->count - last) * sizeof *busy->items);
    }
    busy->count = busy->count - (last - first) + count;
    return busy->items + first;
}

static void unite(FoldedTimeline *fold, Interval added) {
    Intervals *busy = &fold->busy;
    size_t first = first_ending_after(fold, added.start - 1);
    size_t last = first;
    for (; last < busy->count && busy->items[last].start <= added.end; last++) {
        added.start = min64(added.start, busy->items[last].start);
        added.end = max64(added.end, busy->items[last].end);
    }
    *splice(busy, first, last, 1) = added;
}

/* `removed` lies within one busy interval. */
static void subtract(FoldedTimeline *fold, Interval removed) {
    Intervals *busy = &fold->busy;
    size_t at = first_ending_after(fold, removed.start);
    assert(at < busy->count);
    Interval whole = busy->items[at];
    assert(whole.start <= removed.start && removed.end <= whole.end);
    bool before = whole.start < removed.start;
    bool after = removed.end < whole.end;
    Interval *room = splice(busy, at, at + 1, (size_t)before + after);
    if (before) {
        *room++ = (Interval){whole.start, removed.start};
    }
    if (after) {
        *room = (Interval){removed.end, whole.end};
    }
}

/* Applies `change` to the booking's place in the fold: two pieces if it crosses the end. */
static void change_fold(FoldedTimeline *fold, Booking booking,
                        void (*change)(FoldedTimeline *, Interval)) {
    Nanos start = booking.start < fold->period ? booking.start : booking.start % fold->period;
    Nanos end = start + min64(booking.window, fold->period);
    fold->gap = (Interval){0, 0};
    change(fold, (Interval){start, min64(end, fold->period)});
    if (end > fold->period) {
        change(fold, (Interval){0, end - fold->period});
    }
}

static FoldedTimeline *fold_of(Group *group, Nanos period) {
    if (period == group->cycle) {
        return &group->own;
    }
    size_t at = 0;
    while (at < group->folds.count && group->folds.items[at].period != period) {
        at++;
    }
    if (at == group->folds.count) {
        VEC_PUSH(&group->folds, (FoldedTimeline){.period = period, .is_stale = true});
    }
    FoldedTimeline *fold = &group->folds.items[at];
    if (fold->is_stale) {
        fold->is_stale = false;
        fold->busy.count = 0;
        for (size_t i = 0; i < group->own.busy.count; i++) {
            Interval busy = group->own.busy.items[i];
            change_fold(fold, (Booking){.start = busy.start, .window = busy.end - busy.start},
                        unite);
        }
    }
    return fold;
}

static Group *group_of(Timeline *timeline, Nanos cycle, bool is_shut_time) {
    for (size_t i = timeline->groups.count; i-- > 0;) {
        if (timeline->groups.items[i].cycle == cycle &&
            timeline->groups.items[i].is_shut_time == is_shut_time) {
            return &timeline->groups.items[i];
        }
    }
    VEC_PUSH(&timeline->groups,
             (Group){.cycle = cycle, .is_shut_time = is_shut_time, .own.period = cycle});
    return &timeline->groups.items[timeline->groups.count - 1];
}

static void group_free(Group *group) {
    for (size_t i = 0; i < group->folds.count; i++) {
        VEC_FREE(&group->folds.items[i].busy);
    }
    VEC_FREE(&group->folds);
    VEC_FREE(&group->own.busy);
    VEC_FREE(&group->bookings);
}

static Group *reserve(Timeline *timeline, Nanos cycle, Booking booking) {
    assert(booking.start >= 0 && booking.window > 0);
    Group *group = group_of(timeline, cycle, booking.flow == NONE);
    change_fold(&group->own, booking, unite);
    for (size_t i = 0; i < group->folds.count; i++) {
        if (!group->folds.items[i].is_stale) {
            change_fold(&group->folds.items[i], booking, unite);
        }
    }
    timeline->load += (double)booking.window / (double)cycle;
    timeline->window_count++;
    timeline->latest_end = booking.start + booking.window;
    return group;
}

void timeline_book(Timeline *timeline, Nanos cycle, Booking booking) {
    Group *group = reserve(timeline, cycle, booking);
    VEC_PUSH(&group->bookings, booking);
}

void timeline_block(Timeline *timeline, Nanos cycle, Booking booking) {
    reserve(timeline, cycle, booking);
}

void timeline_list(Timeline *timeline, Nanos cycle, Booking booking) {
    Group *group = group_of(timeline, cycle, false);
    VEC_PUSH(&group->bookings, booking);
}

void timeline_cancel(Timeline *timeline, Nanos cycle, FlowId flow, uint32_t hop) {
    Group *group = group_of(timeline, cycle, false);
    assert(group->bookings.count > 0);
    Booking *booking = &group->bookings.items[group->bookings.count - 1];
    while (booking->flow != flow || booking->hop != hop) {
        assert(booking > group->bookings.items);
        booking--;
    }
    timeline->window_count--;
    timeline->load -= (double)booking->window / (double)cycle;
    change_fold(&group->own, *booking, subtract);
    *booking = group->bookings.items[--group->bookings.count];
    /* Windows may overlap in a shorter fold, so it has to be made again. */
    for (size_t i = 0; i < group->folds.count; i++) {
        group->folds.items[i].is_stale = true;
    }
    if (group->bookings.count == 0) {
        group_free(group);
        *group = timeline->groups.items[--timeline->groups.count];
    }
}

void timeline_free(Timeline *timeline) {
    for (size_t i = 0; i < timeline->groups.count; i++) {
        group_free(&timeline->groups.items[i]);
    }
    VEC_FREE(&timeline->groups);
}

void timeline_prefetch(const Timeline *timeline) {
    for (size_t i = 0; i < timeline->groups.count; i++) {
        const FoldedTimeline *fold = &timeline->groups.items[i].own;
        __builtin_prefetch(fold->busy.items + min64(fold->finger, (int64_t)fold->busy.count));
    }
}

bool group_narrow(Group *group, Nanos cycle, Nanos window, Nanos tick, Interval *starts) {
    FoldedTimeline *fold = fold_of(group, gcd64(cycle, group->cycle));
    const Intervals *busy = &fold->busy;
    Nanos start = starts->start;
    Nanos lap = start < fold->period ? 0 : start - start % fold->period;
    if (fold->gap.start <= start - lap && start - lap + window <= fold->gap.end) {
        starts->end = min64(starts->end, lap + fold->gap.end - window + tick);
        return start < starts->end;
    }
    size_t at = first_ending_after(fold, start - lap);
    /* One lap and one more interval show every gap whole. */
    for (size_t seen = 0; seen <= busy->count && start < starts->end; seen++, at++) {
        if (at == busy->count) {
            at = 0;
            lap += fold->period;
        }
        Nanos last_start = lap + busy->items[at].start - window;
        if (start <= last_start) {
            *starts = (Interval){start, min64(starts->end, last_start + tick)};
            Nanos origin = start < lap ? lap - fold->period : lap;
            fold->gap = (Interval){start - origin, last_start + window - origin};
            return true;
        }
        start = lap + busy->items[at].end;
    }
    return false;
}

bool timeline_narrow(Timeline *timeline, Nanos cycle, Nanos window, Nanos tick, Interval *starts) {
    size_t count = timeline->groups.count;
    Agreement found = {.run = *starts};
    for (size_t g = 0; found.agreed < count; g = g + 1 == count ? 0 : g + 1) {
        Interval clear = {found.run.start, starts->end};
        if (!group_narrow(&timeline->groups.items[g], cycle, window, tick, &clear) ||
            found.jumps == MOST_WIRE_JUMPS) {
            return false;
        }
        agreement_add(&found, clear);
    }
    *starts = found.run;
    return starts->start < starts->end;
}
