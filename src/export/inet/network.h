/* network.h: the settings of INET's nodes and cables that a plan's timing relies on. */
#pragma once

#include "export/format.h"

/* Warns of what the plan relies on and an ini file cannot set. */
void inet_warn_of_network(const Export *export, Diag *diag);

/* Whether a flow begins at the node, ends there or passes it. */
bool inet_carries_flows(const Export *export, NodeId node);

/* The priorities of the flows that leave a bridge; none for a host. */
PrioritySet inet_forwarded_priorities(const Export *export, NodeId node);

/* For a node that carries flows: its delays, and the speed and length of its cables. */
void inet_write_timing(const Export *export, NodeId node, Out *out);
