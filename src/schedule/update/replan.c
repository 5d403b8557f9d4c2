#include "schedule/update/replan.h"

#include "schedule/graph/fit.h"

enum { MOST_DETOURS = 4, DETOUR_CREDIT = 10000000 };

bool replan_serves(const Replan *replan, FlowId flow) {
    Role role = replan_role(replan, flow);
    return !replan->is_tied[flow] && role != ROLE_ACTIVE &&
           (role == ROLE_DISPLACED) == replan->serves_displaced;
}

bool replan_is_home(const Replan *replan, FlowId flow) {
    return replan_role(replan, flow) == ROLE_ACTIVE &&
           transition_is_home(replan->transition, flow, &replan->timetable->placements[flow]);
}

bool replan_is_moved(const Replan *replan, FlowId flow) {
    return replan_role(replan, flow) == ROLE_ACTIVE && replan_holds(replan, flow) &&
           !replan->is_tied[flow] && !replan_is_home(replan, flow);
}

void replan_place(Replan *replan, FlowId flow, Placement placement) {
    VEC_PUSH(&replan->journal, (JournalEntry){.flow = flow});
    timetable_place(replan->timetable, flow, placement);
}

void replan_lift(Replan *replan, FlowId flow) {
    Placement before = timetable_lift(replan->timetable, flow);
    VEC_PUSH(&replan->journal, (JournalEntry){flow, before});
}

void replan_undo(Replan *replan) {
    while (replan->journal.count > 0) {
        JournalEntry change = replan->journal.items[--replan->journal.count];
        if (replan_holds(replan, change.flow)) {
            timetable_lift(replan->timetable, change.flow);
        }
        if (is_placed(&change.before)) {
            timetable_place(replan->timetable, change.flow, change.before);
        }
    }
}

void replan_commit(Replan *replan) {
    replan->journal.count = 0;
}

bool replan_conclude(Replan *replan, bool is_wanted) {
    bool is_kept = is_wanted && limits_find_unfit(replan->timetable) == NONE;
    (is_kept ? replan_commit : replan_undo)(replan);
    return is_kept;
}

uint32_t replan_count_new_moves(const Replan *replan) {
    uint32_t count = 0;
    for (size_t i = 0; i < replan->journal.count; i++) {
        const JournalEntry *change = &replan->journal.items[i];
        bool counts = replan_role(replan, change->flow) == ROLE_ACTIVE &&
                      transition_is_home(replan->transition, change->flow, &change->before) &&
                      !replan_is_home(replan, change->flow);
        for (size_t earlier = 0; counts && earlier < i; earlier++) {
            counts = replan->journal.items[earlier].flow != change->flow;
        }
        count += counts;
    }
    return count;
}

static void list_phases(const Replan *replan, FlowId flow, const Route *route, bool as_move,
                        Intervals *phases) {
    if (as_move) {
        transition_moves(replan->transition, flow, route, phases);
    } else {
        phases->count = 0;
        VEC_PUSH(phases, fit_whole_cycle(replan->timetable, flow));
    }
}

void replan_permitted_phases(const Replan *replan, FlowId flow, const Route *route,
                             Intervals *phases) {
    list_phases(replan, flow, route, replan_role(replan, flow) == ROLE_ACTIVE, phases);
}

static void list_free(Replan *replan, FlowId flow, const Route *route, bool as_move,
                      Intervals *runs) {
    list_phases(replan, flow, route, as_move, &replan->moves);
    runs->count = 0;
    for (size_t i = 0; i < replan->moves.count; i++) {
        fit_add_runs(replan->timetable, flow, route, replan->moves.items[i], runs);
    }
}

void replan_free_phases(void *replan, FlowId flow, const Route *route, Intervals *phases) {
    list_free(replan, flow, route, replan_role(replan, flow) == ROLE_ACTIVE, phases);
}

/* The free and permitted phase with the least shift. */
static bool find_nearest(Replan *replan, FlowId flow, Placement *placement) {
    const Route *route = &placement->route;
    Nanos tick = replan->job->problem->tick;
    Nanos ideal = -transition_shift(replan->transition, flow, &(Placement){*route, 0});
    Nanos least = UNLIMITED;
    list_free(replan, flow, route, true, &replan->runs);
    for (size_t i = 0; i < replan->runs.count; i++) {
        Interval run = replan->runs.items[i];
        Nanos phase = max64(run.start, min64(ideal, run.end - 1)) / tick * tick;
        if (max64(phase - ideal, ideal - phase) < least &&
            (timetable_fits(replan->timetable, flow, &(Placement){*route, phase}) ||
             timetable_first_phase(replan->timetable, flow, route, run, &phase))) {
            least = max64(phase - ideal, ideal - phase);
            placement->phase = phase;
        }
    }
    return least != UNLIMITED;
}

static bool find_phase(Replan *replan, FlowId flow, bool as_move, Placement *placement) {
    return as_move
               ? find_nearest(replan, flow, placement)
               : timetable_first_phase(replan->timetable, flow, &placement->route,
                                       fit_whole_cycle(replan->timetable, flow), &placement->phase);
}

void replan_allow_detours(Replan *replan) {
    replan->detour_credit = replan->detour ? DETOUR_CREDIT : 0;
}

/* As `most_wait`: any wait that the flow allows, and windows that differ from message to message.
 */
#define VARYING INT64_C(-1)

static bool find_times(Replan *replan, FlowId flow, const Route *links, WaitGoal goal,
                       Placement *placement) {
    if (goal.most_wait != VARYING) {
        return waits_find(replan->waits, flow, links, goal, placement);
    }
    goal.most_wait = UNLIMITED;
    return waits_find_varying(replan->waits, flow, links, goal, VARY_LEAST, placement);
}

/* Chooses waits of up to `most_wait`, send times and a priority on the placement's links. */
static bool find_stretched(Replan *replan, FlowId flow, bool as_move, Nanos most_wait,
                           Placement *placement) {
    const Placement *home = &replan->transition->flows[flow].home;
    Route links = placement->route;
    for (int from_home = as_move && is_placed(home); from_home >= 0; from_home--) {
        WaitGoal goal = {.phases = {from_home ? home->phase : 0, MAX_TIME}, .most_wait = most_wait};
        if (find_times(replan, flow, &links, goal, placement) &&
            (!as_move || find_nearest(replan, flow, placement))) {
            Route *route = &placement->route;
            route->hops = ARENA_COPY(replan->job->arena, route->hops, route->hop_count);
            return true;
        }
    }
    return false;
}

static bool find_on_links(Replan *replan, FlowId flow, bool as_move, Nanos most_wait,
                          Placement *placement) {
    if (most_wait == 0 && find_phase(replan, flow, as_move, placement)) {
        return true;
    }
    const Flow *sender = &replan->job->problem->flows[flow];
    bool has_choice = replan->timetable->queues || sender->redundancy > 1 || sender->traffic;
    return has_choice && find_stretched(replan, flow, as_move, most_wait, placement);
}

static bool has_detours(const Replan *replan, FlowId flow) {
    const Flow *sender = &replan->job->problem->flows[flow];
    return replan->detour_credit > 0 && flow_is_path(sender) && !flow_needs_instances(sender);
}

/* With detours at hand only the first candidate is tried, for the others cost more to list. */
static bool find_on_candidates(Replan *replan, FlowId flow, bool as_move, Nanos most_wait,
                               Placement *placement) {
    const Job *job = replan->job;
    uint32_t paths = has_detours(replan, flow) && most_wait == 0 ? 1 : job->model.paths;
    for (uint32_t rank = 0; rank < paths; rank++) {
        const Route *route =
            budget_spent(&job->budget) ? NULL : router_candidate(job->router, flow, rank);
        if (!route) {
            return false;
        }
        placement->route = *route;
        if (find_on_links(replan, flow, as_move, most_wait, placement)) {
            return true;
        }
    }
    return false;
}

/* Short waits are tried first. */
static bool find_with_waits(Replan *replan, FlowId id, bool as_move, Placement *placement) {
    const Flow *flow = &replan->job->problem->flows[id];
    const Placement *home = &replan->transition->flows[id].home;
    const Nanos waits[] = {flow->cycle / 64, flow->cycle / 8, UNLIMITED};
    Nanos tried = 0;
    for (size_t i = 0; i < COUNT_OF(waits) && tried < flow->max_wait; i++) {
        tried = max64(1, waits[i]);
        *placement = *home;
        if ((is_placed(home) && find_stretched(replan, id, as_move, tried, placement)) ||
            find_on_candidates(replan, id, as_move, tried, placement)) {
            return true;
        }
    }
    return false;
}

static bool find_on_detours(Replan *replan, FlowId flow, bool as_move, Placement *placement) {
    if (!has_detours(replan, flow) || budget_spent(&replan->job->budget)) {
        return false;
    }
    Route *route = &placement->route;
    const Intervals *runs = NULL;
    int64_t started = replan->timetable->work;
    const Problem *problem = replan->job->problem;
    Priority priority = priority_highest(flow_priorities(problem, &problem->flows[flow]));
    detour_begin(replan->detour, flow, priority, fit_whole_cycle(replan->timetable, flow));
    for (int i = 0; i < MOST_DETOURS && detour_next(replan->detour, route, &runs); i++) {
        if (find_phase(replan, flow, as_move, placement)) {
            route->hops = ARENA_COPY(replan->job->arena, route->hops, route->hop_count);
            return true;
        }
    }
    replan->detour_credit -= replan->timetable->work - started;
    return false;
}

static bool settle(Replan *replan, FlowId flow, bool as_move) {
    const Standing *standing = &replan->transition->flows[flow];
    Placement placement = standing->home;
    bool has_home = is_placed(&placement);
    /* A displaced flow's home is timed anew, so going there is a move like any other. */
    bool may_go_home = has_home && (!as_move || standing->role == ROLE_ACTIVE);
    bool is_found = (may_go_home && timetable_fits(replan->timetable, flow, &placement)) ||
                    (has_home && find_on_links(replan, flow, as_move, 0, &placement)) ||
                    find_on_candidates(replan, flow, as_move, 0, &placement) ||
                    find_on_detours(replan, flow, as_move, &placement) ||
                    find_with_waits(replan, flow, as_move, &placement) ||
                    (flow_may_vary(&replan->job->problem->flows[flow]) &&
                     find_on_candidates(replan, flow, as_move, VARYING, &placement));
    if (is_found) {
        replan_place(replan, flow, placement);
    }
    return is_found;
}

bool replan_settle(Replan *replan, FlowId flow) {
    return settle(replan, flow, replan_role(replan, flow) == ROLE_ACTIVE);
}

bool replan_settle_seamlessly(Replan *replan, FlowId flow) {
    return !replan->job->problem->flows[flow].pinned && settle(replan, flow, true);
}
