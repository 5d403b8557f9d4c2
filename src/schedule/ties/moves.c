/* moves.c: one move takes out a unit, some that are tied to it, and some that share its nodes and
 * links. It puts the first back, perhaps by force, and then the others. */
#include "net/metric.h"
#include "schedule/ties/rebuild.h"
#include "schedule/tuning.h"

static bool draws(Rebuilder *rebuilder, uint64_t once_in) {
    return placer_draw(rebuilder->placer, once_in) == 0;
}

static MemberId any_of(Rebuilder *rebuilder, IdList members) {
    return members.ids[placer_draw(rebuilder->placer, members.count)];
}

static MemberId any_flow_on(Rebuilder *rebuilder, LinkId link) {
    const Timeline *timeline = &rebuilder->board->timetable->timelines[link];
    if (timeline->groups.count == 0) {
        return NONE;
    }
    const Group *group =
        &timeline->groups.items[placer_draw(rebuilder->placer, timeline->groups.count)];
    return group->bookings.count == 0
               ? NONE
               : group->bookings.items[placer_draw(rebuilder->placer, group->bookings.count)].flow;
}

/* An activity that shares a node or link with one of the unit's, or NONE. */
static MemberId any_rival(Rebuilder *rebuilder, MemberId unit) {
    const Board *board = rebuilder->board;
    const Problem *problem = board->problem;
    MemberId activity = member_is_activity(problem, unit)
                            ? unit
                            : any_of(rebuilder, tie_neighbours(&board->index, unit));
    const Task *task = member_task(problem, activity);
    if (task) {
        const IdVec *tasks = &board->agenda.tasks[task->node];
        IdList list = {tasks->items, (uint32_t)tasks->count};
        return list.count ? member_of_task(problem, any_of(rebuilder, list)) : NONE;
    }
    const Route *route = router_candidate(board->job->router, activity, 0);
    return route ? any_flow_on(rebuilder,
                               route->hops[placer_draw(rebuilder->placer, route->hop_count)].link)
                 : NONE;
}

/* Releases the unit, and perhaps held units that are tied to it. All become the wishes. */
static void release_around(Rebuilder *rebuilder, MemberId unit) {
    Board *board = rebuilder->board;
    size_t most =
        draws(rebuilder, 3) ? 1 : (size_t)4 << placer_draw(rebuilder->placer, RUIN_DOUBLINGS);
    rebuilder_gather(rebuilder, unit, most);
    rebuilder->wishes.count = 0;
    for (size_t i = 0; i < rebuilder->members.count; i++) {
        MemberId member = rebuilder->members.items[i];
        if (member == unit || (board_is_unit(board, member) && board_has(board, member))) {
            VEC_PUSH(&rebuilder->wishes, (Wish){member, board->latencies[member]});
            board_release(board, member);
        }
    }
}

static void release_rivals(Rebuilder *rebuilder, MemberId unit) {
    for (int left = MOST_RIVALS; left > 0 && draws(rebuilder, 2); left--) {
        MemberId rival = any_rival(rebuilder, unit);
        if (rival != NONE) {
            board_evict(rebuilder->board, rival);
        }
    }
}

/* Replaces the wishes with the units that the move has taken out and not put back, in random order.
 * A chain's limit is the latency that it had. */
static void list_released(Rebuilder *rebuilder) {
    const Board *board = rebuilder->board;
    Wishes *wishes = &rebuilder->wishes;
    wishes->count = 0;
    for (size_t i = 0; i < board->journal.count; i++) {
        const BoardChange *change = &board->journal.items[i];
        if (change->was_in && board->pending_index[change->member] != NONE &&
            !rebuilder->is_taken[change->member]) {
            rebuilder->is_taken[change->member] = true;
            VEC_PUSH(wishes, (Wish){change->member, change->before.phase});
            size_t other = placer_draw(rebuilder->placer, wishes->count);
            Wish wish = wishes->items[other];
            wishes->items[other] = wishes->items[wishes->count - 1];
            wishes->items[wishes->count - 1] = wish;
        }
    }
    for (size_t i = 0; i < wishes->count; i++) {
        rebuilder->is_taken[wishes->items[i].unit] = false;
    }
}

static bool try_alone(Rebuilder *rebuilder, Wish wish, bool evicts) {
    PlacingApproach approach = rebuilder_draw_approach(rebuilder, wish.unit);
    approach.evicts = evicts;
    return placer_try(rebuilder->placer, &wish, 1, approach);
}

/* Puts back what the move took out. So many of these may evict others in turn. */
static void put_back(Rebuilder *rebuilder, int forces, bool keeps_latency) {
    for (bool has_evicted = true; has_evicted;) {
        has_evicted = false;
        list_released(rebuilder);
        for (size_t i = 0; i < rebuilder->wishes.count && rebuilder_may_go_on(rebuilder); i++) {
            Wish wish = rebuilder->wishes.items[i];
            bool is_back = false;
            for (int try = keeps_latency ? 0 : PUT_BACK_TRIES; try < 2 * PUT_BACK_TRIES && !is_back;
                 try++) {
                wish.most_latency = try < PUT_BACK_TRIES ? wish.most_latency : UNLIMITED;
                is_back = try_alone(rebuilder, wish, false);
            }
            if (!is_back && forces-- > 0) {
                has_evicted |= try_alone(rebuilder, wish, true);
            }
        }
    }
}

static bool try_wishes(Rebuilder *rebuilder, bool evicts) {
    PlacingApproach approach = rebuilder_draw_approach(rebuilder, rebuilder->wishes.items->unit);
    approach.evicts = evicts;
    return placer_try(rebuilder->placer, rebuilder->wishes.items, rebuilder->wishes.count,
                      approach);
}

static void conclude(Board *board, bool is_wanted) {
    if (!is_wanted || limits_find_unfit(board->timetable) != NONE) {
        board_undo(board, 0);
    }
    board_commit(board);
}

static int compare_admissions(BoardScore a, BoardScore b) {
    return a.utility != b.utility ? COMPARE(a.utility, b.utility) : COMPARE(a.units, b.units);
}

/* The first from a random place on; NONE if there is none. */
static MemberId pending_tied_unit(Rebuilder *rebuilder) {
    const IdVec *pending = &rebuilder->board->pending;
    size_t first = pending->count ? placer_draw(rebuilder->placer, pending->count) : 0;
    for (size_t i = 0; i < pending->count; i++) {
        MemberId unit = pending->items[(first + i) % pending->count];
        if (board_is_tied(rebuilder->board, unit)) {
            return unit;
        }
    }
    return NONE;
}

bool rebuilder_awaits_ties(Rebuilder *rebuilder) {
    return pending_tied_unit(rebuilder) != NONE;
}

/* A few untied flows may be kept out by tied ones, which only a move from here can shift. Of
 * many pending units, cheap ones are tried more often. */
static MemberId pick_pending(Rebuilder *rebuilder) {
    const IdVec *pending = &rebuilder->board->pending;
    if (pending->count > 0 && pending->count < MANY_LEFT_OVER) {
        return any_of(rebuilder, (IdList){pending->items, (uint32_t)pending->count});
    }
    MemberId best = pending_tied_unit(rebuilder);
    while (best != NONE && !draws(rebuilder, 3)) {
        MemberId other = pending_tied_unit(rebuilder);
        best = board_price(rebuilder->board, other) < board_price(rebuilder->board, best) ? other
                                                                                          : best;
    }
    return best;
}

static void admit_one(Rebuilder *rebuilder, MemberId unit) {
    Board *board = rebuilder->board;
    BoardScore before = board->score;
    release_around(rebuilder, unit);
    for (size_t i = 0; i < rebuilder->wishes.count; i++) {
        rebuilder->wishes.items[i].most_latency = UNLIMITED;
    }
    bool evicts = draws(rebuilder, 2);
    if (!evicts) {
        release_rivals(rebuilder, unit);
    }
    bool is_in =
        try_wishes(rebuilder, evicts) ||
        (rebuilder->wishes.count > 1 && try_alone(rebuilder, *rebuilder->wishes.items, evicts));
    if (is_in) {
        put_back(rebuilder, FORCES_IN_A_MOVE, false);
    }
    /* Under overload, an even exchange is good if it leaves more room. */
    int gain = compare_admissions(board->score, before);
    bool is_fair = board->pending.count < MANY_LEFT_OVER || board->score.load <= before.load;
    conclude(board, is_in && (gain > 0 || (gain == 0 && is_fair)));
}

/* A step of patience is about one placement of one flow, and a move makes many. */
static int64_t steps_since(const Board *board, int64_t work) {
    return (board_work(board) - work) / WORK_OF_A_TIED_STEP;
}

void rebuilder_admit(Rebuilder *rebuilder, int64_t patience) {
    Board *board = rebuilder->board;
    int64_t last_gain = board_work(board);
    for (MemberId unit = pick_pending(rebuilder);
         unit != NONE && steps_since(board, last_gain) < patience && rebuilder_may_go_on(rebuilder);
         unit = pick_pending(rebuilder)) {
        BoardScore before = board->score;
        admit_one(rebuilder, unit);
        last_gain = compare_admissions(board->score, before) > 0 ? board_work(board) : last_gain;
    }
}

static Wide objective_of(Board *board) {
    const Problem *problem = board->problem;
    if (objective_is_linear(problem->objective)) {
        return board->score.cost + problem->ties->objective.sum.constant;
    }
    if (problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        return board->score.cost;
    }
    board->timetable->work += board->timetable->hop_count / 4;
    return answer_objective(problem, &board->view);
}

static Nanos floor_of(const Board *board, MemberId chain) {
    return board->paths[chain - member_of_chain(board->problem, 0)].floor;
}

/* Mostly a chain that takes longer than it must, if that counts. */
static MemberId pick_unit(Rebuilder *rebuilder, IdList units) {
    const Board *board = rebuilder->board;
    MemberId unit = any_of(rebuilder, units);
    for (int left = UNIT_DRAWS;
         left > 0 && board->first_terms[unit] != NONE && member_chain(board->problem, unit) &&
         board->latencies[unit] == floor_of(board, unit);
         left--) {
        unit = any_of(rebuilder, units);
    }
    return unit;
}

/* The first wish is to get shorter. The others may pay for that now and then. */
static void set_targets(Rebuilder *rebuilder) {
    const Board *board = rebuilder->board;
    bool is_loose = board->problem->objective != OBJECTIVE_CHAIN_LATENCY && draws(rebuilder, 2);
    for (size_t i = 0; i < rebuilder->wishes.count; i++) {
        Wish *wish = &rebuilder->wishes.items[i];
        if (is_loose || !member_chain(board->problem, wish->unit) ||
            (i > 0 && draws(rebuilder, 4))) {
            wish->most_latency = UNLIMITED;
        } else if (i == 0) {
            Nanos excess = wish->most_latency - floor_of(board, wish->unit);
            wish->most_latency -= excess >> placer_draw(rebuilder->placer, TARGET_HALVINGS);
        }
    }
}

static bool improve_one(Rebuilder *rebuilder, MemberId unit) {
    release_around(rebuilder, unit);
    set_targets(rebuilder);
    bool evicts = draws(rebuilder, 4);
    if (!evicts) {
        release_rivals(rebuilder, unit);
    }
    if (!try_wishes(rebuilder, evicts)) {
        return false;
    }
    put_back(rebuilder, 1, rebuilder->board->problem->objective == OBJECTIVE_CHAIN_LATENCY);
    return rebuilder->board->pending.count == 0;
}

/* The units that the objective may depend on, and that the search of untied flows cannot move. */
static void list_tied_units(Rebuilder *rebuilder) {
    const Board *board = rebuilder->board;
    rebuilder->units.count = 0;
    for (MemberId member = 0; member < member_of_constraint(board->problem, 0); member++) {
        if (board_is_unit(board, member) && board_is_tied(board, member)) {
            VEC_PUSH(&rebuilder->units, member);
        }
    }
}

void rebuilder_optimize(Rebuilder *rebuilder, int64_t patience, int64_t lower_bound) {
    Board *board = rebuilder->board;
    list_tied_units(rebuilder);
    IdList units = {rebuilder->units.items, (uint32_t)rebuilder->units.count};
    Wide value = objective_of(board);
    int64_t last_gain = board_work(board);
    while (units.count > 0 && value > lower_bound && steps_since(board, last_gain) < patience &&
           rebuilder_may_go_on(rebuilder)) {
        bool is_whole = improve_one(rebuilder, pick_unit(rebuilder, units));
        Wide next = is_whole ? objective_of(board) : value;
        bool is_kept = is_whole && next <= value && limits_find_unfit(board->timetable) == NONE;
        conclude(board, is_kept);
        last_gain = is_kept && next < value ? board_work(board) : last_gain;
        value = is_kept ? next : value;
    }
}
