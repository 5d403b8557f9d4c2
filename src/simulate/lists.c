#include "simulate/lists.h"

#include <string.h>

uint8_t list_classes(const PortList *list, PrioritySet priorities) {
    uint8_t classes = 0;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        classes |= (uint8_t)(priority_in(priorities, priority) << list->class_of[priority]);
    }
    return classes;
}

static void take_entries(const GateList *from, const ClassMap *classes, PortList *list,
                         Arena *arena) {
    ListEntry *entries = ARENA_ARRAY(arena, ListEntry, from->count);
    for (size_t i = 0; i < from->count; i++) {
        const GateEntry *entry = &from->entries[i];
        entries[i] = (ListEntry){entry->length, gates_class_mask(classes, entry->mask)};
    }
    list->entries = entries;
    list->count = from->count;
    list->cycle = from->cycle;
    list->base = from->origin;
}

/* The `scheduled` classes have the open intervals, and other traffic the rest. */
static void install(const Schedule *schedule, uint8_t scheduled, PortList *list, Arena *arena) {
    ListEntry *entries = ARENA_ARRAY(arena, ListEntry, 2 * schedule->open_count + 1);
    size_t count = 0;
    Nanos done = 0;
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval open = schedule->open[i];
        if (open.start > done) {
            entries[count++] = (ListEntry){open.start - done, (uint8_t)~scheduled};
        }
        entries[count++] = (ListEntry){open.end - open.start, scheduled};
        done = open.end;
    }
    if (done < schedule->cycle) {
        entries[count++] = (ListEntry){schedule->cycle - done, (uint8_t)~scheduled};
    }
    list->entries = entries;
    list->count = count;
    list->cycle = schedule->cycle;
}

static bool set_up_port(const Gates *gates, LinkId link, const GateOptions *options, PortList *list,
                        Arena *arena, Diag *diag) {
    const Problem *problem = gates->problem;
    ClassMap classes = gates_classes(gates, link);
    *list = (PortList){.cycle = 1, .express = gates_express(problem, link, &classes)};
    memcpy(list->class_of, classes.of_priority, sizeof list->class_of);
    if (problem->links[link].schedule != NONE) {
        install(&problem->schedules[problem->links[link].schedule],
                gates_class_mask(&classes, problem->scheduled_priorities), list, arena);
        return true;
    }
    if (gates->ports[link].use_count == 0) {
        return true;
    }
    Arena scratch = {0};
    const GateList *planned = gates_list(gates, link, options, &scratch, diag);
    if (planned) {
        take_entries(planned, &classes, list, arena);
    }
    arena_free(&scratch);
    return planned != NULL;
}

PortList *lists_of_plan(const Problem *problem, const Plan *plan, const GateOptions *options,
                        Arena *arena, Diag *diag) {
    PortList *lists = ARENA_ARRAY(arena, PortList, problem->link_count);
    Gates gates = gates_index(problem, plan, arena);
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (!set_up_port(&gates, link, options, &lists[link], arena, diag)) {
            return NULL;
        }
    }
    return lists;
}
