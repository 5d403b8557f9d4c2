#include "schedule/search/state.h"

#include <assert.h>

static void start_pending(Search *search, FlowId flow) {
    search->pending_index[flow] = (uint32_t)search->pending.count;
    VEC_PUSH(&search->pending, flow);
}

static void end_pending(Search *search, FlowId flow) {
    assert(search->pending.items[search->pending_index[flow]] == flow);
    FlowId last = search->pending.items[--search->pending.count];
    search->pending.items[search->pending_index[flow]] = last;
    search->pending_index[last] = search->pending_index[flow];
}

static void start_from(Search *search, const Answer *answer) {
    search->is_too_full = answer->proof == PROOF_INFEASIBLE;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (is_placed(&answer->placements[flow])) {
            search_place(search, flow, answer->placements[flow]);
        }
    }
    search_record(search, UNLIMITED);
}

Search *search_new(const Job *job, const Answer *start, Router *router, Race *race,
                   uint32_t thread_index, int64_t patience) {
    const Problem *problem = job->problem;
    Search *search = MEM_ARRAY(Search, 1);
    *search = (Search){
        .job = job,
        .problem = problem,
        .race = race,
        .thread_index = thread_index,
        .router = router,
        .timetable = timetable_new(problem, &job->budget),
        .rng = {mix64(job->seed) + mix64((uint64_t)thread_index << 32)},
        .pending_index = MEM_ARRAY(uint32_t, problem->flow_count),
        .is_optional = MEM_ARRAY(bool, problem->flow_count),
        .weights = MEM_ARRAY(int64_t, problem->flow_count),
        .best = MEM_ARRAY(Placement, problem->flow_count),
        .best_objective = UNLIMITED,
        .is_changed = MEM_ARRAY(bool, problem->flow_count),
        .patience = patience,
    };
    search->sweep = sweep_new(search->timetable, &search->rng);
    search->waits = waits_new(search->timetable);
    search->roomy = roomy_new(search->timetable, router);
    search->detour = detour_new(search->timetable, router);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        search->stopped |=
            flow % FLOWS_BETWEEN_LOOKS == FLOWS_BETWEEN_LOOKS - 1 && budget_spent(&job->budget);
        bool is_wanted = !search->stopped || is_placed(&start->placements[flow]);
        Nanos cycle = problem->flows[flow].cycle;
        search->cycles = (Interval){flow ? min64(search->cycles.start, cycle) : cycle,
                                    max64(search->cycles.end, cycle)};
        search->routed_count += !search->stopped;
        if (is_wanted && router_candidate(router, flow, 0)) {
            start_pending(search, flow);
        }
    }
    start_from(search, start);
    return search;
}

void search_free(Search *search) {
    detour_free(search->detour);
    waits_free(search->waits);
    prices_free(&search->prices);
    roomy_free(search->roomy);
    free(search->is_optional);
    sweep_free(search->sweep);
    timetable_free(search->timetable);
    VEC_FREE(&search->pending);
    VEC_FREE(&search->blockers);
    VEC_FREE(&search->journal);
    VEC_FREE(&search->changed);
    arena_free(&search->detour_hops);
    free(search->pending_index);
    free(search->weights);
    free(search->best);
    free(search->is_changed);
    free(search);
}

static void note_change(Search *search, FlowId flow) {
    if (search->journaling) {
        VEC_PUSH(&search->journal, (JournalEntry){flow, search->timetable->placements[flow]});
    }
    if (!search->is_changed[flow]) {
        search->is_changed[flow] = true;
        VEC_PUSH(&search->changed, flow);
    }
}

double search_route_cost(const Search *search, FlowId flow, const Route *route) {
    double cost = 0;
    for (uint32_t i = 0; search->prices.links && i < route->hop_count; i++) {
        cost += search->prices.links[route->hops[i].link] * (double)route->hops[i].window;
    }
    return cost / (double)route_period(&search->problem->flows[flow], route);
}

/* The most that is left if some flow is. */
static int64_t utility_without_one(const Problem *problem) {
    int64_t least = UNLIMITED;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        least = min64(least, problem->flows[flow].utility);
    }
    return problem_utility(problem) - least;
}

int64_t search_work_in_limit(const Search *search, double share) {
    const Job *job = search->job;
    double seconds =
        job->time_limit_is_chosen ? (double)job->time_limit / NANOS_PER_SECOND : USUAL_SECONDS;
    return (int64_t)(share * seconds * WORK_PER_SECOND);
}

void search_find_prices(Search *search) {
    const Problem *problem = search->problem;
    if (search->prices.links) {
        return;
    }
    search->prices = prices_find(problem, search->router,
                                 search_work_in_limit(search, PRICING_SHARE), &search->job->budget);
    if (search->is_too_full) {
        search->prices.bound = min64(search->prices.bound, utility_without_one(problem));
    }
    double sum = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        sum += search->prices.links[link];
    }
    search->floor_price = LEAST_PRICE_SHARE * sum / problem->link_count;
    for (LinkId link = 0; link < problem->link_count; link++) {
        search->prices.links[link] += search->floor_price;
        search->top_price = fmax(search->top_price, search->prices.links[link]);
    }
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        search->cost += search_route_cost(search, flow, &search->timetable->placements[flow].route);
    }
}

void search_place(Search *search, FlowId flow, Placement placement) {
    note_change(search, flow);
    timetable_place(search->timetable, flow, placement);
    search->cost += search_route_cost(search, flow, &placement.route);
    if (!search->is_optional[flow]) {
        end_pending(search, flow);
    }
}

void search_lift(Search *search, FlowId flow) {
    note_change(search, flow);
    Placement lifted = timetable_lift(search->timetable, flow);
    search->cost -= search_route_cost(search, flow, &lifted.route);
    if (!search->is_optional[flow]) {
        start_pending(search, flow);
    }
}

void search_set_optional(Search *search, FlowId flow, bool is_optional) {
    assert(search->is_optional[flow] != is_optional);
    search->is_optional[flow] = is_optional;
    if (!is_placed(&search->timetable->placements[flow])) {
        (is_optional ? end_pending : start_pending)(search, flow);
    }
}

bool search_can_start_from(const Job *job, const Answer *answer) {
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        if (is_placed(&answer->placements[flow]) && !router_candidate(job->router, flow, 0)) {
            return false;
        }
    }
    return true;
}

Placement search_export(const Job *job, FlowId flow, Placement placement) {
    if (is_placed(&placement) &&
        placement.route.hops != router_candidate(job->router, flow, 0)->hops) {
        placement.route.hops =
            ARENA_COPY(job->arena, placement.route.hops, placement.route.hop_count);
    }
    return placement;
}

Route search_keep_route(Search *search, Route route) {
    route.hops = ARENA_COPY(&search->detour_hops, route.hops, route.hop_count);
    return route;
}

void search_begin(Search *search) {
    assert(!search->journaling);
    search->journal.count = 0;
    search->journaling = true;
}

void search_commit(Search *search) {
    assert(search->journaling);
    search->journaling = false;
}

void search_undo(Search *search) {
    assert(search->journaling);
    search->journaling = false;
    while (search->journal.count > 0) {
        JournalEntry change = search->journal.items[--search->journal.count];
        if (is_placed(&change.before)) {
            search_place(search, change.flow, change.before);
        } else {
            search_lift(search, change.flow);
        }
    }
}

void search_record(Search *search, int64_t objective) {
    uint32_t count = search->timetable->placed_count;
    int64_t utility = search->timetable->utility;
    int gain = utility != search->best_utility ? COMPARE(utility, search->best_utility)
                                               : COMPARE(count, search->best_count);
    if (gain < 0 || (gain == 0 && objective >= search->best_objective) ||
        limits_find_unfit(search->timetable) != NONE) {
        return;
    }
    while (search->changed.count > 0) {
        FlowId flow = search->changed.items[--search->changed.count];
        search->best[flow] = search->timetable->placements[flow];
        search->is_changed[flow] = false;
    }
    search->best_utility = utility;
    search->best_count = count;
    search->best_objective = objective;
    search->idle_steps = 0;
}

void search_reset_weights(Search *search) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        search->weights[flow] = BASE_WEIGHT;
    }
}

void search_clear(Search *search) {
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (is_placed(&search->timetable->placements[flow])) {
            search_lift(search, flow);
        }
    }
}

void search_return_to_best(Search *search) {
    const IdVec *changed = &search->changed;
    for (size_t i = 0; i < changed->count; i++) {
        if (is_placed(&search->timetable->placements[changed->items[i]])) {
            search_lift(search, changed->items[i]);
        }
    }
    for (size_t i = 0; i < changed->count; i++) {
        if (is_placed(&search->best[changed->items[i]])) {
            search_place(search, changed->items[i], search->best[changed->items[i]]);
        }
    }
}

/* Moves the routes still in use to a new arena, once those given up outweigh them. */
static void collect_routes(Search *search) {
    if (search->detour_hops.reserved < 2 * search->live_hop_bytes + SPARE_HOP_BYTES) {
        return;
    }
    assert(!search->journaling); /* its routes would be lost */
    Arena old = search->detour_hops;
    search->detour_hops = (Arena){0};
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        Route *placed = &search->timetable->placements[flow].route;
        *placed = search_keep_route(search, *placed);
        search->best[flow].route = search_keep_route(search, search->best[flow].route);
    }
    arena_free(&old);
    search->live_hop_bytes = search->detour_hops.reserved;
}

bool search_step(Search *search) {
    int64_t work = search->timetable->work += 16;
    if (work >= search->next_look || timetable_is_overdue(search->timetable)) {
        search->next_look = work + WORK_BETWEEN_LOOKS;
        search->stopped |= job_is_due(search->job, search->timetable->hop_count) ||
                           work > atomic_load(&search->race->finish);
        collect_routes(search);
        if (search->thread_index == 0) {
            job_progress(search->job, (Progress){"search",
                                                 (uint32_t)max64(search->best_count,
                                                                 search->timetable->placed_count),
                                                 search->best_objective});
        }
    }
    return !search->stopped && search->idle_steps++ < search->patience;
}
