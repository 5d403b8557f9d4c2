/* verifier.h: what the parts of the verifier share. None of them calls net/timing.h or
 * net/metric.h: the rules are derived a second time, so that one mistake cannot pass twice. */
#pragma once

#include "base/text.h"
#include "plan/codes.h"
#include "plan/gates/fit.h"
#include "plan/stated_holds.h"
#include "verify/earlier.h"

/* How the tree that is being checked came to a node. */
typedef struct {
    uint32_t tree; /* Verifier.tree_count at the time */
    uint32_t hop;  /* NONE for the talker */
} NodeArrival;

/* When a frame starts on a hop, by the clock of its timer, and what it takes there. */
typedef struct TimedHop TimedHop;

/* What the hops to one listener give it, at worst. */
typedef struct {
    Nanos latency;
    Nanos jitter;
    bool is_stated;
} WorstDelivery;

/* From the soonest to the latest delivery by one copy to one listener. */
typedef struct Spread Spread;

typedef struct Separation Separation;
typedef struct TieLedger TieLedger;
typedef struct PortDemands PortDemands;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Diag *diag;
    Arena arena;
    NodeArrival *visits; /* by node */
    uint32_t tree_count;
    /* Of the flow whose route was checked last. */
    IdVec parents;  /* by hop; NONE out of the talker */
    IdVec arrivals; /* at [copy * listeners + listener]: the hop into it */
    VEC(TimedHop) passages;
    VEC(Spread) spreads;
    VEC(WorstDelivery) outcomes;
    /* By index into Plan.flows, then by hop: when a frame that waits may first be in its queue.
     * NULL while no flow waits, and for each that does not. */
    Nanos **queued;
    Separation *separation; /* made on first use */
    PortDemands *staggered; /* by link, of those with staggered_gates; NULL while there is none */
    TieLedger *ledger;      /* NULL without tasks, chains and constraints */
    /* For earlier.h. */
    bool ignores_statements; /* of latency, jitter and readiness */
    LinkFaults *link_faults; /* by link, or NULL */
} Verifier;

Verifier verifier_new(const Problem *problem, const Plan *plan, Diag *diag);
void verifier_free(Verifier *verifier);

/* Checks one of many items. What it leaves in the verifier is lost, but for `queued`. */
typedef bool SharedCheck(Verifier *verifier, void *context, size_t index);

/* True if several threads have shared the checks, `grain` at a time, and all passed without a
 * message. Otherwise the caller must do them itself. */
bool verify_shared(Verifier *verifier, size_t count, size_t grain, SharedCheck *check,
                   void *context);

/* A flow's recurring hold on a wire, queue or gate. */
typedef struct {
    Nanos start; /* in [0, cycle) */
    Nanos width; /* positive */
    Nanos cycle;
    uint32_t owner; /* index into Plan.flows; NONE for the shut time of a schedule */
    uint32_t hop;   /* among those of all instances */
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

/* The same for an item of another list of the flow. */
Span at_item(const Verifier *verifier, const PlanFlow *planned, const char *list, uint32_t index,
             const char *key);

/* These take a flow that the spec has, and report its first fault. Each needs the one before it,
 * for the same flow. The timing is true if the hops' stated times are the real ones, even if they
 * miss a bound. */
bool verify_request(Verifier *verifier, const PlanFlow *planned, bool is_scheduled);
bool verify_route(Verifier *verifier, const PlanFlow *planned);
bool verify_timing(Verifier *verifier, const PlanFlow *planned);

/* Parts of verify_request and of verify_timing; the second is for a flow with a period. */
bool verify_period(Verifier *verifier, const PlanFlow *planned);
bool verify_messages(Verifier *verifier, const PlanFlow *planned);

/* The parts of those that concern copies, and listeners, from Verifier.arrivals and .outcomes. */
void verify_separation(Verifier *verifier, const PlanFlow *planned);
void verify_delivery(Verifier *verifier, const PlanFlow *planned, Nanos phase);

/* Checks every link with the `sound` flows, indices into Plan.flows whose timing is verified.
 * `highest` is as for verify_metric. */
void verify_links(Verifier *verifier, IdList sound, int64_t *highest);

/* Sorts as in Reservations. */
void sort_reservations(Reservation *items, size_t count);

/* Checks the wire, the queues and the gates of a port, from its holds on the wire. */
void verify_port(Verifier *verifier, Reservations all);

/* For a port whose only fault is a limit of device_limits_port: a warning if the plan is stored. */
void verify_report_device(Verifier *verifier, LinkId link, const char *cause);

/* The first keeps the demands of a sound port for the second, which checks each node's together. */
void verify_keep_staggered(Verifier *verifier, LinkId link, const GateDemand *demands,
                           size_t count);
void verify_staggered(Verifier *verifier);

/* Checks the link's metric_limit, and raises `highest`, unless NULL, to the link's largest sum. */
void verify_metric(Verifier *verifier, Reservations all, int64_t *highest);

/* For ties: the first notes what the flow just timed gives its listeners. The second checks all
 * tasks, chains and constraints, once the flows are sound, and the third needs that to pass. */
void verify_keep_outcomes(Verifier *verifier, const PlanFlow *planned);
void verify_ties(Verifier *verifier);
int64_t verify_linear_objective(const Verifier *verifier);

/* Checks the idle slopes. The unscheduled flows' routes are sound. */
void verify_shapers(Verifier *verifier);
