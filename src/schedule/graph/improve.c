#include "schedule/graph/improve.h"

#include "schedule/graph/cover.h"
#include "schedule/solver/solver.h"

enum {
    SMALL_GRAPH = 1000, /* vertices: all are open */
    OPEN_COLOURS = 24,
    OPEN_VERTICES = 48, /* of each open colour */
    WAYS_IN = 4,        /* of each missing flow: vertices whose blockers are opened */
    NEARBY_WORK = 500000,
    MOST_TERMS = 2000000, /* keeps Z3 within a few hundred MB */
};

/* Returns whether the solver proved that the open part holds no larger choice than it leaves. */
static bool solve_part(const ConflictGraph *graph, const uint8_t *parts, int64_t work,
                       VertexId *choice) {
    const Job *job = graph->space.job;
    ModelOptions options = {.style = job->model.style,
                            .max_terms = min64(job->model.max_terms, MOST_TERMS)};
    Model model = {0};
    Arena arena = {0};
    VarId *variables = ARENA_ARRAY(&arena, VarId, graph->vertices.count);
    SolveResult result = {.status = SOLVE_GAVE_UP};
    if (cover_build(graph, parts, options, &model, variables)) {
        SolveRequest request = {
            .budget = job->budget, .work = work, .seed = job->seed, .has_cutoff = true};
        for (ColourId colour = 0; colour < graph->colour_count; colour++) {
            request.cutoff -= choice[colour] != NONE && parts[choice[colour]] == PART_OPEN;
        }
        result = solve_with_z3(&model, &request, &arena);
    }
    for (ColourId colour = 0; result.values && colour < graph->colour_count; colour++) {
        if (choice[colour] != NONE && parts[choice[colour]] == PART_OPEN) {
            choice[colour] = NONE;
        }
    }
    for (VertexId vertex = 0; result.values && vertex < graph->vertices.count; vertex++) {
        if (variables[vertex] != NONE && result.values[variables[vertex]]) {
            choice[graph_colour(graph, vertex)] = vertex;
        }
    }
    model_free(&model);
    arena_free(&arena);
    return result.status == SOLVE_OPTIMAL || result.status == SOLVE_INFEASIBLE;
}

static bool solve_whole(const ConflictGraph *graph, int64_t work, VertexId *choice) {
    size_t count = graph->vertices.count;
    uint8_t *parts = memset(MEM_ARRAY(uint8_t, count), PART_OPEN, count);
    bool is_proved = solve_part(graph, parts, work, choice);
    free(parts);
    return is_proved;
}

bool improve_fully(const ConflictGraph *graph, VertexId *choice) {
    return solve_whole(graph, 0, choice);
}

typedef struct {
    const ConflictGraph *graph;
    uint8_t *parts;
    bool *is_open; /* for each colour */
    IdVec open;
} Region;

static uint32_t count_blockers(const Region *region, VertexId vertex) {
    IdList neighbours = graph_neighbours(region->graph, vertex);
    uint32_t count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        count += region->parts[neighbours.ids[i]] == PART_FIXED;
    }
    return count;
}

static void open_colour(Region *region, ColourId colour) {
    if (!region->is_open[colour]) {
        region->is_open[colour] = true;
        VEC_PUSH(&region->open, colour);
    }
}

/* Opens the flows in the way of the colour's least blocked vertex that is still blocked. */
static void open_blockers(Region *region, ColourId colour, Rng *rng) {
    const IdVec *vertices = &region->graph->colours[colour].vertices;
    size_t offset = vertices->count ? rng_below(rng, vertices->count) : 0;
    IdList way = {0};
    uint32_t fewest = NONE;
    for (size_t i = 0; i < vertices->count && fewest > 1; i++) {
        VertexId vertex = vertices->items[(offset + i) % vertices->count];
        uint32_t blockers = count_blockers(region, vertex);
        if (blockers > 0 && blockers < fewest) {
            fewest = blockers;
            way = graph_neighbours(region->graph, vertex);
        }
    }
    for (uint32_t i = 0; i < way.count; i++) {
        if (region->parts[way.ids[i]] == PART_FIXED) {
            region->parts[way.ids[i]] = PART_OPEN;
            open_colour(region, graph_colour(region->graph, way.ids[i]));
        }
    }
}

static void open_vertices(Region *region, ColourId colour) {
    const IdVec *vertices = &region->graph->colours[colour].vertices;
    for (size_t i = 0, count = 0; i < vertices->count && count < OPEN_VERTICES; i++) {
        if (count_blockers(region, vertices->items[i]) == 0) {
            region->parts[vertices->items[i]] = PART_OPEN;
            count++;
        }
    }
}

void improve_nearby(const ConflictGraph *graph, Rng *rng, VertexId *choice) {
    if (graph->vertices.count <= SMALL_GRAPH) {
        solve_whole(graph, NEARBY_WORK, choice);
        return;
    }
    Region region = {.graph = graph,
                     .parts = MEM_ARRAY(uint8_t, graph->vertices.count),
                     .is_open = MEM_ARRAY(bool, graph->colour_count)};
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        if (choice[colour] != NONE) {
            region.parts[choice[colour]] = PART_FIXED;
        }
    }
    ColourId offset = (ColourId)rng_below(rng, graph->colour_count);
    for (ColourId i = 0; i < graph->colour_count && region.open.count < OPEN_COLOURS; i++) {
        ColourId colour = (offset + i) % graph->colour_count;
        for (int way = 0; way < WAYS_IN && choice[colour] == NONE; way++) {
            open_colour(&region, colour);
            open_blockers(&region, colour, rng);
        }
    }
    for (size_t i = 0; i < region.open.count && region.open.count < OPEN_COLOURS; i++) {
        open_blockers(&region, region.open.items[i], rng);
    }
    for (size_t i = 0; i < region.open.count; i++) {
        open_vertices(&region, region.open.items[i]);
    }
    solve_part(graph, region.parts, NEARBY_WORK, choice);
    free(region.parts);
    free(region.is_open);
    VEC_FREE(&region.open);
}
