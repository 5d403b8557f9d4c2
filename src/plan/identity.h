/* identity.h: how bridges know a flow: by the destination address and the VLAN of its frames.
 *
 * The copies of a flow share its address. Their VLANs count up, so that a plain bridge can forward
 * each its own way, unless the spec lists them. docs/addresses.md states the rules. */
#pragma once

#include "net/mac.h"
#include "plan/plan.h"

/* A tag with VLAN 0 only carries a priority. Bridges put such a frame into the VLAN of the port at
 * which it enters, and that is 1 unless someone has changed it. */
enum { PRIORITY_TAG = 0, PORT_VLAN = 1, LAST_VLAN = 4094 };

static inline bool identity_has_vlan(const PlanFlow *flow) {
    return flow->vlan || flow->vlans;
}

/* In the tag of the copy's frames. */
static inline uint16_t identity_vlan(const PlanFlow *flow, uint32_t copy) {
    return flow->vlans ? flow->vlans[copy] : (uint16_t)(flow->vlan + copy);
}

/* The one in which bridges look the copy's address up. */
static inline uint16_t identity_bridge_vlan(const PlanFlow *flow, uint32_t copy) {
    uint16_t vlan = identity_vlan(flow, copy);
    return vlan == PRIORITY_TAG ? PORT_VLAN : vlan;
}

/* What bridges look up, as one number. */
static inline uint64_t identity_key(const PlanFlow *flow, uint32_t copy) {
    return flow->mac << 13 | identity_bridge_vlan(flow, copy);
}

/* As many as its hops show, and at least 1. */
uint32_t identity_copies(const PlanFlow *flow);

/* A copy of `planned` with the address and VLANs that the spec gives, and else its own. Without
 * either, its `mac` is a group address that no other flow has and that no frame can carry. */
PlanFlow identity_given(const Problem *problem, const PlanFlow *planned);

/* A copy of a valid plan in which every flow, scheduled or not, has its `mac` and `vlan`. Each is
 * the spec's, else the plan's own, else that of the same flow in `old`, else chosen by the flow's
 * name. `old` may be NULL. The copy lives as long as `arena`. */
Plan *identity_complete(const Problem *problem, const Plan *plan, const Plan *old, Arena *arena);

/* The same for a plan that is about to be written. One of version 1 is returned as it is. */
static inline const Plan *identity_store(const Problem *problem, const Plan *plan, const Plan *old,
                                         Arena *arena) {
    return plan->version >= 2 ? identity_complete(problem, plan, old, arena) : plan;
}
