#include "schedule/graph/luby.h"

/* The share of the chance that follows the degree, in percent. The rest follows the colour. */
enum { DEGREE_SHARE = 70 };

typedef enum { WAITING, CONTENDING, GONE } State;

typedef struct {
    const ConflictGraph *graph;
    uint8_t *states;
    uint32_t *degrees; /* among the vertices that are not gone */
    uint32_t *held;    /* for each colour */
    uint32_t most_held;
    IdVec left;
    IdVec contenders;
} Luby;

int64_t luby_chance(uint32_t degree, uint32_t held, uint32_t most_held) {
    if (degree == 0) {
        return CERTAIN;
    }
    int64_t by_degree = CERTAIN / (2 * (int64_t)degree);
    int64_t by_colour = most_held == 0 ? CERTAIN : CERTAIN - (int64_t)CERTAIN * held / most_held;
    return (DEGREE_SHARE * by_degree + (100 - DEGREE_SHARE) * by_colour) / 100;
}

/* Also drops the vertices that are gone from `left`. */
static void draw_contenders(Luby *luby, Rng *rng) {
    size_t kept = 0;
    luby->contenders.count = 0;
    for (size_t i = 0; i < luby->left.count; i++) {
        VertexId vertex = luby->left.items[i];
        if (luby->states[vertex] == GONE) {
            continue;
        }
        luby->left.items[kept++] = vertex;
        uint32_t held = luby->held[graph_colour(luby->graph, vertex)];
        int64_t chance = luby_chance(luby->degrees[vertex], held, luby->most_held);
        luby->states[vertex] = (int64_t)rng_below(rng, CERTAIN) < chance ? CONTENDING : WAITING;
        if (luby->states[vertex] == CONTENDING) {
            VEC_PUSH(&luby->contenders, vertex);
        }
    }
    luby->left.count = kept;
}

/* Of two contending neighbours, the one of lower degree withdraws. */
static void withdraw_if_beaten(Luby *luby, VertexId vertex) {
    IdList neighbours = graph_neighbours(luby->graph, vertex);
    for (uint32_t i = 0; i < neighbours.count; i++) {
        VertexId rival = neighbours.ids[i];
        if (luby->states[rival] == CONTENDING && luby->degrees[vertex] <= luby->degrees[rival]) {
            luby->states[vertex] = WAITING;
            return;
        }
    }
}

static void remove_vertex(Luby *luby, VertexId vertex) {
    IdList neighbours = graph_neighbours(luby->graph, vertex);
    luby->states[vertex] = GONE;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        luby->degrees[neighbours.ids[i]]--;
    }
}

static void take(Luby *luby, VertexId vertex, IdVec *set) {
    IdList neighbours = graph_neighbours(luby->graph, vertex);
    uint32_t held = ++luby->held[graph_colour(luby->graph, vertex)];
    luby->most_held = held > luby->most_held ? held : luby->most_held;
    VEC_PUSH(set, vertex);
    luby->states[vertex] = GONE;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        if (luby->states[neighbours.ids[i]] != GONE) {
            remove_vertex(luby, neighbours.ids[i]);
        }
    }
}

void luby_run(const ConflictGraph *graph, Rng *rng, const Budget *budget, IdVec *set) {
    size_t count = graph->vertices.count;
    Luby luby = {.graph = graph,
                 .states = MEM_ARRAY(uint8_t, count),
                 .degrees = MEM_ARRAY(uint32_t, count),
                 .held = MEM_ARRAY(uint32_t, graph->colour_count)};
    for (VertexId vertex = 0; vertex < count; vertex++) {
        luby.degrees[vertex] = graph_neighbours(graph, vertex).count;
        VEC_PUSH(&luby.left, vertex);
    }
    set->count = 0;
    while (luby.left.count > 0 && !budget_spent(budget)) {
        draw_contenders(&luby, rng);
        for (size_t i = 0; i < luby.contenders.count; i++) {
            withdraw_if_beaten(&luby, luby.contenders.items[i]);
        }
        for (size_t i = 0; i < luby.contenders.count; i++) {
            if (luby.states[luby.contenders.items[i]] == CONTENDING) {
                take(&luby, luby.contenders.items[i], set);
            }
        }
    }
    free(luby.states);
    free(luby.degrees);
    free(luby.held);
    VEC_FREE(&luby.left);
    VEC_FREE(&luby.contenders);
}
