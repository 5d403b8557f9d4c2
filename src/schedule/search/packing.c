/* packing.c: bisects the limit, and searches all packings for each. Leaving flows out, or taking a
 * list's mean for the list, only makes packing easier, so the floor stays proved. */
#include "schedule/search/packing.h"

#include "net/metric.h"
#include "schedule/tuning.h"

#include <string.h>

enum { MOST_ITEMS = 18, MOST_SLOTS = 256 };

typedef uint32_t ItemSet;

/* A flow's metric on slots that all cells are whole multiples of. A shift by part of a slot need
 * not be tried: at the end of each slot, it shows the same values as the shift rounded down. */
typedef struct {
    int64_t values[MOST_SLOTS];
    uint8_t highest[MOST_SLOTS]; /* the slots by falling value */
    uint32_t period;             /* in slots */
} Item;

/* The least peak of a set of items lies above `too_low`, and is at most `enough` unless that is 0.
 */
typedef struct {
    int64_t too_low;
    int64_t enough;
} Known;

typedef struct {
    Item items[MOST_ITEMS];
    uint32_t item_count;
    uint32_t slots;
    ItemSet bins[MOST_ITEMS];
    uint32_t bin_count;
    int64_t sums[MOST_ITEMS + 1][2 * MOST_SLOTS]; /* by the items left to add; the first stays 0 */
    Known *known;                                 /* by set */
    int64_t limit;
    int64_t work;
    int64_t last_work;
} Packer;

/* Past the last work everything fits, which proves nothing and ends the search. */
static bool is_spent(const Packer *packer) {
    return packer->work > packer->last_work;
}

/* `sums` holds two laps. */
static bool fits_at(Packer *packer, const int64_t *sums, const Item *item) {
    uint32_t i = 0;
    while (i < packer->slots &&
           sums[item->highest[i]] + item->values[item->highest[i]] <= packer->limit) {
        i++;
    }
    packer->work += i + 1;
    return i == packer->slots;
}

/* Whether the items of `rest` can be shifted onto `sums`, whose pattern repeats after `period`. */
static bool can_add(Packer *packer, const int64_t *sums, uint32_t period, ItemSet rest) {
    if (rest == 0 || is_spent(packer)) {
        return true;
    }
    const Item *item = &packer->items[__builtin_ctz(rest)];
    uint32_t shifts = (uint32_t)gcd64(period, item->period);
    int64_t *more = packer->sums[__builtin_popcount(rest)];
    for (uint32_t shift = 0; shift < shifts; shift++) {
        if (!fits_at(packer, sums + shift, item)) {
            continue;
        }
        for (uint32_t slot = 0; slot < packer->slots; slot++) {
            more[slot] = more[slot + packer->slots] = sums[slot + shift] + item->values[slot];
        }
        packer->work += packer->slots;
        if (can_add(packer, more, period / shifts * item->period, rest & (rest - 1))) {
            return true;
        }
    }
    return false;
}

static bool has_misfit_within(const Packer *packer, ItemSet set) {
    for (ItemSet rest = set; rest; rest &= rest - 1) {
        if (packer->known[set & ~(rest & -rest)].too_low >= packer->limit) {
            return true;
        }
    }
    return false;
}

static bool set_fits(Packer *packer, ItemSet set) {
    Known *known = &packer->known[set];
    packer->work += 4;
    if (known->too_low >= packer->limit || (known->enough > 0 && known->enough <= packer->limit)) {
        return known->too_low < packer->limit;
    }
    bool fits = !has_misfit_within(packer, set) && can_add(packer, packer->sums[0], 1, set);
    *(fits ? &known->enough : &known->too_low) = packer->limit;
    return fits;
}

/* Packs the items from `index` on. All empty bins are alike, so only the first is tried. */
static bool can_pack(Packer *packer, uint32_t index) {
    if (index == packer->item_count || is_spent(packer)) {
        return true;
    }
    bool is_packed = false;
    for (uint32_t bin = 0;
         bin < packer->bin_count && !is_packed && (bin == 0 || packer->bins[bin - 1]); bin++) {
        packer->bins[bin] |= 1U << index;
        is_packed = set_fits(packer, packer->bins[bin]) && can_pack(packer, index + 1);
        packer->bins[bin] &= ~(1U << index);
    }
    return is_packed;
}

typedef struct {
    int64_t size;
    const Flow *flow;
} Sized;

/* The length of a slot; 0 if there would be too many. */
static Nanos choose_slot(const Sized *flows, uint32_t count, uint32_t *slots) {
    Nanos slot = 0;
    Nanos lap = 1;
    for (uint32_t i = 0; i < count; i++) {
        if (flows[i].flow->metric_count > 1) {
            slot = gcd64(metric_cell(flows[i].flow), slot);
            lap = capped_lcm(lap, flows[i].flow->cycle);
        }
    }
    bool are_few = slot > 0 && lap / slot <= MOST_SLOTS;
    *slots = are_few ? (uint32_t)(lap / slot) : 1;
    return are_few ? slot : 0;
}

static void fill_item(Item *item, const Flow *flow, Nanos slot, uint32_t slots) {
    bool is_list = slot > 0 && flow->metric_count > 1;
    item->period = is_list ? (uint32_t)(flow->cycle / slot) : 1;
    for (uint32_t i = 0; i < slots; i++) {
        item->values[i] =
            is_list ? flow->metric[i * slot % flow->cycle / metric_cell(flow)] : metric_mean(flow);
        uint32_t at = i;
        for (; at > 0 && item->values[item->highest[at - 1]] < item->values[i]; at--) {
            item->highest[at] = item->highest[at - 1];
        }
        item->highest[at] = (uint8_t)i;
    }
}

static int by_falling_size(const void *a, const void *b) {
    const Sized *x = a;
    const Sized *y = b;
    return x->size != y->size ? COMPARE(y->size, x->size) : COMPARE(x->flow, y->flow);
}

/* Takes the largest flows. Returns a limit within which they fit one bin. */
static int64_t fill_items(Packer *packer, const Problem *problem, IdList flows) {
    Sized *sized = MEM_ARRAY(Sized, flows.count);
    for (uint32_t i = 0; i < flows.count; i++) {
        const Flow *flow = &problem->flows[flows.ids[i]];
        sized[i] = (Sized){metric_largest(flow) + metric_mean(flow), flow};
    }
    qsort(sized, flows.count, sizeof *sized, by_falling_size);
    uint32_t count = packer->item_count = flows.count < MOST_ITEMS ? flows.count : MOST_ITEMS;
    Nanos slot = choose_slot(sized, count, &packer->slots);
    int64_t sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        fill_item(&packer->items[i], sized[i].flow, slot, packer->slots);
        sum += metric_largest(sized[i].flow);
    }
    free(sized);
    return sum;
}

int64_t packing_bound(const Problem *problem, IdList flows, uint32_t link_count, int64_t known,
                      const Budget *budget) {
    if (link_count >= flows.count || link_count >= MOST_ITEMS || known <= 0) {
        return known;
    }
    Packer *packer = MEM_ARRAY(Packer, 1);
    int64_t enough = fill_items(packer, problem, flows);
    packer->bin_count = link_count;
    packer->known = MEM_ARRAY(Known, (size_t)1 << packer->item_count);
    /* Low limits are the quickest to refute, so the steps start small. */
    for (int64_t step = 1 + known / 16;
         known < enough && packer->work < PACKING_WORK && !budget_spent(budget);) {
        packer->limit = known + min64(step, (enough - known) / 2);
        packer->last_work = packer->work + PACKING_WORK / 2;
        if (can_pack(packer, 0)) {
            enough = packer->limit;
        } else {
            known = packer->limit + 1;
            step += step / 2;
        }
    }
    free(packer->known);
    free(packer);
    return known;
}
