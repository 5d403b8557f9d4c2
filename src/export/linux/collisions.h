/* collisions.h: a switch that steps through the entries of all its ports in turn, as the SJA1105
 * does, refuses two ports that switch at one instant. Plans do not avoid that. */
#pragma once

#include "export/format.h"

/* Whether the port may be one of such a switch. */
static inline bool port_may_collide(const Link *link) {
    return link->mode == GATES_OFFLOADED && link->gate_step > 1;
}

/* Warns of the first two of the export's ports that collide. */
void collisions_warn(const Export *export, Diag *diag);
