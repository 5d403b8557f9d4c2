#include "schedule/ties/board.h"

#include "net/traffic.h"
#include "schedule/tuning.h"

Cycle activity_cycle(const Problem *problem, MemberId activity) {
    const Task *task = member_task(problem, activity);
    return task ? task->cycle : flow_exact_cycle(&problem->flows[activity]);
}

bool board_has(const Board *board, MemberId member) {
    const Problem *problem = board->problem;
    if (member < problem->flow_count) {
        return is_placed(&board->view.placements[member]);
    }
    return member_is_activity(problem, member)
               ? answer_has_task(&board->view, member - problem->flow_count)
               : board->latencies[member] != UNLIMITED;
}

bool board_is_unit(const Board *board, MemberId member) {
    if (!member_is_activity(board->problem, member)) {
        return member_chain(board->problem, member) != NULL;
    }
    IdList ties = tie_neighbours(&board->index, member);
    return ties.count == 0 || !member_chain(board->problem, ties.ids[0]);
}

Placement board_placement(const Board *board, MemberId activity) {
    uint32_t flow_count = board->problem->flow_count;
    return activity < flow_count
               ? board->view.placements[activity]
               : (Placement){.phase = board->view.task_starts[activity - flow_count]};
}

static void set_pending(Board *board, MemberId unit, bool is_pending) {
    uint32_t at = board->pending_index[unit];
    if (is_pending && !board->is_hopeless[unit]) {
        board->pending_index[unit] = (uint32_t)board->pending.count;
        VEC_PUSH(&board->pending, unit);
    } else if (!is_pending && at != NONE) {
        MemberId last = board->pending.items[--board->pending.count];
        board->pending.items[at] = last;
        board->pending_index[last] = at;
        board->pending_index[unit] = NONE;
    }
}

static Wide cost_of(const Board *board, MemberId member) {
    const Problem *problem = board->problem;
    if (problem->objective == OBJECTIVE_TOTAL_LATENCY && member < problem->flow_count) {
        return board->view.placements[member].route.latency;
    }
    const LinearSum *sum = &problem->ties->objective.sum;
    Wide cost = 0;
    for (uint32_t i = board->first_terms[member];
         i < sum->term_count && member_of_term(problem, &sum->terms[i]) == member; i++) {
        const LinearTerm *term = &sum->terms[i];
        cost += (Wide)term->weight * (term->kind == UNKNOWN_CHAIN_LATENCY
                                          ? board->latencies[member]
                                          : term_value(problem, term, &board->view));
    }
    return cost;
}

/* `route` is a flow's, or NULL. */
static double load_of(const Problem *problem, MemberId activity, const Route *route) {
    const Task *task = member_task(problem, activity);
    if (task) {
        return (double)task->duration / (double)cycles_ceil(task->cycle, 1);
    }
    double time = 0;
    for (uint32_t i = 0; route && i < route->hop_count; i++) {
        time += (double)route->hops[i].window;
    }
    return route ? time / (double)route_period(&problem->flows[activity], route) : 0;
}

double board_price(const Board *board, MemberId unit) {
    const Problem *problem = board->problem;
    IdList activities = member_is_activity(problem, unit) ? (IdList){&unit, 1}
                                                          : tie_neighbours(&board->index, unit);
    double load = 0;
    double utility = 0;
    for (uint32_t i = 0; i < activities.count; i++) {
        MemberId activity = activities.ids[i];
        if (activity < problem->flow_count) {
            const Flow *flow = &problem->flows[activity];
            load += flow_parts(flow) *
                    load_of(problem, activity, router_candidate(board->job->router, activity, 0));
            utility += (double)flow->utility;
        } else {
            load += load_of(problem, activity, NULL);
        }
    }
    return load / (utility > 0 ? utility : 0.5);
}

/* For a member that is in: `sign` is 1 as it comes, and -1 as it goes. */
static void count(Board *board, MemberId member, int sign) {
    const Problem *problem = board->problem;
    IdList neighbours = tie_neighbours(&board->index, member);
    bool is_activity = member_is_activity(problem, member);
    for (uint32_t i = 0; i < neighbours.count; i++) {
        if (is_activity) {
            board->missing[neighbours.ids[i]] -= (uint32_t)sign;
        } else {
            board->holders[neighbours.ids[i]] += (uint32_t)sign;
        }
    }
    if (is_activity) {
        Placement placement = board_placement(board, member);
        board->score.load += sign * load_of(problem, member, &placement.route);
    }
    board->score.cost += sign * cost_of(board, member);
    board->score.utility +=
        member < problem->flow_count ? sign * problem->flows[member].utility : 0;
    if (board_is_unit(board, member)) {
        board->score.units += sign;
        set_pending(board, member, sign < 0);
    }
}

static void put_in(Board *board, MemberId member, Placement placement) {
    uint32_t flow_count = board->problem->flow_count;
    if (member < flow_count) {
        timetable_place(board->timetable, member, placement);
    } else if (member_is_activity(board->problem, member)) {
        board->view.task_starts[member - flow_count] = placement.phase;
        agenda_add(&board->agenda, member - flow_count);
    } else {
        board->latencies[member] = placement.phase;
    }
    count(board, member, 1);
}

static void take_out(Board *board, MemberId member) {
    uint32_t flow_count = board->problem->flow_count;
    count(board, member, -1);
    if (member < flow_count) {
        timetable_lift(board->timetable, member);
    } else if (member_is_activity(board->problem, member)) {
        board->view.task_starts[member - flow_count] = NO_START;
        agenda_remove(&board->agenda, member - flow_count);
    } else {
        board->latencies[member] = UNLIMITED;
    }
}

void board_place(Board *board, MemberId activity, Placement placement) {
    VEC_PUSH(&board->journal, (BoardChange){.member = activity});
    put_in(board, activity, placement);
}

void board_lift(Board *board, MemberId activity) {
    BoardChange change = {activity, true, board_placement(board, activity)};
    VEC_PUSH(&board->journal, change);
    take_out(board, activity);
}

Route board_keep_route(Board *board, Route route) {
    route.hops = ARENA_COPY(&board->hops, route.hops, route.hop_count);
    return route;
}

bool board_hold(Board *board, MemberId chain) {
    const Chain *steps = member_chain(board->problem, chain);
    Nanos latency = chain_age(board->problem, steps, &board->view).latency;
    if (chain_is_met(steps, latency)) {
        board_place(board, chain, (Placement){.phase = latency});
    }
    return chain_is_met(steps, latency);
}

void board_release(Board *board, MemberId unit) {
    if (member_is_activity(board->problem, unit)) {
        if (board_has(board, unit) && !board->stays[unit]) {
            board_lift(board, unit);
        }
        return;
    }
    if (board_has(board, unit)) {
        BoardChange change = {unit, true, {.phase = board->latencies[unit]}};
        VEC_PUSH(&board->journal, change);
        take_out(board, unit);
    }
    IdList steps = tie_neighbours(&board->index, unit);
    for (uint32_t i = 0; i < steps.count; i++) {
        MemberId step = steps.ids[i];
        if (board->holders[step] == 0 && !board->stays[step] && board_has(board, step)) {
            board_lift(board, step);
        }
    }
}

void board_evict(Board *board, MemberId activity) {
    IdList ties = tie_neighbours(&board->index, activity);
    for (uint32_t i = 0; i < ties.count && member_chain(board->problem, ties.ids[i]); i++) {
        board_release(board, ties.ids[i]);
    }
    board_release(board, activity);
}

void board_undo(Board *board, size_t mark) {
    while (board->journal.count > mark) {
        BoardChange change = board->journal.items[--board->journal.count];
        if (change.was_in) {
            put_in(board, change.member, change.before);
        } else {
            take_out(board, change.member);
        }
    }
}

void board_commit(Board *board) {
    board->journal.count = 0;
    if (board->hops.reserved < 2 * board->live_hop_bytes + SPARE_HOP_BYTES) {
        return;
    }
    Arena old = board->hops;
    board->hops = (Arena){0};
    for (FlowId flow = 0; flow < board->problem->flow_count; flow++) {
        Route *route = &board->timetable->placements[flow].route;
        *route = board_keep_route(board, *route);
    }
    arena_free(&old);
    board->live_hop_bytes = board->hops.reserved;
}

void board_export(const Board *board, Answer *answer) {
    const Job *job = board->job;
    for (FlowId flow = 0; flow < board->problem->flow_count; flow++) {
        Placement placement = board->view.placements[flow];
        Route *route = &placement.route;
        if (board->hops.reserved > 0 && route->hops != answer->placements[flow].route.hops) {
            route->hops = ARENA_COPY(job->arena, route->hops, route->hop_count);
        }
        answer->placements[flow] = placement;
    }
    memcpy(answer->task_starts, board->view.task_starts,
           board->problem->ties->task_count * sizeof(Nanos));
}

static bool has_no_place(const Board *board, MemberId activity) {
    const Task *task = member_task(board->problem, activity);
    if (!task) {
        return !board_has(board, activity) &&
               router_least_latency(board->job->router, activity) == UNLIMITED;
    }
    Interval starts = task_starts(board->problem, task);
    return starts.start >= starts.end;
}

static bool is_hopeless(const Board *board, MemberId unit) {
    const Chain *chain = member_chain(board->problem, unit);
    if (!chain) {
        return has_no_place(board, unit);
    }
    bool is_lost = !chain_is_met(chain, board->paths[chain - board->problem->ties->chains].floor);
    IdList steps = tie_neighbours(&board->index, unit);
    for (uint32_t i = 0; i < steps.count; i++) {
        is_lost |= has_no_place(board, steps.ids[i]);
    }
    return is_lost;
}

static void start_members(Board *board) {
    const Problem *problem = board->problem;
    uint32_t member_count = problem_member_count(problem);
    for (MemberId member = 0; member < member_count; member++) {
        board->missing[member] = tie_neighbours(&board->index, member).count;
        board->latencies[member] = UNLIMITED;
        board->first_terms[member] = board->pending_index[member] = NONE;
        if (board_is_unit(board, member)) {
            board->is_hopeless[member] = is_hopeless(board, member);
            set_pending(board, member, true);
        }
    }
    const LinearSum *sum = &problem->ties->objective.sum;
    for (uint32_t i = objective_is_linear(problem->objective) ? sum->term_count : 0; i-- > 0;) {
        board->first_terms[member_of_term(problem, &sum->terms[i])] = i;
    }
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (board_has(board, flow)) {
            count(board, flow, 1);
        }
    }
}

Board *board_new(const Job *job, Timetable *timetable) {
    const Problem *problem = job->problem;
    uint32_t members = problem_member_count(problem);
    Board *board = MEM_ARRAY(Board, 1);
    Arena *arena = &board->arena;
    board->job = job;
    board->problem = problem;
    board->timetable = timetable;
    board->view = answer_empty(problem, arena);
    board->view.placements = timetable->placements;
    board->agenda = agenda_new(problem, board->view.task_starts);
    board->index = tie_index(problem, arena);
    board->paths = critical_paths(problem, job->router, arena);
    board->missing = ARENA_ARRAY(arena, uint32_t, members);
    board->holders = ARENA_ARRAY(arena, uint32_t, members);
    board->latencies = ARENA_ARRAY(arena, Nanos, members);
    board->first_terms = ARENA_ARRAY(arena, uint32_t, members);
    board->pending_index = ARENA_ARRAY(arena, uint32_t, members);
    board->is_hopeless = ARENA_ARRAY(arena, bool, members);
    board->stays = ARENA_ARRAY(arena, bool, members);
    start_members(board);
    return board;
}

void board_free(Board *board) {
    agenda_free(&board->agenda);
    VEC_FREE(&board->pending);
    VEC_FREE(&board->journal);
    arena_free(&board->hops);
    arena_free(&board->arena);
    free(board);
}
