/* layout.c: the layouts that need no Graphviz. A leaf is a node with one neighbour, and fans out
 * from that. The other nodes, the inner ones, wind through rows if they form one long line, which
 * leaves room for their names. Else they lie on a circle in the order of a depth-first walk, so
 * that a ring looks like one. */
#include "report/layout.h"

#include "net/neighbours.h"

#include <math.h>

typedef struct {
    NodeId anchor; /* the inner node that a leaf hangs on; NONE for an inner node */
    uint32_t leaf_count;
    uint32_t rank; /* on the circle, or among the leaves of its anchor */
    bool is_seen;
} NodeAnchor;

static void find_leaves(const Problem *problem, NodeAnchor *places) {
    for (NodeId node = 0; node < problem->node_count; node++) {
        places[node].anchor = node_sole_neighbour(problem, node);
    }
    for (NodeId node = 0; node < problem->node_count; node++) {
        NodeId anchor = places[node].anchor;
        if (anchor != NONE && places[anchor].anchor != NONE) {
            places[node].anchor = NONE; /* of a lone pair, the first is the inner one */
        } else if (anchor != NONE) {
            places[node].rank = places[anchor].leaf_count++;
        }
    }
}

/* Returns the number of inner nodes. */
static uint32_t rank_inner_nodes(const Problem *problem, NodeAnchor *places) {
    uint32_t count = 0;
    IdVec stack = {0};
    for (NodeId root = problem->node_count; root-- > 0;) {
        VEC_PUSH(&stack, root);
    }
    while (stack.count > 0) {
        NodeId node = stack.items[--stack.count];
        if (places[node].anchor == NONE && !places[node].is_seen) {
            places[node].is_seen = true;
            places[node].rank = count++;
            for (uint32_t i = node_degree(&problem->nodes[node]); i-- > 0;) {
                VEC_PUSH(&stack, node_neighbour(problem, node, i));
            }
        }
    }
    VEC_FREE(&stack);
    return count;
}

/* Gives the inner node's one inner neighbour other than `before`, or NONE. Returns false if it has
 * several. */
static bool find_next(const Problem *problem, const NodeAnchor *places, NodeId node, NodeId before,
                      NodeId *next) {
    *next = NONE;
    for (uint32_t i = 0; i < node_degree(&problem->nodes[node]); i++) {
        NodeId other = node_neighbour(problem, node, i);
        if (places[other].anchor == NONE && other != before && other != *next) {
            if (*next != NONE) {
                return false;
            }
            *next = other;
        }
    }
    return true;
}

/* If the inner nodes form one line, ranks them along it and returns their number; else 0. */
static uint32_t rank_along_line(const Problem *problem, NodeAnchor *places) {
    uint32_t inner_count = 0;
    NodeId node = NONE;
    NodeId next = NONE;
    for (NodeId id = problem->node_count; id-- > 0;) {
        if (places[id].anchor == NONE) {
            inner_count++;
            node = find_next(problem, places, id, NONE, &next) ? id : node;
        }
    }
    uint32_t count = 0;
    for (NodeId before = NONE; node != NONE; before = node, node = next) {
        if (!find_next(problem, places, node, before, &next)) {
            return 0;
        }
        places[node].rank = count++;
    }
    return count == inner_count ? count : 0;
}

/* Returns false unless the network is a long line. */
static bool layout_in_rows(const Problem *problem, NodeAnchor *places, NodePosition *points) {
    enum { SHORTEST_LINE = 13 };
    uint32_t count = rank_along_line(problem, places);
    if (count < SHORTEST_LINE) {
        return false;
    }
    uint32_t row_length = (uint32_t)ceil(sqrt(2.2 * count));
    for (NodeId node = 0; node < problem->node_count; node++) {
        const NodeAnchor *place = &places[node];
        const NodeAnchor *inner = place->anchor == NONE ? place : &places[place->anchor];
        uint32_t row = inner->rank / row_length;
        uint32_t step = inner->rank % row_length;
        NodePosition point = {row % 2 ? row_length - 1 - step : step, 1.4 * row};
        if (place != inner) {
            /* Above it; at the start of a row, beside the link that comes down from the last. */
            double aside = step > 0 || row == 0 ? 0 : row % 2 ? 0.3 : -0.3;
            double angle = M_PI * (aside + 0.6 * ((place->rank + 0.5) / inner->leaf_count - 0.5));
            point = (NodePosition){point.x + 0.6 * sin(angle), point.y - 0.6 * cos(angle)};
        }
        points[node] = point;
    }
    return true;
}

static void layout_on_circle(const Problem *problem, NodeAnchor *places, NodePosition *points) {
    double sectors = fmax(rank_inner_nodes(problem, places), 1);
    double radius = sectors > 1 ? sectors / 4 : 0;
    for (NodeId node = 0; node < problem->node_count; node++) {
        const NodeAnchor *place = &places[node];
        double turn = place->rank;
        double distance = radius;
        if (place->anchor != NONE) {
            const NodeAnchor *anchor = &places[place->anchor];
            turn = anchor->rank + (place->rank + 0.5) / anchor->leaf_count - 0.5;
            distance += fmax(1, radius / 4);
        }
        double angle = 2 * M_PI * turn / sectors;
        points[node] = (NodePosition){distance * cos(angle), distance * sin(angle)};
    }
}

Layout layout_network(const Problem *problem, Arena *arena, Diag *diag) {
    Layout layout = {.points = ARENA_ARRAY(arena, NodePosition, problem->node_count)};
    NodeAnchor *places = MEM_ARRAY(NodeAnchor, problem->node_count);
    find_leaves(problem, places);
    if (layout_in_rows(problem, places, layout.points)) {
        layout.kind = "rows";
    } else if (graphviz_layout(problem, layout.points, diag)) {
        layout.kind = "graphviz";
    } else {
        layout.kind = "circle";
        layout_on_circle(problem, places, layout.points);
    }
    free(places);
    return layout;
}
