/* network.c: ports, the flows through them, and a spanning tree for other traffic. */
#include "export/linux/network.h"

#include "base/names.h"
#include "export/linux/codes.h"
#include "export/spanning_tree.h"
#include "net/neighbours.h"
#include "plan/address_book.h"
#include "plan/identity.h"

static void add_flow(LinkUses *uses, const PlanFlow *flow, bool is_spare) {
    for (const PlanHop *hop = flow->hops; hop < flow->hops + flow->hop_count; hop++) {
        LinkUses *on_link = &uses[hop->link];
        if (on_link->items) {
            on_link->items[on_link->count] = (LinkUse){flow, hop, is_spare};
        }
        on_link->count++;
    }
}

static void add_uses(LinkUses *uses, const Plan *plan, const Plan *interim) {
    for (uint32_t i = 0; i < plan_held_count(plan); i++) {
        add_flow(uses, plan_held_flow(plan, i), false);
    }
    for (uint32_t i = 0; interim && i < interim->flow_count; i++) {
        if (interim->flows[i].vlan != plan->flows[i].vlan) {
            add_flow(uses, &interim->flows[i], true);
        }
    }
}

/* The first round counts, and the second fills in. */
static const LinkUses *index_uses(const Export *export) {
    const Problem *problem = export->problem;
    const Plan *plan = export->is_first_step
                           ? export->plan
                           : identity_complete(problem, export->plan, NULL, export->arena);
    LinkUses *uses = ARENA_ARRAY(export->arena, LinkUses, problem->link_count);
    add_uses(uses, plan, export->interim);
    for (LinkId link = 0; link < problem->link_count; link++) {
        uses[link] = (LinkUses){ARENA_ARRAY(export->arena, LinkUse, uses[link].count), 0};
    }
    add_uses(uses, plan, export->interim);
    return uses;
}

/* Other traffic gets the lowest VLAN that no flow has, and priority tags the highest. */
static void choose_inner_vlans(const Problem *problem, LinuxNetwork *network) {
    const LinkUses *uses = network->uses;
    bool is_taken[LAST_VLAN + MAX_COPIES] = {false};
    for (LinkId link = 0; link < problem->link_count; link++) {
        for (size_t i = 0; i < uses[link].count; i++) {
            LinkUse use = uses[link].items[i];
            is_taken[identity_vlan(use.flow, use.hop->copy)] = true;
        }
    }
    for (unsigned vlan = 1; vlan <= LAST_VLAN; vlan++) {
        if (!is_taken[vlan]) {
            *(network->other_vlan ? &network->tag_vlan : &network->other_vlan) = (uint16_t)vlan;
        }
    }
    if (is_taken[PRIORITY_TAG] && network->tag_vlan == 0) {
        network->other_vlan = 0;
    }
}

static const char *bridge_name(const Problem *problem, NodeId node, NameSet *names, Arena *arena) {
    const char *stem = names_plain(problem->nodes[node].name, arena);
    const char *name = arena_printf(arena, "br-%s", stem);
    if (*stem && strlen(name) <= LONGEST_LINUX_INTERFACE && names_take(names, name, arena)) {
        return name;
    }
    return names_take_like(names, arena_printf(arena, "br-%u", node), arena);
}

static LinuxNode describe_node(const Export *export, NodeId id, const bool *floods,
                               NameSet *names) {
    const Problem *problem = export->problem;
    const Node *node = &problem->nodes[id];
    LinuxPort *ports = ARENA_ARRAY(export->arena, LinuxPort, node->out.count + node->in.count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < node->out.count; i++) {
        LinkId out = node->out.ids[i];
        ports[count++] =
            (LinuxPort){export->interfaces[out], out, link_reverse(problem, out), floods[out]};
    }
    for (uint32_t i = 0; i < node->in.count; i++) {
        LinkId in = node->in.ids[i];
        if (link_reverse(problem, in) == NONE) {
            const char *name = arena_printf(export->arena, "tsn%u-in", in);
            ports[count++] =
                (LinuxPort){names_take_like(names, name, export->arena), NONE, in, floods[in]};
        }
    }
    return (LinuxNode){ports, count, bridge_name(problem, id, names, export->arena)};
}

/* Returns whether it has warned. */
static bool check_ports(const Export *export, const LinuxNode *node, bool has_warned, Diag *diag) {
    for (const LinuxPort *port = node->ports; port < node->ports + node->port_count; port++) {
        const Link *links = export->problem->links;
        if (port->out != NONE) {
            qdisc_check_interface(port->name, links[port->out].span, diag);
        } else if (!has_warned) {
            diag_warning(diag, W_INLET_MADE_UP, links[port->in].span,
                         "the spec cannot name the port at which `%s` ends, so the export calls it "
                         "`%s`",
                         export_label(export, port->in), port->name);
            diag_help(diag, "declare the link with `<->`, and name both ends: "
                            "`interface = [\"eth0\", \"swp1\"];`");
            has_warned = true;
        }
    }
    return has_warned;
}

static void name_interfaces(Export *export, NameSet *names, Diag *diag) {
    const Problem *problem = export->problem;
    LinkId *chosen = ARENA_ARRAY(export->arena, LinkId, problem->link_count);
    uint32_t count = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (linux_exports_node(export, export_owner(export, link))) {
            chosen[count++] = link;
        }
    }
    interfaces_name(export, (Ports){chosen, count}, diag);
    for (LinkId link = 0; link < problem->link_count; link++) {
        names_take(names, export->interfaces[link], export->arena);
    }
}

LinuxNetwork *linux_network(Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    Arena *arena = export->arena;
    NameSet names = {0};
    name_interfaces(export, &names, diag);
    const bool *floods = spanning_tree(problem, arena);
    LinuxNode *nodes = ARENA_ARRAY(arena, LinuxNode, problem->node_count);
    bool has_warned = false;
    for (NodeId node = 0; node < problem->node_count; node++) {
        nodes[node] = describe_node(export, node, floods, &names);
        if (linux_exports_node(export, node)) {
            has_warned = check_ports(export, &nodes[node], has_warned, diag);
        }
    }
    LinuxNetwork *network = ARENA_NEW(arena, LinuxNetwork);
    network->nodes = nodes;
    network->uses = index_uses(export);
    network->sharers = address_sharers(problem, export->plan, arena);
    choose_inner_vlans(problem, network);
    return network;
}
