/* graph.h: the conflict graph. A vertex is a configuration: a flow with a route and a phase. Its
 * colour is its flow. An edge joins two vertices of different colours whose windows overlap on some
 * link, so an independent set with a vertex of every colour is a plan. */
#pragma once

#include "schedule/graph/export.h"
#include "schedule/graph/generator.h"

/* With these a graph stays within about 300 MB. */
enum { MAX_VERTICES = 1000000, MAX_WINDOWS = 4000000, MAX_EDGES = 16000000 };

typedef uint32_t VertexId;
typedef uint32_t ColourId;

typedef struct {
    const Route *route;
    Nanos phase;
    ColourId colour;
} Vertex;

typedef struct {
    FlowId flow;
    IdVec vertices;
    Generator generator;
    bool is_exhausted; /* the generator has run dry */
} Colour;

struct ConflictGraph {
    const Problem *problem;
    Space space;
    Arena arena;
    Colour *colours;
    uint32_t colour_count;
    VEC(Vertex) vertices;
    size_t window_count; /* hops of all vertices */
    /* Set by graph_link: the neighbours of v are neighbours[first[v] .. first[v + 1]). */
    uint32_t *first;
    IdVec neighbours;
};

/* A graph with a colour for each of `flows`, in that order, and no vertices yet. */
ConflictGraph *graph_new(const Space *space, IdList flows);

/* Borrows the route. The vertex has no edges until the next graph_link. */
VertexId graph_add(ConflictGraph *graph, ColourId colour, Configuration configuration);

/* Draws from the generators until each colour has `count` vertices or is exhausted. False if the
 * budget or a size limit stopped it first. */
bool graph_grow(ConflictGraph *graph, uint32_t count, const Budget *budget);

/* Finds all edges. False if the budget is spent or there are more than MAX_EDGES; the graph then
 * has no usable edges. */
bool graph_link(ConflictGraph *graph, const Budget *budget);

/* Whether the graph holds every configuration on the candidate routes. */
bool graph_is_exhaustive(const ConflictGraph *graph);

static inline IdList graph_neighbours(const ConflictGraph *graph, VertexId vertex) {
    uint32_t first = graph->first[vertex];
    return (IdList){graph->neighbours.items + first, graph->first[vertex + 1] - first};
}

static inline ColourId graph_colour(const ConflictGraph *graph, VertexId vertex) {
    return graph->vertices.items[vertex].colour;
}

static inline FlowId graph_flow(const ConflictGraph *graph, VertexId vertex) {
    return graph->colours[graph_colour(graph, vertex)].flow;
}

static inline Placement graph_placement(const ConflictGraph *graph, VertexId vertex) {
    return (Placement){*graph->vertices.items[vertex].route, graph->vertices.items[vertex].phase};
}
