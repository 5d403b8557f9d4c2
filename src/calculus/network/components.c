/* Tarjan's algorithm, without recursion: a line of bridges may be very long. */
#include "calculus/network/components.h"

typedef struct {
    uint32_t number; /* in the order of discovery, from 1; NONE once in a component */
    uint32_t lowest; /* the least number that it reaches */
    uint32_t needs_seen;
} Discovery;

typedef struct {
    const Network *network;
    Discovery *marks;
    uint32_t discovered;
    IdVec path;
    IdVec unassigned;
    Components found;
} ComponentSearch;

/* For an index up to the queue's count of visits; NONE where that stands for no queue. */
static uint32_t needed(const Network *network, uint32_t id, uint32_t index) {
    const Queue *queue = &network->queues[id];
    if (index == queue->visits.count) {
        return queue->rank > 0 ? id - 1 : NONE;
    }
    uint32_t parent = network->visits[queue->visits.ids[index]].parent;
    return parent == NONE ? NONE : network->visits[parent].queue;
}

static void enter(ComponentSearch *walk, uint32_t id) {
    walk->discovered++;
    walk->marks[id] = (Discovery){walk->discovered, walk->discovered, 0};
    VEC_PUSH(&walk->path, id);
    VEC_PUSH(&walk->unassigned, id);
}

static void leave(ComponentSearch *walk, uint32_t id) {
    Discovery mark = walk->marks[id];
    walk->path.count--;
    if (mark.lowest < mark.number) {
        Discovery *caller = &walk->marks[walk->path.items[walk->path.count - 1]];
        caller->lowest = mark.lowest < caller->lowest ? mark.lowest : caller->lowest;
        return;
    }
    IdVec *queues = &walk->found.queues;
    size_t first = queues->count;
    for (uint32_t member = NONE; member != id;) {
        member = walk->unassigned.items[--walk->unassigned.count];
        walk->marks[member].number = NONE;
        VEC_PUSH(queues, member);
    }
    qsort(queues->items + first, queues->count - first, sizeof(uint32_t), compare_ids);
    VEC_PUSH(&walk->found.ends, (uint32_t)queues->count);
}

static void step(ComponentSearch *walk) {
    uint32_t id = walk->path.items[walk->path.count - 1];
    Discovery *mark = &walk->marks[id];
    if (mark->needs_seen > walk->network->queues[id].visits.count) {
        leave(walk, id);
        return;
    }
    uint32_t other = needed(walk->network, id, mark->needs_seen++);
    if (other != NONE && walk->marks[other].number == 0) {
        enter(walk, other);
    } else if (other != NONE && walk->marks[other].number < mark->lowest) {
        mark->lowest = walk->marks[other].number;
    }
}

Components components_find(const Network *network) {
    ComponentSearch walk = {.network = network,
                            .marks = MEM_ARRAY(Discovery, network->queue_count)};
    for (uint32_t id = 0; id < network->queue_count; id++) {
        if (walk.marks[id].number == 0) {
            enter(&walk, id);
        }
        while (walk.path.count > 0) {
            step(&walk);
        }
    }
    free(walk.marks);
    VEC_FREE(&walk.path);
    VEC_FREE(&walk.unassigned);
    return walk.found;
}

void components_free(Components *components) {
    VEC_FREE(&components->queues);
    VEC_FREE(&components->ends);
}
