/* flow.c: a flow in the flat core. */
#include "lang/flat/flat.h"
#include "lang/flat/request.h"
#include "lang/name.h"
#include "net/traffic.h"

typedef struct {
    const char *name;
    uint32_t index; /* in Flow.listeners */
} Listener;

static int by_name(const void *a, const void *b) {
    return name_compare(((const Listener *)a)->name, ((const Listener *)b)->name);
}

/* Release it with free(). */
static Listener *sort_listeners(const Problem *problem, const Flow *flow) {
    Listener *listeners = MEM_ARRAY(Listener, flow->listeners.count);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        listeners[i] = (Listener){problem->nodes[flow->listeners.ids[i]].name, i};
    }
    qsort(listeners, flow->listeners.count, sizeof *listeners, by_name);
    return listeners;
}

static void write_head(const Problem *problem, const Flow *flow, Out *out) {
    out_str(out, "flow ");
    if (flow->listeners.count == 1) {
        flat_write_arrow(problem, flow->name, flow->source, " -> ", flow->destination, out);
        return;
    }
    out_printf(out, "%s: %s -> [", flow->name, problem->nodes[flow->source].name);
    Listener *listeners = sort_listeners(problem, flow);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        out_str(out, listeners[i].name);
        out_str(out, i + 1 < flow->listeners.count ? ", " : "]");
    }
    free(listeners);
}

static void write_path(const Problem *problem, IdList path, Out *out) {
    out_char(out, '[');
    for (uint32_t i = 0; i < path.count; i++) {
        out_str(out, problem->nodes[path.ids[i]].name);
        out_str(out, i + 1 < path.count ? ", " : "]");
    }
}

static void put_route(Body *body, const Problem *problem, const Flow *flow) {
    body_begin(body, ATTRIBUTE_ROUTE);
    if (!flow->fixed_paths) {
        write_path(problem, flow->route, body->out);
        return;
    }
    Listener *listeners = sort_listeners(problem, flow);
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        for (uint32_t i = 0; i < flow->listeners.count; i++) {
            out_str(body->out, copy + i == 0 ? "[" : ", ");
            write_path(problem, flow_branch(flow, copy, listeners[i].index).route, body->out);
        }
    }
    out_char(body->out, ']');
    free(listeners);
}

static void put_metric(Body *body, const Problem *problem, const Flow *flow) {
    bool is_list = flow->metric_count > 1;
    body_put(body, ATTRIBUTE_METRIC, is_list ? "[" : "");
    for (uint32_t i = 0; i < flow->metric_count; i++) {
        out_str(body->out, i ? ", " : "");
        out_str(body->out, show_decimal(flow->metric[i], problem->metric_scale).text);
    }
    out_str(body->out, is_list ? "]" : "");
}

static void put_vlans(Body *body, const Flow *flow) {
    if (!flow->vlans) {
        body_put_unless(body, ATTRIBUTE_VLAN, show_count, flow->vlan, 0);
        return;
    }
    body_begin(body, ATTRIBUTE_VLAN);
    for (uint32_t copy = 0; copy < flow->redundancy; copy++) {
        out_printf(body->out, "%s%u", copy ? ", " : "[", flow->vlans[copy]);
    }
    out_char(body->out, ']');
}

static void put_version_2(Body *body, const Problem *problem, const Flow *flow) {
    body_put_unless(body, ATTRIBUTE_MIN_SIZE, show_size, flow->min_size_bits, flow->size_bits);
    body_put_unless(body, ATTRIBUTE_RELEASE, show_time, flow->release, 0);
    body_put_unless(body, ATTRIBUTE_DUE, show_time, flow->due, UNLIMITED);
    body_put_unless(body, ATTRIBUTE_JITTER, show_time, flow->jitter, UNLIMITED);
    body_put_unless(body, ATTRIBUTE_MAX_WAIT, show_time, flow->max_wait, 0);
    body_put_unless(body, ATTRIBUTE_REDUNDANCY, show_count, flow->redundancy, 1);
    body_put_choice(body, ATTRIBUTE_SCHEDULED, flow->scheduling);
    body_put_unless(body, ATTRIBUTE_PRIORITY, show_count, flow->priority, FREE_PRIORITY);
    if (flow->utility != problem->utility_scale) {
        body_put(body, ATTRIBUTE_UTILITY, show_decimal(flow->utility, problem->utility_scale).text);
    }
    if (flow->request) {
        body_begin(body, ATTRIBUTE_REQUEST);
        flat_write_request(flow->request, " ", body->out);
    }
    body_put_mac(body, flow->mac);
    put_vlans(body, flow);
}

static void put_message(Body *body, const Flow *flow) {
    const TrafficSpec *traffic = flow->traffic;
    bool has_payload = traffic && traffic->payload_bits;
    if (has_payload) {
        body_put(body, ATTRIBUTE_PAYLOAD, show_size(traffic->payload_bits).text);
        body_put_unless(body, ATTRIBUTE_HEADER, show_size, traffic->header_bits, 0);
        body_put_unless(body, ATTRIBUTE_MAX_PAYLOAD, show_size, traffic->max_payload_bits,
                        ETHERNET_PAYLOAD_BITS);
    } else {
        body_put_unless(body, ATTRIBUTE_SIZE, show_size, flow->size_bits, 0);
        body_put_unless(body, ATTRIBUTE_DURATION, show_time, flow->duration, 0);
        body_put_unless(body, ATTRIBUTE_FRAMES, show_count, flow->frames, 1);
    }
    bool has_choice = flow->frames > 1 && flow->scheduling != SCHEDULED_NEVER;
    if (has_choice && flow_is_apart(flow) != has_payload) {
        body_put(body, ATTRIBUTE_BACK_TO_BACK, has_payload ? "true" : "false");
    }
    if (traffic && traffic->is_flexible) {
        body_put(body, ATTRIBUTE_STRICTLY_PERIODIC, "false");
    }
}

void flat_write_flow(const Problem *problem, uint32_t id, Out *out) {
    const Flow *flow = &problem->flows[id];
    Body body = {out, false};
    write_head(problem, flow, out);
    if (flow->cycle) {
        body_put(&body, ATTRIBUTE_CYCLE, show_cycle(flow_exact_cycle(flow)).text);
    }
    if (flow->bucket) {
        body_begin(&body, ATTRIBUTE_ARRIVAL);
        flat_write_arrival(flow->bucket, out);
    }
    put_message(&body, flow);
    body_put_unless(&body, ATTRIBUTE_DEADLINE, show_time, flow->deadline, UNLIMITED);
    if (flow->route.count) {
        put_route(&body, problem, flow);
    }
    body_put_unless(&body, ATTRIBUTE_PHASE, show_time, flow->phase, FREE_PHASE);
    if (flow->metric_count) {
        put_metric(&body, problem, flow);
    }
    if (flow->pinned) {
        body_put(&body, ATTRIBUTE_PINNED, "true");
    }
    body_put_unless(&body, ATTRIBUTE_MAX_SHIFT, show_time, flow->max_shift, UNLIMITED);
    body_put_unless(&body, ATTRIBUTE_MAX_AFFECTED, show_count, flow->max_affected, UNLIMITED);
    if (problem->version > 1) {
        put_version_2(&body, problem, flow);
    }
    body_end(&body);
}
