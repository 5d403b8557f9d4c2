#include "model/formulation/features.h"

#include "base/text.h"
#include "model/formulation/codes.h"
#include "net/ties/ties.h"
#include "net/timing.h"

/* Whether the problem, or its node, link or flow of that index, uses a feature. */
typedef bool Test(const Problem *problem, uint32_t index);

typedef enum { ON_NETWORK, ON_NODE, ON_LINK, ON_FLOW } Owner;

typedef struct {
    const char *name;
    Test *is_used;
    Owner owner;
    unsigned refused_by; /* a set of Methods */
} Feature;

static bool has_sync_error(const Problem *problem, uint32_t unused) {
    (void)unused;
    return problem->sync_error > 0;
}

static bool has_makespan(const Problem *problem, uint32_t unused) {
    (void)unused;
    return problem->objective == OBJECTIVE_MAKESPAN;
}

static bool has_send_jitter(const Problem *problem, FlowId flow) {
    return problem->nodes[problem->flows[flow].source].send_jitter > 0;
}

static bool has_processing_jitter(const Problem *problem, NodeId node) {
    return problem->nodes[node].is_bridge && problem->nodes[node].processing_jitter > 0;
}

static bool has_margin(const Problem *problem, LinkId link) {
    return problem->links[link].margin > 0;
}

static bool has_schedule(const Problem *problem, LinkId link) {
    return problem->links[link].schedule != NONE;
}

static bool has_free_gap(const Problem *problem, LinkId link) {
    return problem->links[link].free_gap > 0;
}

/* These methods give each flow its highest priority, wherever it goes. */
static bool strains_queues(const Problem *problem, FlowId flow) {
    Priority own = priority_highest(flow_priorities(problem, &problem->flows[flow]));
    if (own == priority_highest(problem->scheduled_priorities)) {
        return false;
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        uint32_t classes = link_scheduled_classes(&problem->links[link]);
        if (classes > 0 && classes < priority_count(problem->scheduled_priorities)) {
            return true;
        }
    }
    return false;
}

static bool has_size_range(const Problem *problem, FlowId flow) {
    return problem->flows[flow].min_size_bits != problem->flows[flow].size_bits;
}

static bool has_release(const Problem *problem, FlowId flow) {
    return problem->flows[flow].release > 0;
}

static bool has_due(const Problem *problem, FlowId flow) {
    return problem->flows[flow].due != UNLIMITED;
}

static bool has_jitter(const Problem *problem, FlowId flow) {
    return problem->flows[flow].jitter != UNLIMITED;
}

static bool has_max_wait(const Problem *problem, FlowId flow) {
    return problem->flows[flow].max_wait > 0;
}

static bool has_listeners(const Problem *problem, FlowId flow) {
    return problem->flows[flow].listeners.count > 1;
}

static bool has_copies(const Problem *problem, FlowId flow) {
    return problem->flows[flow].redundancy > 1;
}

static bool has_own_utility(const Problem *problem, FlowId flow) {
    return problem->flows[flow].utility != problem->flows[0].utility;
}

static bool has_odd_cycle(const Problem *problem, FlowId flow) {
    return flow_messages(&problem->flows[flow]) > 1;
}

static bool has_frames_apart(const Problem *problem, FlowId flow) {
    return flow_is_apart(&problem->flows[flow]);
}

static bool may_vary(const Problem *problem, FlowId flow) {
    return flow_may_vary(&problem->flows[flow]);
}

static bool has_tasks(const Problem *problem, uint32_t unused) {
    (void)unused;
    return problem_ties(problem)->task_count > 0;
}

static bool has_chains(const Problem *problem, uint32_t unused) {
    (void)unused;
    return problem_ties(problem)->chain_count > 0;
}

static bool has_constraints(const Problem *problem, uint32_t unused) {
    (void)unused;
    return problem_ties(problem)->constraint_count > 0;
}

static bool has_linear_objective(const Problem *problem, uint32_t unused) {
    (void)unused;
    return objective_is_linear(problem->objective);
}

/* A hop that is off the tick is rounded both ways, which spreads the frame's start. */
static bool is_spread_by_tick(const Problem *problem, FlowId id) {
    const Flow *flow = &problem->flows[id];
    for (LinkId in = 0; problem->tick > 1 && in < problem->link_count; in++) {
        const Node *bridge = &problem->nodes[problem->links[in].to];
        bool is_exact = !has_size_range(problem, id) && !has_margin(problem, in) &&
                        bridge->processing_jitter == 0;
        for (uint32_t i = 0; is_exact && i < bridge->out.count; i++) {
            LinkId out = bridge->out.ids[i];
            if (timing_hop(problem, flow, in, out) != timing_least_hop(problem, flow, in, out) &&
                timing_may_use(problem, flow, in) && timing_may_use(problem, flow, out)) {
                return true;
            }
        }
    }
    return false;
}

enum {
    TEXTBOOK = METHOD_TEXTBOOK,
    BOTH = TEXTBOOK | METHOD_GRAPH,
};

/* What is not listed binds no plan of these methods: without waits or a free_gap, gates can stay
 * open until a list fits. */
static const Feature features[] = {
    {"`sync_error`", has_sync_error, ON_NETWORK, TEXTBOOK},
    {"`send_jitter`", has_send_jitter, ON_FLOW, TEXTBOOK},
    {"`processing_jitter`", has_processing_jitter, ON_NODE, TEXTBOOK},
    {"`margin`", has_margin, ON_LINK, TEXTBOOK},
    {"`min_size`", has_size_range, ON_FLOW, TEXTBOOK},
    {"hop delays that are no multiple of the `tick`", is_spread_by_tick, ON_FLOW, TEXTBOOK},
    {"`jitter`", has_jitter, ON_FLOW, TEXTBOOK},
    {"`release`", has_release, ON_FLOW, TEXTBOOK},
    {"`due`", has_due, ON_FLOW, TEXTBOOK},
    {"`minimize makespan`", has_makespan, ON_NETWORK, BOTH},
    {"an installed `schedule`", has_schedule, ON_LINK, BOTH},
    {"`free_gap`", has_free_gap, ON_LINK, BOTH},
    {"a `priority` where `queues` are few", strains_queues, ON_FLOW, BOTH},
    {"several listeners", has_listeners, ON_FLOW, BOTH},
    {"`redundancy`", has_copies, ON_FLOW, BOTH},
    {"`max_wait`", has_max_wait, ON_FLOW, BOTH},
    {"a `cycle` that is no multiple of the `tick`", has_odd_cycle, ON_FLOW, BOTH},
    {"frames that are not `back_to_back`", has_frames_apart, ON_FLOW, BOTH},
    {"`strictly_periodic = false`", may_vary, ON_FLOW, BOTH},
    {"a `task`", has_tasks, ON_NETWORK, BOTH},
    {"a `chain`", has_chains, ON_NETWORK, BOTH},
    {"a `constraint`", has_constraints, ON_NETWORK, BOTH},
    {"this `minimize`", has_linear_objective, ON_NETWORK, BOTH},
    {"`utility`", has_own_utility, ON_FLOW, METHOD_GRAPH},
};

static uint32_t first_user(const Problem *problem, const Feature *feature) {
    const uint32_t counts[] = {[ON_NETWORK] = 1,
                               [ON_NODE] = problem->node_count,
                               [ON_LINK] = problem->link_count,
                               [ON_FLOW] = problem->flow_count};
    for (uint32_t index = 0; index < counts[feature->owner]; index++) {
        if (feature->is_used(problem, index)) {
            return index;
        }
    }
    return NONE;
}

static void note_user(const Problem *problem, const Feature *feature, uint32_t index, Diag *diag) {
    if (feature->owner == ON_NODE) {
        const Node *node = &problem->nodes[index];
        diag_note(diag, node->span, "bridge `%s` has %s", node->name, feature->name);
    } else if (feature->owner == ON_LINK) {
        diag_note(diag, problem->links[index].span, "link `%s` has %s",
                  link_label(problem, index, &diag->arena), feature->name);
    } else if (feature->owner == ON_FLOW) {
        const Flow *flow = &problem->flows[index];
        diag_note(diag, flow->span, "flow `%s` has %s", flow->name, feature->name);
    }
}

/* `users` has the first user of each feature that is in the way, else NONE. */
static void refuse(const Problem *problem, Method method, const uint32_t *users, size_t count,
                   Diag *diag) {
    Out names = out_to_memory();
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        if (users[i] != NONE) {
            out_str(&names, features[i].name);
            count--;
            out_str(&names, count > 1 ? ", " : "");
            out_str(&names, count == 1 ? " or " : "");
        }
    }
    bool is_graph = method == METHOD_GRAPH;
    diag_error(diag, E_CANNOT_EXPRESS, NO_SPAN, "%s cannot express %s",
               is_graph ? "a conflict graph" : "the textbook style", out_text(&names));
    out_discard(&names);
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        if (users[i] != NONE) {
            note_user(problem, &features[i], users[i], diag);
        }
    }
    diag_help(diag, is_graph ? "use `--engine auto` or `search`, or `--model joint` or `paths`"
                             : "use `--style compact`, the default");
}

const char *features_that_bind(const Problem *problem, Arena *arena) {
    const char *names[COUNT_OF(features)];
    size_t count = 0;
    for (size_t i = 0; problem->version > 1 && i < COUNT_OF(features); i++) {
        Test *test = features[i].is_used;
        bool binds = test != has_max_wait && test != has_own_utility && test != may_vary &&
                     test != has_frames_apart &&
                     (features[i].owner != ON_NETWORK || test == has_sync_error);
        if (binds && first_user(problem, &features[i]) != NONE) {
            names[count++] = features[i].name;
        }
    }
    return list_in_words(names, count, arena);
}

bool features_check(const Problem *problem, Method method, Diag *diag) {
    uint32_t users[COUNT_OF(features)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(features); i++) {
        bool may_refuse = problem->version > 1 && (features[i].refused_by & method);
        users[i] = may_refuse ? first_user(problem, &features[i]) : NONE;
        count += users[i] != NONE;
    }
    if (count > 0) {
        refuse(problem, method, users, count, diag);
    }
    return count == 0;
}
