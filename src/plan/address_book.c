#include "plan/address_book.h"

#include "net/neighbours.h"
#include "plan/codes.h"
#include "plan/identity.h"

#include <assert.h>

/* Ports are named by their links out. This one leads to the bridge's own talkers and listeners. */
#define OWN_PORT (NONE - 1)

/* A copy enters or leaves a bridge at a port. */
typedef struct {
    uint32_t copy;
    NodeId bridge;
    bool leaves;
    LinkId port; /* NONE where a cable only leads in */
} PortUse;

typedef VEC(PortUse) PortUses;

/* How one copy passes one bridge. */
typedef struct {
    FlowId flow;
    LinkId entrance;
    IdList exits;     /* rising */
    uint32_t entry;   /* in AddressBook.latest */
    uint32_t earlier; /* the passage of the same entry before it, or NONE */
} BridgePassage;

struct AddressBook {
    const Problem *problem;
    StrMap entries; /* by identity_key and bridge */
    IdVec latest;   /* by entry: its last passage, or NONE */
    VEC(BridgePassage) passages;
    Arena arena;
};

AddressBook *address_book_new(const Problem *problem) {
    AddressBook *book = MEM_ARRAY(AddressBook, 1);
    book->problem = problem;
    return book;
}

void address_book_free(AddressBook *book) {
    VEC_FREE(&book->latest);
    VEC_FREE(&book->passages);
    arena_free(&book->arena);
    free(book);
}

static int by_place(const void *a, const void *b) {
    const PortUse *one = a;
    const PortUse *other = b;
    return one->copy != other->copy       ? COMPARE(one->copy, other->copy)
           : one->bridge != other->bridge ? COMPARE(one->bridge, other->bridge)
           : one->leaves != other->leaves ? COMPARE(one->leaves, other->leaves)
                                          : COMPARE(one->port, other->port);
}

/* For each copy and bridge: its entrance, and then its exits. */
static PortUses port_uses(const Problem *problem, const PlanFlow *planned) {
    const Flow *flow = &problem->flows[planned->flow];
    PortUses uses = {0};
    for (uint32_t copy = 0; copy < flow->redundancy && problem->nodes[flow->source].is_bridge;
         copy++) {
        VEC_PUSH(&uses, (PortUse){copy, flow->source, false, OWN_PORT});
    }
    for (const PlanHop *hop = planned->hops; hop < planned->hops + planned->hop_count; hop++) {
        const Link *link = &problem->links[hop->link];
        if (problem->nodes[link->from].is_bridge) {
            VEC_PUSH(&uses, (PortUse){hop->copy, link->from, true, hop->link});
        }
        if (!problem->nodes[link->to].is_bridge) {
            continue;
        }
        VEC_PUSH(&uses, (PortUse){hop->copy, link->to, false, link_reverse(problem, hop->link)});
        if (flow_has_listener(flow, link->to)) {
            VEC_PUSH(&uses, (PortUse){hop->copy, link->to, true, OWN_PORT});
        }
    }
    if (uses.count > 0) {
        qsort(uses.items, uses.count, sizeof *uses.items, by_place);
    }
    return uses;
}

static uint32_t find_entry(AddressBook *book, uint64_t identity, NodeId bridge) {
    uint64_t key[] = {identity, bridge};
    uint32_t entry = strmap_get(&book->entries, (const char *)key, sizeof key);
    if (entry == NONE) {
        entry = (uint32_t)book->latest.count;
        const uint64_t *kept = ARENA_COPY(&book->arena, &key[0], COUNT_OF(key));
        strmap_add(&book->entries, &book->arena, (const char *)kept, sizeof key, entry);
        VEC_PUSH(&book->latest, NONE);
    }
    return entry;
}

/* Whether the exits of `other` send no frame of `one` astray. The entry of a single station has
 * only one port, so there the entrance is no excuse. */
static bool tolerates(const BridgePassage *one, const BridgePassage *other, bool is_group) {
    for (uint32_t i = 0; i < other->exits.count; i++) {
        LinkId port = other->exits.ids[i];
        if (!(is_group && port == one->entrance) && id_list_find(one->exits, port) == NONE) {
            return false;
        }
    }
    return true;
}

/* Returns the flow that it clashes with, or NONE. A passage like an earlier one is not kept, so an
 * entry has at most one for each entrance. */
static FlowId enter(AddressBook *book, BridgePassage passage, bool is_group) {
    passage.earlier = book->latest.items[passage.entry];
    for (uint32_t at = passage.earlier; at != NONE; at = book->passages.items[at].earlier) {
        const BridgePassage *other = &book->passages.items[at];
        if (!tolerates(&passage, other, is_group) || !tolerates(other, &passage, is_group)) {
            return other->flow;
        }
        if (other->entrance == passage.entrance) {
            return NONE;
        }
    }
    book->latest.items[passage.entry] = (uint32_t)book->passages.count;
    VEC_PUSH(&book->passages, passage);
    return NONE;
}

bool address_book_add(AddressBook *book, const PlanFlow *flow, AddressClash *clash) {
    PortUses uses = port_uses(book->problem, flow);
    LinkId *ports = ARENA_ARRAY(&book->arena, LinkId, uses.count);
    size_t count_before = book->passages.count;
    FlowId other = NONE;
    for (size_t next = 0; next < uses.count && other == NONE;) {
        PortUse entrance = uses.items[next++];
        assert(!entrance.leaves);
        BridgePassage passage = {
            flow->flow,
            entrance.port,
            {ports + next, 0},
            find_entry(book, identity_key(flow, entrance.copy), entrance.bridge),
            NONE};
        for (; next < uses.count && uses.items[next].leaves; next++, passage.exits.count++) {
            ports[next] = uses.items[next].port;
        }
        other = enter(book, passage, mac_is_group(flow->mac));
        *clash = (AddressClash){
            entrance.bridge, {other, flow->flow}, identity_bridge_vlan(flow, entrance.copy)};
    }
    while (other != NONE && book->passages.count > count_before) {
        const BridgePassage *undone = &book->passages.items[--book->passages.count];
        book->latest.items[undone->entry] = undone->earlier;
    }
    VEC_FREE(&uses);
    return other == NONE;
}

IdList address_sharers(const Problem *problem, const Plan *plan, Arena *arena) {
    Arena scratch = {0};
    StrMap owners = {0};
    bool *shares = ARENA_ARRAY(&scratch, bool, problem->flow_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < (plan ? plan_held_count(plan) : problem->flow_count); i++) {
        PlanFlow flow =
            identity_given(problem, plan ? plan_held_flow(plan, i) : &(PlanFlow){.flow = i});
        uint32_t copies = identity_has_vlan(&flow) ? problem->flows[flow.flow].redundancy : 0;
        for (uint32_t copy = 0; copy < copies; copy++) {
            uint64_t *key = ARENA_NEW(&scratch, uint64_t);
            *key = identity_key(&flow, copy);
            FlowId owner = strmap_add(&owners, &scratch, (const char *)key, sizeof *key, flow.flow);
            if (owner != NONE) {
                count += 2;
                shares[owner] = shares[flow.flow] = true;
            }
        }
    }
    FlowId *ids = ARENA_ARRAY(arena, FlowId, count);
    IdList sharers = {ids, 0};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (shares[flow]) {
            ids[sharers.count++] = flow;
        }
    }
    arena_free(&scratch);
    return sharers;
}

bool address_find_clash(const Problem *problem, const Plan *plan, AddressClash *clash) {
    AddressBook *book = address_book_new(problem);
    IdList sharers = address_sharers(problem, plan, &book->arena);
    bool is_clear = true;
    for (uint32_t i = 0; i < plan_held_count(plan) && sharers.count > 0 && is_clear; i++) {
        if (id_list_find(sharers, plan_held_flow(plan, i)->flow) != NONE) {
            PlanFlow flow = identity_given(problem, plan_held_flow(plan, i));
            is_clear = address_book_add(book, &flow, clash);
        }
    }
    address_book_free(book);
    return !is_clear;
}

void address_report_clash(const Problem *problem, const AddressClash *clash, Diag *diag) {
    const Flow *first = &problem->flows[clash->flows[0]];
    const Flow *second = &problem->flows[clash->flows[1]];
    const char *who =
        first == second
            ? arena_printf(&diag->arena, "two copies of flow `%s`", first->name)
            : arena_printf(&diag->arena, "flows `%s` and `%s`", first->name, second->name);
    diag_error(diag, E_ADDRESS_CLASH, second->span,
               "%s have the same address in VLAN %u, but bridge `%s` must send them different ways",
               who, clash->vlan, problem->nodes[clash->bridge].name);
    if (first != second) {
        diag_note(diag, first->span, "the other is here");
    }
    if (clash->vlan == PORT_VLAN && (first->vlans || second->vlans)) {
        diag_note(diag, NO_SPAN, "bridges put frames with `vlan = 0` into VLAN 1");
    }
}
