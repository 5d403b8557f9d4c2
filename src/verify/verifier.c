#include "verify/verifier.h"

#include "plan/file/json_cursor.h"

Verifier verifier_new(const Problem *problem, const Plan *plan, Diag *diag) {
    Verifier verifier = {.problem = problem, .plan = plan, .diag = diag};
    verifier.visits = ARENA_ARRAY(&verifier.arena, NodeArrival, problem->node_count);
    return verifier;
}

void verifier_free(Verifier *verifier) {
    VEC_FREE(&verifier->parents);
    VEC_FREE(&verifier->arrivals);
    VEC_FREE(&verifier->passages);
    VEC_FREE(&verifier->spreads);
    VEC_FREE(&verifier->outcomes);
    arena_free(&verifier->arena);
}

Span at_flow(const Verifier *verifier, const PlanFlow *planned, const char *key) {
    if (diag_is_full(verifier->diag)) {
        return NO_SPAN;
    }
    if (!planned->span.source) {
        return verifier->problem->flows[planned->flow].span;
    }
    return span_of_member(planned->span, key);
}

Span at_item(const Verifier *verifier, const PlanFlow *planned, const char *list, uint32_t index,
             const char *key) {
    Span items = at_flow(verifier, planned, list);
    if (!planned->span.source || !items.source) {
        return items;
    }
    return key ? span_of_member(span_of_item(items, index), key) : span_of_item(items, index);
}

Span at_hop(const Verifier *verifier, const PlanFlow *planned, uint32_t hop, const char *key) {
    return at_item(verifier, planned, "hops", planned->period ? hop % planned->hop_count : hop,
                   key);
}

const char *verifier_link(Verifier *verifier, LinkId link) {
    if (diag_is_full(verifier->diag)) {
        return "";
    }
    LinkNames names = plan_link_names(verifier->problem, verifier->plan, link);
    return arena_printf(&verifier->arena, "%s%s%s -> %s", names.name ? names.name : "",
                        names.name ? ": " : "", names.from, names.to);
}
