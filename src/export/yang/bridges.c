/* bridges.c: static forwarding along the planned trees, and the VLANs that it needs. */
#include "export/codes.h"
#include "export/yang/modules.h"
#include "plan/identity.h"

#include <ctype.h>

enum { LAST_PORT_NUMBER = 4095, DATABASE = 1 };

/* Locally administered; the node's number is added. */
#define BRIDGE_ADDRESS (UINT64_C(0x02) << 40)

/* Frames of one identity enter or leave a bridge at a port. */
typedef struct {
    uint64_t mac;
    uint32_t port; /* its place among the links out; NONE where a cable only leads in */
    uint16_t vlan;
    bool leaves;
} PortCrossing;

typedef struct {
    PortCrossing *crossings; /* by VLAN, then by address */
    size_t count;
    const uint32_t *port_numbers; /* by place among the links out */
} Bridge;

struct Forwarding {
    Bridge *bridges;   /* by node */
    uint32_t *ingress; /* by link: the port at which it enters, as in PortCrossing */
    uint32_t *egress;  /* and at which it leaves */
};

/* The number with which an interface's name ends, or NONE. */
static uint32_t trailing_number(const char *name) {
    size_t end = name ? strlen(name) : 0;
    size_t start = end;
    while (start > 0 && isdigit((unsigned char)name[start - 1])) {
        start--;
    }
    return start < end && end - start <= 4 ? (uint32_t)strtoul(name + start, NULL, 10) : NONE;
}

/* The schema names a port by a number that only the device knows. Interfaces that all end in
 * different numbers give those, counted from 1; else ports count in the order of the spec. */
static const uint32_t *number_ports(const Export *export, IdList out) {
    uint32_t *numbers = ARENA_ARRAY(export->arena, uint32_t, out.count);
    bool is_taken[LAST_PORT_NUMBER] = {0};
    bool are_named = true;
    for (uint32_t i = 0; i < out.count && are_named; i++) {
        numbers[i] = trailing_number(export->problem->links[out.ids[i]].interface);
        are_named = numbers[i] < LAST_PORT_NUMBER && !is_taken[numbers[i]];
        if (are_named) {
            is_taken[numbers[i]] = true;
        }
    }
    for (uint32_t i = 0; i < out.count; i++) {
        numbers[i] = are_named ? numbers[i] + is_taken[0] : i + 1;
    }
    return numbers;
}

static uint32_t ingress_port(const Export *export, const Link *link) {
    LinkId back = problem_find_link(export->problem, link->to, link->from, link->name);
    if (back == NONE) {
        back = problem_find_link(export->problem, link->to, link->from, NULL);
    }
    return back == NONE ? NONE : interfaces_position(export, back);
}

/* Only counts until the bridge has room. */
static void add_crossing(const Export *export, NodeId node, PortCrossing crossing) {
    Bridge *bridge = &export->forwarding->bridges[node];
    if (bridge->crossings) {
        bridge->crossings[bridge->count] = crossing;
    }
    bridge->count += yang_is_bridge(export, node);
}

static void add_flows(const Export *export, const Plan *plan) {
    const Forwarding *forwarding = export->forwarding;
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        const PlanFlow *flow = plan_held_flow(plan, i);
        for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
            const Link *link = &export->problem->links[hop->link];
            uint16_t vlan = identity_bridge_vlan(flow, hop->copy);
            add_crossing(export, link->from,
                         (PortCrossing){flow->mac, forwarding->egress[hop->link], vlan, true});
            add_crossing(export, link->to,
                         (PortCrossing){flow->mac, forwarding->ingress[hop->link], vlan, false});
        }
    }
}

/* An entry of the old plan that the new one does not name again would stay. As a crossing that
 * enters at no port, it becomes one that filters on every port. */
static void add_replaced_flows(const Export *export, const Plan *old) {
    for (uint32_t i = 0; old && i < plan_held_count(old); i++) {
        const PlanFlow *flow = plan_held_flow(old, i);
        for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
            if (flow->mac && hop->link < export->problem->link_count) {
                uint16_t vlan = identity_bridge_vlan(flow, hop->copy);
                add_crossing(export, export_owner(export, hop->link),
                             (PortCrossing){flow->mac, NONE, vlan, false});
            }
        }
    }
}

static int by_identity(const void *a, const void *b) {
    const PortCrossing *one = a;
    const PortCrossing *other = b;
    return one->vlan != other->vlan ? COMPARE(one->vlan, other->vlan)
                                    : COMPARE(one->mac, other->mac);
}

static void prepare_bridge(const Export *export, NodeId id, Diag *diag) {
    const Node *node = &export->problem->nodes[id];
    Bridge *bridge = &export->forwarding->bridges[id];
    if (node->out.count > LAST_PORT_NUMBER) {
        diag_error(diag, E_UNUSABLE_INTERFACE, node->span,
                   "bridge `%s` has %u ports, but 802.1Q numbers only %d", node->name,
                   node->out.count, LAST_PORT_NUMBER);
        diag_help(diag, "leave out its forwarding with --tables gates");
    }
    *bridge = (Bridge){.crossings = ARENA_ARRAY(export->arena, PortCrossing, bridge->count + 1),
                       .port_numbers = number_ports(export, node->out)};
}

/* 802.1Q has no way to send a priority tag on. The priority survives only in a whole tag. */
static void warn_of_priority_tags(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        const PlanFlow *flow = plan_held_flow(export->plan, i);
        for (uint32_t hop = 0; flow->vlans && hop < flow->hop_count; hop++) {
            if (flow->vlans[flow->hops[hop].copy] == PRIORITY_TAG &&
                yang_is_bridge(export, export_owner(export, flow->hops[hop].link))) {
                diag_warning(
                    diag, W_PRIORITY_TAG, export->problem->flows[flow->flow].span,
                    "bridges put flow `%s` into VLAN 1, so the ports on its route now send "
                    "that VLAN tagged",
                    flow->name);
                diag_help(
                    diag,
                    "that keeps its priority; a `vlan` of its own leaves other traffic untagged");
                return;
            }
        }
    }
}

void yang_prepare_bridges(Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    Forwarding *forwarding = export->forwarding = ARENA_NEW(export->arena, Forwarding);
    forwarding->bridges = ARENA_ARRAY(export->arena, Bridge, problem->node_count);
    forwarding->ingress = ARENA_ARRAY(export->arena, uint32_t, problem->link_count);
    forwarding->egress = ARENA_ARRAY(export->arena, uint32_t, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        forwarding->egress[link] = interfaces_position(export, link);
        if (yang_is_bridge(export, problem->links[link].to)) {
            forwarding->ingress[link] = ingress_port(export, &problem->links[link]);
        }
    }
    const Plan *plan = export->plan;
    warn_of_priority_tags(export, diag);
    add_flows(export, plan);
    add_replaced_flows(export, export->replaced);
    for (NodeId node = 0; node < problem->node_count; node++) {
        if (yang_is_bridge(export, node)) {
            prepare_bridge(export, node, diag);
        }
    }
    add_flows(export, plan);
    add_replaced_flows(export, export->replaced);
    for (Bridge *at = forwarding->bridges; at < forwarding->bridges + problem->node_count; at++) {
        if (at->count > 0) {
            qsort(at->crossings, at->count, sizeof *at->crossings, by_identity);
        }
    }
}

typedef struct {
    YangWriter *writer;
    const Bridge *bridge;
    uint32_t port_count;
    bool is_member[LAST_PORT_NUMBER]; /* by port, for the entry at hand */
} Database;

/* Marks the ports of the crossings from `first` on that have its VLAN and, for a filtering entry,
 * its address. Returns the index after them. */
static size_t mark_ports(Database *database, size_t first, bool is_filtering) {
    const PortCrossing *crossings = database->bridge->crossings;
    memset(database->is_member, 0, database->port_count);
    size_t i = first;
    for (; i < database->bridge->count && crossings[i].vlan == crossings[first].vlan; i++) {
        if (is_filtering && crossings[i].mac != crossings[first].mac) {
            break;
        }
        if (crossings[i].leaves || (!is_filtering && crossings[i].port != NONE)) {
            database->is_member[crossings[i].port] = true;
        }
    }
    return i;
}

/* A filtering entry names every port, so that no frame is flooded and nothing of an older entry is
 * left. A VLAN only gains ports, since other traffic may use it too. */
static void write_ports(const Database *database, bool is_filtering) {
    YangWriter *writer = database->writer;
    yang_list(writer, "port-map");
    for (uint32_t port = 0; port < database->port_count; port++) {
        if (!is_filtering && !database->is_member[port]) {
            continue;
        }
        yang_item(writer, YANG_ROW);
        yang_uint32(writer, "port-ref", database->bridge->port_numbers[port]);
        if (is_filtering) {
            yang_container(writer, "static-filtering-entries", YANG_ROW);
            yang_text(writer, "control-element", database->is_member[port] ? "forward" : "filter");
        } else {
            yang_container(writer, "static-vlan-registration-entries", YANG_ROW);
            yang_text(writer, "registrar-admin-control", "fixed-new-ignored");
            yang_text(writer, "vlan-transmitted", "tagged");
        }
        yang_close(writer);
        yang_close(writer);
    }
    yang_close(writer);
}

static void write_entries(Database *database, bool is_filtering) {
    YangWriter *writer = database->writer;
    yang_list(writer, is_filtering ? "filtering-entry" : "vlan-registration-entry");
    for (size_t next = 0; next < database->bridge->count;) {
        const PortCrossing *crossing = &database->bridge->crossings[next];
        next = mark_ports(database, next, is_filtering);
        if (!is_filtering && !memchr(database->is_member, true, database->port_count)) {
            continue;
        }
        yang_item(writer, YANG_BLOCK);
        yang_uint32(writer, "database-id", DATABASE);
        yang_text(writer, "vids", show_decimal(crossing->vlan, 1).text);
        if (is_filtering) {
            yang_text(writer, "address", show_mac(crossing->mac, '-').text);
        }
        yang_text(writer, "entry-type", "static");
        write_ports(database, is_filtering);
        yang_close(writer);
    }
    yang_close(writer);
}

static void write_bridge(const Export *export, NodeId node, YangWriter *writer) {
    int depth = writer->depth;
    const char *name = yang_bridge_name(export, node);
    yang_item(writer, YANG_BLOCK);
    yang_text(writer, "name", name);
    yang_text(writer, "address", show_mac(BRIDGE_ADDRESS + node, '-').text);
    yang_identity(writer, "bridge-type", "ieee802-dot1q-bridge:customer-vlan-bridge");
    yang_list(writer, "component");
    yang_item(writer, YANG_BLOCK);
    yang_text(writer, "name", name);
    yang_identity(writer, "type", "ieee802-dot1q-bridge:c-vlan-component");
    yang_write_schedulers(export, node, writer);
    Database database = {.writer = writer,
                         .bridge = &export->forwarding->bridges[node],
                         .port_count = export->problem->nodes[node].out.count};
    if (database.bridge->count > 0) {
        yang_container(writer, "filtering-database", YANG_BLOCK);
        write_entries(&database, true);
        write_entries(&database, false);
    }
    yang_close_to(writer, depth);
}

bool yang_has_bridges(const Export *export, Ports ports) {
    for (uint32_t i = 0; i < ports.count; i++) {
        if (yang_is_bridge(export, export_owner(export, ports.ids[i]))) {
            return true;
        }
    }
    return false;
}

void yang_write_bridges(const Export *export, Ports ports, YangWriter *writer) {
    yang_container(writer, YANG_BRIDGES, YANG_BLOCK);
    yang_list(writer, "bridge");
    while (ports.count > 0) {
        NodeId node = export_owner(export, export_next_node(export, &ports).ids[0]);
        if (yang_is_bridge(export, node)) {
            write_bridge(export, node, writer);
        }
    }
    yang_close(writer);
    yang_close(writer);
}
