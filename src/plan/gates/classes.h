/* classes.h: which traffic class, and so which queue and gate, each priority has on a port. */
#pragma once

#include "net/problem.h"

/* A higher class is served first. With eight queues, priority p is class p. */
typedef struct {
    uint8_t count; /* the link's `queues` */
    uint8_t of_priority[PRIORITY_COUNT];
    PrioritySet leaders; /* one priority of each class, rising with it; its gate is the class's */
} ClassMap;

/* For a port that these scheduled and unscheduled priorities cross; of the first at most
 * link_scheduled_classes. Each of those, and each shaped priority, has a class to itself. The rest
 * share the classes that are left, which go first to the express priorities in `unscheduled`, and
 * then to its highest. */
ClassMap gates_class_map(const Problem *problem, LinkId link, PrioritySet scheduled,
                         PrioritySet unscheduled);

/* The priorities that interrupt the others if the port preempts. Those that share a class are all
 * express or all preemptable, as its leader is. */
PrioritySet gates_express(const Problem *problem, LinkId link, const ClassMap *map);

/* From the mask of a GateEntry, or any set of priorities that have classes of their own, to one in
 * which bit n stands for class n. */
uint8_t gates_class_mask(const ClassMap *map, PrioritySet open);
