/* lists.h: what each egress port runs, in the terms of IEEE 802.1Q. */
#pragma once

#include "plan/gates/gates.h"

enum { ALL_CLASSES = 0xff };

typedef struct {
    Nanos length;
    uint8_t open; /* bit n: the gate of class n */
} ListEntry;

typedef struct {
    const ListEntry *entries; /* they fill the cycle; none if all gates stay open */
    size_t count;
    Nanos cycle;
    Nanos base; /* when a cycle starts, from the origin of the flows' cycles */
    uint8_t class_of[PRIORITY_COUNT];
    PrioritySet express; /* if the port preempts */
    Span span;           /* in the file that it was read from, if any */
} PortList;

/* The classes into which these priorities go. */
uint8_t list_classes(const PortList *list, PrioritySet priorities);

/* One for each link of the problem: the lists that `export` writes for a valid plan, and the
 * installed schedules. Reports and returns NULL if a port has none. They live as long as `arena`.
 */
PortList *lists_of_plan(const Problem *problem, const Plan *plan, const GateOptions *options,
                        Arena *arena, Diag *diag);
