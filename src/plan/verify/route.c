/* route.c: a flow's hops must form a loop-free path through bridges, and keep to a fixed route. */
#include "plan/verify/verifier.h"

static bool verify_step(Verifier *verifier, const PlanFlow *planned, uint32_t i, NodeId here) {
    const Problem *problem = verifier->problem;
    const Node *nodes = problem->nodes;
    const Flow *flow = &problem->flows[planned->flow];
    Diag *diag = verifier->diag;
    LinkId id = planned->hops[i].link;
    if (id >= problem->link_count) {
        diag_error(diag, E_PLAN_UNKNOWN_LINK, at_hop(verifier, planned, i, NULL),
                   "flow `%s` uses link `%s`, which the spec does not have", flow->name,
                   verifier_link(verifier, id));
        return false;
    }
    const Link *link = &problem->links[id];
    uint32_t mark = (uint32_t)(planned - verifier->plan->flows) + 1;
    verifier->visitor[here] = mark;
    if (link->from != here) {
        diag_error(diag, E_PLAN_BROKEN_ROUTE, at_hop(verifier, planned, i, "from"),
                   "flow `%s` %s `%s`, but its %s hop leaves `%s`", flow->name,
                   i ? "has reached" : "starts at", nodes[here].name, i ? "next" : "first",
                   nodes[link->from].name);
    } else if (verifier->visitor[link->to] == mark) {
        diag_error(diag, E_PLAN_LOOP, at_hop(verifier, planned, i, "to"),
                   "the route of flow `%s` comes to `%s` twice", flow->name, nodes[link->to].name);
    } else if (i > 0 && !nodes[here].is_bridge) {
        diag_error(diag, E_PLAN_HOST_FORWARDS, at_hop(verifier, planned, i, "from"),
                   "flow `%s` passes through `%s`, but a host never forwards", flow->name,
                   nodes[here].name);
    } else if (i + 1 < flow->route.count && flow->route.ids[i + 1] != link->to) {
        diag_error(diag, E_PLAN_FIXED_ROUTE, at_hop(verifier, planned, i, "to"),
                   "flow `%s` goes from `%s` to `%s`, but its fixed route goes to `%s`", flow->name,
                   nodes[here].name, nodes[link->to].name, nodes[flow->route.ids[i + 1]].name);
    } else {
        return true;
    }
    return false;
}

bool verify_route(Verifier *verifier, const PlanFlow *planned) {
    const Problem *problem = verifier->problem;
    const Flow *flow = &problem->flows[planned->flow];
    NodeId here = flow->source;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        if (!verify_step(verifier, planned, i, here)) {
            return false;
        }
        here = problem->links[planned->hops[i].link].to;
    }
    if (here != flow->destination) {
        diag_error(verifier->diag, E_PLAN_BROKEN_ROUTE,
                   at_hop(verifier, planned, planned->hop_count - 1, "to"),
                   "the route of flow `%s` ends at `%s`, not at its destination `%s`", flow->name,
                   problem->nodes[here].name, problem->nodes[flow->destination].name);
    }
    return here == flow->destination;
}
