#include "schedule/update/restore.h"

#include "transition/codes.h"

typedef struct {
    bool is_pinned;
    int64_t utility;
    int64_t metric;
    Nanos cycle; /* in this order the timetable is quickest to fill */
    Nanos phase;
    FlowId flow;
} Rank;

typedef VEC(Rank) Ranks;

static int compare_ranks(const void *a, const void *b) {
    const Rank *x = a;
    const Rank *y = b;
    if (x->is_pinned != y->is_pinned) {
        return COMPARE(y->is_pinned, x->is_pinned);
    }
    if (x->utility != y->utility) {
        return COMPARE(y->utility, x->utility);
    }
    if (x->metric != y->metric) {
        return COMPARE(x->metric, y->metric);
    }
    if (x->cycle != y->cycle) {
        return COMPARE(x->cycle, y->cycle);
    }
    return x->phase != y->phase ? COMPARE(x->phase, y->phase) : COMPARE(x->flow, y->flow);
}

static void report_collision(const Job *job, const Transition *transition,
                             const Timetable *timetable, FlowId flow) {
    const Flow *flows = job->problem->flows;
    const Source *source = transition->old->source;
    IdVec blockers = {0};
    timetable_blockers(timetable, flow, &transition->flows[flow].home, &blockers);
    diag_error(job->diag, E_OLD_PLAN_UNSOUND, source ? span_of_file(source) : NO_SPAN,
               "no network can run the old plan's `%s`: it collides with %s", flows[flow].name,
               blockers.count ? arena_printf(job->arena, "`%s`", flows[blockers.items[0]].name)
                              : "another flow");
    diag_help(job->diag, "give --from the plan file as `solve` or `update` wrote it");
    VEC_FREE(&blockers);
}

static const char *const why_past_limit[] = {
    [LIMIT_METRIC] = "its route is now past a metric_limit",
    [LIMIT_CLASSES] = "a port on its route now has no queue for its priority",
    [LIMIT_LIST] = "a gate list on its route no longer meets its limits",
};

static bool restore(const Job *job, Transition *transition, Timetable *timetable, FlowId flow) {
    Standing *standing = &transition->flows[flow];
    const Placement *home = &standing->home;
    if (timetable_is_free(timetable, flow, home) &&
        transition_start_delay(transition, flow, home) == 0) {
        standing->why = why_past_limit[limits_broken(timetable, flow, home)];
    } else if (transition->old->tick != job->problem->tick) {
        standing->why = "on the new tick its windows overlap another flow's";
    } else if (job->problem->version > 1) {
        standing->why = "under today's tolerances and schedules its windows are not free";
    } else {
        report_collision(job, transition, timetable, flow);
        return false;
    }
    if (standing->why) {
        standing->role = ROLE_DISPLACED;
    } else {
        timetable_place(timetable, flow, *home);
    }
    return true;
}

static bool crosses(const Route *route, LinkId link, bool must_wait) {
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].link == link && (route->hops[i].waits || !must_wait)) {
            return true;
        }
    }
    return false;
}

/* Flows that wait on the port go first, since they cost entries; and the last ranks before others.
 */
static void shorten_list(Transition *transition, Timetable *timetable, LinkId link,
                         const Ranks *ranks) {
    bool fits = limits_list_fits(timetable, link);
    for (size_t i = 2 * ranks->count; !fits && i-- > 0;) {
        FlowId flow = ranks->items[i % ranks->count].flow;
        if (crosses(&timetable->placements[flow].route, link, i >= ranks->count)) {
            timetable_lift(timetable, flow);
            transition->flows[flow].role = ROLE_DISPLACED;
            transition->flows[flow].why = why_past_limit[LIMIT_LIST];
            fits = limits_list_fits(timetable, link);
        }
    }
}

bool restore_active_flows(const Job *job, Transition *transition, Timetable *timetable) {
    Ranks ranks = {0};
    for (FlowId id = 0; id < job->problem->flow_count; id++) {
        const Flow *flow = &job->problem->flows[id];
        if (transition->flows[id].role == ROLE_ACTIVE) {
            VEC_PUSH(&ranks, (Rank){flow->pinned, flow->utility, metric_largest(flow), flow->cycle,
                                    transition->flows[id].home.phase, id});
        }
    }
    VEC_SORT(&ranks, compare_ranks);
    bool is_sound = true;
    timetable->defers_lists = true;
    for (size_t i = 0; i < ranks.count && is_sound; i++) {
        is_sound = restore(job, transition, timetable, ranks.items[i].flow);
    }
    timetable->defers_lists = false;
    for (LinkId link = 0; link < job->problem->link_count && is_sound; link++) {
        shorten_list(transition, timetable, link, &ranks);
    }
    for (LinkId link = limits_find_unfit(timetable); link != NONE;
         link = limits_find_unfit(timetable)) {
        shorten_list(transition, timetable, link, &ranks);
    }
    VEC_FREE(&ranks);
    return is_sound;
}
