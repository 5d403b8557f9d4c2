/* pricing.h: a price on each link, and the cheapest paths at those prices.
 *
 * The bounds on congestion and on utility both work in rounds: every flow takes its cheapest path,
 * and the loads that result set the next round's prices. Prices and costs are integers, since the
 * proofs rest on them. Loads only choose the prices. */
#pragma once

#include "base/heap.h"
#include "net/problem.h"

typedef struct {
    const Problem *problem;
    int64_t *prices;    /* these three are by link */
    double *loads;      /* of this round's paths */
    double *mean_loads; /* over the rounds, as the caller weighs them */
    int64_t *costs;     /* by node: of its cheapest path, or UNLIMITED if there is none */
    LinkId *entries;    /* by node: the last link of that path */
    Heap heap;
} Pricing;

/* Every link starts at `price`. Borrows the problem. */
Pricing pricing_new(const Problem *problem, int64_t price);
void pricing_free(Pricing *pricing);

/* Empties the loads, and returns the sum of the prices. */
Wide pricing_begin_round(Pricing *pricing);

/* How many times its price a path pays for the link, or LINK_BARRED. */
typedef int64_t LinkUsage(const void *context, LinkId link);

enum { LINK_BARRED = -1 };

/* Sets `costs` and `entries` for paths from `source` through bridges. It stops once the path to
 * `goal` is known, or with a goal of NONE serves all nodes. A cost that overflows comes out less.
 */
void pricing_search(Pricing *pricing, NodeId source, NodeId goal, LinkUsage *usage,
                    const void *context);

/* Replaces `links` with those of the last search's path to a node that it reached, the last first.
 */
void pricing_path(const Pricing *pricing, NodeId source, NodeId node, IdVec *links);
