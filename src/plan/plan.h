/* plan.h: a plan as the plan file states it, with names resolved against a Problem.
 * Until it passes verify_plan, nothing in it can be trusted to fit that problem. */
#pragma once

#include "base/diag.h"
#include "net/answer.h"

typedef enum { PLAN_COMPLETE, PLAN_OPTIMAL, PLAN_PARTIAL, PLAN_INFEASIBLE } PlanStatus;

typedef struct {
    LinkId link; /* from Problem.link_count up: an index into Plan.unknown_links, plus that count */
    uint8_t copy; /* below MAX_COPIES */
    bool waits;
    Nanos start;  /* from the start of the cycle in which the source sends; not wrapped */
    Nanos length; /* as holds_length */
} PlanHop;

typedef struct {
    const char *from;
    const char *to;
    const char *name; /* or NULL */
} LinkNames;

/* From Problem.node_count up, these number the nodes that the spec lacks. */
typedef struct {
    NodeId from;
    NodeId to;
} LinkEnds;

typedef struct {
    LinkNames names;
    LinkEnds ends;
} UnknownLink;

/* The priority of every flow of a version 1 plan. */
enum { VERSION_1_PRIORITY = 7 };

typedef struct {
    const char *name;
    NodeId node;   /* NONE if the spec has no such node */
    bool is_moved; /* has a shift */
    Nanos latency; /* both the worst over the copies */
    Nanos jitter;
    Nanos shift;
} PlanListener;

/* Of a flow with several instances, as net/traffic.h calls them. */
typedef struct {
    Nanos length;       /* from 1 to MAX_TIME */
    Nanos phase;        /* when the first message is ready */
    uint32_t messages;  /* at least 1 */
    uint32_t instances; /* a multiple of that, up to MAX_INSTANCES */
} PlanPeriod;

typedef struct {
    const char *name;
    FlowId flow; /* NONE if the spec has no such flow */
    Priority priority;
    uint16_t vlan;            /* of the first copy; without `vlans`, 0 if the file does not say */
    const uint16_t *vlans;    /* one for each copy; NULL where they count up from `vlan` */
    uint64_t mac;             /* 0 if the file does not say */
    Nanos cycle;              /* rounded down */
    const PlanPeriod *period; /* NULL if it has one window on each hop, in every cycle */
    Nanos latency;
    Nanos jitter;
    PlanListener *listeners; /* none in version 1, or if the file does not say */
    /* Each after its parent, though copies may be mixed. The first `hop_count` are the route. With
     * a period, those of each further instance follow, on the same links. */
    const PlanHop *hops;
    uint32_t listener_count;
    uint32_t hop_count;
    /* For each hop that waits: the least time from its parent's start until the frame is queued.
     * NULL if none waits. */
    const Nanos *ready_after;
    /* What the flow sent when it was planned, by which `update` tells a changed flow from a changed
     * network. All 0 if the file does not say. */
    int64_t size_bits;
    int64_t min_size_bits;  /* 0 if all frames have one size */
    int64_t last_size_bits; /* 0 unless a message ends with a shorter frame */
    Nanos duration;
    int64_t frames;
    /* Set by `update`. */
    bool is_new;   /* admitted by this update; has a start_delay */
    bool is_moved; /* has a shift and frames_affected */
    Nanos start_delay;
    Nanos shift; /* of the listener whose frames shift furthest */
    int64_t frames_affected;
    Span span; /* its object in the plan file, if there is one */
} PlanFlow;

typedef struct {
    const char *name;
    FlowId flow; /* NONE if the spec has no such flow */
    const char *reason;
    Span span;
} Rejection;

typedef struct {
    const char *name;
    uint32_t task; /* NONE if the spec has no such task */
    const char *node;
    Nanos start; /* within the cycle */
    Span span;
} PlanTask;

typedef struct {
    const char *name;
    uint32_t chain; /* NONE if the spec has no such chain */
    Nanos latency;
    Span span;
} PlanChain;

/* A task or chain that is not listed as held is rejected, whether or not a reason is given. */
typedef struct {
    PlanTask *tasks;
    PlanChain *chains;
    Rejection *rejected_tasks; /* in both, `flow` is NONE */
    Rejection *rejected_chains;
    uint32_t task_count;
    uint32_t chain_count;
    uint32_t rejected_task_count;
    uint32_t rejected_chain_count;
} PlanTies;

/* The credit-based shapers of one port. */
typedef struct {
    LinkId link;                         /* as in PlanHop */
    int64_t idle_slopes[PRIORITY_COUNT]; /* bit/s by priority; 0 where there is no shaper */
} PlanShapers;

/* Stands for a number in a plan file that no sum of this spec's metrics or latencies can be. */
#define FOREIGN_VALUE INT64_C(-1)

typedef struct {
    const Source *source; /* NULL unless read from a file */
    int version;
    PlanStatus status;
    Nanos tick;
    Nanos sync_error; /* that it was planned for; in a file that does not say, the spec's */
    Objective objective;
    int64_t objective_value; /* both times objective_scale, or FOREIGN_VALUE */
    int64_t lower_bound;     /* 0 if none is known */
    int64_t utility_bound;   /* if flows are rejected: as in Answer, or FOREIGN_VALUE */
    bool states_utility;     /* only a file does; see plan_utility */
    int64_t stated_utility;
    Nanos activation_period; /* set by `update`, else 0 */
    PlanFlow *flows;
    uint32_t flow_count;
    /* With name, flow, priority, identity and hops; the hops have no times. From the planner, not
     * from a file, `latency` and `jitter` are their bounds or UNLIMITED. */
    PlanFlow *unscheduled;
    uint32_t unscheduled_count;
    PlanShapers *shapers;
    uint32_t shaper_count;
    Rejection *rejected;
    uint32_t rejected_count;
    PlanTies ties;
    const UnknownLink *unknown_links;
    uint32_t unknown_link_count;
    uint32_t unknown_node_count;
    Span status_span; /* values in the plan file, if there is one */
    Span tick_span;
    Span objective_span;
    Span utility_span;
    Span shapers_span;
} Plan;

/* As the plan file writes it. */
const char *plan_status_name(PlanStatus status);

/* Whether the status says that every flow is planned. */
static inline bool plan_claims_all(const Plan *plan) {
    return plan->status == PLAN_COMPLETE || plan->status == PLAN_OPTIMAL;
}

/* Whether it gives a reason for leaving out some flow, task or chain. */
static inline bool plan_rejects_any(const Plan *plan) {
    return plan->rejected_count > 0 || plan->ties.rejected_task_count > 0 ||
           plan->ties.rejected_chain_count > 0;
}

/* The names of a hop's link, whether or not the spec has it. */
LinkNames plan_link_names(const Problem *problem, const Plan *plan, LinkId link);

static inline LinkEnds plan_link_ends(const Problem *problem, const Plan *plan, LinkId link) {
    if (link >= problem->link_count) {
        return plan->unknown_links[link - problem->link_count].ends;
    }
    return (LinkEnds){problem->links[link].from, problem->links[link].to};
}

/* The index of `id` in a rising list, or NONE. */
static inline uint32_t id_list_find(IdList list, uint32_t id) {
    const uint32_t *found = bsearch(&id, list.ids, list.count, sizeof id, compare_ids);
    return found ? (uint32_t)(found - list.ids) : NONE;
}

/* After which the flow's windows come again. */
static inline Nanos plan_period(const PlanFlow *flow) {
    return flow->period ? flow->period->length : flow->cycle;
}

static inline uint32_t plan_instance_count(const PlanFlow *flow) {
    return flow->period ? flow->period->instances : 1;
}

/* The hops of all instances. */
static inline uint32_t plan_window_count(const PlanFlow *flow) {
    return flow->hop_count * plan_instance_count(flow);
}

/* One instance, as a flow of its own whose cycle is the period. Its latency is not its own. */
static inline PlanFlow plan_instance(const PlanFlow *flow, uint32_t instance) {
    PlanFlow own = *flow;
    own.cycle = plan_period(flow);
    own.period = NULL;
    own.hops += (size_t)instance * flow->hop_count;
    own.ready_after = flow->ready_after ? flow->ready_after + (own.hops - flow->hops) : NULL;
    return own;
}

/* When the first message is ready: without a period, when its earliest copy is sent. The flow has
 * hops. */
Nanos plan_phase(const PlanFlow *flow);

/* How many flows it holds, with and without windows. */
static inline uint32_t plan_held_count(const Plan *plan) {
    return plan->flow_count + plan->unscheduled_count;
}

/* The flows with windows, and then the others, up to plan_held_count. */
static inline const PlanFlow *plan_held_flow(const Plan *plan, uint32_t index) {
    return index < plan->flow_count ? &plan->flows[index]
                                    : &plan->unscheduled[index - plan->flow_count];
}

/* The sum of their scaled utilities. Flows that the spec lacks count as 0. */
int64_t plan_utility(const Problem *problem, const Plan *plan);

/* Whether file and table give that sum: in a plan that rejects flows, where it adds to their count.
 */
static inline bool plan_shows_utility(const Plan *plan) {
    return plan->rejected_count > 0 && (plan->version > 1 || plan->utility_bound > 0);
}

/* Lays out the answer's hops, and works out status and objective. Lives as long as `arena`. */
Plan *plan_from_answer(const Problem *problem, const Answer *answer, Arena *arena);

/* The same, but writes the plan's hops over the routes', which saves a quarter of a large run's
 * memory. No two flows may share hops, and these must live as long as `arena`. It uses up the
 * answer, and the router that the routes came from. */
Plan *plan_take_answer(const Problem *problem, Answer *answer, Arena *arena);

/* Works out the status and the bounds again, after a change to the plan's `rejected`. */
void plan_conclude(Plan *plan, const Answer *answer);

/* What each of the flow's listeners gets on that route, in their order. */
PlanListener *plan_listeners(const Problem *problem, const Flow *flow, const Route *route,
                             Arena *arena);

/* The placements and reasons of a plan that passed verify_plan. What the plan says is proved cannot
 * be checked, so it does not carry over. */
Answer plan_to_answer(const Problem *problem, const Plan *plan, Arena *arena);

/* Parses a plan file. Reports and returns NULL if it is malformed or of a later version.
 * Any time in the result may be any int64_t, a name may repeat, and a flow may have no hops. A hop
 * that starts after its frame is ready is marked as waiting, if the flow has a max_wait. */
Plan *plan_read(const Problem *problem, const Source *source, Arena *arena, Diag *diag);

void plan_write_json(const Problem *problem, const Plan *plan, Out *out);

/* For people: a row for each flow, the rejected ones with their reasons, and the verdict. */
void plan_write_table(const Problem *problem, const Plan *plan, Out *out);

/* "partial: 3 of 4 flows planned" and "peak_metric = 1.5 (lower bound 1.2, gap 20%)". The
 * second is NULL without an objective. For a valid plan; they live as long as `arena`. */
const char *plan_verdict(const Problem *problem, const Plan *plan, Arena *arena);
const char *plan_objective_line(const Problem *problem, const Plan *plan, Arena *arena);

/* "utility = 45 (upper bound 47)"; NULL unless plan_shows_utility. */
const char *plan_utility_line(const Problem *problem, const Plan *plan, Arena *arena);

/* What an update did to the flow: "new, waits 1ms". NULL if it did nothing. */
const char *plan_change_text(const PlanFlow *flow, Arena *arena);
