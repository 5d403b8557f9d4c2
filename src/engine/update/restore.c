#include "engine/update/restore.h"

#include "plan/transition/codes.h"

typedef struct {
    bool is_pinned;
    int64_t metric;
    FlowId flow;
} Rank;

static int compare_ranks(const void *a, const void *b) {
    const Rank *x = a;
    const Rank *y = b;
    return x->is_pinned != y->is_pinned ? COMPARE(y->is_pinned, x->is_pinned)
           : x->metric != y->metric     ? COMPARE(x->metric, y->metric)
                                        : COMPARE(x->flow, y->flow);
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

static bool restore(const Job *job, Transition *transition, Timetable *timetable, FlowId flow) {
    Standing *standing = &transition->flows[flow];
    const Placement *home = &standing->home;
    Interval only = {home->phase, home->phase + 1};
    if (!timetable_narrow_to_route(timetable, flow, &home->route, &only) ||
        transition_start_delay(transition, flow, home) > 0) {
        if (transition->old->tick == job->problem->tick) {
            report_collision(job, transition, timetable, flow);
            return false;
        }
        standing->why = "on the new tick its windows overlap another flow's";
    } else if (timetable->limits_metric && !metric_fits(timetable->metric, flow, home)) {
        standing->why = "its route is now past a metric_limit";
    }
    if (standing->why) {
        standing->role = ROLE_DISPLACED;
    } else {
        timetable_place(timetable, flow, *home);
    }
    return true;
}

bool restore_active_flows(const Job *job, Transition *transition, Timetable *timetable) {
    VEC(Rank) ranks = {0};
    for (FlowId id = 0; id < job->problem->flow_count; id++) {
        const Flow *flow = &job->problem->flows[id];
        if (transition->flows[id].role == ROLE_ACTIVE) {
            VEC_PUSH(&ranks, (Rank){flow->pinned, metric_largest(flow), id});
        }
    }
    VEC_SORT(&ranks, compare_ranks);
    bool is_sound = true;
    for (size_t i = 0; i < ranks.count && is_sound; i++) {
        is_sound = restore(job, transition, timetable, ranks.items[i].flow);
    }
    VEC_FREE(&ranks);
    return is_sound;
}
