/* layout.c: the plain layout. Inner nodes lie on a circle in the order of a depth-first walk, so
 * that lines and rings look like what they are. Leaves fan out from the node that they hang on. */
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

static void layout_on_circle(const Problem *problem, NodePosition *points) {
    NodeAnchor *places = MEM_ARRAY(NodeAnchor, problem->node_count);
    find_leaves(problem, places);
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
    free(places);
}

Layout layout_network(const Problem *problem, Arena *arena, Diag *diag) {
    Layout layout = {.points = ARENA_ARRAY(arena, NodePosition, problem->node_count)};
    layout.by_graphviz = graphviz_layout(problem, layout.points, diag);
    if (!layout.by_graphviz) {
        layout_on_circle(problem, layout.points);
    }
    return layout;
}
