#include "net/route/tree_ranks.h"

#include "base/rng.h"

enum { MOST_SHUNNING = 64, MOST_MISSES = 3, MOST_ENUMERATED = 4096 };

/* Prices: of any link; of each earlier use, shared out among the routes; and the most by chance. */
enum { BASE_PRICE = 64, USE_PRICE = 96, CHANCE_PRICE = 16 };

TreeRanks *tree_ranks_new(TreeQuery query, const Route *first) {
    TreeRanks *ranks = MEM_ARRAY(TreeRanks, 1);
    ranks->query = query;
    if (first) {
        VEC_PUSH(&ranks->routes, first);
    }
    return ranks;
}

void tree_ranks_free(TreeRanks *ranks) {
    VEC_FREE(&ranks->routes);
    free(ranks);
}

/* Keeps a copy in `arena`, unless the route is among the first `known`. */
static bool add_if_new(TreeRanks *ranks, const Route *route, size_t known, Arena *arena) {
    for (size_t i = 0; i < known; i++) {
        if (same_route(ranks->routes.items[i], route)) {
            return false;
        }
    }
    Route *kept = ARENA_COPY(arena, route, 1);
    kept->hops = ARENA_COPY(arena, route->hops, route->hop_count);
    VEC_PUSH(&ranks->routes, kept);
    return true;
}

/* Each miss doubles the reasons to go elsewhere. */
static void add_shunning(TreeRanks *ranks, TreeFinder *finder, Arena *arena) {
    uint32_t link_count = finder->grafter.forest.problem->link_count;
    Arena scratch = {0};
    int64_t *prices = ARENA_ARRAY(&scratch, int64_t, link_count);
    Rng rng = {mix64(++ranks->attempts) + ranks->query.flow->source};
    for (LinkId link = 0; link < link_count; link++) {
        prices[link] = BASE_PRICE + (int64_t)rng_below(&rng, CHANCE_PRICE << 2 * ranks->misses);
    }
    int64_t use_price = ((int64_t)USE_PRICE << ranks->misses) / (int64_t)ranks->routes.count;
    for (size_t i = 0; i < ranks->routes.count; i++) {
        const Route *route = ranks->routes.items[i];
        for (uint32_t hop = 0; hop < route->hop_count; hop++) {
            prices[route->hops[hop].link] += use_price;
        }
    }
    TreeQuery query = {ranks->query.flow, ranks->query.exposures, prices};
    const Route *route = treefinder_cheap(finder, query, &scratch);
    bool is_new = route && add_if_new(ranks, route, ranks->routes.count, arena);
    ranks->misses = is_new ? 0 : ranks->misses + 1;
    arena_free(&scratch);
}

static void add_enumerated(TreeRanks *ranks, TreeFinder *finder, Arena *arena) {
    Arena scratch = {0};
    RouteList found = {0};
    ranks->is_complete = treefinder_all(finder, ranks->query, MOST_ENUMERATED, &found, &scratch);
    ranks->is_final = true;
    Heap order = {0};
    for (uint32_t i = 0; i < found.count; i++) {
        heap_push(&order, (HeapItem){found.items[i]->latency, found.items[i]->hop_count, i});
    }
    /* Those of an enumeration that was cut short are alike, and mostly long. */
    size_t most = ranks->is_complete ? SIZE_MAX : MOST_SHUNNING;
    for (size_t known = ranks->routes.count; order.count > 0 && ranks->routes.count < most;) {
        add_if_new(ranks, found.items[heap_pop(&order).id], known, arena);
    }
    VEC_FREE(&order);
    VEC_FREE(&found);
    arena_free(&scratch);
}

const Route *tree_ranks_get(TreeRanks *ranks, TreeFinder *finder, uint32_t rank, Arena *arena) {
    while (ranks->routes.count <= rank && !ranks->is_final) {
        size_t count = ranks->routes.count;
        if (count > 0 && count < MOST_SHUNNING && ranks->misses < MOST_MISSES) {
            add_shunning(ranks, finder, arena);
        } else {
            add_enumerated(ranks, finder, arena);
        }
    }
    return rank < ranks->routes.count ? ranks->routes.items[rank] : NULL;
}
