/* ties.c: whatever runs stays where it is at first. A tie that cannot be kept so is tried again and
 * again, with ever more of the running tasks, and then of the running flows, free to move. */
#include "schedule/update/ties.h"

#include "base/text.h"
#include "plan/ties.h"
#include "schedule/codes.h"
#include "schedule/ties/rebuild.h"
#include "schedule/tuning.h"

typedef struct {
    Replan *replan;
    Board *board;
    Rebuilder rebuilder;
    bool is_defensive;
    IdVec freed; /* running activities that the try at hand may move */
} TieUpdate;

static bool permitted_moves(void *context, FlowId flow, const Route *route, Intervals *phases) {
    const Replan *replan = context;
    bool is_active = replan_role(replan, flow) == ROLE_ACTIVE;
    if (is_active) {
        transition_moves(replan->transition, flow, route, phases);
    }
    return is_active;
}

static void restore(TieUpdate *update, const Answer *old) {
    Board *board = update->board;
    const Problem *problem = board->problem;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        const Placement *home = &update->replan->transition->flows[flow].home;
        board->stays[flow] = board_has(board, flow);
        if (update->replan->is_tied[flow] && !board_has(board, flow) && is_placed(home) &&
            timetable_fits(board->timetable, flow, home)) {
            board_place(board, flow, *home);
        }
    }
    for (TaskId task = 0; task < problem->ties->task_count; task++) {
        Nanos start = old->task_starts[task];
        if (start != NO_START &&
            agenda_first_start(&board->agenda, task, (Interval){start, start + 1}, NULL) == start) {
            board_place(board, member_of_task(problem, task), (Placement){.phase = start});
            board->stays[member_of_task(problem, task)] = true;
        }
    }
    rebuilder_hold_chains(&update->rebuilder);
    board_commit(board);
}

static bool may_move(const TieUpdate *update, MemberId activity, int try) {
    const Problem *problem = update->board->problem;
    if (activity >= problem->flow_count) {
        return try >= UPDATE_TIE_TRIES / 8;
    }
    return try >= UPDATE_TIE_TRIES / 4 && !update->is_defensive && !problem->flows[activity].pinned;
}

/* The first tries that may move running flows take no detour: the first success stands, and a new
 * route costs a spare VLAN in the switch-over. */
static bool keeps_to_quickest_routes(int try) {
    return try >= UPDATE_TIE_TRIES / 4 && try < UPDATE_TIE_TRIES / 2;
}

/* Lets go of the units around the member, which become the wishes. Returns where the first of
 * their activities was, or NO_START. */
static Nanos release_around(TieUpdate *update, MemberId seed, int try) {
    Rebuilder *rebuilder = &update->rebuilder;
    Board *board = update->board;
    size_t near = 1 + tie_neighbours(&board->index, seed).count;
    rebuilder_gather(rebuilder, seed, near << (2 * placer_draw(rebuilder->placer, 3)));
    Nanos first = NO_START;
    update->freed.count = rebuilder->wishes.count = 0;
    for (size_t i = 0; i < rebuilder->members.count; i++) {
        MemberId member = rebuilder->members.items[i];
        if (member_is_activity(board->problem, member) && board_has(board, member)) {
            first = first == NO_START ? board_placement(board, member).phase : first;
        }
        if (board->stays[member] && may_move(update, member, try) &&
            (int)placer_draw(rebuilder->placer, UPDATE_TIE_TRIES) <= try) {
            board->stays[member] = false;
            VEC_PUSH(&update->freed, member);
        }
        if (board_is_unit(board, member) && (member == seed || board_has(board, member))) {
            VEC_PUSH(&rebuilder->wishes, (Wish){member, UNLIMITED});
        }
    }
    for (size_t i = 0; i < rebuilder->wishes.count; i++) {
        board_release(board, rebuilder->wishes.items[i].unit);
    }
    for (size_t i = 0; i < update->freed.count; i++) {
        board->stays[update->freed.items[i]] = true;
    }
    return first;
}

static bool is_broken(const Board *board, MemberId member) {
    const Constraint *constraint = member_constraint(board->problem, member);
    return constraint && tie_neighbours(&board->index, member).count > 0 &&
           constraint_is_broken(board->problem, constraint, &board->view);
}

/* For a pending unit or a broken constraint. */
static bool serve(TieUpdate *update, MemberId seed) {
    Rebuilder *rebuilder = &update->rebuilder;
    Board *board = update->board;
    bool is_served = false;
    for (int try = 0; try < UPDATE_TIE_TRIES && !is_served && rebuilder_may_go_on(rebuilder);
         try++) {
        Nanos first = release_around(update, seed, try);
        const Wishes *wishes = &rebuilder->wishes;
        if (wishes->count > 0) {
            PlacingApproach approach =
                try == 0 ? (PlacingApproach){.routes = 1}
                         : rebuilder_draw_approach(rebuilder, wishes->items->unit);
            if (keeps_to_quickest_routes(try)) {
                approach.routes = 1;
                approach.scatters = false;
            }
            approach.offset = first != NO_START && try % 4 < 3 ? first : approach.offset;
            is_served = placer_try(rebuilder->placer, wishes->items, wishes->count, approach) &&
                        !is_broken(board, seed) && limits_find_unfit(board->timetable) == NONE;
        }
        if (!is_served) {
            board_undo(board, 0);
        }
        board_commit(board);
    }
    return is_served;
}

/* Lets the constraint lapse, if it names something that is not an active flow. */
static bool stop_one_of(Board *board, MemberId constraint) {
    IdList activities = tie_neighbours(&board->index, constraint);
    for (uint32_t i = 0; i < activities.count; i++) {
        MemberId activity = activities.ids[i];
        if (activity >= board->problem->flow_count || !board->stays[activity]) {
            board->stays[activity] = false;
            board_evict(board, activity);
            board_commit(board);
            return true;
        }
    }
    return false;
}

static bool mend_constraints(TieUpdate *update) {
    Board *board = update->board;
    const Problem *problem = board->problem;
    for (ConstraintId id = 0; id < problem->ties->constraint_count; id++) {
        MemberId member = member_of_constraint(problem, id);
        if (is_broken(board, member) && !serve(update, member) && !stop_one_of(board, member)) {
            diag_error(board->job->diag, E_RUNNING_FLOWS_BREAK, member_span(problem, member),
                       "the running flows break constraint `%s`, and no permitted move was found "
                       "that mends it",
                       member_name(problem, member));
            diag_help(board->job->diag,
                      "`update` never stops a running flow; loosen `pinned`, `max_shift` or "
                      "`--defensive`, or plan anew with `solve`");
            return false;
        }
    }
    return true;
}

static bool has_run(const TieUpdate *update, MemberId unit) {
    const Board *board = update->board;
    bool is_activity = member_is_activity(board->problem, unit);
    IdList steps = is_activity ? (IdList){&unit, 1} : tie_neighbours(&board->index, unit);
    bool has = false;
    for (uint32_t i = 0; i < steps.count; i++) {
        MemberId step = steps.ids[i];
        has |= board->stays[step] ||
               (step < board->problem->flow_count && replan_role(update->replan, step) != ROLE_NEW);
    }
    return has;
}

static void serve_units(TieUpdate *update) {
    Board *board = update->board;
    const Problem *problem = board->problem;
    MemberId end = member_of_constraint(problem, 0);
    for (int takes_new = 0; takes_new <= 1; takes_new++) {
        for (MemberId unit = 0; unit < end; unit++) {
            bool is_tied = unit >= problem->flow_count || update->replan->is_tied[unit];
            if (is_tied && board->pending_index[unit] != NONE &&
                has_run(update, unit) != takes_new) {
                serve(update, unit);
            }
        }
    }
    for (MemberId chain = member_of_chain(problem, 0); chain < end; chain++) {
        if (!board_has(board, chain)) {
            board_release(board, chain);
        }
    }
    board_commit(board);
}

static void conclude(const TieUpdate *update, const Answer *old, Answer *answer) {
    const Board *board = update->board;
    const Problem *problem = board->problem;
    const Job *job = board->job;
    board_export(board, answer);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        board->timetable->placements[flow].route.hops = answer->placements[flow].route.hops;
        IdList ties = tie_neighbours(&board->index, flow);
        if (ties.count > 0 && !board_has(board, flow)) {
            answer->reasons[flow] = arena_printf(
                job->arena, "no room was found beside the active flows that keeps %s `%s`",
                member_sort(problem, ties.ids[0]), member_name(problem, ties.ids[0]));
        }
    }
    for (TaskId id = 0; id < problem->ties->task_count; id++) {
        const Task *task = &problem->ties->tasks[id];
        if (answer_has_task(old, id) && !answer_has_task(answer, id)) {
            diag_warning(job->diag, W_TASK_MOVES, task->span,
                         "task `%s` runs now, but the new plan stops it", task->name);
        } else if (answer_has_task(old, id) && old->task_starts[id] != answer->task_starts[id]) {
            diag_warning(job->diag, W_TASK_MOVES, task->span, "task `%s` moves from %s to %s",
                         task->name, show_time(old->task_starts[id]).text,
                         show_time(answer->task_starts[id]).text);
        }
    }
}

bool update_ties(Replan *replan, bool is_defensive, Answer *answer) {
    const Job *job = replan->job;
    Board *board = board_new(job, replan->timetable);
    TieUpdate update = {replan, board, rebuilder_new(board, job->seed), is_defensive, {0}};
    update.rebuilder.placer->limit_phases = permitted_moves;
    update.rebuilder.placer->limit_context = replan;
    Answer old = answer_empty(job->problem, &board->arena);
    plan_recall_tasks(job->problem, replan->transition->old, &old);
    restore(&update, &old);
    bool is_mended = mend_constraints(&update);
    if (is_mended) {
        serve_units(&update);
        conclude(&update, &old, answer);
    }
    VEC_FREE(&update.freed);
    rebuilder_free(&update.rebuilder);
    board_free(board);
    return is_mended;
}
