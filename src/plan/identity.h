/* identity.h: how bridges know a flow: by the destination address and the VLAN of its frames.
 *
 * The copies of a flow share its address and count up from its VLAN, so that a plain bridge can
 * forward each its own way. docs/linux.md states the rules. */
#pragma once

#include "base/text.h"
#include "plan/plan.h"

enum { LAST_VLAN = 4094 };

static inline uint16_t identity_vlan(const PlanFlow *flow, uint32_t copy) {
    return (uint16_t)(flow->vlan + copy);
}

static inline bool mac_is_group(uint64_t mac) {
    return mac >> 40 & 1;
}

/* "03:1f:00:00:00:a0", with ':' as the separator. */
Shown show_mac(uint64_t mac, char separator);

/* A copy of a valid plan in which every flow, scheduled or not, has its `mac` and `vlan`. Each is
 * the spec's, else the plan's own, else that of the same flow in `old`, else chosen by the flow's
 * name. `old` may be NULL. The copy lives as long as `arena`. */
Plan *identity_complete(const Problem *problem, const Plan *plan, const Plan *old, Arena *arena);

/* The same for a plan that is about to be written. One of version 1 is returned as it is. */
static inline const Plan *identity_store(const Problem *problem, const Plan *plan, const Plan *old,
                                         Arena *arena) {
    return plan->version >= 2 ? identity_complete(problem, plan, old, arena) : plan;
}
