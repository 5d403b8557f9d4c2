#include "export/inet/network.h"

#include "base/text.h"
#include "export/codes.h"
#include "export/spanning_tree.h"
#include "net/neighbours.h"

enum { PREAMBLE_BITS = 8 * 8, GAP_BITS = 12 * 8, NANOS_PER_METRE = 5 }; /* as INET has them */

static bool is_used(const Export *export, LinkId link) {
    return link != NONE && (export->gates.ports[link].use_count > 0 ||
                            export->gates.ports[link].unscheduled_count > 0);
}

static bool uses_any(const Export *export, IdList links) {
    for (uint32_t i = 0; i < links.count; i++) {
        if (is_used(export, links.ids[i])) {
            return true;
        }
    }
    return false;
}

bool inet_carries_flows(const Export *export, NodeId node) {
    const Node *own = &export->problem->nodes[node];
    return uses_any(export, own->out) || uses_any(export, own->in);
}

PrioritySet inet_forwarded_priorities(const Export *export, NodeId node) {
    const Node *own = &export->problem->nodes[node];
    PrioritySet priorities = 0;
    for (uint32_t i = 0; own->is_bridge && i < own->out.count; i++) {
        const Port *port = &export->gates.ports[own->out.ids[i]];
        priorities |= port->scheduled | port->unscheduled;
    }
    return priorities;
}

static bool cuts_through(const Problem *problem, NodeId node) {
    return problem->nodes[node].is_bridge && problem->nodes[node].cut_through_bits > 0;
}

/* A neighbour of such a bridge must send and take frames as streams of bits too. */
static bool is_beside_cut_through(const Problem *problem, const Node *node) {
    bool is_beside = false;
    for (uint32_t i = 0; i < node->out.count; i++) {
        is_beside |= cuts_through(problem, problem->links[node->out.ids[i]].to);
    }
    for (uint32_t i = 0; i < node->in.count; i++) {
        is_beside |= cuts_through(problem, problem->links[node->in.ids[i]].from);
    }
    return is_beside;
}

static void write_cable(const Export *export, const char *module, LinkId port, Out *out) {
    const Link *link = &export->problem->links[port];
    const char *interface = export->interfaces[port];
    if (link->rate > 0) {
        out_printf(out, "*.%s.%s.bitrate = %" PRId64 "bps\n", module, interface, link->rate);
    }
    out_printf(out, "*.%s.ethg$o%s.channel.length = %sm\n", module, strchr(interface, '['),
               show_decimal(link->propagation * (10 / NANOS_PER_METRE), 10).text);
}

void inet_write_timing(const Export *export, NodeId node, Out *out) {
    const Problem *problem = export->problem;
    const Node *own = &problem->nodes[node];
    const char *module = export->node_names[node];
    out_printf(out, "\n# The timing of %s and its cables\n", module);
    if (own->is_bridge && own->processing > 0) {
        out_printf(out,
                   "*.%s.bridging.directionReverser.delayer.typename = \"PacketDelayer\"\n"
                   "*.%s.bridging.directionReverser.delayer.delay = %" PRId64 "ns\n",
                   module, module, own->processing);
    }
    if (!own->is_bridge) { /* else the first frame would wait for an answer to ARP */
        out_printf(out, "*.%s.ipv4.arp.typename = \"GlobalArp\"\n", module);
    }
    if (cuts_through(problem, node)) {
        out_printf(out, "*.%s.hasCutthroughSwitching = true\n", module);
    } else if (is_beside_cut_through(problem, own)) {
        out_printf(out, "*.%s.eth[*].phyLayer.typename = \"EthernetStreamingPhyLayer\"\n", module);
    }
    for (const LinkId *port = own->out.ids; port < own->out.ids + own->out.count; port++) {
        if (is_used(export, *port) || is_used(export, link_reverse(problem, *port))) {
            write_cable(export, module, *port, out);
        }
    }
}

static void warn_of_cut_through(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    for (NodeId node = 0; node < problem->node_count; node++) {
        if (cuts_through(problem, node) && inet_carries_flows(export, node)) {
            diag_warning(diag, W_LEFT_OUT, problem->nodes[node].span,
                         "INET's `%s` will cut through after the frame's own header, and not after "
                         "the `cut_through` of %s",
                         problem->nodes[node].name,
                         show_size(problem->nodes[node].cut_through_bits).text);
            diag_help(diag, "use INET 4.5 or later: in 4.4 such frames pass by the gates");
            return;
        }
    }
}

static void warn_of_overhead(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    bool has_sizes = false;
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        has_sizes |= problem->flows[plan_held_flow(export->plan, i)->flow].size_bits > 0;
    }
    if (has_sizes && (problem->preamble_bits < PREAMBLE_BITS || problem->gap_bits < GAP_BITS)) {
        diag_warning(diag, W_LEFT_OUT, NO_SPAN,
                     "INET adds a `preamble` of 8B and a `gap` of 12B to each frame, which the "
                     "plan's windows do not hold");
        diag_help(diag, "plan with their defaults, or shorten each `packetLength`");
    }
}

/* A link that gives some node a second way to another, or NONE. */
static LinkId link_that_closes_loop(const Export *export) {
    const Problem *problem = export->problem;
    const bool *is_on_tree = spanning_tree(problem, export->arena);
    for (LinkId id = 0; id < problem->link_count; id++) {
        const Node *from = &problem->nodes[problem->links[id].from];
        if (!is_on_tree[id] || (!from->is_bridge && from->out.ids[0] != id)) {
            return id;
        }
    }
    return NONE;
}

static void warn_of_loop(const Export *export, Diag *diag) {
    LinkId link = plan_held_count(export->plan) > 0 ? link_that_closes_loop(export) : NONE;
    if (link != NONE) {
        diag_warning(
            diag, W_LEFT_OUT, export->problem->links[link].span,
            "link `%s` is a second way and the export sets no forwarding, so INET may send a "
            "flow on another route than the plan's",
            export_label(export, link));
        diag_help(diag, "give the bridges the planned routes; --format csv lists the hops");
    }
}

static void warn_of_bridge_as_end(const Export *export, Diag *diag) {
    for (NodeId node = 0; node < export->problem->node_count; node++) {
        const Node *own = &export->problem->nodes[node];
        if (own->is_bridge && export->flows_at[node].count > 0) {
            diag_warning(diag, W_LEFT_OUT, own->span,
                         "flows begin or end at bridge `%s`, but INET's `TsnSwitch` has no UDP for "
                         "their applications",
                         own->name);
            diag_help(diag, "give its module a UDP and an IP layer, or put a host beside it");
            return;
        }
    }
}

void inet_warn_of_network(const Export *export, Diag *diag) {
    warn_of_cut_through(export, diag);
    warn_of_overhead(export, diag);
    warn_of_loop(export, diag);
    warn_of_bridge_as_end(export, diag);
}
