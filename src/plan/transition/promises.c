#include "plan/transition/promises.h"

#include "base/text.h"
#include "net/metric.h"
#include "plan/transition/codes.h"
#include "plan/transition/old.h"

#include <inttypes.h>

typedef struct {
    const Problem *problem;
    const Plan *old_plan;
    Diag *diag;
    Arena arena;
    /* For each flow of the spec: its old placement, if that is still valid for the flow alone. */
    Placement *standing;
    MetricLoad *metric; /* of all those; NULL if no link limits it */
} Promises;

static bool is_same_request(const Flow *flow, const PlanFlow *old) {
    if (old->size_bits || old->duration) {
        if (old->size_bits != flow->size_bits || old->duration != flow->duration) {
            return false;
        }
    }
    return old->cycle == flow->cycle && (old->frames == 0 || old->frames == flow->frames);
}

static Placement still_standing(Promises *promises, const PlanFlow *old) {
    const Problem *problem = promises->problem;
    const Flow *flow = &problem->flows[old->flow];
    LinkId *links = ARENA_ARRAY(&promises->arena, LinkId, old->hop_count);
    bool holds = is_same_request(flow, old);
    for (uint32_t i = 0; holds && i < old->hop_count; i++) {
        links[i] = old->hops[i].link;
        holds = links[i] < problem->link_count && timing_may_use(problem, flow, links[i]) &&
                (i == 0 || timing_may_step(problem, flow, links[i - 1], links[i])) &&
                timing_length(problem, flow, links[i]) == old->hops[i].length;
    }
    if (!holds || problem->links[links[0]].from != flow->source ||
        problem->links[links[old->hop_count - 1]].to != flow->destination) {
        return (Placement){0};
    }
    Route route = timing_route(problem, flow, (IdList){links, old->hop_count}, &promises->arena);
    Nanos phase = old->hops[0].start;
    holds = route.latency <= flow->deadline && timing_allows_phase(problem, flow, &route, phase);
    for (uint32_t i = 0; holds && i < old->hop_count; i++) {
        holds = old->hops[i].start == phase + route.hops[i].offset;
    }
    return holds ? (Placement){route, phase} : (Placement){0};
}

/* Whether a window that a new tick has widened now runs into another of the old plan. */
static bool is_crowded(const Promises *promises, const PlanFlow *flow, const PlanHop *own) {
    const Plan *old = promises->old_plan;
    Nanos tick = promises->problem->tick;
    for (const PlanFlow *other = old->flows; other < old->flows + old->flow_count; other++) {
        for (const PlanHop *hop = other->hops; hop < other->hops + other->hop_count; hop++) {
            if (other != flow && hop->link == own->link &&
                windows_collide(own->start, round_up(own->length, tick), hop->start,
                                max64(old_window(old, hop), round_up(hop->length, tick)),
                                gcd64(flow->cycle, other->cycle))) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the flows that stand by themselves cannot all stay, and this is among them. */
static bool must_give_way(const Promises *promises, const PlanFlow *old) {
    const Problem *problem = promises->problem;
    bool has_metric = promises->metric && problem->flows[old->flow].metric_count > 0;
    for (const PlanHop *hop = old->hops; hop < old->hops + old->hop_count; hop++) {
        int64_t limit = problem->links[hop->link].metric_limit;
        if ((has_metric && metric_link_peak(promises->metric, hop->link) > limit) ||
            (problem->tick != promises->old_plan->tick && is_crowded(promises, old, hop))) {
            return true;
        }
    }
    return false;
}

static bool has_moved(const PlanFlow *old, const PlanFlow *now) {
    bool moved = old->hop_count != now->hop_count;
    for (uint32_t i = 0; !moved && i < old->hop_count; i++) {
        moved = old->hops[i].link != now->hops[i].link || old->hops[i].start != now->hops[i].start;
    }
    return moved;
}

static Nanos arrival_shift(const PlanFlow *old, const PlanFlow *now) {
    return (now->hops[0].start - old->hops[0].start) + (now->latency - old->latency);
}

/* A late frame leaves one long gap. Early ones fall among the old frames, one pair for each whole
 * cycle that they gain, and one more frame for a part of a cycle. */
static int64_t count_affected(Nanos shift, Nanos cycle) {
    return shift > 0 ? 1 : 2 * (-shift / cycle) + (shift % cycle != 0);
}

typedef enum { KEPT, EVICTED, PAUSED, UNPINNED, SHIFTED, DISORDERED } Breach;

static Breach breach_of(const Flow *flow, const PlanFlow *old, const PlanFlow *now) {
    if (!now || now->start_delay != 0) {
        return now ? PAUSED : EVICTED;
    }
    if (!has_moved(old, now)) {
        return KEPT;
    }
    Nanos shift = arrival_shift(old, now);
    return flow->pinned                                              ? UNPINNED
           : max64(shift, -shift) > flow->max_shift                  ? SHIFTED
           : count_affected(shift, flow->cycle) > flow->max_affected ? DISORDERED
                                                                     : KEPT;
}

static void report_breach(Diag *diag, Breach breach, const Flow *flow, const PlanFlow *old,
                          const PlanFlow *now) {
    if (!now) {
        diag_error(diag, E_EVICTED, flow->span, "the active flow `%s` is evicted", flow->name);
    } else if (breach == PAUSED) {
        diag_error(diag, E_PAUSED, flow->span, "the active flow `%s` is paused for %s", flow->name,
                   show_time(now->start_delay).text);
    } else if (breach == UNPINNED) {
        diag_error(diag, E_MOVED_TOO_FAR, flow->span, "`%s` is pinned, but moves", flow->name);
    } else if (breach == SHIFTED) {
        diag_error(diag, E_MOVED_TOO_FAR, flow->span, "`%s` shifts by %s, past its max_shift of %s",
                   flow->name, show_time(arrival_shift(old, now)).text,
                   show_time(flow->max_shift).text);
    } else {
        int64_t count = count_affected(arrival_shift(old, now), flow->cycle);
        diag_error(diag, E_MOVED_TOO_FAR, flow->span,
                   "moving `%s` affects %" PRId64 " frame%s, past its max_affected of %" PRId64,
                   flow->name, count, plural((size_t)count), flow->max_affected);
    }
}

static bool check_statement(const Flow *flow, const PlanFlow *old, const PlanFlow *now,
                            Diag *diag) {
    Nanos shift = arrival_shift(old, now);
    int64_t count = count_affected(shift, flow->cycle);
    if (!now->is_moved || (now->shift == shift && now->frames_affected == count)) {
        return true;
    }
    diag_error(diag, E_MOVE_MISSTATED, flow->span,
               "`%s` shifts by %s and affects %" PRId64
               " frame%s, but the plan says %s and %" PRId64,
               flow->name, show_time(shift).text, count, plural((size_t)count),
               show_time(now->shift).text, now->frames_affected);
    diag_help(diag, "give --from the plan that this one was updated from");
    return false;
}

static bool check_flow(const Promises *promises, const PlanFlow *old, const PlanFlow *now) {
    const Flow *flow = &promises->problem->flows[old->flow];
    Breach breach = is_placed(&promises->standing[old->flow]) ? breach_of(flow, old, now) : KEPT;
    if (breach != KEPT && !must_give_way(promises, old)) {
        report_breach(promises->diag, breach, flow, old, now);
        return false;
    }
    return !now || check_statement(flow, old, now, promises->diag);
}

bool verify_promises(const Problem *problem, const Plan *old_plan, const Plan *new_plan,
                     Diag *diag) {
    Promises promises = {.problem = problem, .old_plan = old_plan, .diag = diag};
    promises.standing = ARENA_ARRAY(&promises.arena, Placement, problem->flow_count);
    promises.metric = problem_limits_metric(problem) ? metric_load_new(problem) : NULL;
    const PlanFlow *end = old_plan->flows + old_plan->flow_count;
    for (const PlanFlow *old = old_plan->flows; old < end; old++) {
        if (old->flow != NONE) {
            promises.standing[old->flow] = still_standing(&promises, old);
        }
        if (old->flow != NONE && promises.metric) {
            metric_load_add(promises.metric, old->flow, &promises.standing[old->flow]);
        }
    }
    const PlanFlow **planned = ARENA_ARRAY(&promises.arena, const PlanFlow *, problem->flow_count);
    for (uint32_t i = 0; i < new_plan->flow_count; i++) {
        planned[new_plan->flows[i].flow] = &new_plan->flows[i];
    }
    bool all_kept = true;
    for (const PlanFlow *old = old_plan->flows; old < end && (all_kept || !diag_is_full(diag));
         old++) {
        all_kept &= old->flow == NONE || check_flow(&promises, old, planned[old->flow]);
    }
    if (promises.metric) {
        metric_load_free(promises.metric);
    }
    arena_free(&promises.arena);
    return all_kept;
}
