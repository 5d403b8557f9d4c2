#include "plan/identity.h"

#include "base/rng.h"

/* The default VLAN of streams in IEEE 802.1Q. */
enum { CHOSEN_VLAN = 2 };

/* The first byte of a chosen address is 03: a group, and locally administered. */
#define CHOSEN_PREFIX (UINT64_C(0x03) << 40)
#define CHOSEN_BITS ((UINT64_C(1) << 40) - 1)

typedef struct {
    uint64_t mac; /* each 0 while it is open */
    uint16_t vlan;
} Identity;

typedef struct {
    const Problem *problem;
    Identity *settled; /* by flow */
    StrMap owners;     /* the flow, by the key of each identity in use */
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

static bool is_free(const Register *book, FlowId flow, Identity wanted) {
    for (uint32_t copy = 0; copy < book->problem->flows[flow].redundancy; copy++) {
        uint32_t vlan = wanted.vlan + copy;
        if (vlan > LAST_VLAN || owner_of(book, wanted.mac, vlan) != NONE) {
            return false;
        }
    }
    return true;
}

static void settle(Register *book, FlowId flow, Identity identity) {
    book->settled[flow] = identity;
    for (uint32_t copy = 0; copy < book->problem->flows[flow].redundancy; copy++) {
        enter(book, identity.mac, identity.vlan + copy, flow);
    }
}

/* Takes what a plan states of a flow, where it agrees with the spec and still serves. */
static void keep_flows(Register *book, const PlanFlow *stated, uint32_t count) {
    for (const PlanFlow *kept = stated; kept < stated + count; kept++) {
        if (kept->flow == NONE || !kept->mac || !kept->vlan || book->settled[kept->flow].mac) {
            continue;
        }
        const Flow *flow = &book->problem->flows[kept->flow];
        Identity wanted = {kept->mac, kept->vlan};
        bool is_as_given =
            (!flow->mac || flow->mac == kept->mac) && (!flow->vlan || flow->vlan == kept->vlan);
        bool reaches_all = flow->mac || flow->listeners.count == 1 || mac_is_group(wanted.mac);
        if (is_as_given && reaches_all && is_free(book, kept->flow, wanted)) {
            settle(book, kept->flow, wanted);
        }
    }
}

static void keep_plan(Register *book, const Plan *plan) {
    if (plan->flow_count > 0) {
        keep_flows(book, plan->flows, plan->flow_count);
    }
    if (plan->unscheduled_count > 0) {
        keep_flows(book, plan->unscheduled, plan->unscheduled_count);
    }
}

/* Version 1 plans store no identity and get theirs from this, so it must never change. */
static Identity choose_mac(const Register *book, FlowId id) {
    const Flow *flow = &book->problem->flows[id];
    Rng rng = {0};
    for (const char *letter = flow->name; *letter; letter++) {
        rng.state = mix64(rng.state + (unsigned char)*letter);
    }
    Identity wanted = {.vlan = flow->vlan ? flow->vlan : CHOSEN_VLAN};
    bool can_be_free = wanted.vlan + flow->redundancy - 1 <= LAST_VLAN;
    do {
        wanted.mac = CHOSEN_PREFIX | (rng_next(&rng) & CHOSEN_BITS);
    } while (can_be_free && !is_free(book, id, wanted));
    return wanted;
}

/* The lowest VLAN in which the flow's address is free. With none left, it clashes in the last. */
static Identity choose_vlan(Register *book, FlowId id) {
    const Flow *flow = &book->problem->flows[id];
    Identity wanted = {flow->mac, CHOSEN_VLAN};
    uint32_t last = LAST_VLAN + 1 - flow->redundancy;
    if (owner_of(book, flow->mac, 0) != NONE) { /* VLAN 0 marks an address that has run out */
        wanted.vlan = (uint16_t)last;
    }
    while (wanted.vlan < last && !is_free(book, id, wanted)) {
        wanted.vlan++;
    }
    if (wanted.vlan == last) {
        enter(book, flow->mac, 0, id);
    }
    return wanted;
}

static PlanFlow *identified(const Register *book, const PlanFlow *flows, uint32_t count,
                            Arena *arena) {
    PlanFlow *copies = ARENA_ARRAY(arena, PlanFlow, count);
    for (uint32_t i = 0; i < count; i++) {
        copies[i] = flows[i];
        if (flows[i].flow != NONE) {
            copies[i].mac = book->settled[flows[i].flow].mac;
            copies[i].vlan = book->settled[flows[i].flow].vlan;
        }
    }
    return copies;
}

Plan *identity_complete(const Problem *problem, const Plan *plan, const Plan *old, Arena *arena) {
    Register book = {.problem = problem};
    book.settled = ARENA_ARRAY(&book.arena, Identity, problem->flow_count);
    strmap_reserve(&book.owners, &book.arena, problem->flow_count);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        if (flow->mac && flow->vlan) {
            settle(&book, id, (Identity){flow->mac, flow->vlan});
        }
    }
    keep_plan(&book, plan);
    if (old) {
        keep_plan(&book, old);
    }
    for (FlowId id = 0; id < problem->flow_count; id++) {
        if (!book.settled[id].mac) {
            bool has_mac = problem->flows[id].mac != 0;
            settle(&book, id, has_mac ? choose_vlan(&book, id) : choose_mac(&book, id));
        }
    }
    Plan *complete = ARENA_COPY(arena, plan, 1);
    complete->flows = identified(&book, plan->flows, plan->flow_count, arena);
    complete->unscheduled = identified(&book, plan->unscheduled, plan->unscheduled_count, arena);
    arena_free(&book.arena);
    return complete;
}
