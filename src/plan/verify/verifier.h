/* verifier.h: what the parts of the verifier share. None of them calls net/timing.h or
 * net/metric.h: the rules are derived a second time, so that one mistake cannot pass twice. */
#pragma once

#include "base/text.h"
#include "plan/codes.h"
#include "plan/plan.h"

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Diag *diag;
    Arena arena;
    uint32_t *visitor; /* by node: 1 + the index of the last planned flow that came by */
} Verifier;

/* A flow's recurring reservation on one link. */
typedef struct {
    Nanos start; /* in [0, cycle) */
    Nanos width; /* in (0, cycle] */
    Nanos cycle;
    uint32_t owner; /* index into Plan.flows */
    uint32_t hop;
} Reservation;

/* Those of one link. */
typedef struct {
    LinkId link;
    const Reservation *items; /* sorted by cycle, then by start */
    size_t count;
} Reservations;

/* How many from `first` on share its cycle. */
static inline size_t same_cycle_count(Reservations all, size_t first) {
    size_t end = first;
    while (end < all.count && all.items[end].cycle == all.items[first].cycle) {
        end++;
    }
    return end - first;
}

/* Places for messages: the value of `key` in the plan file, or for NULL the whole hop; without
 * a file, the flow in the spec. Nowhere once no more messages would be shown. */
Span at_flow(const Verifier *verifier, const PlanFlow *planned, const char *key);
Span at_hop(const Verifier *verifier, const PlanFlow *planned, uint32_t hop, const char *key);

/* As link_label, also for a link that the spec lacks. */
const char *verifier_link(Verifier *verifier, LinkId link);

/* These take a flow that the spec has, and report its first fault. The timing needs a sound route,
 * and is true if the hops' stated times are the real ones, even if they miss the deadline. */
bool verify_route(Verifier *verifier, const PlanFlow *planned);
bool verify_timing(Verifier *verifier, const PlanFlow *planned);

/* Checks every link with the `sound` flows, indices into Plan.flows whose timing is verified.
 * `peak` is as for verify_metric. */
void verify_links(Verifier *verifier, IdList sound, int64_t *highest);

void verify_no_overlap(Verifier *verifier, Reservations all);

/* Checks the link's metric_limit, and raises `highest`, unless NULL, to the link's largest sum. */
void verify_metric(Verifier *verifier, Reservations all, int64_t *highest);
