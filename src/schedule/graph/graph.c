#include "schedule/graph/graph.h"

/* The 75th percentile of the flows' windows: one or two such steps clear most conflicts. */
static Nanos common_stride(const Problem *problem, IdList flows) {
    VEC(Nanos) windows = {0};
    for (uint32_t i = 0; i < flows.count; i++) {
        const Flow *flow = &problem->flows[flows.ids[i]];
        IdList links = problem->nodes[flow->source].out;
        if (links.count > 0) {
            VEC_PUSH(&windows, timing_window(problem, flow, links.ids[0]));
        }
    }
    VEC_SORT(&windows, compare_int64);
    Nanos stride = windows.count > 0 ? windows.items[(windows.count * 3 - 1) / 4] : problem->tick;
    VEC_FREE(&windows);
    return stride;
}

ConflictGraph *graph_new(const Space *space, IdList flows) {
    ConflictGraph *graph = MEM_ARRAY(ConflictGraph, 1);
    graph->problem = space->job->problem;
    graph->space = *space;
    graph->colours = MEM_ARRAY(Colour, flows.count);
    graph->colour_count = flows.count;
    Nanos stride = common_stride(graph->problem, flows);
    for (ColourId colour = 0; colour < flows.count; colour++) {
        FlowId flow = flows.ids[colour];
        graph->colours[colour] =
            (Colour){.flow = flow, .generator = {.flow = flow, .stride = stride}};
    }
    return graph;
}

void graph_free(ConflictGraph *graph) {
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        VEC_FREE(&graph->colours[colour].vertices);
        generator_free(&graph->colours[colour].generator);
    }
    free(graph->colours);
    VEC_FREE(&graph->vertices);
    free(graph->first);
    VEC_FREE(&graph->neighbours);
    arena_free(&graph->arena);
    free(graph);
}

VertexId graph_add(ConflictGraph *graph, ColourId colour, Configuration configuration) {
    VertexId vertex = (VertexId)graph->vertices.count;
    VEC_PUSH(&graph->vertices, (Vertex){configuration.route, configuration.phase, colour});
    VEC_PUSH(&graph->colours[colour].vertices, vertex);
    graph->window_count += configuration.route->hop_count;
    return vertex;
}

bool graph_grow(ConflictGraph *graph, uint32_t count, const Budget *budget) {
    for (ColourId id = 0; id < graph->colour_count; id++) {
        Colour *colour = &graph->colours[id];
        while (!colour->is_exhausted && colour->vertices.count < count) {
            if (graph->vertices.count >= MAX_VERTICES || graph->window_count >= MAX_WINDOWS ||
                budget_spent(budget)) {
                return false;
            }
            Configuration next;
            if (generator_next(&colour->generator, &graph->space, &graph->arena, &next)) {
                graph_add(graph, id, next);
            } else {
                colour->is_exhausted = true;
            }
        }
    }
    return true;
}

bool graph_is_exhaustive(const ConflictGraph *graph) {
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        if (!graph->colours[colour].is_exhausted) {
            return false;
        }
    }
    return true;
}
