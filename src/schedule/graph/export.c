#include "schedule/graph/export.h"

#include "base/text.h"
#include "model/formulation/features.h"
#include "schedule/graph/codes.h"
#include "schedule/graph/fit.h"

enum { USUAL_SIZE = 32, DOT_COLOURS = 12 };

ConflictGraph *graph_for_export(const Job *job) {
    if (!features_check(job->problem, METHOD_GRAPH, job->diag)) {
        return NULL;
    }
    const Budget endless = {UNLIMITED, NULL};
    uint32_t size = job->configurations ? job->configurations : USUAL_SIZE;
    Timetable *timetable = timetable_new(job->problem, &job->budget);
    ConflictGraph *graph = fit_whole_graph(job, timetable);
    bool has_grown = graph_grow(graph, size, &endless);
    timetable_free(timetable);
    graph->space = (Space){0}; /* it grows no more */
    if (has_grown && graph_link(graph, &endless)) {
        return graph;
    }
    diag_error(job->diag, E_GRAPH_TOO_LARGE, NO_SPAN,
               "the conflict graph is too large with %u configurations for each flow", size);
    diag_note(job->diag, NO_SPAN, "the limits are %d vertices, %d windows and %d edges",
              MAX_VERTICES, MAX_WINDOWS, MAX_EDGES);
    diag_help(job->diag, "lower --configurations");
    graph_free(graph);
    return NULL;
}

typedef void NameWriter(Out *out, const char *name);

static void write_dot_name(Out *out, const char *name) {
    for (; *name; name++) {
        if (*name == '"' || *name == '\\') {
            out_char(out, '\\');
        }
        out_char(out, *name);
    }
}

/* "a > b -spare> c", as in the table of a plan. */
static void write_route(const Problem *problem, const Route *route, NameWriter *write, Out *out) {
    write(out, problem->nodes[problem->links[route->hops[0].link].from].name);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Link *link = &problem->links[route->hops[i].link];
        out_str(out, link->name ? " -" : " ");
        write(out, link->name ? link->name : "");
        out_str(out, "> ");
        write(out, problem->nodes[link->to].name);
    }
}

/* Each edge once, with vertices counted from 1. */
static void write_edges(const ConflictGraph *graph, const char *before, const char *between,
                        const char *after, Out *out) {
    for (VertexId vertex = 0; vertex < graph->vertices.count; vertex++) {
        IdList neighbours = graph_neighbours(graph, vertex);
        for (uint32_t i = 0; i < neighbours.count; i++) {
            if (neighbours.ids[i] > vertex) {
                out_str(out, before);
                out_int(out, vertex + 1);
                out_str(out, between);
                out_int(out, neighbours.ids[i] + 1);
                out_str(out, after);
            }
        }
    }
}

void graph_write_dot(const ConflictGraph *graph, Out *out) {
    const Problem *problem = graph->problem;
    out_printf(out, "graph conflicts {\n  node [shape=box, style=filled, colorscheme=set3%d];\n",
               DOT_COLOURS);
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        const Vertex *vertex = &graph->vertices.items[id];
        out_printf(out, "  %u [fillcolor=%u, label=\"", id + 1, vertex->colour % DOT_COLOURS + 1);
        write_dot_name(out, problem->flows[graph_flow(graph, id)].name);
        out_printf(out, " at %s\\n", show_time(vertex->phase).text);
        write_route(problem, vertex->route, write_dot_name, out);
        out_str(out, "\"];\n");
    }
    write_edges(graph, "  ", " -- ", ";\n", out);
    out_str(out, "}\n");
}

void graph_write_dimacs(const ConflictGraph *graph, Out *out) {
    const Problem *problem = graph->problem;
    out_str(out, "c A conflict graph. Each vertex has a line: c v NUMBER FLOW PHASE_NS ROUTE\n");
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        const Vertex *vertex = &graph->vertices.items[id];
        out_printf(out, "c v %u %s ", id + 1, problem->flows[graph_flow(graph, id)].name);
        out_int(out, vertex->phase);
        out_char(out, ' ');
        write_route(problem, vertex->route, out_str, out);
        out_char(out, '\n');
    }
    out_printf(out, "p edge %zu %zu\n", graph->vertices.count, graph->neighbours.count / 2);
    write_edges(graph, "e ", " ", "\n", out);
}
