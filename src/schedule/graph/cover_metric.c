#include "schedule/graph/cover_metric.h"

/* A vertex on a link. */
typedef struct {
    LinkId link;
    VertexId vertex;
    const Flow *flow;
    Nanos start;
} Load;

typedef VEC(Load) Loads;
typedef VEC(Nanos) Times;

static int compare_loads(const void *a, const void *b) {
    const Load *x = a;
    const Load *y = b;
    return x->link != y->link ? COMPARE(x->link, y->link) : COMPARE(x->vertex, y->vertex);
}

static Loads list_loads(const ConflictGraph *graph, const uint8_t *parts) {
    const Problem *problem = graph->problem;
    Loads loads = {0};
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        const Vertex *vertex = &graph->vertices.items[id];
        const Flow *flow = &problem->flows[graph_flow(graph, id)];
        bool counts = parts[id] != PART_LEFT_OUT && flow->metric_count > 0;
        for (uint32_t i = 0; counts && i < vertex->route->hop_count; i++) {
            const Hop *hop = &vertex->route->hops[i];
            if (problem->links[hop->link].metric_limit != UNLIMITED) {
                VEC_PUSH(&loads, (Load){hop->link, id, flow, vertex->phase + hop->offset});
            }
        }
    }
    VEC_SORT(&loads, compare_loads);
    return loads;
}

/* Lists 0 and each time at which some cell starts, until all lists repeat. False if that takes more
 * than `most` steps. */
static bool list_instants(const Load *loads, size_t count, int64_t most, Times *instants) {
    Nanos period = 1;
    for (size_t i = 0; i < count; i++) {
        period =
            loads[i].flow->metric_count > 1 ? capped_lcm(period, loads[i].flow->cycle) : period;
    }
    instants->count = 0;
    VEC_PUSH(instants, 0);
    for (const Load *load = loads; load < loads + count; load++) {
        if (load->flow->metric_count <= 1) {
            continue;
        }
        Nanos cell = load->flow->cycle / load->flow->metric_count;
        int64_t cells = capped_mul(period / load->flow->cycle, load->flow->metric_count);
        if (period == UNLIMITED || cells > most - (int64_t)instants->count) {
            return false;
        }
        for (int64_t k = 0; k < cells; k++) {
            VEC_PUSH(instants, (load->start + k * cell) % period);
        }
    }
    VEC_SORT(instants, compare_int64);
    size_t distinct = 1;
    for (size_t i = 1; i < instants->count; i++) {
        if (instants->items[i] != instants->items[distinct - 1]) {
            instants->items[distinct++] = instants->items[i];
        }
    }
    instants->count = distinct;
    return true;
}

static void add_row(const Load *loads, size_t count, Nanos instant, const VarId *variables,
                    int64_t limit, const char *name, Model *model) {
    for (const Load *load = loads; load < loads + count; load++) {
        const Flow *flow = load->flow;
        Nanos cell = flow->cycle / flow->metric_count;
        int64_t value = flow->metric[floor_mod(instant - load->start, flow->cycle) / cell];
        if (variables[load->vertex] == NONE) {
            limit -= value;
        } else if (value != 0) {
            model_term(model, value, variables[load->vertex]);
        }
    }
    model_row(model, name, AT_MOST, limit);
}

bool cover_limit_metric(const ConflictGraph *graph, const uint8_t *parts, const VarId *variables,
                        const ModelLabels *labels, int64_t max_terms, Model *model) {
    Loads loads = list_loads(graph, parts);
    Times instants = {0};
    bool fits = true;
    model_topic(model, "The metrics on a link stay within its limit, at each instant in ns.");
    for (size_t first = 0, count = 0; fits && first < loads.count; first += count) {
        const Load *on_link = &loads.items[first];
        bool is_open = false;
        for (count = 0; first + count < loads.count && on_link[count].link == on_link->link;) {
            is_open |= parts[on_link[count++].vertex] == PART_OPEN;
        }
        int64_t room = max_terms - (int64_t)model->terms.count;
        instants.count = 0;
        fits = !is_open || (list_instants(on_link, count, room, &instants) &&
                            capped_mul((int64_t)instants.count, (int64_t)count) <= room);
        for (size_t i = 0; fits && i < instants.count; i++) {
            const char *name = NAME(model, "limit", labels->links[on_link->link],
                                    numeral((uint64_t)instants.items[i]).text);
            add_row(on_link, count, instants.items[i], variables,
                    graph->problem->links[on_link->link].metric_limit, name, model);
        }
    }
    VEC_FREE(&instants);
    VEC_FREE(&loads);
    return fits;
}
