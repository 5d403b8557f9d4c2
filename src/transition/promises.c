#include "transition/promises.h"

#include "base/text.h"
#include "transition/codes.h"
#include "transition/listeners.h"
#include "transition/old.h"
#include "transition/replay.h"
#include "verify/earlier.h"

#include <inttypes.h>

typedef struct {
    const Problem *problem;
    const InFlight *in_flight;
    const Plan *kept; /* the old plan, pruned */
    Diag *diag;
    Arena arena;
    PlanTrees old_trees;
    PlanTrees new_trees;
    VEC(Nanos) arrivals[2]; /* of one flow, under the old plan and the new */
    /* Made on first use. */
    Earlier *earlier;
    const LinkFaults *link_faults;
} Promises;

/* Whether its old placement is still valid for the flow alone. */
static bool still_stands(Promises *promises, const PlanFlow *kept) {
    if (!promises->earlier) {
        promises->earlier = earlier_new(promises->problem, promises->kept);
    }
    if (kept->flow == NONE) {
        return false;
    }
    /* A bridge on the old tree that now listens makes it another request, too. */
    const Flow *flow = &promises->problem->flows[kept->flow];
    const PlanFlow *old = &promises->old_trees.plan->flows[kept - promises->kept->flows];
    Nanos *arrivals = MEM_ARRAY(Nanos, flow->listeners.count);
    bool serves_all = plan_arrivals(&promises->old_trees, old, arrivals) == flow->listeners.count;
    free(arrivals);
    return serves_all && old_sends_the_same(flow, kept) &&
           earlier_flow_holds(promises->earlier, kept);
}

static const LinkFaults *link_faults(Promises *promises) {
    if (!promises->link_faults) {
        IdVec standing = {0};
        for (uint32_t i = 0; i < promises->kept->flow_count; i++) {
            if (still_stands(promises, &promises->kept->flows[i])) {
                VEC_PUSH(&standing, i);
            }
        }
        promises->link_faults = earlier_link_faults(
            promises->earlier, (IdList){standing.items, (uint32_t)standing.count});
        VEC_FREE(&standing);
    }
    return promises->link_faults;
}

/* Whether the flows that stand by themselves cannot all stay, and this is among them. */
static bool must_give_way(Promises *promises, const PlanFlow *kept) {
    bool has_metric = promises->problem->flows[kept->flow].metric_count > 0;
    bool may_collide = old_flows_may_collide(promises->problem, promises->kept);
    for (const PlanHop *hop = kept->hops; hop < kept->hops + kept->hop_count; hop++) {
        LinkFaults faults = link_faults(promises)[hop->link];
        if ((has_metric && faults.is_past_metric_limit) || (may_collide && faults.is_crowded)) {
            return true;
        }
    }
    Meeting meeting;
    return may_collide && replay_flow(&promises->old_trees, promises->in_flight, kept, 0, &meeting);
}

static int compare_hops(const void *left, const void *right) {
    const PlanHop *a = left;
    const PlanHop *b = right;
    if (a->copy != b->copy) {
        return COMPARE(a->copy, b->copy);
    }
    return a->link != b->link ? COMPARE(a->link, b->link) : COMPARE(a->start, b->start);
}

static bool are_same_hops(const PlanHop *a, const PlanHop *b, uint32_t count) {
    bool same = true;
    for (uint32_t i = 0; same && i < count; i++) {
        same = compare_hops(&a[i], &b[i]) == 0 && a[i].waits == b[i].waits;
    }
    return same;
}

/* The hops of a tree may be listed in another order. */
static bool has_moved(const PlanFlow *old, const PlanFlow *now) {
    uint32_t count = plan_window_count(old);
    if (count != plan_window_count(now) || plan_phase(old) != plan_phase(now) ||
        old->priority != now->priority) {
        return true;
    }
    if (are_same_hops(old->hops, now->hops, count)) {
        return false;
    }
    Arena arena = {0};
    PlanHop *sorted[] = {ARENA_COPY(&arena, old->hops, count),
                         ARENA_COPY(&arena, now->hops, count)};
    qsort(sorted[0], count, sizeof(PlanHop), compare_hops);
    qsort(sorted[1], count, sizeof(PlanHop), compare_hops);
    bool same = are_same_hops(sorted[0], sorted[1], count);
    arena_free(&arena);
    return !same;
}

/* A late frame leaves one long gap. Early ones fall among the old frames, one pair for each whole
 * cycle that they gain, and one more frame for a part of a cycle. */
static int64_t count_affected(Nanos shift, Nanos cycle) {
    return shift > 0 ? 1 : 2 * (-shift / cycle) + (shift % cycle != 0);
}

/* The worst that a listener sees. */
typedef struct {
    Nanos shift;
    int64_t affected;
} Move;

/* Leaves the arrivals in `promises`. */
static Move move_of(Promises *promises, const PlanFlow *old, const PlanFlow *now) {
    uint32_t count = promises->problem->flows[now->flow].listeners.count;
    VEC_RESERVE(&promises->arrivals[0], count);
    VEC_RESERVE(&promises->arrivals[1], count);
    Nanos *before = promises->arrivals[0].items;
    Nanos *after = promises->arrivals[1].items;
    plan_arrivals(&promises->old_trees, old, before);
    plan_arrivals(&promises->new_trees, now, after);
    Move move = {0};
    for (uint32_t i = 0; i < count; i++) {
        Nanos shift = before[i] == NOT_SERVED || after[i] == NOT_SERVED ? 0 : after[i] - before[i];
        if (llabs(shift) > llabs(move.shift) || shift == llabs(move.shift)) {
            move.shift = shift;
        }
        move.affected = max64(move.affected, count_affected(shift, now->cycle));
    }
    return move;
}

typedef enum { KEPT, EVICTED, PAUSED, UNPINNED, SHIFTED, DISORDERED } Breach;

static Breach breach_of_move(const Flow *flow, Move move) {
    if (flow->pinned) {
        return UNPINNED;
    }
    if (llabs(move.shift) > flow->max_shift) {
        return SHIFTED;
    }
    return move.affected > flow->max_affected ? DISORDERED : KEPT;
}

static void report_breach(Diag *diag, Breach breach, const Flow *flow, const PlanFlow *now,
                          Move move) {
    if (!now) {
        diag_error(diag, E_EVICTED, flow->span, "the active flow `%s` is missing from the new plan",
                   flow->name);
    } else if (breach == PAUSED) {
        diag_error(diag, E_PAUSED, flow->span, "the active flow `%s` is paused for %s", flow->name,
                   show_time(now->start_delay).text);
    } else if (breach == UNPINNED) {
        diag_error(diag, E_MOVED_TOO_FAR, flow->span, "`%s` is pinned, but moves", flow->name);
    } else if (breach == SHIFTED) {
        diag_error(diag, E_MOVED_TOO_FAR, flow->span, "`%s` shifts by %s, past its max_shift of %s",
                   flow->name, show_time(move.shift).text, show_time(flow->max_shift).text);
    } else {
        diag_error(diag, E_MOVED_TOO_FAR, flow->span,
                   "moving `%s` affects %" PRId64 " frame%s, past its max_affected of %" PRId64,
                   flow->name, move.affected, plural((size_t)move.affected), flow->max_affected);
    }
}

static const PlanListener *misstated_listener(const Promises *promises, const PlanFlow *now) {
    IdList nodes = promises->problem->flows[now->flow].listeners;
    for (uint32_t i = 0; i < now->listener_count; i++) {
        const PlanListener *listener = &now->listeners[i];
        uint32_t at = id_list_find(nodes, listener->node);
        Nanos before = promises->arrivals[0].items[at];
        if (listener->is_moved &&
            (before == NOT_SERVED || listener->shift != promises->arrivals[1].items[at] - before)) {
            return listener;
        }
    }
    return NULL;
}

static bool check_statement(const Promises *promises, const PlanFlow *now, Move move) {
    const Flow *flow = &promises->problem->flows[now->flow];
    const PlanListener *listener = misstated_listener(promises, now);
    if (now->shift != move.shift || now->frames_affected != move.affected) {
        diag_error(promises->diag, E_MOVE_MISSTATED, flow->span,
                   "`%s` shifts by %s and affects %" PRId64
                   " frame%s, but the plan says %s and %" PRId64,
                   flow->name, show_time(move.shift).text, move.affected,
                   plural((size_t)move.affected), show_time(now->shift).text, now->frames_affected);
    } else if (listener) {
        diag_error(promises->diag, E_MOVE_MISSTATED, flow->span,
                   "`%s` does not shift by %s at `%s`, as the plan says", flow->name,
                   show_time(listener->shift).text, listener->name);
    } else {
        return true;
    }
    diag_help(promises->diag, "give --from the plan that this one was updated from");
    return false;
}

static bool check_flow(Promises *promises, const PlanFlow *old, const PlanFlow *kept,
                       const PlanFlow *now) {
    const Flow *flow = &promises->problem->flows[old->flow];
    bool is_moved = now && has_moved(kept, now);
    Move move = is_moved || (now && now->is_moved) ? move_of(promises, old, now) : (Move){0};
    Breach breach = is_moved ? breach_of_move(flow, move) : KEPT;
    if (!now || now->start_delay != 0) {
        breach = now ? PAUSED : EVICTED;
    }
    if (breach != KEPT && still_stands(promises, kept) && !must_give_way(promises, kept)) {
        report_breach(promises->diag, breach, flow, now, move);
        return false;
    }
    return !now || !now->is_moved || check_statement(promises, now, move);
}

static void release(Promises *promises) {
    if (promises->earlier) {
        earlier_free(promises->earlier);
    }
    plan_trees_free(&promises->old_trees);
    plan_trees_free(&promises->new_trees);
    VEC_FREE(&promises->arrivals[0]);
    VEC_FREE(&promises->arrivals[1]);
    arena_free(&promises->arena);
}

bool verify_promises(const Problem *problem, const Plan *old_plan, const InFlight *in_flight,
                     const Plan *new_plan, Diag *diag) {
    Promises promises = {.problem = problem,
                         .in_flight = in_flight,
                         .diag = diag,
                         .old_trees = plan_trees_new(problem, old_plan),
                         .new_trees = plan_trees_new(problem, new_plan)};
    promises.kept = plan_pruned(problem, old_plan, &promises.arena);
    const PlanFlow **planned = ARENA_ARRAY(&promises.arena, const PlanFlow *, problem->flow_count);
    for (uint32_t i = 0; i < new_plan->flow_count; i++) {
        planned[new_plan->flows[i].flow] = &new_plan->flows[i];
    }
    bool all_kept = true;
    for (uint32_t i = 0; i < old_plan->flow_count && (all_kept || !diag_is_full(diag)); i++) {
        const PlanFlow *old = &old_plan->flows[i];
        all_kept &= old->flow == NONE ||
                    check_flow(&promises, old, &promises.kept->flows[i], planned[old->flow]);
    }
    release(&promises);
    return all_kept;
}
