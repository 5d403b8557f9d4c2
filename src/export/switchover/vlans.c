/* vlans.c: a bridge sends one address and VLAN one way. So while old frames follow their route,
 * new ones that take another go in a spare VLAN. */
#include "export/codes.h"
#include "export/switchover/change.h"
#include "plan/identity.h"

#include <assert.h>

typedef struct {
    StrMap senders; /* the first of the old plan's held flows, by identity_key */
    StrMap shared;  /* the keys that several of them have */
    bool is_used[LAST_VLAN + 1];
    bool needs_spare[LAST_VLAN + 1];
    Arena arena;
} Vlans;

static void mark(bool *marks, const PlanFlow *flow) {
    for (uint32_t copy = identity_copies(flow); copy-- > 0;) {
        marks[min64(identity_bridge_vlan(flow, copy), LAST_VLAN)] = true;
    }
}

bool change_keeps_identity(const PlanFlow *old, const PlanFlow *flow) {
    uint32_t copies = identity_copies(flow);
    bool is_same = old->mac == flow->mac && identity_copies(old) == copies;
    for (uint32_t copy = 0; copy < copies && is_same; copy++) {
        is_same = identity_vlan(old, copy) == identity_vlan(flow, copy);
    }
    return is_same || !old->mac;
}

static void note_old_flows(Vlans *vlans, const Plan *old) {
    for (uint32_t i = 0; i < plan_held_count(old); i++) {
        const PlanFlow *flow = plan_held_flow(old, i);
        mark(vlans->is_used, flow);
        for (uint32_t copy = identity_copies(flow); flow->mac && copy-- > 0;) {
            uint64_t *key = ARENA_NEW(&vlans->arena, uint64_t);
            *key = identity_key(flow, copy);
            uint32_t first =
                strmap_add(&vlans->senders, &vlans->arena, (const char *)key, sizeof *key, i);
            if (first != NONE && first != i) {
                strmap_add(&vlans->shared, &vlans->arena, (const char *)key, sizeof *key, i);
            }
        }
    }
}

static bool is_forwarded_alike(const PlanFlow *old, const PlanFlow *flow) {
    return change_keeps_links(old, flow) && change_keeps_identity(old, flow);
}

/* An old plan that states no identities has those that go with the flows' names. */
static void choose_forwarding(PlanChange *change, const Vlans *vlans, uint32_t index) {
    const PlanFlow *flow = &change->plan->flows[index];
    FlowChange *own = &change->flows[index];
    bool stays = own->old && is_forwarded_alike(own->old, flow);
    bool meets = own->old && !own->old->mac;
    for (uint32_t copy = identity_copies(flow); copy-- > 0;) {
        uint64_t key = identity_key(flow, copy);
        uint32_t first = strmap_get(&vlans->senders, (const char *)&key, sizeof key);
        bool is_shared = strmap_get(&vlans->shared, (const char *)&key, sizeof key) != NONE;
        meets |= is_shared ||
                 (first != NONE && !is_forwarded_alike(plan_held_flow(change->old, first), flow));
        own->keeps_shared_entries |= stays && is_shared;
    }
    own->has_spare_vlan = meets && !stays;
}

static bool is_free_shift(const Vlans *vlans, int shift) {
    for (int vlan = 1; vlan <= LAST_VLAN; vlan++) {
        int spare = vlan + shift;
        if (vlans->needs_spare[vlan] && (spare < 2 || spare > LAST_VLAN || vlans->is_used[spare])) {
            return false;
        }
    }
    return true;
}

/* The nearest, or 0. VLAN 1 is that of untagged frames. */
static int free_shift(const Vlans *vlans) {
    for (int distance = 1; distance < LAST_VLAN; distance++) {
        if (is_free_shift(vlans, distance)) {
            return distance;
        }
        if (is_free_shift(vlans, -distance)) {
            return -distance;
        }
    }
    return 0;
}

PlanFlow change_in_spare_vlan(const PlanChange *change, const PlanFlow *flow, Arena *arena) {
    uint32_t copies = identity_copies(flow);
    uint16_t *vlans = ARENA_ARRAY(arena, uint16_t, copies);
    for (uint32_t copy = 0; copy < copies; copy++) {
        vlans[copy] = (uint16_t)(identity_bridge_vlan(flow, copy) + change->vlan_shift);
    }
    assert(PORT_VLAN < vlans[0] && vlans[0] <= LAST_VLAN);
    PlanFlow spare = *flow;
    spare.vlan = vlans[0];
    spare.vlans = flow->vlans ? vlans : NULL;
    return spare;
}

bool change_choose_vlans(PlanChange *change, Diag *diag) {
    const Plan *plan = change->plan;
    Vlans vlans = {0};
    note_old_flows(&vlans, change->old);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        mark(vlans.is_used, plan_held_flow(plan, i));
    }
    for (uint32_t i = 0; i < plan->flow_count; i++) {
        choose_forwarding(change, &vlans, i);
        if (change->flows[i].has_spare_vlan) {
            mark(vlans.needs_spare, &plan->flows[i]);
        }
    }
    change->vlan_shift = free_shift(&vlans);
    if (change->vlan_shift == 0) {
        diag_error(diag, E_NO_SAFE_SWITCH, NO_SPAN,
                   "too few VLANs are free to tell the flows' new routes from their old ones");
        diag_help(diag, "give the flows fewer different VLANs, or update with --defensive");
    }
    arena_free(&vlans.arena);
    return change->vlan_shift != 0;
}
