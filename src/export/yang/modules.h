/* modules.h: the two trees of a YANG document, for the ports of one file. */
#pragma once

#include "export/format.h"
#include "export/yang/writer.h"

#define YANG_INTERFACES "ietf-interfaces:interfaces"
#define YANG_BRIDGE_PORT "ieee802-dot1q-bridge:bridge-port"
#define YANG_GATE_TABLE "ieee802-dot1q-sched-bridge:gate-parameter-table"
#define YANG_SLOPES "ieee802-dot1q-cbsa-bridge:cbsa"
#define YANG_BRIDGES "ieee802-dot1q-bridge:bridges"

/* --- interfaces.c --- */

/* Reports a list whose times do not fit. */
void yang_check_list(const Export *export, const GateList *list, Diag *diag);

/* False for a port that the export leaves alone. */
bool yang_sets_port(const Export *export, LinkId port);

/* Whether each port gets its shapers and preemption, also where it has none, so that nothing of an
 * earlier plan stays. The first step of a switch-over leaves them as they run. */
static inline bool yang_sets_shapers(const Export *export) {
    return export->options.tables == TABLES_ALL && !export->is_first_step;
}

const char *yang_interface_name(const Export *export, LinkId port);
void yang_write_interfaces(const Export *export, Ports ports, YangWriter *writer);

/* --- schedulers.c --- */

/* Sets Export.schedulers; reports a contract that does not fit. */
void yang_prepare_schedulers(Export *export, Diag *diag);

/* The asynchronous shapers of a bridge, within its component. */
void yang_write_schedulers(const Export *export, NodeId node, YangWriter *writer);

/* --- bridges.c --- */

/* Sets Export.forwarding; reports a bridge with more ports than the schema can number. */
void yang_prepare_bridges(Export *export, Diag *diag);

/* Of the bridge and of its one component; NULL for a node that the document has no bridge for. */
const char *yang_bridge_name(const Export *export, NodeId node);
bool yang_is_bridge(const Export *export, NodeId node);

bool yang_has_bridges(const Export *export, Ports ports);
void yang_write_bridges(const Export *export, Ports ports, YangWriter *writer);
