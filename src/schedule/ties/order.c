/* order.c: the order in which a try places its activities. Those that must start soonest for their
 * chain's deadline go first, as in list scheduling; then each is moved behind those that it must
 * follow. */
#include "schedule/ties/placer.h"

#include <assert.h>

typedef struct {
    MemberId activity;
    int64_t key;
    uint32_t first_arc; /* 1 + its index, or 0 */
    bool is_seen;
} Entry;

/* One entry that another must follow. */
typedef struct {
    uint32_t earlier;
    uint32_t next; /* as Entry.first_arc */
} Arc;

typedef struct {
    Placer *placer;
    VEC(Entry) entries; /* Placer.slot_of points here for now */
    VEC(Arc) arcs;
} Ordering;

enum { KEY_PARTS = 16 };

static void add_entry(Ordering *ordering, MemberId activity, int64_t key) {
    Placer *placer = ordering->placer;
    uint32_t at = placer->slot_of[activity];
    if (at != NONE) {
        assert(at < ordering->entries.count);
        ordering->entries.items[at].key = min64(ordering->entries.items[at].key, key);
    } else if (!board_has(placer->board, activity)) {
        placer->slot_of[activity] = (uint32_t)ordering->entries.count;
        VEC_PUSH(&ordering->entries, (Entry){.activity = activity, .key = key});
    }
}

static void add_steps(Ordering *ordering, const Chain *chain) {
    Placer *placer = ordering->placer;
    const CriticalPath *path = &placer->board->paths[chain - placer->problem->ties->chains];
    bool shuffles = placer->approach.shuffles;
    int64_t head_share = shuffles ? (int64_t)placer_draw(placer, KEY_PARTS + 1) : 0;
    Nanos noise = shuffles ? path->floor >> placer_draw(placer, 6) : 0;
    for (uint32_t i = 0; i < chain->step_count; i++) {
        Nanos latest = min64(chain->deadline, MAX_TIME) - path->tails[i];
        Wide key = (Wide)head_share * path->heads[i] + (Wide)(KEY_PARTS - head_share) * latest;
        add_entry(ordering, member_of_step(placer->problem, &chain->steps[i]),
                  (int64_t)(key / KEY_PARTS) + (int64_t)placer_draw(placer, (uint64_t)noise + 1));
    }
}

static void add_arc(Ordering *ordering, MemberId earlier, MemberId later) {
    const uint32_t *slot_of = ordering->placer->slot_of;
    if (slot_of[earlier] != NONE && slot_of[later] != NONE) {
        Entry *entry = &ordering->entries.items[slot_of[later]];
        VEC_PUSH(&ordering->arcs, (Arc){slot_of[earlier], entry->first_arc});
        entry->first_arc = (uint32_t)ordering->arcs.count;
    }
}

static void add_precedences(Ordering *ordering, const Chain *chain) {
    const Problem *problem = ordering->placer->problem;
    for (uint32_t i = 0; i < chain->precedence_count && chain->precedences[i].after != NONE; i++) {
        add_arc(ordering, member_of_step(problem, &chain->steps[chain->precedences[i].before]),
                member_of_step(problem, &chain->steps[chain->precedences[i].after]));
    }
}

/* Of the comparisons that make the activity start no earlier than one other. */
static void add_differences(Ordering *ordering, const Condition *condition, MemberId activity) {
    for (uint32_t i = 0; condition->kind == CONDITION_ALL && i < condition->part_count; i++) {
        add_differences(ordering, &condition->parts[i], activity);
    }
    if (!comparison_is_difference(condition)) {
        return;
    }
    const Problem *problem = ordering->placer->problem;
    const LinearSum *sum = &condition->sum;
    bool is_reversed = sum->constant < 0;
    size_t later = (sum->terms[0].weight > 0) != is_reversed;
    if ((!is_reversed || condition->kind == CONDITION_EQUAL) &&
        member_of_term(problem, &sum->terms[later]) == activity) {
        add_arc(ordering, member_of_term(problem, &sum->terms[1 - later]), activity);
    }
}

static void add_constraints(Ordering *ordering, MemberId activity) {
    enum { MOST_PARTS = 64 /* a longer constraint is not read again for each of its activities */ };
    const Board *board = ordering->placer->board;
    IdList ties = tie_neighbours(&board->index, activity);
    for (uint32_t i = 0; i < ties.count; i++) {
        const Constraint *constraint = member_constraint(board->problem, ties.ids[i]);
        if (constraint && constraint->condition.part_count <= MOST_PARTS) {
            add_differences(ordering, &constraint->condition, activity);
        }
    }
}

static int by_key(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->activity, b->activity);
}

/* Depth first. An arc that closes a circle is passed over. */
static void emit_from(Ordering *ordering, uint32_t root, IdVec *stack) {
    Entry *entries = ordering->entries.items;
    entries[root].is_seen = true;
    VEC_PUSH(stack, root);
    while (stack->count > 0) {
        Entry *entry = &entries[stack->items[stack->count - 1]];
        if (entry->first_arc == 0) {
            VEC_PUSH(&ordering->placer->slots,
                     (Slot){.activity = entry->activity, .most_latency = UNLIMITED});
            stack->count--;
            continue;
        }
        Arc arc = ordering->arcs.items[entry->first_arc - 1];
        entry->first_arc = arc.next;
        if (!entries[arc.earlier].is_seen) {
            entries[arc.earlier].is_seen = true;
            VEC_PUSH(stack, arc.earlier);
        }
    }
}

static void gather(Ordering *ordering, const Wish *wishes, size_t count) {
    Placer *placer = ordering->placer;
    for (size_t i = 0; i < count; i++) {
        const Chain *chain = member_chain(placer->problem, wishes[i].unit);
        if (chain) {
            add_steps(ordering, chain);
        } else {
            add_entry(ordering, wishes[i].unit,
                      placer->approach.shuffles ? (int64_t)placer_draw(placer, MAX_TIME)
                                                : MAX_TIME);
        }
    }
    VEC_SORT(&ordering->entries, by_key);
    for (uint32_t i = 0; i < ordering->entries.count; i++) {
        placer->slot_of[ordering->entries.items[i].activity] = i;
    }
    for (size_t i = 0; i < count; i++) {
        const Chain *chain = member_chain(placer->problem, wishes[i].unit);
        if (chain) {
            add_precedences(ordering, chain);
        }
    }
    for (size_t i = 0; i < ordering->entries.count; i++) {
        add_constraints(ordering, ordering->entries.items[i].activity);
    }
}

void placer_order(Placer *placer, const Wish *wishes, size_t count) {
    Ordering ordering = {.placer = placer};
    IdVec stack = {0};
    gather(&ordering, wishes, count);
    placer->slots.count = 0;
    for (uint32_t i = 0; i < ordering.entries.count; i++) {
        if (!ordering.entries.items[i].is_seen) {
            emit_from(&ordering, i, &stack);
        }
    }
    for (uint32_t i = 0; i < placer->slots.count; i++) {
        placer->slot_of[placer->slots.items[i].activity] = i;
    }
    VEC_FREE(&stack);
    VEC_FREE(&ordering.entries);
    VEC_FREE(&ordering.arcs);
}
