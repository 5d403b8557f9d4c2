#include "export/spanning_tree.h"

#include "net/neighbours.h"

static NodeId find_root(NodeId *parents, NodeId node) {
    while (parents[node] != node) {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    return node;
}

const bool *spanning_tree(const Problem *problem, Arena *arena) {
    bool *is_on_tree = ARENA_ARRAY(arena, bool, problem->link_count);
    NodeId *parents = ARENA_ARRAY(arena, NodeId, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        parents[node] = node;
    }
    for (LinkId id = 0; id < problem->link_count; id++) {
        const Link *link = &problem->links[id];
        LinkId back = link_reverse(problem, id);
        if (!problem->nodes[link->from].is_bridge || !problem->nodes[link->to].is_bridge) {
            is_on_tree[id] = true;
        } else if (back < id) {
            is_on_tree[id] = is_on_tree[back];
        } else {
            NodeId from = find_root(parents, link->from);
            NodeId to = find_root(parents, link->to);
            is_on_tree[id] = from != to;
            parents[from] = to;
        }
    }
    return is_on_tree;
}
