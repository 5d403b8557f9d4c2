#include "net/route/graft.h"

/* In links: the detour that is worth taking for each kind of sharing. */
enum { FULL_DETOUR = 64, COPY_DETOUR = 4, CLASH_DETOUR = 3 };

typedef struct {
    Grafter *grafter;
    const Problem *problem;
    const Flow *branch;
    uint32_t copy;
    Aim aim;
    Nanos limit;
    Heuristic heuristic;
    int64_t link_worth; /* the cost of a usual link */
    uint32_t pushed;
} Graft;

Grafter grafter_new(const Problem *problem, DistanceTable *distances) {
    return (Grafter){.distances = distances,
                     .forest = {.problem = problem},
                     .sharing = {.problem = problem},
                     .labels = MEM_ARRAY(GraftLabel, problem->node_count)};
}

void grafter_free(Grafter *grafter) {
    forest_free(&grafter->forest);
    sharing_free(&grafter->sharing);
    free(grafter->labels);
    VEC_FREE(&grafter->heap);
    VEC_FREE(&grafter->path);
}

void grafter_begin(Grafter *grafter, TreeQuery query) {
    int64_t least = MOST_PRICE;
    int64_t sum = 0;
    int64_t count = 0;
    for (LinkId link = 0; query.prices && link < grafter->forest.problem->link_count; link++) {
        int64_t price = query_price(&query, link);
        if (price != UNLIMITED) {
            least = min64(least, price);
            sum += price;
            count++;
        }
    }
    grafter->query = query;
    grafter->least_price = count ? least : 0;
    grafter->mean_price = count ? sum / count : 0;
}

static int64_t sharing_cost(const Graft *graft, LinkId link) {
    if (!graft->grafter->query.exposures) {
        return 0;
    }
    LinkSharing shared = sharing_on_link(&graft->grafter->sharing, link);
    return graft->link_worth * (FULL_DETOUR * shared.full + COPY_DETOUR * shared.copies +
                                CLASH_DETOUR * shared.clashes);
}

/* Trees may be separate for each listener and still share a link, which then carries each frame
 * twice. At the talker that mixes up two networks that have nothing else in common. The search for
 * the quickest trees is the last resort under a deadline, and ignores this. */
static int64_t doubling_cost(const Graft *graft, LinkId link) {
    enum { DOUBLING_DETOUR = 12, DOUBLING_DETOUR_AT_TALKER = 48 };
    const Forest *forest = &graft->grafter->forest;
    const Link *wire = &graft->problem->links[link];
    if (graft->aim == AIM_QUICK || forest->flow->listeners.count == 1) {
        return 0;
    }
    for (uint32_t other = 0; other < forest->flow->redundancy; other++) {
        if (other != graft->copy && forest->entries[other][wire->to].link == link &&
            !sharing_is_forced(&graft->grafter->sharing, link)) {
            return graft->link_worth * (wire->from == forest->flow->source
                                            ? DOUBLING_DETOUR_AT_TALKER
                                            : DOUBLING_DETOUR);
        }
    }
    return 0;
}

/* At most the price of the links from a bridge to the listener. */
static int64_t price_ahead(const Graft *graft, NodeId node) {
    return (graft->heuristic.hops[node] + INT64_C(1)) * (1 + graft->grafter->least_price);
}

/* Among equals the latest comes first, which goes deep instead of wide. */
static void enqueue(Graft *graft, NodeId node, int64_t key) {
    heap_push(&graft->grafter->heap, (HeapItem){key, ~graft->pushed++, node});
}

static void seed_from_tree(Graft *graft) {
    Grafter *grafter = graft->grafter;
    const IdVec *nodes = &grafter->forest.nodes[graft->copy];
    const ForestEntry *entries = grafter->forest.entries[graft->copy];
    grafter->labels[nodes->items[0]] = (GraftLabel){grafter->search, 0, 0, NONE, true};
    enqueue(graft, nodes->items[0], 0);
    for (size_t i = 1; i < nodes->count; i++) {
        NodeId node = nodes->items[i];
        ForestEntry entry = entries[node];
        const GraftLabel *parent = &grafter->labels[graft->problem->links[entry.link].from];
        Nanos hop = entry.offset - parent->offset;
        int64_t cost = capped_add(parent->cost, sharing_cost(graft, entry.link));
        if (graft->aim != AIM_CHEAP) {
            cost = capped_add(cost, graft->aim == AIM_QUICK ? hop : hop / 2);
        }
        grafter->labels[node] = (GraftLabel){grafter->search, cost, entry.offset, entry.link, true};
        if (graft->heuristic.hops[node] != NONE) {
            int64_t ahead = graft->aim == AIM_CHEAP
                                ? price_ahead(graft, node)
                                : heuristic_remaining(&graft->heuristic, entry.link);
            enqueue(graft, node, capped_add(cost, ahead));
        }
    }
}

/* Of two ways to one node. A label's times end where its link begins, so a slow link shows only in
 * the time that remains. */
static bool is_better(const Graft *graft, GraftLabel one, Nanos remaining, GraftLabel other) {
    Nanos other_remaining = heuristic_remaining(&graft->heuristic, other.link);
    if (graft->aim != AIM_CHEAP &&
        graft->problem->links[one.link].to != graft->branch->destination) {
        one.cost = capped_add(one.cost, remaining);
        other.cost = capped_add(other.cost, other_remaining);
    }
    return one.cost == other.cost ? one.offset + remaining < other.offset + other_remaining
                                  : one.cost < other.cost;
}

static void try_link(Graft *graft, const GraftLabel *from, LinkId link) {
    const Problem *problem = graft->problem;
    Grafter *grafter = graft->grafter;
    NodeId to = problem->links[link].to;
    GraftLabel *label = &grafter->labels[to];
    bool is_seen = label->search == grafter->search;
    int64_t price = query_price(&grafter->query, link);
    if ((is_seen && label->is_settled) || price == UNLIMITED) {
        return;
    }
    Nanos remaining = heuristic_remaining(&graft->heuristic, link);
    if (remaining == UNLIMITED) {
        return;
    }
    bool arrives = to == graft->branch->destination;
    Nanos hop = from->link == NONE ? 0 : timing_hop(problem, graft->branch, from->link, link);
    int64_t cost = graft->aim == AIM_CHEAP ? 1 + price : hop + (arrives ? remaining : 0);
    cost = capped_add(from->cost, cost + sharing_cost(graft, link) + doubling_cost(graft, link));
    Nanos offset = from->offset + hop;
    GraftLabel way = {grafter->search, cost, offset, link, false};
    if (offset + remaining > graft->limit ||
        (is_seen && !is_better(graft, way, remaining, *label)) ||
        !timing_may_use(problem, graft->branch, link) ||
        (from->link != NONE && !timing_may_step(problem, graft->branch, from->link, link))) {
        return;
    }
    *label = way;
    if (!arrives) {
        cost = capped_add(cost, graft->aim == AIM_CHEAP ? price_ahead(graft, to) : remaining);
    }
    enqueue(graft, to, cost);
}

static bool reach_listener(Graft *graft) {
    Grafter *grafter = graft->grafter;
    while (grafter->heap.count > 0) {
        NodeId node = heap_pop(&grafter->heap).id;
        if (node == graft->branch->destination) {
            return true;
        }
        GraftLabel *label = &grafter->labels[node];
        if (label->is_settled && !forest_has(&grafter->forest, graft->copy, node)) {
            continue;
        }
        label->is_settled = true;
        IdList out = graft->problem->nodes[node].out;
        for (uint32_t i = out.count; i-- > 0;) {
            try_link(graft, label, out.ids[i]);
        }
    }
    return false;
}

bool graft_listener(Grafter *grafter, uint32_t copy, uint32_t listener, Aim aim, Nanos limit) {
    Forest *forest = &grafter->forest;
    const Problem *problem = forest->problem;
    Flow branch = flow_branch(forest->flow, copy, listener);
    if (forest_has(forest, copy, branch.destination)) {
        return forest_serves(forest, copy, &branch, limit);
    }
    Graft graft = {grafter,
                   problem,
                   &branch,
                   copy,
                   aim,
                   limit,
                   distances_heuristic(grafter->distances, &branch),
                   1 + grafter->mean_price,
                   0};
    IdList first = problem->nodes[branch.source].out;
    if (aim != AIM_CHEAP && first.count > 0) {
        graft.link_worth = timing_quickest_hop(problem, &branch, first.ids[0]);
    }
    grafter->search++;
    grafter->heap.count = 0;
    seed_from_tree(&graft);
    if (!reach_listener(&graft)) {
        return false;
    }
    for (NodeId node = branch.destination; !forest_has(forest, copy, node);) {
        VEC_PUSH(&grafter->path, grafter->labels[node].link);
        node = problem->links[grafter->labels[node].link].from;
    }
    while (grafter->path.count > 0) {
        forest_add(forest, copy, grafter->path.items[--grafter->path.count]);
    }
    return true;
}
