/* shapers.c: each shaped priority that a flow uses needs an idle slope, from the spec or the plan.
 */
#include "plan/file/json_cursor.h"
#include "verify/verifier.h"

static int64_t given_slope(const Link *link, unsigned priority) {
    return link->idle_slopes ? link->idle_slopes[priority] : 0;
}

/* What is wrong with the slopes of a port that the spec has, or NULL. */
static const char *slope_fault(Verifier *verifier, const PlanShapers *shapers) {
    const Link *link = &verifier->problem->links[shapers->link];
    int64_t sum = 0;
    bool is_chosen = false;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        int64_t slope = shapers->idle_slopes[priority];
        int64_t given = given_slope(link, priority);
        if (slope < 0) {
            return "one is negative";
        }
        if (slope > 0 && !priority_in(link->credit_shaped, priority)) {
            return arena_printf(&verifier->arena, "priority %u is not `credit_shaped` there",
                                priority);
        }
        if (slope > 0 && given > 0 && slope != given) {
            return arena_printf(&verifier->arena, "the spec gives priority %u a slope of %s",
                                priority, show_rate(given).text);
        }
        is_chosen |= slope > given;
        sum = capped_add(sum, max64(slope, given));
    }
    return is_chosen && sum > link->rate ? "they add up to more than its rate" : NULL;
}

/* `sloped` holds, by link, the priorities that the plan gives a slope. */
static void verify_stated_slopes(Verifier *verifier, PrioritySet *sloped) {
    const Plan *plan = verifier->plan;
    bool *is_listed = ARENA_ARRAY(&verifier->arena, bool, verifier->problem->link_count);
    for (uint32_t i = 0; i < plan->shaper_count; i++) {
        const PlanShapers *shapers = &plan->shapers[i];
        const char *fault = "the spec has no such link";
        if (shapers->link < verifier->problem->link_count) {
            fault =
                is_listed[shapers->link] ? "it is listed twice" : slope_fault(verifier, shapers);
            is_listed[shapers->link] = true;
            for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
                sloped[shapers->link] |=
                    (PrioritySet)((shapers->idle_slopes[priority] != 0) << priority);
            }
        }
        if (fault) {
            Span span =
                diag_is_full(verifier->diag) ? NO_SPAN : span_of_item(plan->shapers_span, i);
            diag_error(verifier->diag, E_PLAN_SLOPE, span, "the idle slopes of `%s` do not fit: %s",
                       verifier_link(verifier, shapers->link), fault);
        }
    }
}

void verify_shapers(Verifier *verifier) {
    const Plan *plan = verifier->plan;
    PrioritySet *sloped = ARENA_ARRAY(&verifier->arena, PrioritySet, verifier->problem->link_count);
    verify_stated_slopes(verifier, sloped);
    for (uint32_t i = 0; i < plan->unscheduled_count; i++) {
        const PlanFlow *flow = &plan->unscheduled[i];
        for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
            LinkId id = flow->hops[hop].link;
            const Link *link = &verifier->problem->links[id];
            if (priority_in(link->credit_shaped, flow->priority) &&
                !priority_in(sloped[id], flow->priority) &&
                given_slope(link, flow->priority) == 0) {
                diag_error(verifier->diag, E_PLAN_SLOPE, at_hop(verifier, flow, hop, NULL),
                           "flow `%s` is shaped on `%s`, but priority %d has no idle slope there",
                           flow->name, verifier_link(verifier, id), flow->priority);
                sloped[id] |= (PrioritySet)(1U << flow->priority);
            }
        }
    }
}
