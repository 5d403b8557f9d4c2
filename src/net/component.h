/* component.h: the things that can break, bridges and cables, and which of them a flow rests on. */
#pragma once

#include "net/timing.h"

/* A node's id; or for a cable, the number of nodes plus the id of its first link. A cable is a link
 * and, if there is one, the link of the same name that leads back. */
typedef uint32_t ComponentId;

static inline uint32_t component_id_count(const Problem *problem) {
    return problem->node_count + problem->link_count;
}

static inline bool component_is_cable(const Problem *problem, ComponentId component) {
    return component >= problem->node_count;
}

ComponentId component_of_link(const Problem *problem, LinkId link);

/* Whether the link stops working when the component does. */
bool component_cuts(const Problem *problem, ComponentId component, LinkId link);

/* "sw1", "sw1 <-> sw2", or "spare: sw1 -> sw2". */
const char *component_label(const Problem *problem, ComponentId component, Arena *arena);

/* Replaces `vital` with the components that lie on every copy's way to some listener, in rising
 * order. The two ends of a way do not count. Of the legs it reads no times. */
void components_vital(const Problem *problem, const Flow *flow, const Leg *legs, uint32_t count,
                      IdVec *vital);
