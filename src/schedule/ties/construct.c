/* construct.c: the first places of the units. Units that are tied to each other form a group, which
 * is tried as a whole, and else unit by unit. Groups with short cycles go first. */
#include "schedule/ties/rebuild.h"
#include "schedule/tuning.h"

typedef struct {
    bool is_deferred;
    double price; /* the mean of its units */
    bool is_free; /* no activity has a fixed phase */
    Nanos cycle;  /* the shortest */
    size_t first; /* of its pending units, in a list of all */
    size_t count;
} UnitGroup;

typedef VEC(UnitGroup) UnitGroups;

static int by_turn(const void *left, const void *right) {
    const UnitGroup *a = left;
    const UnitGroup *b = right;
    return a->is_deferred != b->is_deferred ? COMPARE(a->is_deferred, b->is_deferred)
           : a->is_free != b->is_free       ? COMPARE(a->is_free, b->is_free)
           : a->cycle != b->cycle           ? COMPARE(a->cycle, b->cycle)
                                            : COMPARE(a->first, b->first);
}

static UnitGroup group_of(const Board *board, const IdVec *members, Wishes *wishes) {
    const Problem *problem = board->problem;
    UnitGroup group = {.is_free = true, .cycle = UNLIMITED, .first = wishes->count};
    for (const MemberId *member = members->items; member < members->items + members->count;
         member++) {
        if (board->pending_index[*member] != NONE) {
            VEC_PUSH(wishes, (Wish){*member, UNLIMITED});
            group.count++;
        }
        if (member_is_activity(problem, *member)) {
            const Task *task = member_task(problem, *member);
            group.is_free &= (task ? task->phase : problem->flows[*member].phase) == FREE_PHASE;
            group.cycle = min64(group.cycle, cycles_floor(activity_cycle(problem, *member), 1));
        }
    }
    return group;
}

static UnitGroups find_groups(Rebuilder *rebuilder, Wishes *wishes) {
    const Board *board = rebuilder->board;
    uint32_t member_count = problem_member_count(board->problem);
    bool *is_taken = MEM_ARRAY(bool, member_count);
    IdVec *members = &rebuilder->members;
    UnitGroups groups = {0};
    for (MemberId member = 0; member < member_count; member++) {
        if (board->pending_index[member] != NONE && !is_taken[member]) {
            members->count = 0;
            VEC_PUSH(members, member);
            is_taken[member] = true;
            tie_index_spread(&board->index, SIZE_MAX, is_taken, members);
            VEC_PUSH(&groups, group_of(board, members, wishes));
        }
    }
    free(is_taken);
    VEC_SORT(&groups, by_turn);
    return groups;
}

static bool try_together(Rebuilder *rebuilder, const Wish *wishes, size_t count, Nanos offset) {
    bool is_done = false;
    for (int try = 0; try < CONSTRUCTION_TRIES && !is_done && rebuilder_may_go_on(rebuilder);
         try++) {
        PlacingApproach approach = try == 0   ? (PlacingApproach){.offset = offset, .routes = 1}
                                   : try == 1 ? (PlacingApproach){.routes = TIED_ROUTES}
                                              : rebuilder_draw_approach(rebuilder, wishes->unit);
        is_done = placer_try(rebuilder->placer, wishes, count, approach);
    }
    board_commit(rebuilder->board);
    return is_done;
}

/* The groups of each cycle start at even distances, and in order, so that each search of the
 * timetable begins near the last. Stops, and returns false, at the first that does not fit. */
static bool spread_groups(Rebuilder *rebuilder, const UnitGroups *groups, const Wish *wishes) {
    Nanos tick = rebuilder->board->problem->tick;
    for (size_t first = 0, end = 0; first < groups->count; first = end) {
        Nanos cycle = groups->items[first].cycle;
        while (end < groups->count && groups->items[end].cycle == cycle) {
            end++;
        }
        for (size_t i = first; i < end; i++) {
            const UnitGroup *group = &groups->items[i];
            Nanos offset = (Nanos)((Wide)cycle * (i - first) / (end - first)) / tick * tick;
            if (!try_together(rebuilder, wishes + group->first, group->count, offset)) {
                return rebuilder->is_stopped;
            }
        }
    }
    return true;
}

static void pack_groups(Rebuilder *rebuilder, const UnitGroups *groups, const Wish *wishes) {
    for (size_t i = 0; i < groups->count && !rebuilder->is_stopped; i++) {
        const UnitGroup *group = &groups->items[i];
        bool is_done = try_together(rebuilder, wishes + group->first, group->count, 0);
        for (size_t unit = 0; !is_done && group->count > 1 && unit < group->count; unit++) {
            try_together(rebuilder, wishes + group->first + unit, 1, 0);
        }
    }
}

static void repack(Rebuilder *rebuilder, const UnitGroups *groups, const Wishes *wishes) {
    for (size_t i = 0; i < wishes->count; i++) {
        board_release(rebuilder->board, wishes->items[i].unit);
    }
    pack_groups(rebuilder, groups, wishes->items);
}

static int by_falling_price(const void *left, const void *right) {
    const UnitGroup *a = left;
    const UnitGroup *b = right;
    return a->price != b->price ? COMPARE(b->price, a->price) : COMPARE(a->first, b->first);
}

/* Under overload, one costly group takes the room of several others. */
static void defer_costliest(const Board *board, UnitGroups *groups, const Wish *wishes,
                            size_t units) {
    for (UnitGroup *group = groups->items; group < groups->items + groups->count; group++) {
        for (size_t i = 0; i < group->count; i++) {
            group->price +=
                board_price(board, wishes[group->first + i].unit) / (double)group->count;
        }
    }
    VEC_SORT(groups, by_falling_price);
    for (size_t i = 0, deferred = 0; i < groups->count && deferred < units; i++) {
        groups->items[i].is_deferred = true;
        deferred += groups->items[i].count;
    }
    VEC_SORT(groups, by_turn);
}

void rebuilder_construct(Rebuilder *rebuilder) {
    const Board *board = rebuilder->board;
    Wishes wishes = {0};
    VEC_RESERVE(&wishes, board->pending.count + 1);
    UnitGroups groups = find_groups(rebuilder, &wishes);
    Nanos start = budget_left(&board->job->budget);
    /* Packing from the start of the cycle leaves the most room, but each group must then search
     * through all that are packed before it. */
    if (groups.count <= MOST_PACKED_GROUPS || !spread_groups(rebuilder, &groups, wishes.items)) {
        repack(rebuilder, &groups, &wishes);
    }
    /* A second plan that the time limit cut short would be worse than the first. */
    bool has_time = !rebuilder->is_stopped && budget_left(&board->job->budget) > start / 4 * 3;
    if (has_time && board->pending.count >= MANY_LEFT_OVER &&
        wishes.count >= board->pending.count + MANY_LEFT_OVER) {
        defer_costliest(board, &groups, wishes.items, board->pending.count / 2);
        repack(rebuilder, &groups, &wishes);
    }
    VEC_FREE(&groups);
    VEC_FREE(&wishes);
}
