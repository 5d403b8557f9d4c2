/* graft.h: joins one more listener to a tree, by A* from all of the tree's nodes at once.
 *
 * It keeps one way to each node, so it may miss a path that only a dearer start would allow. */
#pragma once

#include "base/heap.h"
#include "net/route/distances.h"
#include "net/route/forest.h"
#include "net/route/sharing.h"

/* Higher prices count as this, but for UNLIMITED. */
#define MOST_PRICE ((INT64_C(1) << 30) - 1)

typedef enum {
    AIM_CHEAP,    /* new links cost 1 and their price */
    AIM_BALANCED, /* the time on new links, and half of that on the tree */
    AIM_QUICK,    /* the latency */
} Aim;

/* What a route is sought for. */
typedef struct {
    const Flow *flow;
    const Exposure *exposures; /* by listener; NULL for one copy */
    const int64_t *prices;     /* by link, where UNLIMITED bars it; or NULL */
} TreeQuery;

typedef struct {
    uint64_t search;
    int64_t cost;
    Nanos offset;
    LinkId link;
    bool is_settled;
} GraftLabel;

typedef struct {
    DistanceTable *distances;
    Forest forest;
    Sharing sharing;
    TreeQuery query;
    int64_t least_price;
    int64_t mean_price;
    GraftLabel *labels; /* by node */
    uint64_t search;
    Heap heap;
    IdVec path;
} Grafter;

/* Borrows both. */
Grafter grafter_new(const Problem *problem, DistanceTable *distances);
void grafter_free(Grafter *grafter);
void grafter_begin(Grafter *grafter, TreeQuery query);

static inline int64_t query_price(const TreeQuery *query, LinkId link) {
    int64_t price = query->prices ? query->prices[link] : 0;
    return price == UNLIMITED ? UNLIMITED : min64(price, MOST_PRICE);
}

/* Gives the copy's tree a path to the listener of that index, with a latency of at most `limit`.
 * With several copies it avoids the other copies that `sharing` has counted, but only as far as it
 * can.
 */
bool graft_listener(Grafter *grafter, uint32_t copy, uint32_t listener, Aim aim, Nanos limit);
