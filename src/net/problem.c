#include "net/problem.h"

#include "net/ties/ties.h"

#include "net/traffic.h"

#include <string.h>

/* Gives `list` its share of `pool` on first use; until then its count is the share's size. */
static void append_link(IdList *list, uint32_t *pool, size_t *pool_used, LinkId link) {
    if (!list->ids) {
        list->ids = pool + *pool_used;
        *pool_used += list->count;
        list->count = 0;
    }
    pool[(size_t)(list->ids - pool) + list->count++] = link;
}

void problem_index(Problem *problem, Arena *arena) {
    Node *nodes = problem->nodes;
    for (NodeId node = 0; node < problem->node_count; node++) {
        nodes[node].in = nodes[node].out = (IdList){0};
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        nodes[problem->links[link].from].out.count++;
        nodes[problem->links[link].to].in.count++;
    }
    uint32_t *pool = ARENA_ARRAY(arena, uint32_t, 2 * (size_t)problem->link_count);
    size_t used = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        append_link(&nodes[problem->links[link].from].out, pool, &used, link);
        append_link(&nodes[problem->links[link].to].in, pool, &used, link);
    }
}

bool flow_has_listener(const Flow *flow, NodeId node) {
    IdList listeners = flow->listeners;
    if (listeners.count == 1) {
        return node == flow->destination;
    }
    return bsearch(&node, listeners.ids, listeners.count, sizeof node, compare_ids) != NULL;
}

Flow flow_branch(const Flow *flow, uint32_t copy, uint32_t listener) {
    Flow branch = *flow;
    branch.listeners = (IdList){flow->listeners.ids + listener, 1};
    branch.destination = branch.listeners.ids[0];
    branch.redundancy = 1;
    branch.fixed_paths = NULL;
    if (flow->fixed_paths) {
        branch.route = flow->fixed_paths[(size_t)copy * flow->listeners.count + listener];
    }
    return branch;
}

bool problem_allows_waits(const Problem *problem) {
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        if (problem->flows[flow].max_wait > 0) {
            return true;
        }
    }
    return false;
}

NodeId problem_find_node(const Problem *problem, const char *name) {
    return strmap_get(&problem->node_ids, name, strlen(name));
}

FlowId problem_find_flow(const Problem *problem, const char *name) {
    return strmap_get(&problem->flow_ids, name, strlen(name));
}

LinkId problem_find_link(const Problem *problem, NodeId from, NodeId to, const char *name) {
    IdList out = problem->nodes[from].out;
    IdList in = problem->nodes[to].in;
    IdList shorter = out.count < in.count ? out : in;
    for (uint32_t i = 0; i < shorter.count; i++) {
        const Link *link = &problem->links[shorter.ids[i]];
        if (link->from == from && link->to == to &&
            (link->name && name ? strcmp(link->name, name) == 0 : link->name == name)) {
            return shorter.ids[i];
        }
    }
    return NONE;
}

const char *link_label(const Problem *problem, LinkId link, Arena *arena) {
    const Link *wire = &problem->links[link];
    return arena_printf(arena, "%s%s%s -> %s", wire->name ? wire->name : "", wire->name ? ": " : "",
                        problem->nodes[wire->from].name, problem->nodes[wire->to].name);
}

Nanos problem_hyper_cycle(const Problem *problem) {
    Nanos hyper_cycle = 1;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        hyper_cycle = capped_lcm(hyper_cycle, flow_period(&problem->flows[flow]));
    }
    return hyper_cycle;
}

bool problem_limits_metric(const Problem *problem) {
    bool limited = false;
    for (LinkId link = 0; link < problem->link_count && !limited; link++) {
        limited = problem->links[link].metric_limit != UNLIMITED;
    }
    for (FlowId flow = 0; limited && flow < problem->flow_count; flow++) {
        if (problem->flows[flow].metric_count > 0) {
            return true;
        }
    }
    return false;
}

const char *objective_name(Objective objective) {
    static const char *const names[] = {NULL,       "peak_metric",   "total_latency",
                                        "makespan", "chain_latency", "linear"};
    return names[objective];
}

int64_t objective_scale(const Problem *problem) {
    return problem->objective == OBJECTIVE_PEAK_METRIC ? problem->metric_scale
           : problem->objective == OBJECTIVE_LINEAR    ? problem->ties->objective.scale
                                                       : 1;
}

int64_t objective_offset(const Problem *problem) {
    return problem->objective == OBJECTIVE_LINEAR ? problem->ties->objective.offset : 0;
}

int compare_ids(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

int64_t problem_utility(const Problem *problem) {
    int64_t sum = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        sum += problem->flows[flow].utility;
    }
    return sum;
}
