/* network.h: the network as its Linux nodes see it. */
#pragma once

#include "export/linux/qdisc.h"

/* Socket priority FLOW_PRIORITY_BASE + p stands for a flow's priority p. The kernel gives its own
 * frames priorities below that, so those all count as other traffic. */
enum { FLOW_PRIORITY_BASE = 8 };

/* One copy of a flow, scheduled or not, on one link. */
typedef struct {
    const PlanFlow *flow; /* with its identity */
    const PlanHop *hop;
    bool is_spare; /* in the VLAN that its talker uses until a switch-over ends */
} LinkUse;

typedef struct {
    LinkUse *items;
    size_t count;
} LinkUses;

/* One end of a cable. */
typedef struct {
    const char *name;
    LinkId out; /* either may be NONE, on a cable that the spec uses one way */
    LinkId in;
    bool floods; /* it is on the spanning tree of other traffic */
} LinuxPort;

typedef struct {
    const LinuxPort *ports;
    uint32_t port_count;
    const char *bridge; /* the name of its bridge device, if it had one */
} LinuxNode;

struct LinuxNetwork {
    const LinuxNode *nodes;
    const LinkUses *uses;       /* by link */
    const Qdisc *const *qdiscs; /* by link; NULL where the script sets none */
    uint16_t other_vlan;        /* untagged traffic has it within bridges; 0 if none is left */
    uint16_t tag_vlan;          /* flows with a priority tag have it within bridges; likewise */
    IdList sharers;             /* the flows that share an address and VLAN */
};

/* All but the qdiscs. Sets the export's `interfaces`, and reports those that Linux cannot have. */
LinuxNetwork *linux_network(Export *export, Diag *diag);

static inline bool linux_exports_node(const Export *export, NodeId node) {
    return export->options.node == NONE || export->options.node == node;
}
