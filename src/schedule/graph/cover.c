#include "schedule/graph/cover.h"

#include "base/rng.h"
#include "model/core/legend.h"
#include "schedule/graph/codes.h"
#include "schedule/graph/cover_metric.h"

typedef struct {
    const ConflictGraph *graph;
    ModelLabels labels;
    ModelStyle style;
    Model *model;
    VarId *variables;
} Cover;

static const char *label_of(const Cover *cover, VertexId vertex) {
    return cover->labels.flows[graph_flow(cover->graph, vertex)];
}

/* Vertices count from 1, as in DOT and DIMACS. */
static NumberText number_of(VertexId vertex) {
    return numeral((uint64_t)vertex + 1);
}

static void add_colour(Cover *cover, const Colour *colour, const uint8_t *parts) {
    Model *model = cover->model;
    const char *label = cover->labels.flows[colour->flow];
    bool is_open = colour->vertices.count == 0;
    for (size_t i = 0; i < colour->vertices.count; i++) {
        VertexId vertex = colour->vertices.items[i];
        cover->variables[vertex] = NONE;
        if (parts[vertex] == PART_OPEN) {
            cover->variables[vertex] =
                model_binary(model, NAME(model, "x", label, number_of(vertex).text));
            model_term(model, 1, cover->variables[vertex]);
            is_open = true;
        }
    }
    if (is_open) {
        VarId covered = model_binary(model, NAME(model, "covered", label));
        model_cost(model, -1, covered);
        model_term(model, -1, covered);
        model_row(model, NAME(model, "cover", label),
                  cover->style == STYLE_TEXTBOOK ? AT_LEAST : EXACTLY, 0);
    }
}

static int compare_keys(const void *a, const void *b) {
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

/* Rows for the edges to later colours. With at most one vertex of a colour in the set, the compact
 * style needs only one row for all neighbours of that colour. */
static void add_conflicts(Cover *cover, VertexId vertex) {
    const ConflictGraph *graph = cover->graph;
    IdList neighbours = graph_neighbours(graph, vertex);
    VEC(uint64_t) keys = {0}; /* colour, then vertex */
    for (uint32_t i = 0; i < neighbours.count; i++) {
        VertexId other = neighbours.ids[i];
        ColourId colour = graph_colour(graph, other);
        if (cover->variables[other] != NONE && colour > graph_colour(graph, vertex)) {
            VEC_PUSH(&keys, (uint64_t)colour << 32 | other);
        }
    }
    VEC_SORT(&keys, compare_keys);
    for (size_t i = 0; i < keys.count; i++) {
        VertexId other = (VertexId)keys.items[i];
        bool is_pair = cover->style == STYLE_TEXTBOOK;
        model_term(cover->model, 1, cover->variables[other]);
        if (is_pair || i + 1 == keys.count || keys.items[i + 1] >> 32 != keys.items[i] >> 32) {
            NumberText number = number_of(other);
            model_term(cover->model, 1, cover->variables[vertex]);
            const char *name = NAME(cover->model, "conflict", number_of(vertex).text,
                                    is_pair ? number.text : label_of(cover, other));
            model_row(cover->model, name, AT_MOST, 1);
        }
    }
    VEC_FREE(&keys);
}

bool cover_build(const ConflictGraph *graph, const uint8_t *parts, ModelOptions options,
                 Model *model, VarId *variables) {
    Cover cover = {graph, labels_make(graph->problem, model), options.style, model, variables};
    model_topic(model, "A flow is covered only if one of its configurations is chosen.");
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        add_colour(&cover, &graph->colours[colour], parts);
    }
    model_topic(model, "Configurations in conflict are never both chosen.");
    for (VertexId vertex = 0; vertex < graph->vertices.count; vertex++) {
        if (variables[vertex] != NONE) {
            add_conflicts(&cover, vertex);
        }
        if ((int64_t)model->terms.count > options.max_terms) {
            return false;
        }
    }
    return cover_limit_metric(graph, parts, variables, &cover.labels, options.max_terms, model);
}

/* What a Formulation keeps of the graph. Its vertices lie in order of their flows. */
typedef struct {
    const uint32_t *first; /* vertex of each flow, and one past the last */
    const VarId *variables;
    const Placement *placements;
} Layout;

static bool read_placement(const Formulation *formulation, FlowId flow, const int64_t *values,
                           Arena *arena, Placement *placement) {
    const Layout *layout = formulation->layout;
    (void)arena; /* the hops are the router's */
    *placement = (Placement){0};
    for (VertexId vertex = layout->first[flow]; vertex < layout->first[flow + 1]; vertex++) {
        if (values[layout->variables[vertex]] == 1 && !is_placed(placement)) {
            *placement = layout->placements[vertex];
        }
    }
    return true;
}

/* Keeps the layout, and returns a hash of what the variables stand for. */
static uint64_t keep_layout(const ConflictGraph *graph, const VarId *variables,
                            Formulation *formulation) {
    Arena *arena = &formulation->model.arena;
    uint32_t *first = ARENA_ARRAY(arena, uint32_t, graph->colour_count + 1);
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        first[colour + 1] = first[colour] + (uint32_t)graph->colours[colour].vertices.count;
    }
    Placement *placements = ARENA_ARRAY(arena, Placement, graph->vertices.count);
    uint64_t hash = 0;
    for (VertexId vertex = 0; vertex < graph->vertices.count; vertex++) {
        Placement placement = placements[vertex] = graph_placement(graph, vertex);
        hash = mix64(hash + (uint64_t)placement.phase + 1);
        for (uint32_t i = 0; i < placement.route.hop_count; i++) {
            hash = mix64(hash + placement.route.hops[i].link);
        }
    }
    Layout *layout = ARENA_NEW(arena, Layout);
    *layout = (Layout){first, variables, placements};
    formulation->layout = layout;
    return hash;
}

FormulateResult cover_formulate(const Job *job, Formulation *formulation) {
    *formulation = (Formulation){.problem = job->problem,
                                 .unit = job->problem->tick,
                                 .objective_step = 1,
                                 .strict_port = NONE,
                                 .unchecked_port = NONE,
                                 .read = read_placement};
    ConflictGraph *graph = graph_for_export(job);
    if (!graph) {
        return FORMULATE_REFUSED;
    }
    Model *model = &formulation->model;
    if (job->model.has_legend) {
        legend_start(model);
    }
    size_t count = graph->vertices.count;
    model_heading(model, "Max-cover on a conflict graph of %zu vertices and %zu edges.", count,
                  graph->neighbours.count / 2);
    model_heading(model, "x_FLOW__N chooses vertex N, as --format dimacs and dot number them.");
    uint8_t *parts = memset(MEM_ARRAY(uint8_t, count), PART_OPEN, count);
    VarId *variables = ARENA_ARRAY(&model->arena, VarId, count);
    bool fits = cover_build(graph, parts, job->model, model, variables);
    if (fits) {
        const char *kind = job->model.style == STYLE_TEXTBOOK ? "cover_textbook" : "cover_compact";
        formulation->stamp = model_stamp(model, kind, keep_layout(graph, variables, formulation));
    } else {
        diag_error(job->diag, E_COVER_TOO_LARGE, NO_SPAN,
                   "the max-cover model would have more than %lld coefficients",
                   (long long)job->model.max_terms);
        diag_help(job->diag, "lower --configurations, or raise --max-terms");
    }
    free(parts);
    graph_free(graph);
    return fits ? FORMULATE_DONE : FORMULATE_REFUSED;
}
