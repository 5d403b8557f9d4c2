/* entries.c: the entries of a folded port, once its gaps are chosen. */
#include "plan/gates/fold.h"

/* Takes demands for a border in order of their last times, and lets one border serve as many as it
 * can. That gives the fewest. */
static void add_border(Fold *fold, Border wanted) {
    Border *last = &fold->borders.items[fold->borders.count - 1];
    if (wanted.first <= last->last) {
        last->first = max64(last->first, wanted.first);
    } else {
        VEC_PUSH(&fold->borders, wanted);
    }
}

/* Adds the switches that must come before `time`, and then a border at that time. */
static void add_borders_until(Fold *fold, size_t *next_switch, Nanos time) {
    for (; *next_switch < fold->switches.count; ++*next_switch) {
        if (fold->switches.items[*next_switch].last >= time) {
            break;
        }
        add_border(fold, fold->switches.items[*next_switch]);
    }
    add_border(fold, (Border){time, time});
}

/* Leaves the time of each border in its `first`. */
static bool place_borders(Fold *fold) {
    size_t next_switch = 0;
    fold->borders.count = 0;
    VEC_PUSH(&fold->borders, (Border){0, 0});
    for (size_t i = 0; i < fold->gaps.count; i++) {
        if (fold->gaps.items[i].is_kept) {
            add_borders_until(fold, &next_switch, fold->gaps.items[i].start);
            add_borders_until(fold, &next_switch, fold->gaps.items[i].end);
        }
    }
    add_borders_until(fold, &next_switch, fold->cycle);
    for (size_t i = 1; i < fold->borders.count; i++) {
        Border *border = &fold->borders.items[i];
        border->first = max64(border->first, border[-1].first + fold->limits.min_interval);
        while (border->first < border->last && instants_hold(&fold->taken, border->first)) {
            border->first += fold->limits.step;
        }
        if (border->first > border->last) {
            return false;
        }
    }
    return true;
}

static void add_entry(Fold *fold, Nanos start, Nanos end, PrioritySet mask) {
    size_t count = fold->entries.count;
    if (count > 0 && fold->entries.items[count - 1].mask == mask) {
        fold->entries.items[count - 1].length += end - start;
    } else if (start < end) {
        VEC_PUSH(&fold->entries, (GateEntry){start, end - start, mask});
    }
}

/* Where either part would be too short, the guard band grows. */
Nanos entries_guard_start(const Fold *fold, const Gap *gap, Nanos opening) {
    Nanos least = fold->limits.min_interval;
    if (opening - fold->limits.guard >= gap->end) {
        return gap->end;
    }
    Nanos start = min64(opening - fold->limits.guard, gap->end - least);
    while (start > gap->start && instants_hold(&fold->taken, start)) {
        start -= fold->limits.step;
    }
    return start - gap->start < least ? gap->start : start;
}

/* When a gap is over: one at the end of the line may go on at its start. */
static Nanos opening_after(const Fold *fold, const Gap *gap) {
    const Gap *first = &fold->gaps.items[0];
    if (gap->end == fold->cycle && first->start == 0 && first->is_kept) {
        return first == gap ? UNLIMITED : fold->cycle + first->end;
    }
    return gap->end;
}

static void add_gap(Fold *fold, const Gap *gap) {
    Nanos guard_start = entries_guard_start(fold, gap, opening_after(fold, gap));
    add_entry(fold, gap->start, guard_start, fold->limits.others);
    add_entry(fold, guard_start, gap->end, 0);
}

typedef struct {
    size_t next_need;
    Nanos until[2][PRIORITY_COUNT]; /* by GateNeed.is_shut: the latest end of a need so far */
    PrioritySet seen;
    PrioritySet open;
} Sweep;

/* A gate opens when it must, and stays open until it must shut or other traffic has its turn. */
static void sweep_over(Sweep *sweep, const Fold *fold, Nanos start, Nanos end) {
    for (; sweep->next_need < fold->needs.count; sweep->next_need++) {
        const GateNeed *need = &fold->needs.items[sweep->next_need];
        if (need->start >= end) {
            break;
        }
        Nanos *until = &sweep->until[need->is_shut][need->priority];
        *until = max64(*until, need->end);
        sweep->seen |= (PrioritySet)(1U << need->priority);
    }
    for (unsigned rest = sweep->seen; rest; rest &= rest - 1) {
        int priority = __builtin_ctz(rest);
        if (sweep->until[true][priority] > start) {
            sweep->open &= (PrioritySet) ~(1U << priority);
        } else if (sweep->until[false][priority] > start) {
            sweep->open |= (PrioritySet)(1U << priority);
        }
    }
}

/* An opening that reaches the end of the list may go on at its start. */
static bool has_short_opening(const Fold *fold, unsigned priority) {
    const GateEntry *entries = fold->entries.items;
    Nanos open = 0;
    for (size_t i = 0; i < fold->entries.count; i++) {
        if (priority_in(entries[i].mask, priority)) {
            open += entries[i].length;
        } else if (open > 0 && open < fold->limits.min_opening) {
            return true;
        } else {
            open = 0;
        }
    }
    return open > 0 && open < fold->limits.min_opening && !priority_in(entries[0].mask, priority);
}

static bool suit_device(const Fold *fold) {
    bool suit = true;
    for (unsigned priority = 0; fold->limits.min_opening > 0 && priority < PRIORITY_COUNT;
         priority++) {
        suit = suit && !has_short_opening(fold, priority);
    }
    for (size_t i = 0; fold->taken.count > 0 && i < fold->entries.count; i++) {
        suit = suit && !instants_hold(&fold->taken, fold->entries.items[i].start);
    }
    return suit;
}

bool entries_draw(Fold *fold) {
    if (!place_borders(fold)) {
        return false;
    }
    fold->entries.count = 0;
    Sweep sweep = {0};
    size_t next_gap = 0;
    for (size_t i = 0; i + 1 < fold->borders.count; i++) {
        Nanos start = fold->borders.items[i].first;
        Nanos end = fold->borders.items[i + 1].first;
        while (next_gap < fold->gaps.count && !fold->gaps.items[next_gap].is_kept) {
            next_gap++;
        }
        if (next_gap < fold->gaps.count && fold->gaps.items[next_gap].start == start) {
            add_gap(fold, &fold->gaps.items[next_gap++]);
            sweep.open = 0;
        } else {
            sweep_over(&sweep, fold, start, end);
            add_entry(fold, start, end, sweep.open);
        }
    }
    return suit_device(fold);
}

int64_t entries_count_pieces(const Fold *fold) {
    const GateLimits *limits = &fold->limits;
    int64_t count = 0;
    for (size_t i = 0; i < fold->entries.count; i++) {
        Nanos length = fold->entries.items[i].length;
        int64_t pieces = gates_pieces(length, limits->max_interval, limits->step);
        if (length / pieces < limits->min_interval) {
            return UNLIMITED;
        }
        count += pieces;
    }
    return count;
}

int64_t entries_most_openings(const Fold *fold) {
    int64_t most = 0;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        int64_t openings = 0;
        bool was_open = false;
        for (size_t i = 0; i < fold->entries.count; i++) {
            bool is_open = priority_in(fold->entries.items[i].mask, priority);
            openings += is_open && !was_open;
            was_open = is_open;
        }
        most = max64(most, openings);
    }
    return most;
}

GateList entries_as_list(const Fold *fold) {
    GateList list = {.cycle = fold->cycle,
                     .origin = fold->origin,
                     .entries = fold->entries.items,
                     .count = fold->entries.count,
                     .others = fold->limits.others};
    for (size_t i = 0; i < list.count; i++) {
        if (list.entries[i].mask == list.others) {
            list.left += list.entries[i].length;
        }
    }
    for (size_t i = 0; i < fold->gaps.count; i++) {
        const Gap *gap = &fold->gaps.items[i];
        Nanos opening = opening_after(fold, gap);
        list.is_shortened |= !gap->is_kept;
        if (gap->is_kept && entries_guard_start(fold, gap, opening) > gap->start) {
            list.longest_gap = max64(list.longest_gap, opening - gap->start);
        }
    }
    return list;
}
