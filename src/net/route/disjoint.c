/* disjoint.c: successive cheapest paths, by Bellman and Ford. Each node is split into an entrance
 * and an exit, so that it can have a capacity. A cheapest flow has no loop, and so never takes a
 * cable in both directions. */
#include "net/route/disjoint.h"

/* What each earlier copy on a link adds, as a multiple of its cost. */
enum { SHARING_SURCHARGE = 64 };

/* A link, or the way through a node. */
typedef struct {
    uint8_t copies;
    uint8_t capacity;
} FlowArc;

/* Twice the node for its entrance, and one more for its exit. */
typedef uint32_t NodeHalf;

typedef struct {
    int64_t cost;
    NodeHalf previous;
    LinkId link; /* from `previous`; NONE within a node */
    bool is_queued;
} Label;

struct DisjointPaths {
    const Problem *problem;
    DisjointQuery query;
    FlowArc *links;
    FlowArc *nodes;
    Label *labels;
    IdVec queue;
    IdVec batch;
};

DisjointPaths *disjoint_new(const Problem *problem) {
    DisjointPaths *paths = MEM_ARRAY(DisjointPaths, 1);
    paths->problem = problem;
    paths->links = MEM_ARRAY(FlowArc, problem->link_count);
    paths->nodes = MEM_ARRAY(FlowArc, problem->node_count);
    paths->labels = MEM_ARRAY(Label, 2 * (size_t)problem->node_count);
    return paths;
}

void disjoint_free(DisjointPaths *paths) {
    free(paths->links);
    free(paths->nodes);
    free(paths->labels);
    VEC_FREE(&paths->queue);
    VEC_FREE(&paths->batch);
    free(paths);
}

static void set_capacities(DisjointPaths *paths) {
    const Problem *problem = paths->problem;
    const DisjointQuery *query = &paths->query;
    uint8_t limit = (uint8_t)query->exposure.limit;
    for (NodeId node = 0; node < problem->node_count; node++) {
        bool forwards = problem->nodes[node].is_bridge && node != query->listener;
        paths->nodes[node] = (FlowArc){0, forwards ? limit : 0};
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        paths->links[link] = (FlowArc){0, limit};
    }
    for (uint32_t i = 0; i < query->exposure.bridges.count; i++) {
        paths->nodes[query->exposure.bridges.ids[i]].capacity = MAX_COPIES;
    }
    for (uint32_t i = 0; i < query->exposure.links.count; i++) {
        paths->links[query->exposure.links.ids[i]].capacity = MAX_COPIES;
    }
}

static void relax(DisjointPaths *paths, NodeHalf from, NodeHalf to, LinkId link, int64_t cost) {
    Label *label = &paths->labels[to];
    cost += paths->labels[from].cost;
    if (cost < label->cost) {
        if (!label->is_queued) {
            VEC_PUSH(&paths->queue, to);
        }
        *label = (Label){cost, from, link, true};
    }
}

/* Of one more copy, after `copies` others. */
static int64_t link_cost(const DisjointPaths *paths, LinkId link, int64_t copies) {
    int64_t cost = paths->query.costs ? paths->query.costs[link] : 1;
    return cost == UNLIMITED ? UNLIMITED : cost * (1 + SHARING_SURCHARGE * copies);
}

static void leave_entrance(DisjointPaths *paths, NodeId node) {
    if (paths->nodes[node].copies < paths->nodes[node].capacity) {
        relax(paths, 2 * node, 2 * node + 1, NONE, 0);
    }
    IdList in = paths->problem->nodes[node].in;
    for (uint32_t i = 0; i < in.count && paths->nodes[node].copies > 0; i++) {
        LinkId link = in.ids[i];
        if (paths->links[link].copies > 0) {
            relax(paths, 2 * node, 2 * paths->problem->links[link].from + 1, link,
                  -link_cost(paths, link, paths->links[link].copies - 1));
        }
    }
}

static void leave_exit(DisjointPaths *paths, NodeId node) {
    if (paths->nodes[node].copies > 0) {
        relax(paths, 2 * node + 1, 2 * node, NONE, 0);
    }
    IdList out = paths->problem->nodes[node].out;
    for (uint32_t i = 0; i < out.count; i++) {
        LinkId link = out.ids[i];
        int64_t cost = link_cost(paths, link, paths->links[link].copies);
        if (cost != UNLIMITED && paths->links[link].copies < paths->links[link].capacity) {
            relax(paths, 2 * node + 1, 2 * paths->problem->links[link].to, link, cost);
        }
    }
}

static void label_from(DisjointPaths *paths, NodeHalf start) {
    for (NodeHalf vertex = 0; vertex < 2 * paths->problem->node_count; vertex++) {
        paths->labels[vertex] = (Label){.cost = vertex == start ? 0 : UNLIMITED};
    }
    VEC_PUSH(&paths->queue, start);
    while (paths->queue.count > 0) {
        IdVec batch = paths->queue;
        paths->queue = paths->batch;
        paths->queue.count = 0;
        paths->batch = batch;
        for (size_t i = 0; i < batch.count; i++) {
            paths->labels[batch.items[i]].is_queued = false;
            if (batch.items[i] % 2) {
                leave_exit(paths, batch.items[i] / 2);
            } else {
                leave_entrance(paths, batch.items[i] / 2);
            }
        }
    }
}

static bool augment(DisjointPaths *paths) {
    NodeHalf start = 2 * paths->query.talker + 1;
    NodeHalf vertex = 2 * paths->query.listener;
    label_from(paths, start);
    if (paths->labels[vertex].cost == UNLIMITED) {
        return false;
    }
    for (; vertex != start; vertex = paths->labels[vertex].previous) {
        LinkId link = paths->labels[vertex].link;
        FlowArc *arc = link == NONE ? &paths->nodes[vertex / 2] : &paths->links[link];
        bool is_forward = (link == NONE) == (vertex % 2 == 1);
        arc->copies = (uint8_t)(arc->copies + (is_forward ? 1 : -1));
    }
    return true;
}

uint32_t disjoint_find(DisjointPaths *paths, DisjointQuery query) {
    paths->query = query;
    set_capacities(paths);
    uint32_t found = 0;
    while (found < query.copies && augment(paths)) {
        found++;
    }
    return found;
}

void disjoint_take(DisjointPaths *paths, IdVec *links) {
    links->count = 0;
    for (NodeId node = paths->query.talker; node != paths->query.listener;) {
        const LinkId *link = paths->problem->nodes[node].out.ids;
        while (paths->links[*link].copies == 0) {
            link++;
        }
        paths->links[*link].copies--;
        VEC_PUSH(links, *link);
        node = paths->problem->links[*link].to;
    }
}

/* Two paths always exist that share only the unavoidable, and each can take half of the copies. */
uint32_t disjoint_least_limit(DisjointPaths *paths, DisjointQuery query) {
    query.exposure.limit = 1;
    while (2 * query.exposure.limit < query.copies && disjoint_find(paths, query) < query.copies) {
        query.exposure.limit++;
    }
    return query.exposure.limit;
}
