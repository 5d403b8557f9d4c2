#include "schedule/ties/rebuild.h"

#include "schedule/tuning.h"

Rebuilder rebuilder_new(Board *board, uint64_t seed) {
    return (Rebuilder){.board = board,
                       .placer = placer_new(board, seed),
                       .is_taken = MEM_ARRAY(bool, problem_member_count(board->problem))};
}

void rebuilder_free(Rebuilder *rebuilder) {
    placer_free(rebuilder->placer);
    free(rebuilder->is_taken);
    VEC_FREE(&rebuilder->members);
    VEC_FREE(&rebuilder->units);
    VEC_FREE(&rebuilder->wishes);
}

bool rebuilder_may_go_on(Rebuilder *rebuilder) {
    Board *board = rebuilder->board;
    board->timetable->work += 16;
    if (board_work(board) >= rebuilder->next_look || timetable_is_overdue(board->timetable)) {
        rebuilder->next_look = board_work(board) + WORK_BETWEEN_LOOKS;
        rebuilder->is_stopped |= job_is_due(board->job, board->timetable->hop_count);
        job_progress(board->job, (Progress){"search", board->timetable->placed_count, UNLIMITED});
    }
    return !rebuilder->is_stopped;
}

void rebuilder_gather(Rebuilder *rebuilder, MemberId member, size_t most) {
    IdVec *members = &rebuilder->members;
    members->count = 0;
    VEC_PUSH(members, member);
    rebuilder->is_taken[member] = true;
    tie_index_spread(&rebuilder->board->index, most, rebuilder->is_taken, members);
    for (size_t i = 0; i < members->count; i++) {
        rebuilder->is_taken[members->items[i]] = false;
    }
}

PlacingApproach rebuilder_draw_approach(Rebuilder *rebuilder, MemberId unit) {
    Placer *placer = rebuilder->placer;
    const Problem *problem = placer->problem;
    const Chain *chain = member_chain(problem, unit);
    Nanos period =
        chain ? min64(chain->period, MAX_TIME) : cycles_ceil(activity_cycle(problem, unit), 1);
    Nanos offset = placer_draw(placer, 4) ? (Nanos)placer_draw(placer, (uint64_t)period) : 0;
    bool may_gain_by_gaps =
        problem->objective == OBJECTIVE_LINEAR || problem->objective == OBJECTIVE_MAKESPAN;
    PlacingApproach approach = {.offset = offset / problem->tick * problem->tick};
    approach.routes = 1 + (uint32_t)placer_draw(placer, TIED_ROUTES);
    approach.shuffles = placer_draw(placer, 8) > 0;
    approach.scatters = placer_draw(placer, 4) == 0;
    approach.leaves_gaps = may_gain_by_gaps && placer_draw(placer, 2);
    return approach;
}

void rebuilder_hold_chains(Rebuilder *rebuilder) {
    Board *board = rebuilder->board;
    for (ChainId id = 0; id < board->problem->ties->chain_count; id++) {
        MemberId chain = member_of_chain(board->problem, id);
        if (board->missing[chain] == 0 && !board_has(board, chain)) {
            board_hold(board, chain);
        }
    }
}

static void evict_for_constraints(Board *board) {
    const Problem *problem = board->problem;
    for (ConstraintId id = 0; id < problem->ties->constraint_count; id++) {
        MemberId member = member_of_constraint(problem, id);
        IdList activities = tie_neighbours(&board->index, member);
        if (activities.count > 0 && board->missing[member] == 0 &&
            constraint_is_broken(problem, &problem->ties->constraints[id], &board->view)) {
            board_evict(board, activities.ids[0]);
        }
    }
}

/* A chain that has some of its steps gets the others around them, or else loses those too. */
static void complete_chains(Rebuilder *rebuilder) {
    Board *board = rebuilder->board;
    MemberId end = member_of_constraint(board->problem, 0);
    for (MemberId chain = member_of_chain(board->problem, 0); chain < end; chain++) {
        bool has_some = board->missing[chain] < tie_neighbours(&board->index, chain).count;
        if (has_some && board->pending_index[chain] != NONE) {
            placer_try(rebuilder->placer, &(Wish){chain, UNLIMITED}, 1,
                       (PlacingApproach){.routes = 1});
        }
    }
    for (MemberId chain = member_of_chain(board->problem, 0); chain < end; chain++) {
        if (!board_has(board, chain)) {
            board_release(board, chain);
        }
    }
}

void rebuilder_load(Rebuilder *rebuilder, const Answer *answer) {
    Board *board = rebuilder->board;
    const Problem *problem = board->problem;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (is_placed(&answer->placements[flow])) {
            board_place(board, flow, answer->placements[flow]);
        }
    }
    for (TaskId task = 0; task < problem->ties->task_count; task++) {
        if (answer_has_task(answer, task)) {
            board_place(board, member_of_task(problem, task),
                        (Placement){.phase = answer->task_starts[task]});
        }
    }
    rebuilder_hold_chains(rebuilder);
    evict_for_constraints(board);
    complete_chains(rebuilder);
    board_commit(board);
}
