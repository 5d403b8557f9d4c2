#include "schedule/ties/placer.h"

#include "schedule/tuning.h"

Placer *placer_new(Board *board, uint64_t seed) {
    const Problem *problem = board->problem;
    uint32_t members = problem_member_count(problem);
    Placer *placer = MEM_ARRAY(Placer, 1);
    *placer = (Placer){.board = board,
                       .problem = problem,
                       .rng = {mix64(seed)},
                       .waits = waits_new(board->timetable),
                       .detour = detour_new(board->timetable, board->job->router),
                       .slot_of = MEM_ARRAY(uint32_t, members),
                       .most_latency = MEM_ARRAY(Nanos, members),
                       .weights = MEM_ARRAY(int64_t, problem->flow_count),
                       .task_yields = MEM_ARRAY(bool, problem->ties->task_count)};
    placer->sweep = sweep_new(board->timetable, &placer->rng);
    for (MemberId member = 0; member < members; member++) {
        placer->slot_of[member] = NONE;
        placer->most_latency[member] = NOT_WISHED;
    }
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        placer->weights[flow] = 1;
    }
    memset(placer->task_yields, true, problem->ties->task_count);
    return placer;
}

void placer_free(Placer *placer) {
    sweep_free(placer->sweep);
    detour_free(placer->detour);
    waits_free(placer->waits);
    VEC_FREE(&placer->slots);
    VEC_FREE(&placer->sites);
    VEC_FREE(&placer->rivals);
    VEC_FREE(&placer->permitted);
    free(placer->slot_of);
    free(placer->most_latency);
    free(placer->weights);
    free(placer->task_yields);
    free(placer);
}

static void protect(Placer *placer, MemberId activity, bool is_protected) {
    uint32_t flow_count = placer->problem->flow_count;
    placer->board->holders[activity] += is_protected ? 1 : (uint32_t)-1;
    if (activity < flow_count) {
        placer->weights[activity] = is_protected ? IMMOVABLE : 1;
    } else {
        placer->task_yields[activity - flow_count] = !is_protected;
    }
}

/* While a try lasts, nothing evicts the activities of its units. */
static void mark_wishes(Placer *placer, const Wish *wishes, size_t count, bool is_on) {
    for (const Wish *wish = wishes; wish < wishes + count; wish++) {
        const Chain *chain = member_chain(placer->problem, wish->unit);
        IdList activities =
            chain ? tie_neighbours(&placer->board->index, wish->unit) : (IdList){&wish->unit, 1};
        for (uint32_t i = 0; i < activities.count; i++) {
            protect(placer, activities.ids[i], is_on);
        }
        if (chain) {
            placer->most_latency[wish->unit] =
                is_on ? min64(wish->most_latency, chain->deadline) : NOT_WISHED;
        }
    }
}

/* Walks the precedences of the wished chains in which an activity is a step. */
typedef struct {
    const Placer *placer;
    MemberId activity;
    IdList ties;
    const Chain *chain;
    uint32_t next;
    const Precedence *precedence;
    MemberId before;
    MemberId after; /* or NONE */
} Walk;

static Walk walk_of(const Placer *placer, MemberId activity) {
    return (Walk){.placer = placer,
                  .activity = activity,
                  .ties = tie_neighbours(&placer->board->index, activity)};
}

static bool walk_on(Walk *walk) {
    const Problem *problem = walk->placer->problem;
    while (walk->chain || walk->ties.count > 0) {
        if (!walk->chain) {
            MemberId tie = *walk->ties.ids++;
            walk->ties.count--;
            walk->next = 0;
            bool is_wished = walk->placer->most_latency[tie] != NOT_WISHED;
            walk->chain = is_wished ? member_chain(problem, tie) : NULL;
        } else if (walk->next == walk->chain->precedence_count) {
            walk->chain = NULL;
        } else {
            const Precedence *link = walk->precedence = &walk->chain->precedences[walk->next++];
            walk->before = member_of_step(problem, &walk->chain->steps[link->before]);
            walk->after = link->after == NONE
                              ? NONE
                              : member_of_step(problem, &walk->chain->steps[link->after]);
            if (walk->before == walk->activity || walk->after == walk->activity) {
                return true;
            }
        }
    }
    return false;
}

static Nanos lead_of(const Walk *walk) {
    const Board *board = walk->placer->board;
    return precedence_lead(board->problem, walk->chain, walk->precedence, &board->view);
}

/* After which the two steps of a precedence stand alike to each other again. */
static Nanos common_step(const Walk *walk) {
    const ChainStep *steps = walk->chain->steps;
    return cycle_gcd(steps[walk->precedence->before].cycle, steps[walk->precedence->after].cycle)
        .span;
}

/* When the activity's inputs are complete. A step that had its place before the try has no
 * unwrapped time, so its nearest run counts. */
static Nanos ready_time(const Placer *placer, MemberId activity) {
    const Board *board = placer->board;
    Nanos ready = NO_START;
    for (int takes_fixed = 0; takes_fixed <= 1; takes_fixed++) {
        for (Walk walk = walk_of(placer, activity); walk_on(&walk);) {
            const Slot *before = placer_slot(placer, walk.before);
            if (walk.after != activity || !board_has(board, walk.before) ||
                (before == NULL) != takes_fixed) {
                continue;
            }
            if (before) {
                ready = max64(ready, before->time + lead_of(&walk));
                continue;
            }
            Nanos step = common_step(&walk);
            Nanos least = ready == NO_START ? placer->approach.offset : ready - step / 2;
            Nanos end = board_placement(board, walk.before).phase + lead_of(&walk);
            ready = max64(ready, least + floor_mod(end - least, step));
        }
    }
    return ready;
}

static void start_slots(Placer *placer) {
    Router *router = placer->board->job->router;
    for (size_t i = 0; i < placer->slots.count; i++) {
        Slot *slot = &placer->slots.items[i];
        slot->from = placer->approach.offset;
        if (!placer->approach.scatters) {
            continue;
        }
        if (placer_draw(placer, 2)) {
            Cycle cycle = activity_cycle(placer->problem, slot->activity);
            slot->from += (Nanos)placer_draw(placer, (uint64_t)cycles_ceil(cycle, 1));
        }
        while (slot->activity < placer->problem->flow_count && placer_draw(placer, 2) &&
               router_candidate(router, slot->activity, slot->first_rank + 1)) {
            slot->first_rank++;
        }
    }
}

static bool place_slots(Placer *placer) {
    Board *board = placer->board;
    int64_t left = PLACINGS_FOR_A_TRY + PLACINGS_FOR_AN_ACTIVITY * (int64_t)placer->slots.count;
    for (size_t at = 0; at < placer->slots.count; left--) {
        Slot *slot = &placer->slots.items[at];
        Slot *pushed = NULL;
        Spot spot;
        slot->mark = board->journal.count;
        board->timetable->work += 16;
        if (left == 0 || (left % FLOWS_BETWEEN_LOOKS == 0 && budget_spent(&board->job->budget)) ||
            !placer_find(placer, slot, max64(slot->from, ready_time(placer, slot->activity)),
                         &spot) ||
            !placer_take(placer, slot->activity, spot.placement)) {
            return false;
        }
        slot->time = spot.time;
        if (placer_check(placer, slot, &pushed)) {
            at++;
        } else if (pushed) {
            board_undo(board, pushed->mark);
            at = (size_t)(pushed - placer->slots.items);
        } else {
            return false;
        }
    }
    return true;
}

/* How much later the activity could start without delaying another; 0 for a last step. */
static Nanos slack_of(const Placer *placer, MemberId activity) {
    const Board *board = placer->board;
    Nanos slack = UNLIMITED;
    for (Walk walk = walk_of(placer, activity); slack > 0 && walk_on(&walk);) {
        if (walk.before == activity && walk.after == NONE) {
            slack = 0;
        } else if (walk.before == activity) {
            Nanos end = board_placement(board, activity).phase + lead_of(&walk);
            Nanos start = board_placement(board, walk.after).phase;
            slack = min64(slack, floor_mod(start - end, common_step(&walk)));
        }
    }
    return slack == UNLIMITED ? 0 : slack;
}

/* Moves a step to the last free time within its slack, so that its result is fresher. */
static void close_gap(Placer *placer, Slot *slot) {
    Board *board = placer->board;
    Nanos tick = placer->problem->tick;
    Nanos cycle = cycles_floor(activity_cycle(placer->problem, slot->activity), 1);
    Nanos last = slot->time + min64(slack_of(placer, slot->activity), cycle - 1) / tick * tick;
    if (last == slot->time) {
        return;
    }
    size_t mark = board->journal.count;
    Spot best = {slot->time, board_placement(board, slot->activity)};
    Route route = best.placement.route;
    board_lift(board, slot->activity);
    for (Nanos from = last; best.time < last; from = best.time + (last - best.time + 1) / 2) {
        if (!placer_find_rigidly(placer, slot->activity, &route, (Interval){from, last + 1},
                                 &best)) {
            last = from - 1;
        }
    }
    board_place(board, slot->activity, best.placement);
    Slot *pushed = NULL;
    if (!placer_check(placer, slot, &pushed)) {
        board_undo(board, mark);
    }
}

static bool hold_chains(Placer *placer, const Wish *wishes, size_t count) {
    Board *board = placer->board;
    for (const Wish *wish = wishes; wish < wishes + count; wish++) {
        if (member_chain(placer->problem, wish->unit) &&
            !(board_hold(board, wish->unit) &&
              board->latencies[wish->unit] <= wish->most_latency)) {
            return false;
        }
    }
    return true;
}

bool placer_try(Placer *placer, const Wish *wishes, size_t count, PlacingApproach approach) {
    size_t mark = placer->board->journal.count;
    placer->approach = approach;
    placer->sites.count = 0;
    mark_wishes(placer, wishes, count, true);
    placer_order(placer, wishes, count);
    start_slots(placer);
    bool is_done = place_slots(placer);
    for (size_t i = placer->slots.count; is_done && !approach.leaves_gaps && i-- > 0;) {
        close_gap(placer, &placer->slots.items[i]);
    }
    is_done = is_done && hold_chains(placer, wishes, count);
    if (!is_done) {
        board_undo(placer->board, mark);
    }
    for (size_t i = 0; i < placer->slots.count; i++) {
        placer->slot_of[placer->slots.items[i].activity] = NONE;
    }
    mark_wishes(placer, wishes, count, false);
    return is_done;
}
