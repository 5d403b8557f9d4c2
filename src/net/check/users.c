#include "net/check/users.h"

/* Links that one question to the router may search, since nothing can interrupt it. */
enum { MOST_WORK_AT_ONCE = 8000000 };

static void add_hop(const Problem *problem, FlowId id, const Route *route, const Hop *hop,
                    Users *users) {
    if (users->count == 0 || users->items[users->count - 1].flow != id) {
        VEC_PUSH(users, (User){.flow = id, .tail = -UNLIMITED});
    }
    User *user = &users->items[users->count - 1];
    user->copies++;
    user->window = max64(user->window, hop->window);
    user->head =
        max64(user->head, timing_earliest_phase(problem, &problem->flows[id]) + hop->offset);
    user->tail = max64(user->tail, route->latency - hop->offset - hop->window);
}

void users_collect(const Checker *checker, Users *users) {
    const Problem *problem = checker->problem;
    size_t refused = 0;
    for (FlowId flow = 0; flow < problem->flow_count && !budget_spent(checker->budget); flow++) {
        if (refused < checker->refused.count && checker->refused.items[refused] == flow) {
            refused++;
            continue;
        }
        const Route *route = router_candidate(checker->router, flow, 0);
        for (uint32_t i = 0; route && i < route->hop_count; i++) {
            if (users[route->hops[i].link].items) {
                add_hop(problem, flow, route, &route->hops[i], &users[route->hops[i].link]);
            }
        }
    }
}

static uint32_t forced_copies(const Inspection *inspection, const User *user) {
    Checker *checker = inspection->checker;
    const Problem *problem = checker->problem;
    const Flow *flow = user_flow(inspection, user);
    const Link *link = &problem->links[inspection->link];
    if ((link->from == flow->source && problem->nodes[link->from].out.count == 1) ||
        (problem->nodes[link->to].in.count == 1 && flow_has_listener(flow, link->to))) {
        return flow->redundancy;
    }
    int64_t work = (int64_t)problem->link_count * flow->listeners.count * flow->redundancy;
    if (checker_is_spent(checker) || work > MOST_WORK_AT_ONCE) {
        return 0;
    }
    checker->work += work;
    return router_forced_copies(checker->router, user->flow, inspection->link);
}

typedef Nanos Floor(Floors *floors, const Flow *flow, LinkId link);

/* The link leads to some listener, so the least over all of them holds; or else `fallback`. */
static Nanos least_floor(const Inspection *inspection, const Flow *flow, Floor *floor,
                         Nanos fallback) {
    Nanos least = UNLIMITED;
    for (uint32_t i = 0; i < flow_branch_count(flow); i++) {
        if (checker_is_spent(inspection->checker)) {
            return fallback;
        }
        Flow branch = flow_branch_at(flow, i);
        if (timing_may_use(inspection->checker->problem, &branch, inspection->link)) {
            least = min64(least, floor(&inspection->checker->floors, &branch, inspection->link));
        }
    }
    return least == UNLIMITED ? fallback : least;
}

static bool leaves_talker(const Inspection *inspection, const Flow *flow) {
    return inspection->checker->problem->links[inspection->link].from == flow->source;
}

bool user_is_bound(const Inspection *inspection, User *user) {
    if (user->is_examined) {
        return user->copies > 0;
    }
    const Problem *problem = inspection->checker->problem;
    const Flow *flow = user_flow(inspection, user);
    user->is_examined = true;
    user->copies = (uint8_t)forced_copies(inspection, user);
    Nanos bare = timing_window(problem, flow, inspection->link);
    if (user->copies > 0 && user->window > bare && !leaves_talker(inspection, flow)) {
        user->window =
            bare + (flow->max_wait ? 0 : least_floor(inspection, flow, floors_spread, 0));
    }
    return user->copies > 0;
}

bool user_is_bound_in_time(const Inspection *inspection, User *user) {
    bool is_bound = user_is_bound(inspection, user);
    if (is_bound && !user->is_timed) {
        const Problem *problem = inspection->checker->problem;
        const Flow *flow = user_flow(inspection, user);
        user->head =
            timing_earliest_phase(problem, flow) + least_floor(inspection, flow, floors_head, 0);
        user->tail = least_floor(inspection, flow, floors_tail, 0) -
                     timing_window(problem, flow, inspection->link);
    }
    user->is_timed = true;
    return is_bound;
}

Nanos user_avoidable_spread(const Inspection *inspection, const User *user) {
    const Flow *flow = user_flow(inspection, user);
    return leaves_talker(inspection, flow)
               ? 0
               : user->window - timing_window(inspection->checker->problem, flow, inspection->link);
}

static int by_falling_share(const void *a, const void *b) {
    const User *first = a;
    const User *second = b;
    return first->share != second->share ? COMPARE(second->share, first->share)
                                         : COMPARE(first->flow, second->flow);
}

void users_sort_by_falling_share(Users *users) {
    VEC_SORT(users, by_falling_share);
}

void inspection_suggest_waiting(const Inspection *inspection) {
    diag_help(inspection->checker->diag,
              "this assumes no waits, so each window spans the spread of the frame's arrival; with "
              "`max_wait` it need not");
}
