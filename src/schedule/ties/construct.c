/* construct.c: the first places of the units. Units that are tied to each other form a group, which
 * is tried as a whole, and else unit by unit. Groups with short cycles go first. */
#include "schedule/ties/rebuild.h"
#include "schedule/tuning.h"

typedef struct {
    bool is_free; /* no activity has a fixed phase */
    Nanos cycle;  /* the shortest */
    size_t first; /* of its pending units, in a list of all */
    size_t count;
} UnitGroup;

typedef VEC(UnitGroup) UnitGroups;

static int by_turn(const void *left, const void *right) {
    const UnitGroup *a = left;
    const UnitGroup *b = right;
    return a->is_free != b->is_free ? COMPARE(a->is_free, b->is_free)
           : a->cycle != b->cycle   ? COMPARE(a->cycle, b->cycle)
                                    : COMPARE(a->first, b->first);
}

static UnitGroup group_of(const Board *board, const IdVec *members, Wishes *wishes) {
    const Problem *problem = board->problem;
    UnitGroup group = {true, UNLIMITED, wishes->count, 0};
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

static bool try_together(Rebuilder *rebuilder, const Wish *wishes, size_t count, bool spreads) {
    bool is_done = false;
    for (int try = 0; try < CONSTRUCTION_TRIES && !is_done && rebuilder_may_go_on(rebuilder);
         try++) {
        PlacingApproach approach = rebuilder_draw_approach(rebuilder, wishes->unit);
        if (try < 2) {
            approach = (PlacingApproach){.offset = spreads && try == 0 ? approach.offset : 0,
                                         .routes = try == 0 ? 1 : TIED_ROUTES};
        }
        is_done = placer_try(rebuilder->placer, wishes, count, approach);
    }
    board_commit(rebuilder->board);
    return is_done;
}

/* Returns false at the first group that does not fit, if it `spreads` them over the cycle. */
static bool place_groups(Rebuilder *rebuilder, const UnitGroups *groups, const Wish *wishes,
                         bool spreads) {
    for (size_t i = 0; i < groups->count && !rebuilder->is_stopped; i++) {
        const UnitGroup *group = &groups->items[i];
        if (try_together(rebuilder, wishes + group->first, group->count, spreads)) {
            continue;
        }
        if (spreads && !rebuilder->is_stopped) {
            return false;
        }
        for (size_t unit = 0; group->count > 1 && unit < group->count; unit++) {
            try_together(rebuilder, wishes + group->first + unit, 1, false);
        }
    }
    return true;
}

void rebuilder_construct(Rebuilder *rebuilder) {
    Wishes wishes = {0};
    UnitGroups groups = find_groups(rebuilder, &wishes);
    /* Packing from the start of the cycle leaves the most room, but each group must then search
     * through all that are packed before it. */
    if (groups.count <= MOST_PACKED_GROUPS ||
        !place_groups(rebuilder, &groups, wishes.items, true)) {
        for (size_t i = 0; i < wishes.count; i++) {
            board_release(rebuilder->board, wishes.items[i].unit);
        }
        place_groups(rebuilder, &groups, wishes.items, false);
    }
    VEC_FREE(&groups);
    VEC_FREE(&wishes);
}
