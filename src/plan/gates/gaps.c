/* gaps.c: which gaps other traffic keeps when a list cannot hold them all.
 *
 * A gap costs two entries, less one for each of its ends at which the list has a border anyway, and
 * one more for a guard band. Gaps are taken by their worth for each entry. The switch of a waiting
 * frame's gate is a border that only one gap can share, so those savings are found by trial. */
#include "plan/gates/fold.h"

#include "base/heap.h"

enum { MOST_COST = 3, MOST_TRIED_NEEDS = 1 << 18, MOST_FREE_GAPS_TRIED = 4 };

static Nanos length_of(const Gap *gap) {
    return gap->end - gap->start;
}

/* Marks the longest gap. The two at the ends of the line count as one, but cost a border more. */
static bool require_free_gap(Fold *fold) {
    Nanos wanted = fold->limits.free_gap;
    if (wanted == 0 || fold->gaps.count == 0) {
        return wanted == 0;
    }
    Gap *first = &fold->gaps.items[0];
    Gap *last = &fold->gaps.items[fold->gaps.count - 1];
    Gap *best = first;
    for (Gap *gap = first; gap <= last; gap++) {
        bool is_cheaper = length_of(gap) >= wanted && gap->cost < best->cost;
        bool is_as_cheap = length_of(best) < wanted || gap->cost == best->cost;
        if (is_cheaper || (is_as_cheap && length_of(gap) > length_of(best))) {
            best = gap;
        }
    }
    if (length_of(best) >= wanted) {
        best->is_required = true;
        return true;
    }
    first->is_required = last->is_required = true;
    return first != last && first->start == 0 && last->end == fold->cycle &&
           length_of(first) + length_of(last) >= wanted;
}

/* Whether a gate must switch around `time` anyway. `next` is for times that do not fall. */
static bool has_border_at(const Fold *fold, size_t *next, Nanos time) {
    while (*next < fold->switches.count && fold->switches.items[*next].last < time) {
        ++*next;
    }
    bool has_switch = *next < fold->switches.count && fold->switches.items[*next].first <= time;
    return has_switch || time == 0 || time == fold->cycle;
}

static void price_gaps(Fold *fold, bool shares_switches) {
    size_t next_switch = shares_switches ? 0 : fold->switches.count;
    for (size_t i = 0; i < fold->gaps.count; i++) {
        Gap *gap = &fold->gaps.items[i];
        Nanos guard_start = entries_guard_start(fold, gap, gap->end);
        gap->worth = guard_start - gap->start;
        gap->cost = 2 + (guard_start < gap->end);
        gap->cost -= has_border_at(fold, &next_switch, gap->start);
        gap->cost -= has_border_at(fold, &next_switch, gap->end);
    }
}

/* By how many entries, or twice as many as openings, the gaps that are kept pass the limits. */
static int64_t excess(Fold *fold) {
    if (!entries_draw(fold)) {
        return UNLIMITED;
    }
    int64_t entries = max64(0, (int64_t)fold->entries.count - fold->limits.max_entries);
    if (fold->limits.max_interval > 0) {
        int64_t pieces = entries_count_pieces(fold);
        if (pieces == UNLIMITED) {
            return UNLIMITED;
        }
        entries = max64(entries, pieces - fold->limits.max_pieces);
    }
    if (fold->limits.max_openings == UNLIMITED) {
        return entries;
    }
    return max64(entries, 2 * max64(0, entries_most_openings(fold) - fold->limits.max_openings));
}

static void keep(Fold *fold, bool all) {
    for (size_t i = 0; i < fold->gaps.count; i++) {
        fold->gaps.items[i].is_kept = all || fold->gaps.items[i].is_required;
    }
}

/* Costs are estimates, so another gap may keep the limits where the required one does not. */
static bool require_other_gap(Fold *fold) {
    Nanos wanted = fold->limits.free_gap;
    Gap *end = fold->gaps.items + fold->gaps.count;
    int tried = 0;
    for (Gap *gap = fold->gaps.items; wanted > 0 && gap < end && tried < MOST_FREE_GAPS_TRIED;
         gap++) {
        if (length_of(gap) < wanted) {
            continue;
        }
        for (Gap *other = fold->gaps.items; other < end; other++) {
            other->is_kept = other->is_required = other == gap;
        }
        if (excess(fold) == 0) {
            return true;
        }
        tried++;
    }
    return false;
}

typedef VEC(Gap *) Ranking;

static int by_worth_for_cost(const void *a, const void *b) {
    const Gap *one = *(Gap *const *)a;
    const Gap *other = *(Gap *const *)b;
    int order = COMPARE(other->worth * one->cost, one->worth * other->cost);
    return order ? order : COMPARE(one->start, other->start);
}

/* Entries that are left over may pay for a better gap in place of a cheap one. */
static void exchange(const Ranking *ranking, Gap *wanted, int64_t spare) {
    Gap *least = wanted;
    for (size_t i = 0; i < ranking->count; i++) {
        Gap *gap = ranking->items[i];
        if (gap->is_kept && gap->cost + spare >= wanted->cost && gap->worth < least->worth) {
            least = gap;
        }
    }
    wanted->is_kept = true;
    least->is_kept = false;
}

/* Returns what it spent. */
static int64_t spend(const Ranking *ranking, int64_t budget) {
    int64_t spare = budget;
    Gap *missed = NULL;
    for (size_t i = 0; i < ranking->count; i++) {
        Gap *gap = ranking->items[i];
        gap->is_kept = gap->cost <= spare;
        if (gap->is_kept) {
            spare -= gap->cost;
        } else if (!missed) {
            missed = gap;
        }
    }
    if (missed) {
        exchange(ranking, missed, spare);
    }
    return missed ? budget : budget - spare;
}

/* Leaves out the gaps that cannot win: at their cost, there are more better ones than the budget
 * has entries. */
static Ranking rank_gaps(Fold *fold, int64_t budget) {
    Ranking ranking = {0};
    Heap best[MOST_COST + 1] = {0};
    bool are_too_many = (int64_t)fold->gaps.count > budget;
    for (Gap *gap = fold->gaps.items; gap < fold->gaps.items + fold->gaps.count; gap++) {
        if (gap->is_required || gap->worth <= 0) {
            continue;
        }
        Heap *rivals = &best[gap->cost];
        if (are_too_many && gap->cost > 0) {
            if (rivals->items && (int64_t)rivals->count > budget &&
                gap->worth <= rivals->items[0].key) {
                continue;
            }
            heap_push(rivals, (HeapItem){.key = gap->worth});
            if ((int64_t)rivals->count > budget + 1) {
                heap_pop(rivals);
            }
        }
        VEC_PUSH(&ranking, gap);
    }
    size_t count = ranking.count;
    ranking.count = 0;
    for (size_t i = 0; i < count; i++) {
        const Heap *rivals = &best[ranking.items[i]->cost];
        if (rivals->count == 0 || ranking.items[i]->worth >= rivals->items[0].key) {
            ranking.items[ranking.count++] = ranking.items[i];
        }
    }
    for (int cost = 0; cost <= MOST_COST; cost++) {
        VEC_FREE(&best[cost]);
    }
    VEC_SORT(&ranking, by_worth_for_cost);
    return ranking;
}

static int by_worth(const void *a, const void *b) {
    const Gap *one = *(Gap *const *)a;
    const Gap *other = *(Gap *const *)b;
    return one->worth != other->worth ? COMPARE(other->worth, one->worth)
                                      : COMPARE(one->start, other->start);
}

static void try_more_gaps(Fold *fold) {
    Ranking rest = {0};
    for (Gap *gap = fold->gaps.items; gap < fold->gaps.items + fold->gaps.count; gap++) {
        if (!gap->is_kept && gap->worth > 0) {
            VEC_PUSH(&rest, gap);
        }
    }
    VEC_SORT(&rest, by_worth);
    for (size_t i = 0; i < rest.count && i * fold->needs.count < MOST_TRIED_NEEDS; i++) {
        rest.items[i]->is_kept = true;
        rest.items[i]->is_kept = excess(fold) == 0;
    }
    entries_draw(fold);
    VEC_FREE(&rest);
}

/* With the entries of the required gaps drawn, and within the limits. */
static void add_best_gaps(Fold *fold) {
    int64_t per_opening = fold->limits.guard > 0 ? 3 : 2;
    int64_t budget = min64(fold->limits.max_entries - (int64_t)fold->entries.count,
                           capped_mul(fold->limits.max_openings, per_opening) - 1);
    price_gaps(fold, false);
    Ranking ranking = rank_gaps(fold, budget);
    for (int64_t over = 1; over > 0;) {
        int64_t spent = spend(&ranking, budget);
        over = excess(fold);
        budget = spent - (over == UNLIMITED ? spent / 2 + 1 : (over + 1) / 2);
    }
    VEC_FREE(&ranking);
    if (fold->switches.count > 0) {
        try_more_gaps(fold);
    }
}

/* Moves the ends of each gap inward, off the instants at which other ports switch, and drops those
 * that are then too short for an opening. */
static void trim_gaps(Fold *fold) {
    const GateLimits *limits = &fold->limits;
    size_t count = 0;
    for (size_t i = 0; i < fold->gaps.count; i++) {
        Gap gap = fold->gaps.items[i];
        while (gap.start < gap.end && instants_hold(&fold->taken, gap.start)) {
            gap.start += limits->step;
        }
        while (gap.start < gap.end && instants_hold(&fold->taken, gap.end)) {
            gap.end -= limits->step;
        }
        if (length_of(&gap) >= limits->min_interval &&
            entries_guard_start(fold, &gap, gap.end) - gap.start >= limits->min_opening) {
            fold->gaps.items[count++] = gap;
        }
    }
    fold->gaps.count = count;
}

bool gaps_choose(Fold *fold, bool is_frugal) {
    if (fold->limits.min_opening > 0 || fold->taken.count > 0) {
        trim_gaps(fold);
    }
    price_gaps(fold, true);
    if (!require_free_gap(fold)) {
        return false;
    }
    if (!is_frugal && (int64_t)fold->gaps.count <= fold->limits.max_entries) {
        keep(fold, true);
        if (excess(fold) == 0) {
            return true;
        }
    }
    keep(fold, false);
    if (excess(fold) > 0 && !require_other_gap(fold)) {
        return false;
    }
    if (!is_frugal) {
        add_best_gaps(fold);
    }
    return true;
}
