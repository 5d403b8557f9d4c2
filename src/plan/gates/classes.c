#include "plan/gates/classes.h"

/* Gives classes to priorities of `wanted`, the highest first, while the port has any. */
static void add_leaders(ClassMap *map, PrioritySet wanted) {
    PrioritySet rest = wanted & (PrioritySet)~map->leaders;
    while (rest && priority_count(map->leaders) < map->count) {
        PrioritySet highest = (PrioritySet)(1U << priority_highest(rest));
        map->leaders |= highest;
        rest ^= highest;
    }
}

ClassMap gates_class_map(const Problem *problem, LinkId link, PrioritySet scheduled,
                         PrioritySet unscheduled) {
    const Link *port = &problem->links[link];
    PrioritySet plain = (PrioritySet) ~(problem->scheduled_priorities | link_shaped(port));
    PrioritySet lowest_plain = plain & (PrioritySet)-plain;
    ClassMap map = {.count = port->queues};
    add_leaders(&map, scheduled);
    add_leaders(&map, lowest_plain);
    add_leaders(&map, link_shaped(port));
    add_leaders(&map, unscheduled & port->express);
    add_leaders(&map, unscheduled);
    add_leaders(&map, problem->scheduled_priorities);
    add_leaders(&map, plain);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        unsigned leader = priority;
        if (!priority_in(map.leaders, priority)) {
            PrioritySet below = map.leaders & plain & (PrioritySet)((1U << priority) - 1);
            bool follows = below && priority_in(plain, priority);
            PrioritySet hosts = follows ? below : lowest_plain & map.leaders;
            leader = hosts ? priority_highest(hosts) : 0;
        }
        map.of_priority[priority] =
            (uint8_t)priority_count(map.leaders & (PrioritySet)((1U << leader) - 1));
    }
    return map;
}

PrioritySet gates_express(const Problem *problem, LinkId link, const ClassMap *map) {
    const Link *port = &problem->links[link];
    uint8_t classes = gates_class_mask(map, port->express);
    unsigned express = 0;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        express |= ((unsigned)classes >> map->of_priority[priority] & 1U) << priority;
    }
    return port->express ? (PrioritySet)express : problem->scheduled_priorities;
}

uint8_t gates_class_mask(const ClassMap *map, PrioritySet open) {
    unsigned mask = 0;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        mask |= (unsigned)priority_in(open & map->leaders, priority) << map->of_priority[priority];
    }
    return (uint8_t)mask;
}
