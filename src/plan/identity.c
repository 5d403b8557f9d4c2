#include "plan/identity.h"

#include "base/rng.h"

#include <assert.h>

/* The default VLAN of streams in IEEE 802.1Q. */
enum { CHOSEN_VLAN = 2 };

/* The first byte of a chosen address is 03: a group, and locally administered. */
#define CHOSEN_PREFIX (UINT64_C(0x03) << 40)
#define CHOSEN_BITS ((UINT64_C(1) << 40) - 1)

typedef struct {
    uint64_t mac; /* each 0 while it is open */
    uint16_t vlan;
    const uint16_t *vlans;
} Identity;

typedef struct {
    const Problem *problem;
    Identity *identities; /* by flow */
    StrMap owners;        /* the flow, by the key of each identity in use */
    Arena arena;
} Register;

uint32_t identity_copies(const PlanFlow *flow) {
    uint32_t copies = 1;
    for (uint32_t hop = 0; hop < flow->hop_count; hop++) {
        copies = (uint32_t)max64(copies, flow->hops[hop].copy + 1);
    }
    return copies;
}

static uint64_t key_of(uint64_t mac, uint32_t vlan) {
    return mac << 16 | vlan;
}

static FlowId owner_of(const Register *book, uint64_t mac, uint32_t vlan) {
    uint64_t key = key_of(mac, vlan);
    return strmap_get(&book->owners, (const char *)&key, sizeof key);
}

/* Leaves the identity to an earlier owner, and returns that; else NONE. */
static FlowId enter(Register *book, uint64_t mac, uint32_t vlan, FlowId flow) {
    uint64_t *key = ARENA_NEW(&book->arena, uint64_t);
    *key = key_of(mac, vlan);
    return strmap_add(&book->owners, &book->arena, (const char *)key, sizeof *key, flow);
}

static bool has_vlan(Identity identity) {
    return identity.vlan || identity.vlans;
}

static bool is_settled(Identity identity) {
    return identity.mac && has_vlan(identity);
}

static uint32_t bridge_vlan(Identity identity, uint32_t copy) {
    return identity.vlans ? (uint32_t)max64(identity.vlans[copy], PORT_VLAN) : identity.vlan + copy;
}

/* `first`, with what it leaves open taken from `second`. */
static Identity filled(Identity first, Identity second) {
    Identity both = has_vlan(first) ? first : second;
    both.mac = first.mac ? first.mac : second.mac;
    return both;
}

static Identity of_spec(const Flow *flow) {
    return (Identity){flow->mac, flow->vlan, flow->vlans};
}

static Identity of_plan(const PlanFlow *flow) {
    return (Identity){flow->mac, flow->vlan, flow->vlans};
}

static PlanFlow with_identity(PlanFlow flow, Identity identity) {
    flow.mac = identity.mac;
    flow.vlan = identity.vlan;
    flow.vlans = identity.vlans;
    return flow;
}

PlanFlow identity_given(const Problem *problem, const PlanFlow *planned) {
    Identity given = filled(of_spec(&problem->flows[planned->flow]), of_plan(planned));
    Identity unique = {.mac = UINT64_C(1) << 48 | CHOSEN_PREFIX | planned->flow};
    return with_identity(*planned, filled(given, unique));
}

static bool is_free(const Register *book, FlowId flow, Identity wanted) {
    for (uint32_t copy = 0; copy < book->problem->flows[flow].redundancy; copy++) {
        uint32_t vlan = bridge_vlan(wanted, copy);
        if (vlan > LAST_VLAN || owner_of(book, wanted.mac, vlan) != NONE) {
            return false;
        }
    }
    return true;
}

static void settle(Register *book, FlowId flow, Identity identity) {
    assert(is_settled(identity));
    book->identities[flow] = identity;
    for (uint32_t copy = 0; copy < book->problem->flows[flow].redundancy; copy++) {
        enter(book, identity.mac, bridge_vlan(identity, copy), flow);
    }
}

/* Takes a flow's identity in the old plan, where it agrees with what is given and still serves. */
static void keep_old(Register *book, const PlanFlow *old) {
    if (old->flow == NONE || !is_settled(of_plan(old)) || is_settled(book->identities[old->flow])) {
        return;
    }
    const Flow *flow = &book->problem->flows[old->flow];
    Identity wanted = filled(book->identities[old->flow], (Identity){old->mac, old->vlan, NULL});
    bool is_same = has_vlan(wanted) && wanted.mac == old->mac && wanted.vlan == old->vlan;
    bool reaches_all = flow->mac || flow->listeners.count == 1 || mac_is_group(wanted.mac);
    if (is_same && reaches_all && is_free(book, old->flow, wanted)) {
        settle(book, old->flow, wanted);
    }
}

/* Version 1 plans store no identity and get theirs from this, so it must never change. */
static Identity choose_mac(const Register *book, FlowId id) {
    const Flow *flow = &book->problem->flows[id];
    Rng rng = {0};
    for (const char *letter = flow->name; *letter; letter++) {
        rng.state = mix64(rng.state + (unsigned char)*letter);
    }
    Identity wanted = filled(book->identities[id], (Identity){.vlan = CHOSEN_VLAN});
    bool can_be_free = wanted.vlans || wanted.vlan + flow->redundancy - 1 <= LAST_VLAN;
    do {
        wanted.mac = CHOSEN_PREFIX | (rng_next(&rng) & CHOSEN_BITS);
    } while (can_be_free && !is_free(book, id, wanted));
    return wanted;
}

/* The lowest VLAN in which the flow's address is free. With none left, it clashes in the last. */
static Identity choose_vlan(Register *book, FlowId id) {
    const Flow *flow = &book->problem->flows[id];
    Identity wanted = {book->identities[id].mac, CHOSEN_VLAN, NULL};
    uint32_t last = LAST_VLAN + 1 - flow->redundancy;
    if (owner_of(book, wanted.mac, 0) != NONE) { /* VLAN 0 marks an address that has run out */
        wanted.vlan = (uint16_t)last;
    }
    while (wanted.vlan < last && !is_free(book, id, wanted)) {
        wanted.vlan++;
    }
    if (wanted.vlan == last) {
        enter(book, wanted.mac, 0, id);
    }
    return wanted;
}

static PlanFlow *identified(const Register *book, const PlanFlow *flows, uint32_t count,
                            Arena *arena) {
    PlanFlow *copies = ARENA_ARRAY(arena, PlanFlow, count);
    for (uint32_t i = 0; i < count; i++) {
        copies[i] = with_identity(flows[i], book->identities[flows[i].flow]);
    }
    return copies;
}

Plan *identity_complete(const Problem *problem, const Plan *plan, const Plan *old, Arena *arena) {
    Register book = {.problem = problem};
    Identity *identities = book.identities =
        ARENA_ARRAY(&book.arena, Identity, problem->flow_count);
    strmap_reserve(&book.owners, &book.arena, problem->flow_count);
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        assert(plan_held_flow(plan, i)->flow < problem->flow_count);
        identities[plan_held_flow(plan, i)->flow] = of_plan(plan_held_flow(plan, i));
    }
    for (FlowId id = 0; id < problem->flow_count; id++) {
        identities[id] = filled(of_spec(&problem->flows[id]), identities[id]);
        if (is_settled(identities[id])) {
            settle(&book, id, identities[id]);
        }
    }
    for (uint32_t i = 0; old && i < plan_held_count(old); i++) {
        keep_old(&book, plan_held_flow(old, i));
    }
    for (FlowId id = 0; id < problem->flow_count; id++) {
        if (!is_settled(identities[id])) {
            settle(&book, id, identities[id].mac ? choose_vlan(&book, id) : choose_mac(&book, id));
        }
    }
    Plan *complete = ARENA_COPY(arena, plan, 1);
    complete->flows = identified(&book, plan->flows, plan->flow_count, arena);
    complete->unscheduled = identified(&book, plan->unscheduled, plan->unscheduled_count, arena);
    arena_free(&book.arena);
    return complete;
}
