#include "net/route/distances.h"

#include "base/heap.h"

#include <string.h>

enum { MOST_LINK_KINDS = 32 };
#define MOST_TREE_BYTES ((size_t)256 << 20)

typedef struct {
    const uint32_t *hops;
    const Nanos *delays;
    const uint8_t *onward;
} Tree;

struct DistanceTable {
    const Problem *problem;
    LinkBrief *links;
    Nanos *least_hop;  /* by link into a bridge: the least hop of any flow from it */
    Nanos uniform_hop; /* that hop if it is the same between all bridges, else 0 */
    /* Links of one kind delay a larger frame by the same extra time. None if there are too many. */
    LinkId kinds[MOST_LINK_KINDS];
    size_t kind_count;
    Tree *trees; /* by destination, grown on demand */
    Arena tree_arena;
    NodeId *queue;
    Heap heap;
};

static bool joins_bridges(const Problem *problem, const Link *link) {
    return problem->nodes[link->from].is_bridge && problem->nodes[link->to].is_bridge;
}

static bool same_kind(const Problem *problem, const Link *a, const Link *b) {
    const Node *after_a = &problem->nodes[a->to];
    const Node *after_b = &problem->nodes[b->to];
    Nanos difference =
        a->margin + a->propagation + after_a->processing + after_a->processing_jitter -
        (b->margin + b->propagation + after_b->processing + after_b->processing_jitter);
    return a->rate == b->rate && after_a->cut_through_bits == after_b->cut_through_bits &&
           difference % problem->tick == 0;
}

static void find_link_kinds(DistanceTable *distances) {
    const Problem *problem = distances->problem;
    for (LinkId link = 0; link < problem->link_count; link++) {
        const Link *wire = &problem->links[link];
        bool known = !joins_bridges(problem, wire);
        for (size_t kind = 0; kind < distances->kind_count && !known; kind++) {
            known = same_kind(problem, wire, &problem->links[distances->kinds[kind]]);
        }
        if (!known && distances->kind_count == MOST_LINK_KINDS) {
            distances->kind_count = 0;
            return;
        }
        if (!known) {
            distances->kinds[distances->kind_count++] = link;
        }
    }
}

static void find_least_hops(DistanceTable *distances) {
    const Problem *problem = distances->problem;
    const Flow *smallest[2] = {NULL, NULL}; /* by size, and by duration */
    for (const Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        const Flow **best = &smallest[flow->duration != 0];
        if (!*best || flow->size_bits + flow->duration < (*best)->size_bits + (*best)->duration) {
            *best = flow;
        }
    }
    Nanos least = UNLIMITED;
    Nanos most = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        Nanos hop = UNLIMITED;
        for (size_t i = 0; i < COUNT_OF(smallest); i++) {
            hop = smallest[i] ? min64(hop, timing_quickest_hop(problem, smallest[i], link)) : hop;
        }
        distances->least_hop[link] = hop;
        if (joins_bridges(problem, &problem->links[link])) {
            least = min64(least, hop);
            most = max64(most, hop);
        }
    }
    distances->uniform_hop = least == most ? least : 0;
}

static bool are_alike(const Problem *problem, LinkId one, LinkId other) {
    return timing_links_alike(problem, one, other) &&
           !link_scheduled_classes(&problem->links[one]) ==
               !link_scheduled_classes(&problem->links[other]);
}

/* A kind is numbered by its first link. Past the first few, each link is a kind of its own. */
static LinkBrief *brief_links(const Problem *problem) {
    LinkBrief *links = MEM_ARRAY(LinkBrief, problem->link_count);
    LinkId kinds[MOST_LINK_KINDS];
    size_t count = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        size_t kind = 0;
        while (kind < count && !are_alike(problem, link, kinds[kind])) {
            kind++;
        }
        links[link] = (LinkBrief){problem->links[link].to, kind < count ? kinds[kind] : link};
        if (kind == count && count < MOST_LINK_KINDS) {
            kinds[count++] = link;
        }
    }
    return links;
}

DistanceTable *distances_new(const Problem *problem) {
    DistanceTable *distances = MEM_ARRAY(DistanceTable, 1);
    distances->problem = problem;
    distances->least_hop = MEM_ARRAY(Nanos, problem->link_count);
    distances->trees = MEM_ARRAY(Tree, problem->node_count);
    distances->queue = MEM_ARRAY(NodeId, problem->node_count);
    distances->links = brief_links(problem);
    find_least_hops(distances);
    find_link_kinds(distances);
    return distances;
}

void distances_free(DistanceTable *distances) {
    free(distances->links);
    free(distances->least_hop);
    free(distances->trees);
    free(distances->queue);
    arena_free(&distances->tree_arena);
    VEC_FREE(&distances->heap);
    free(distances);
}

/* Breadth first, backwards through the bridges. */
static const uint32_t *count_hops(DistanceTable *distances, NodeId destination) {
    const Problem *problem = distances->problem;
    uint32_t *hops = ARENA_ARRAY(&distances->tree_arena, uint32_t, problem->node_count);
    memset(hops, 0xff, problem->node_count * sizeof *hops);
    size_t queued = 0;
    distances->queue[queued++] = destination;
    for (size_t next = 0; next < queued; next++) {
        NodeId node = distances->queue[next];
        IdList in = problem->nodes[node].in;
        for (uint32_t i = 0; i < in.count; i++) {
            NodeId from = problem->links[in.ids[i]].from;
            if (hops[from] == NONE && from != destination && problem->nodes[from].is_bridge) {
                hops[from] = next == 0 ? 0 : hops[node] + 1;
                distances->queue[queued++] = from;
            }
        }
    }
    return hops;
}

/* Dijkstra's algorithm, backwards through the bridges. */
static const Nanos *sum_delays(DistanceTable *distances, NodeId destination) {
    const Problem *problem = distances->problem;
    Nanos *delays = ARENA_ARRAY(&distances->tree_arena, Nanos, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        delays[node] = node == destination ? 0 : UNLIMITED;
    }
    heap_push(&distances->heap, (HeapItem){0, 0, destination});
    while (distances->heap.count > 0) {
        HeapItem item = heap_pop(&distances->heap);
        IdList in = problem->nodes[item.id].in;
        for (uint32_t i = 0; i < in.count && item.key == delays[item.id]; i++) {
            NodeId from = problem->links[in.ids[i]].from;
            Nanos delay = item.id == destination ? 0 : item.key + distances->least_hop[in.ids[i]];
            if (delay < delays[from] && problem->nodes[from].is_bridge) {
                delays[from] = delay;
                heap_push(&distances->heap, (HeapItem){delay, 0, from});
            }
        }
    }
    return delays;
}

static bool leads_on(const DistanceTable *distances, const Tree *tree, NodeId node, LinkId link) {
    NodeId to = distances->links[link].to;
    if (tree->hops[to] == NONE) {
        return false;
    }
    return tree->delays ? tree->delays[to] + distances->least_hop[link] == tree->delays[node]
                        : tree->hops[to] + 1 == tree->hops[node];
}

static const uint8_t *point_onward(DistanceTable *distances, const Tree *tree, NodeId destination) {
    const Problem *problem = distances->problem;
    uint8_t *onward = ARENA_ARRAY(&distances->tree_arena, uint8_t, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        if (tree->hops[node] == NONE) {
            continue;
        }
        const LinkId *link = problem->nodes[node].out.ids;
        while (distances->links[*link].to != destination &&
               !leads_on(distances, tree, node, *link)) {
            link++;
        }
        onward[node] = (uint8_t)min64(link - problem->nodes[node].out.ids, TOO_FAR_OUT);
    }
    return onward;
}

static Tree tree_of(DistanceTable *distances, NodeId destination) {
    Tree *tree = &distances->trees[destination];
    if (!tree->hops) {
        tree->hops = count_hops(distances, destination);
        tree->delays = distances->uniform_hop ? NULL : sum_delays(distances, destination);
        tree->onward = point_onward(distances, tree, destination);
    }
    return *tree;
}

Heuristic distances_further_heuristic(DistanceTable *distances, const Flow *flow) {
    const Problem *problem = distances->problem;
    Nanos extra = distances->kind_count ? UNLIMITED : 0;
    for (size_t kind = 0; kind < distances->kind_count; kind++) {
        LinkId link = distances->kinds[kind];
        extra = min64(extra, timing_quickest_hop(problem, flow, link) - distances->least_hop[link]);
    }
    Nanos tail = UNLIMITED;
    IdList last = problem->nodes[flow->destination].in;
    for (uint32_t i = 0; i < last.count; i++) {
        if (i == 0 ||
            distances->links[last.ids[i]].kind != distances->links[last.ids[i - 1]].kind) {
            tail = min64(tail, timing_tail(problem, flow, last.ids[i]));
        }
    }
    Tree tree = tree_of(distances, flow->destination);
    return (Heuristic){problem,
                       flow,
                       tree.hops,
                       tree.delays,
                       tree.onward,
                       distances->links,
                       distances->uniform_hop + extra,
                       tail};
}

Heuristic distances_heuristic(DistanceTable *distances, const Flow *flow) {
    if (distances->tree_arena.reserved > MOST_TREE_BYTES) {
        arena_free(&distances->tree_arena);
        memset(distances->trees, 0, distances->problem->node_count * sizeof *distances->trees);
    }
    return distances_further_heuristic(distances, flow);
}
