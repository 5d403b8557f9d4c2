#include "plan/verify/verifier.h"

#include "plan/file/json_cursor.h"

Span at_flow(const Verifier *verifier, const PlanFlow *planned, const char *key) {
    if (diag_is_full(verifier->diag)) {
        return NO_SPAN;
    }
    if (!planned->span.source) {
        return verifier->problem->flows[planned->flow].span;
    }
    return span_of_member(planned->span, key);
}

Span at_hop(const Verifier *verifier, const PlanFlow *planned, uint32_t hop, const char *key) {
    Span hops = at_flow(verifier, planned, "hops");
    if (!planned->span.source) {
        return hops;
    }
    return key ? span_of_member(span_of_item(hops, hop), key) : span_of_item(hops, hop);
}

const char *verifier_link(Verifier *verifier, LinkId link) {
    if (diag_is_full(verifier->diag)) {
        return "";
    }
    LinkNames names = plan_link_names(verifier->problem, verifier->plan, link);
    return arena_printf(&verifier->arena, "%s%s%s -> %s", names.name ? names.name : "",
                        names.name ? ": " : "", names.from, names.to);
}
