/* port.h: one interface of an IEEE 802.1Qcw document. */
#pragma once

#include "import/document/tree.h"
#include "simulate/lists.h"

/* Puts into `list` what the `bridge-port` states: the map of priorities, the gate list, or both.
 * With a list, `base_time` is its start on the network's clock, and else stays. Reports and returns
 * false on a fault. Entries live as long as `arena`. */
bool yang_read_port(const DocNode *port, PortList *list, Wide *base_time, Arena *arena, Diag *diag);
