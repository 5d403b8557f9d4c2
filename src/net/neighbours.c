#include "net/neighbours.h"

uint32_t node_degree(const Node *node) {
    return node->out.count + node->in.count;
}

NodeId node_neighbour(const Problem *problem, NodeId id, uint32_t index) {
    const Node *node = &problem->nodes[id];
    return index < node->out.count ? problem->links[node->out.ids[index]].to
                                   : problem->links[node->in.ids[index - node->out.count]].from;
}

NodeId node_sole_neighbour(const Problem *problem, NodeId node) {
    uint32_t count = node_degree(&problem->nodes[node]);
    NodeId first = count > 0 ? node_neighbour(problem, node, 0) : NONE;
    for (uint32_t i = 1; i < count; i++) {
        if (node_neighbour(problem, node, i) != first) {
            return NONE;
        }
    }
    return first;
}

LinkId link_reverse(const Problem *problem, LinkId link) {
    const Link *wire = &problem->links[link];
    return problem_find_link(problem, wire->to, wire->from, wire->name);
}
