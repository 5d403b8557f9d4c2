#include "export/linux/tables.h"

#include "base/names.h"
#include "export/linux/shell.h"
#include "plan/identity.h"

#include <stdio.h>

enum { TAGGED_OVERHEAD = 22, LEAST_FRAME = 64 }; /* bytes; the first is not part of the MTU */

typedef enum {
    LINKS,
    PORTS,
    LEAVES,
    TRAITS,
    VLANS,
    GROUPS,
    STATIONS,
    PRIORITIES,
    PRIORITY_TAGS,
    VLAN_DEVICES,
    MEMBERSHIPS,
    FLOWS,
    TABLE_COUNT
} TableId;

static const struct {
    const char *name;
    const char *columns;
} tables[TABLE_COUNT] = {
    {"links", "interface, least MTU, least Mbit/s, flooding, flooding of multicast"},
    {"ports", "interface, mode of its gates, queues, shortest entry in ns"},
    {"leaves", "interface, class, qdisc"},
    {"traits", "interface, something that its driver needs"},
    {"vlans", "port of the bridge, VLAN"},
    {"groups", "egress port, group address, VLAN"},
    {"stations", "egress port, station address, VLAN"},
    {"priorities", "interface, address, VLAN, socket priority, and at the talker the tag's"},
    {"priority_tags", "ingress port, address, VLAN within the bridge"},
    {"vlan_devices", "interface, VLAN, name"},
    {"memberships", "the same, and a group address that it listens to"},
    {"flows", "flow, options for its talker or listener"},
};

/* A copy of a flow that starts or ends at the node. */
typedef struct {
    LinkUse use;
    const LinuxPort *port;
    size_t place; /* keeps the sort stable */
} FlowEnd;

typedef struct {
    const Export *export;
    NodeId id;
    const LinuxNode *node;
    bool is_bridge;
    Out rows[TABLE_COUNT];
    NameSet written; /* rows that several flows may ask for */
    VEC(FlowEnd) ends;
    Arena arena;
} NodeTables;

static const Flow *flow_of(const NodeTables *writer, LinkUse use) {
    return &writer->export->problem->flows[use.flow->flow];
}

static unsigned vlan_on_wire(LinkUse use) {
    return identity_vlan(use.flow, use.hop->copy);
}

/* A Linux bridge would forward a priority tag as other traffic, and strip it. So such a flow gets a
 * VLAN as it comes in, and its tag back as it leaves. */
static unsigned vlan_within(const NodeTables *writer, LinkUse use) {
    bool is_changed = writer->is_bridge && vlan_on_wire(use) == PRIORITY_TAG;
    return is_changed ? writer->export->network->tag_vlan : vlan_on_wire(use);
}

static bool is_shared(const NodeTables *writer, LinkUse use) {
    return id_list_find(writer->export->network->sharers, use.flow->flow) != NONE;
}

static LinkUses uses_of(const NodeTables *writer, LinkId link) {
    return link == NONE ? (LinkUses){0} : writer->export->network->uses[link];
}

static int64_t frame_bytes(const Flow *flow) {
    return max64(ceil_div(flow->size_bits, 8), LEAST_FRAME);
}

static void add_once(NodeTables *writer, TableId table, const char *row) {
    const char *key = arena_printf(&writer->arena, "%d %s", table, row);
    if (names_take(&writer->written, key, &writer->arena)) {
        out_printf(&writer->rows[table], "%s\n", row);
    }
}

static void add_vlan(NodeTables *writer, const char *port, unsigned vlan) {
    if (writer->is_bridge) {
        add_once(writer, VLANS, arena_printf(&writer->arena, "%s %u", port, vlan));
    }
}

/* Adds a row of the port, the flow's address and the rest. */
PRINTF_LIKE(5)
static void add_flow_row(NodeTables *writer, TableId table, const char *port, LinkUse use,
                         const char *format, ...) {
    char rest[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    Shown mac = show_mac(use.flow->mac, ':');
    if (is_shared(writer, use)) {
        add_once(writer, table, arena_printf(&writer->arena, "%s %s %s", port, mac.text, rest));
    } else {
        out_printf(&writer->rows[table], "%s %s %s\n", port, mac.text, rest);
    }
}

static void add_forwarding(NodeTables *writer, const char *port, LinkUse use) {
    if (writer->is_bridge) {
        add_flow_row(writer, mac_is_group(use.flow->mac) ? GROUPS : STATIONS, port, use, "%u",
                     vlan_within(writer, use));
    }
}

/* Ordinary sockets reach the flow through a VLAN device: on the port, or on a node's bridge. */
static void add_end(NodeTables *writer, const LinuxPort *port, LinkUse use) {
    const char *parent = writer->is_bridge ? writer->node->bridge : port->name;
    unsigned vlan = vlan_within(writer, use);
    const char *name = arena_printf(&writer->arena, "%s.%u", parent, vlan);
    if (strlen(name) > LONGEST_LINUX_INTERFACE) {
        unsigned index = writer->is_bridge ? 0 : (unsigned)(port - writer->node->ports);
        name = arena_printf(&writer->arena, "tsn%u.%u", index, vlan);
    }
    add_once(writer, VLAN_DEVICES, arena_printf(&writer->arena, "%s %u %s", parent, vlan, name));
    if (flow_of(writer, use)->source != writer->id && mac_is_group(use.flow->mac)) {
        add_once(writer, MEMBERSHIPS,
                 arena_printf(&writer->arena, "%s %u %s %s", parent, vlan, name,
                              show_mac(use.flow->mac, ':').text));
    }
    add_vlan(writer, parent, vlan);
    if (!use.is_spare || flow_of(writer, use)->source != writer->id) {
        VEC_PUSH(&writer->ends, (FlowEnd){use, port, writer->ends.count});
    }
}

/* Whether only the priority in the tag tells the flow from another on the port. */
static bool differs_by_priority(const NodeTables *writer, const LinuxPort *port, LinkUse use) {
    LinkUses others = is_shared(writer, use) ? uses_of(writer, port->out) : (LinkUses){0};
    for (size_t i = 0; i < others.count; i++) {
        LinkUse other = others.items[i];
        if (other.flow->mac == use.flow->mac && vlan_on_wire(other) == vlan_on_wire(use) &&
            other.flow->priority != use.flow->priority) {
            return true;
        }
    }
    return false;
}

/* For frames in `vlan`, which add_filter in assets/ports.sh explains. */
static void add_filter(NodeTables *writer, const LinuxPort *port, LinkUse use, unsigned vlan) {
    unsigned priority = use.flow->priority;
    bool has_our_map = writer->export->problem->links[port->out].schedule == NONE;
    bool is_talker = flow_of(writer, use)->source == writer->id;
    char digit[] = {' ', (char)('0' + priority), '\0'};
    /* tc reads a priority as a hexadecimal number, with or without the prefix. */
    add_flow_row(writer, PRIORITIES, port->name, use, "%u%s%s 0x%x%s", vlan,
                 vlan == vlan_on_wire(use) ? "" : ":0",
                 differs_by_priority(writer, port, use) ? "/tagged" : "",
                 has_our_map ? FLOW_PRIORITY_BASE + priority : priority, is_talker ? digit : "");
}

static void add_departure(NodeTables *writer, const LinuxPort *port, LinkUse use) {
    add_filter(writer, port, use, vlan_within(writer, use));
    if (flow_of(writer, use)->source == writer->id) {
        if (vlan_within(writer, use) != vlan_on_wire(use)) { /* for a packet socket */
            add_filter(writer, port, use, vlan_on_wire(use));
        }
        add_end(writer, port, use);
    }
    add_vlan(writer, port->name, vlan_within(writer, use));
    add_forwarding(writer, port->name, use);
}

static void add_arrival(NodeTables *writer, const LinuxPort *port, LinkUse use) {
    if (vlan_within(writer, use) != vlan_on_wire(use)) {
        add_flow_row(writer, PRIORITY_TAGS, port->name, use, "%u", vlan_within(writer, use));
    }
    add_vlan(writer, port->name, vlan_within(writer, use));
    if (flow_has_listener(flow_of(writer, use), writer->id)) {
        add_end(writer, port, use);
        if (mac_is_group(use.flow->mac)) {
            add_forwarding(writer, writer->node->bridge, use);
        }
    }
}

static int64_t least_mtu(const NodeTables *writer, LinkUses uses) {
    int64_t mtu = 0;
    for (size_t i = 0; i < uses.count; i++) {
        mtu = max64(mtu, frame_bytes(flow_of(writer, uses.items[i])) - TAGGED_OVERHEAD);
    }
    return mtu;
}

/* The bridge looks an IP packet up by its IP group, so a flow of such packets must be flooded; the
 * port's filters hold back all others. A switch chip passes no filter, and looks at the address. */
static const char *multicast_flooding(const Link *link) {
    if (!link || device_of(link)->is_switch) {
        return "off";
    }
    return link->mode == GATES_OFFLOADED && !device_of(link)->title ? "if_card" : "on";
}

static void add_link(NodeTables *writer, const LinuxPort *port) {
    LinkUses out = uses_of(writer, port->out);
    LinkUses in = uses_of(writer, port->in);
    const Link *link = port->out == NONE ? NULL : &writer->export->problem->links[port->out];
    out_printf(&writer->rows[LINKS], "%s %" PRId64 " %" PRId64 " %s %s\n", port->name,
               max64(least_mtu(writer, out), least_mtu(writer, in)),
               link && out.count > 0 ? link->rate / 1000000 : 0, port->floods ? "on" : "off",
               port->floods ? "on" : multicast_flooding(link));
}

static void add_other_traffic(NodeTables *writer, const char *port) {
    if (writer->is_bridge) {
        out_printf(&writer->rows[VLANS], "%s %u pvid untagged\n", port,
                   writer->export->network->other_vlan);
    }
}

static void add_port(NodeTables *writer, const LinuxPort *port, const char *indent, Out *out) {
    const Export *export = writer->export;
    const Qdisc *qdisc = port->out == NONE ? NULL : export->network->qdiscs[port->out];
    if (qdisc) {
        qdisc_write_branch(export, qdisc, "ranked tc", indent, out);
        qdisc_write_rows(export, qdisc, &writer->rows[PORTS], &writer->rows[LEAVES]);
    } else {
        bool is_installed = port->out != NONE && export->problem->links[port->out].schedule != NONE;
        is_installed |= export->is_first_step;
        out_printf(&writer->rows[PORTS], "%s %s\n", port->name,
                   is_installed ? "installed" : "none");
    }
    if (port->out != NONE) {
        qdisc_write_traits(export, port->out, &writer->rows[TRAITS]);
    }
    add_link(writer, port);
    if (port->floods) {
        add_other_traffic(writer, port->name);
    }
    LinkUses departures = uses_of(writer, port->out);
    for (size_t i = 0; i < departures.count; i++) {
        add_departure(writer, port, departures.items[i]);
    }
    LinkUses arrivals = uses_of(writer, port->in);
    for (size_t i = 0; i < arrivals.count; i++) {
        add_arrival(writer, port, arrivals.items[i]);
    }
}

static int by_flow(const void *a, const void *b) {
    const FlowEnd *first = a;
    const FlowEnd *second = b;
    int order = COMPARE(first->use.flow->flow, second->use.flow->flow);
    return order ? order : COMPARE(first->place, second->place);
}

/* A flow with a token bucket gets the cycle at which single frames keep to its rate. */
static Nanos cycle_of(const Problem *problem, const Flow *flow) {
    if (!flow->bucket) {
        return flow->cycle;
    }
    int64_t bits = 8 * frame_bytes(flow) + problem->preamble_bits + problem->gap_bits;
    return flow->bucket->rate ? min64(transmission_time(bits, flow->bucket->rate), MAX_TIME)
                              : MAX_TIME;
}

static void add_flow(NodeTables *writer, LinkUse use) {
    const Export *export = writer->export;
    const Flow *flow = flow_of(writer, use);
    Nanos delay = use.flow->is_new ? use.flow->start_delay : 0;
    out_printf(&writer->rows[FLOWS],
               "%s --mac=%s --priority=%u --size=%" PRId64 " --frames=%" PRId64 " --cycle=%" PRId64
               " --base=%" PRId64,
               flow->name, show_mac(use.flow->mac, ':').text, use.flow->priority, frame_bytes(flow),
               flow->frames, cycle_of(export->problem, flow),
               capped_add(export->options.base_time, delay));
    if (flow_last_bits(flow) < flow->size_bits) {
        out_printf(&writer->rows[FLOWS], " --last-size=%" PRId64,
                   ceil_div(flow_last_bits(flow), 8));
    }
    const PlanPeriod *period = use.flow->period;
    if (period) {
        out_printf(&writer->rows[FLOWS], " --period=%" PRId64 " --messages=%u", period->length,
                   period->messages);
    }
}

/* The starts of a copy's further windows, in several options since Linux limits each one's length.
 */
static void add_starts(NodeTables *writer, LinkUse use) {
    enum { STARTS_IN_OPTION = 1000 };
    const PlanFlow *flow = use.flow;
    for (uint32_t instance = 1; instance < plan_instance_count(flow); instance++) {
        out_str(&writer->rows[FLOWS], instance % STARTS_IN_OPTION == 1 ? " --then=" : ",");
        out_int(&writer->rows[FLOWS], use.hop[(size_t)instance * flow->hop_count].start);
    }
}

static void add_copy(NodeTables *writer, const FlowEnd *end) {
    const Problem *problem = writer->export->problem;
    LinkUse use = end->use;
    bool has_time = flow_of(writer, use)->source == writer->id &&
                    priority_in(problem->scheduled_priorities, use.flow->priority);
    bool launches = has_time && problem->links[use.hop->link].mode == GATES_BY_LAUNCH_TIME;
    out_printf(&writer->rows[FLOWS], " --copy=%u,%" PRId64 ",%d,%s", vlan_on_wire(use),
               has_time ? use.hop->start : 0, launches ? LAUNCH_LEAD : 0, end->port->name);
    if (has_time) {
        add_starts(writer, use);
    }
}

static void add_flows(NodeTables *writer) {
    FlowEnd *ends = writer->ends.items;
    size_t count = writer->ends.count;
    if (count > 0) {
        qsort(ends, count, sizeof *ends, by_flow);
    }
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || ends[i].use.flow->flow != ends[i - 1].use.flow->flow) {
            add_flow(writer, ends[i].use);
        }
        add_copy(writer, &ends[i]);
        if (i + 1 == count || ends[i].use.flow->flow != ends[i + 1].use.flow->flow) {
            out_char(&writer->rows[FLOWS], '\n');
        }
    }
}

void linux_write_node(const Export *export, NodeId node, const char *indent, Out *out) {
    NodeTables writer = {.export = export,
                         .id = node,
                         .node = &export->network->nodes[node],
                         .is_bridge = export->problem->nodes[node].is_bridge};
    for (TableId table = 0; table < TABLE_COUNT; table++) {
        writer.rows[table] = out_to_memory();
    }
    const char *inner = arena_printf(&writer.arena, "%s    ", indent);
    out_printf(out, "%sbridge=%s forwards=%s\n%sgate_list() {\n%scase $1 in\n", indent,
               writer.node->bridge, writer.is_bridge ? "true" : "false", indent, inner);
    add_other_traffic(&writer, writer.node->bridge);
    for (uint32_t i = 0; i < writer.node->port_count; i++) {
        add_port(&writer, &writer.node->ports[i], inner, out);
    }
    out_printf(out, "%sesac\n%s}\n", inner, indent);
    add_flows(&writer);
    for (TableId table = 0; table < TABLE_COUNT; table++) {
        if (writer.rows[table].used) {
            out_printf(out, "%s# %s\n", indent, tables[table].columns);
        }
        shell_write_table(tables[table].name, &writer.rows[table], indent, out);
    }
    VEC_FREE(&writer.ends);
    arena_free(&writer.arena);
}
