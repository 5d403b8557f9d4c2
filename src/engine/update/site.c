#include "engine/update/site.h"

#include "engine/graph/fit.h"

enum { MOST_DETOURS = 4, DETOUR_CREDIT = 10000000 };

bool site_serves(const Site *site, FlowId flow) {
    Role role = site_role(site, flow);
    return role != ROLE_ACTIVE && (role == ROLE_DISPLACED) == site->serves_displaced;
}

bool site_is_home(const Site *site, FlowId flow) {
    return site_role(site, flow) == ROLE_ACTIVE &&
           transition_is_home(site->transition, flow, &site->board->placements[flow]);
}

bool site_is_moved(const Site *site, FlowId flow) {
    return site_role(site, flow) == ROLE_ACTIVE && site_holds(site, flow) &&
           !site_is_home(site, flow);
}

void site_place(Site *site, FlowId flow, Placement placement) {
    VEC_PUSH(&site->journal, (Change){.flow = flow});
    board_place(site->board, flow, placement);
}

void site_lift(Site *site, FlowId flow) {
    Placement before = board_lift(site->board, flow);
    VEC_PUSH(&site->journal, (Change){flow, before});
}

void site_undo(Site *site) {
    while (site->journal.count > 0) {
        Change change = site->journal.items[--site->journal.count];
        if (site_holds(site, change.flow)) {
            board_lift(site->board, change.flow);
        }
        if (is_placed(&change.before)) {
            board_place(site->board, change.flow, change.before);
        }
    }
}

void site_commit(Site *site) {
    site->journal.count = 0;
}

uint32_t site_count_new_moves(const Site *site) {
    uint32_t count = 0;
    for (size_t i = 0; i < site->journal.count; i++) {
        const Change *change = &site->journal.items[i];
        bool counts = site_role(site, change->flow) == ROLE_ACTIVE &&
                      transition_is_home(site->transition, change->flow, &change->before) &&
                      !site_is_home(site, change->flow);
        for (size_t earlier = 0; counts && earlier < i; earlier++) {
            counts = site->journal.items[earlier].flow != change->flow;
        }
        count += counts;
    }
    return count;
}

static void list_phases(const Site *site, FlowId flow, const Route *route, bool as_move,
                        Intervals *phases) {
    if (as_move) {
        transition_moves(site->transition, flow, route, phases);
    } else {
        phases->count = 0;
        VEC_PUSH(phases, fit_whole_cycle(site->board, flow));
    }
}

void site_permitted_phases(const Site *site, FlowId flow, const Route *route, Intervals *phases) {
    list_phases(site, flow, route, site_role(site, flow) == ROLE_ACTIVE, phases);
}

static void list_free(Site *site, FlowId flow, const Route *route, bool as_move, Intervals *runs) {
    list_phases(site, flow, route, as_move, &site->moves);
    runs->count = 0;
    for (size_t i = 0; i < site->moves.count; i++) {
        fit_add_runs(site->board, flow, route, site->moves.items[i], runs);
    }
}

void site_free_phases(void *site, FlowId flow, const Route *route, Intervals *phases) {
    list_free(site, flow, route, site_role(site, flow) == ROLE_ACTIVE, phases);
}

/* The free and permitted phase with the least shift. */
static bool find_nearest(Site *site, FlowId flow, Placement *placement) {
    const Route *route = &placement->route;
    Nanos tick = site->job->problem->tick;
    Nanos ideal = -transition_shift(site->transition, flow, &(Placement){*route, 0});
    Nanos least = UNLIMITED;
    list_free(site, flow, route, true, &site->runs);
    for (size_t i = 0; i < site->runs.count; i++) {
        Interval run = site->runs.items[i];
        Nanos phase = max64(run.start, min64(ideal, run.end - 1)) / tick * tick;
        if (max64(phase - ideal, ideal - phase) < least &&
            (board_fits(site->board, flow, &(Placement){*route, phase}) ||
             board_first_phase(site->board, flow, route, run, &phase))) {
            least = max64(phase - ideal, ideal - phase);
            placement->phase = phase;
        }
    }
    return least != UNLIMITED;
}

static bool find_phase(Site *site, FlowId flow, bool as_move, Placement *placement) {
    return as_move ? find_nearest(site, flow, placement)
                   : board_first_phase(site->board, flow, &placement->route,
                                       fit_whole_cycle(site->board, flow), &placement->phase);
}

void site_allow_detours(Site *site) {
    site->detour_credit = site->detour ? DETOUR_CREDIT : 0;
}

/* With detours at hand only the first candidate is tried, for the others cost more to list. */
static bool find_on_candidates(Site *site, FlowId flow, bool as_move, Placement *placement) {
    const Job *job = site->job;
    for (uint32_t rank = 0; rank < (site->detour_credit > 0 ? 1 : job->model.paths); rank++) {
        const Route *route =
            budget_spent(&job->budget) ? NULL : router_candidate(job->router, flow, rank);
        if (!route) {
            return false;
        }
        placement->route = *route;
        if (find_phase(site, flow, as_move, placement)) {
            return true;
        }
    }
    return false;
}

static bool find_on_detours(Site *site, FlowId flow, bool as_move, Placement *placement) {
    if (site->detour_credit <= 0 || budget_spent(&site->job->budget)) {
        return false;
    }
    Route *route = &placement->route;
    const Intervals *runs = NULL;
    int64_t started = site->board->work;
    detour_begin(site->detour, flow, fit_whole_cycle(site->board, flow));
    for (int i = 0; i < MOST_DETOURS && detour_next(site->detour, route, &runs); i++) {
        if (find_phase(site, flow, as_move, placement)) {
            route->hops = ARENA_COPY(site->job->arena, route->hops, route->hop_count);
            return true;
        }
    }
    site->detour_credit -= site->board->work - started;
    return false;
}

static bool settle(Site *site, FlowId flow, bool as_move) {
    const Standing *standing = &site->transition->flows[flow];
    Placement placement = standing->home;
    bool has_home = is_placed(&placement);
    /* A displaced flow's home is timed anew, so going there is a move like any other. */
    bool may_go_home = has_home && (!as_move || standing->role == ROLE_ACTIVE);
    bool is_found = (may_go_home && board_fits(site->board, flow, &placement)) ||
                    (has_home && find_phase(site, flow, as_move, &placement)) ||
                    find_on_candidates(site, flow, as_move, &placement) ||
                    find_on_detours(site, flow, as_move, &placement);
    if (is_found) {
        site_place(site, flow, placement);
    }
    return is_found;
}

bool site_settle(Site *site, FlowId flow) {
    return settle(site, flow, site_role(site, flow) == ROLE_ACTIVE);
}

bool site_settle_seamlessly(Site *site, FlowId flow) {
    return !site->job->problem->flows[flow].pinned && settle(site, flow, true);
}
