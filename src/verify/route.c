/* route.c: the hops of each copy must form a tree through bridges, whose leaves are listeners, and
 * which keeps to a fixed route. */
#include "net/ties/ties.h"
#include "verify/verifier.h"

static const char *name_of(const Verifier *verifier, NodeId node) {
    return verifier->problem->nodes[node].name;
}

static bool is_visited(const Verifier *verifier, NodeId node) {
    return verifier->visits[node].tree == verifier->tree_count;
}

static NodeId end_of(const Verifier *verifier, const PlanFlow *planned, uint32_t hop) {
    return verifier->problem->links[planned->hops[hop].link].to;
}

static void report_detour(Verifier *verifier, const PlanFlow *planned, uint32_t hop, NodeId fixed) {
    const Link *link = &verifier->problem->links[planned->hops[hop].link];
    diag_error(verifier->diag, E_PLAN_FIXED_ROUTE, at_hop(verifier, planned, hop, "to"),
               "flow `%s` goes from `%s` to `%s`, but its fixed route goes to `%s`", planned->name,
               name_of(verifier, link->from), name_of(verifier, link->to),
               name_of(verifier, fixed));
}

/* `here` is where the hop before it ended. Only a tree may go on from anywhere else. */
static bool verify_step(Verifier *verifier, const PlanFlow *planned, uint32_t i, NodeId here) {
    const Problem *problem = verifier->problem;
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
    bool is_first = here == flow->source;
    if (link->from != here && (flow->listeners.count == 1 || !is_visited(verifier, link->from))) {
        diag_error(diag, E_PLAN_BROKEN_ROUTE, at_hop(verifier, planned, i, "from"),
                   "flow `%s` %s `%s`, but its %s hop leaves `%s`", flow->name,
                   is_first ? "starts at" : "has reached", name_of(verifier, here),
                   is_first ? "first" : "next", name_of(verifier, link->from));
    } else if (is_visited(verifier, link->to)) {
        diag_error(diag, E_PLAN_LOOP, at_hop(verifier, planned, i, "to"),
                   "the route of flow `%s` comes to `%s` twice", flow->name,
                   name_of(verifier, link->to));
    } else if (link->from != flow->source && !problem->nodes[link->from].is_bridge) {
        diag_error(diag, E_PLAN_HOST_FORWARDS, at_hop(verifier, planned, i, "from"),
                   "flow `%s` passes through `%s`, but a host never forwards", flow->name,
                   name_of(verifier, link->from));
    } else {
        verifier->parents.items[i] = verifier->visits[link->from].hop;
        verifier->visits[link->to] = (NodeArrival){verifier->tree_count, i};
        return true;
    }
    return false;
}

/* In a tree each node has one way in, so the fixed path is kept if each of its steps is there. */
static bool verify_fixed_path(Verifier *verifier, const PlanFlow *planned, IdList path) {
    const uint32_t *parents = verifier->parents.items;
    for (uint32_t i = 1; i < path.count; i++) {
        uint32_t before = verifier->visits[path.ids[i - 1]].hop;
        if (is_visited(verifier, path.ids[i]) &&
            parents[verifier->visits[path.ids[i]].hop] == before) {
            continue;
        }
        /* The hop by which the listener's frame leaves the part that is kept. */
        uint32_t hop = verifier->visits[path.ids[path.count - 1]].hop;
        while (parents[hop] != before && parents[hop] != NONE) {
            hop = parents[hop];
        }
        report_detour(verifier, planned, hop, path.ids[parents[hop] == before ? i : 1]);
        return false;
    }
    return true;
}

static bool report_end(Verifier *verifier, const PlanFlow *planned, uint32_t hop, NodeId end) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    Span span = at_hop(verifier, planned, hop, "to");
    if (flow->listeners.count == 1) {
        diag_error(verifier->diag, E_PLAN_BROKEN_ROUTE, span,
                   "the route of flow `%s` ends at `%s`, not at its destination `%s`", flow->name,
                   name_of(verifier, end), name_of(verifier, flow->destination));
    } else {
        diag_error(verifier->diag, E_PLAN_BROKEN_ROUTE, span,
                   "a branch of flow `%s` ends at `%s`, which is none of its listeners", flow->name,
                   name_of(verifier, end));
    }
    return false;
}

/* Each hop's children follow it, so backwards a leaf is a node that no hop has left yet. The marks
 * of the tree are used up. */
static bool verify_leaves(Verifier *verifier, const PlanFlow *planned, uint32_t copy) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    for (uint32_t i = planned->hop_count; i-- > 0;) {
        if (planned->hops[i].copy == copy) {
            const Link *link = &verifier->problem->links[planned->hops[i].link];
            if (is_visited(verifier, link->to) && !flow_has_listener(flow, link->to)) {
                return report_end(verifier, planned, i, link->to);
            }
            verifier->visits[link->from].tree = 0;
        }
    }
    return true;
}

static bool verify_listeners(Verifier *verifier, const PlanFlow *planned, uint32_t copy) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        NodeId listener = flow->listeners.ids[i];
        size_t at = (size_t)copy * flow->listeners.count + i;
        if (!is_visited(verifier, listener)) {
            diag_error(verifier->diag, E_PLAN_BROKEN_ROUTE, at_flow(verifier, planned, "name"),
                       "%sflow `%s` does not reach its listener `%s`",
                       flow->redundancy > 1 ? "a copy of " : "", flow->name,
                       name_of(verifier, listener));
            return false;
        }
        if (!verify_fixed_path(verifier, planned,
                               flow->fixed_paths ? flow->fixed_paths[at] : flow->route)) {
            return false;
        }
        verifier->arrivals.items[at] = verifier->visits[listener].hop;
    }
    return true;
}

static bool verify_tree(Verifier *verifier, const PlanFlow *planned, uint32_t copy) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    verifier->visits[flow->source] = (NodeArrival){++verifier->tree_count, NONE};
    NodeId here = flow->source;
    uint32_t last = NONE;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        if (planned->hops[i].copy == copy) {
            if (!verify_step(verifier, planned, i, here)) {
                return false;
            }
            here = end_of(verifier, planned, i);
            last = i;
        }
    }
    if (flow->listeners.count > 1) {
        return verify_listeners(verifier, planned, copy) && verify_leaves(verifier, planned, copy);
    }
    return here == flow->destination ? verify_listeners(verifier, planned, copy)
                                     : report_end(verifier, planned, last, here);
}

static bool verify_copies(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    unsigned copies = planned->hop_count == 0; /* a bit for each */
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        if (planned->hops[i].copy >= flow->redundancy) {
            diag_error(verifier->diag, E_PLAN_COPIES, at_hop(verifier, planned, i, "copy"),
                       "flow `%s` has a redundancy of %u, so there is no copy %d", flow->name,
                       flow->redundancy, planned->hops[i].copy);
            return false;
        }
        copies |= 1U << planned->hops[i].copy;
    }
    uint32_t missing = (uint32_t)__builtin_ctz(~copies);
    if (missing < flow->redundancy) {
        diag_error(verifier->diag, E_PLAN_COPIES, at_flow(verifier, planned, "name"),
                   "flow `%s` has a redundancy of %u, but no hop of copy %u", flow->name,
                   flow->redundancy, missing);
    }
    return missing >= flow->redundancy;
}

/* Checked with the route, and not only with all constraints, so that `update` knows it is broken.
 */
static bool keeps_off_avoided(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    for (const Avoided *avoided = flow->avoided; avoided; avoided = avoided->next) {
        for (uint32_t hop = 0; hop < planned->hop_count; hop++) {
            LinkId link = planned->hops[hop].link;
            if (site_includes(avoided->site, &verifier->problem->links[link])) {
                diag_error(verifier->diag, E_PLAN_CONSTRAINT, at_hop(verifier, planned, hop, NULL),
                           "the plan breaks constraint `%s`: flow `%s` uses the link `%s`",
                           avoided->constraint->name, flow->name, verifier_link(verifier, link));
                return false;
            }
        }
    }
    return true;
}

bool verify_route(Verifier *verifier, const PlanFlow *planned) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    VEC_RESERVE(&verifier->parents, planned->hop_count);
    VEC_RESERVE(&verifier->arrivals, (size_t)flow->redundancy * flow->listeners.count);
    bool is_sound = verify_copies(verifier, planned, flow);
    for (uint32_t copy = 0; is_sound && copy < flow->redundancy; copy++) {
        is_sound = verify_tree(verifier, planned, copy);
    }
    is_sound = is_sound && keeps_off_avoided(verifier, planned, flow);
    if (is_sound && flow->redundancy > 1 && flow->route.count == 0) {
        verify_separation(verifier, planned);
    }
    return is_sound;
}
