/* vlans.c: a bridge sends one address and VLAN one way. So while old frames follow their route,
 * new ones that take another go in a spare VLAN. */
#include "export/codes.h"
#include "export/switchover/change.h"
#include "plan/identity.h"

typedef struct {
    StrMap senders; /* of the old plan's held flows, by address and VLAN */
    bool is_used[LAST_VLAN + 1];
    bool needs_spare[LAST_VLAN + 1];
    Arena arena;
} Vlans;

static const char *key_of(Vlans *vlans, uint64_t mac, uint16_t vlan) {
    uint64_t *key = ARENA_NEW(&vlans->arena, uint64_t);
    *key = mac << 16 | vlan;
    return (const char *)key;
}

static uint32_t copies_of(const PlanFlow *flow) {
    uint32_t copies = 1;
    for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
        copies = (uint32_t)max64(copies, flow->hops[hop].copy + 1);
    }
    return copies;
}

static void mark(bool *marks, const PlanFlow *flow) {
    for (uint32_t copy = copies_of(flow); copy-- > 0;) {
        marks[min64(identity_vlan(flow, copy), LAST_VLAN)] = true;
    }
}

static void note_old_flows(Vlans *vlans, const Plan *old) {
    for (uint32_t i = 0; i < plan_held_count(old); i++) {
        const PlanFlow *flow = export_held_flow(old, i);
        mark(vlans->is_used, flow);
        for (uint32_t copy = copies_of(flow); flow->mac && copy-- > 0;) {
            strmap_add(&vlans->senders, &vlans->arena,
                       key_of(vlans, flow->mac, identity_vlan(flow, copy)), sizeof(uint64_t), i);
        }
    }
}

/* An old plan that states no identities has those that go with the flows' names. */
static bool meets_other_route(const Change *change, Vlans *vlans, uint32_t index) {
    const PlanFlow *flow = &change->plan->flows[index];
    const PlanFlow *namesake = change->flows[index].old;
    bool meets = namesake && !namesake->mac && !change_keeps_links(namesake, flow);
    for (uint32_t copy = copies_of(flow); copy-- > 0;) {
        const char *key = key_of(vlans, flow->mac, identity_vlan(flow, copy));
        uint32_t found = strmap_get(&vlans->senders, key, sizeof(uint64_t));
        const PlanFlow *other = found == NONE ? NULL : export_held_flow(change->old, found);
        meets |= other && (other->vlan != flow->vlan || !change_keeps_links(other, flow));
    }
    return meets;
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

bool change_choose_vlans(Change *change, Diag *diag) {
    const Plan *plan = change->plan;
    Vlans vlans = {0};
    note_old_flows(&vlans, change->old);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        mark(vlans.is_used, export_held_flow(plan, i));
        if (i < plan->flow_count && meets_other_route(change, &vlans, i)) {
            change->flows[i].has_spare_vlan = true;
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
