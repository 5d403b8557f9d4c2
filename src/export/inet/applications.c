/* applications.c: a UDP source for each frame of a period, and a sink at each listener. A flow is
 * known by its UDP port, from which its frames get their priority. */
#include "export/inet/applications.h"

#include "base/text.h"
#include "export/codes.h"
#include "export/inet/network.h"

enum {
    FIRST_UDP_PORT = 1000,
    LAST_UDP_PORT = 65535,
    LEAST_FRAME_BYTES = 64,
    MOST_FRAME_BYTES = 1522,
    MOST_FRAMES = 1000,     /* of one flow in its period */
    HEADER_BYTES = 22 + 28, /* of a tagged frame, and of IPv4 and UDP */
};

static const Flow *flow_of(const Export *export, uint32_t index) {
    return &export->problem->flows[plan_held_flow(export->plan, index)->flow];
}

/* Why a flow gets no applications, or NULL. */
static const char *why_left_out(const Export *export, uint32_t index) {
    const Flow *flow = flow_of(export, index);
    LinkId first = plan_held_flow(export->plan, index)->hops[0].link;
    if (flow->bucket) {
        return "a token bucket has no send times";
    }
    if (flow->duration && !export->problem->links[first].rate) {
        return "without a `rate`, its `duration` gives no size";
    }
    const PlanPeriod *period = plan_held_flow(export->plan, index)->period;
    if (flow->frames * (period ? period->messages : 1) > MOST_FRAMES) {
        return period ? "it has more than 1000 frames in its period"
                      : "it has more than 1000 frames in a cycle";
    }
    return index > LAST_UDP_PORT - FIRST_UDP_PORT ? "the UDP ports have run out" : NULL;
}

static void warn_of_missing_flow(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        if (why_left_out(export, i)) {
            diag_warning(diag, W_LEFT_OUT, flow_of(export, i)->span,
                         "the export has no application for flow `%s`: %s",
                         flow_of(export, i)->name, why_left_out(export, i));
            diag_help(diag, "add your own; --format csv gives the send times");
            return;
        }
    }
}

static void warn_of_tree(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        const Flow *flow = flow_of(export, i);
        if (!flow_is_path(flow)) {
            diag_warning(diag, W_LEFT_OUT, flow->span,
                         "the export sets no forwarding, so INET sends flow `%s` on one path to "
                         "its first listener",
                         flow->name);
            diag_help(diag, "give the bridges its trees; --format csv lists the hops of each copy");
            return;
        }
    }
}

/* INET pads a shorter one, and IP cuts a longer one into fragments. */
static void warn_of_frame_size(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        const Flow *flow = flow_of(export, i);
        int64_t bytes = flow->size_bits / 8;
        if (flow->size_bits > 0 && (bytes < LEAST_FRAME_BYTES || bytes > MOST_FRAME_BYTES)) {
            diag_warning(diag, W_LEFT_OUT, flow->span,
                         "flow `%s` has frames of %s, but INET sends those from 64B to 1522B",
                         flow->name, show_size(flow->size_bits).text);
            diag_help(diag,
                      "give it such a `size`, or for longer ones raise the interfaces' `mtu`");
            return;
        }
    }
}

static void warn_of_preemption(const Export *export, Diag *diag) {
    for (uint32_t i = 0; i < export->ports.count; i++) {
        const Link *link = &export->problem->links[export->ports.ids[i]];
        if (link->preemption) {
            diag_warning(diag, W_LEFT_OUT, link->span, "port `%s` will not preempt in INET",
                         export_label(export, export->ports.ids[i]));
            diag_help(diag, "INET's preempting MAC has queues of its own: put the gates there, or "
                            "plan without `preemption`");
            return;
        }
    }
}

/* Only counts until the node has room. */
static void add_flow_at(IdList *list, uint32_t *room, uint32_t index) {
    if (room) {
        room[list->count] = index;
    }
    list->count++;
}

static void add_flows(Export *export, uint32_t *const *rooms) {
    for (uint32_t i = 0; i < plan_held_count(export->plan); i++) {
        const Flow *flow = flow_of(export, i);
        for (uint32_t end = 0; end <= flow->listeners.count && !why_left_out(export, i); end++) {
            NodeId node = end ? flow->listeners.ids[end - 1] : flow->source;
            add_flow_at(&export->flows_at[node], rooms[node], i);
        }
    }
}

void inet_prepare_applications(Export *export, Diag *diag) {
    uint32_t node_count = export->problem->node_count;
    export->flows_at = ARENA_ARRAY(export->arena, IdList, node_count);
    uint32_t **rooms = MEM_ARRAY(uint32_t *, node_count);
    add_flows(export, rooms);
    for (NodeId node = 0; node < node_count; node++) {
        rooms[node] = ARENA_ARRAY(export->arena, uint32_t, export->flows_at[node].count);
        export->flows_at[node] = (IdList){rooms[node], 0};
    }
    add_flows(export, rooms);
    free(rooms);
    warn_of_missing_flow(export, diag);
    warn_of_tree(export, diag);
    warn_of_frame_size(export, diag);
    warn_of_preemption(export, diag);
}

typedef struct {
    const Export *export;
    const char *module;
    int64_t count; /* of applications so far */
    Out *out;
} NodeApplications;

static Out *begin_line(const NodeApplications *host) {
    out_str(host->out, "*.");
    out_str(host->out, host->module);
    out_str(host->out, ".app[");
    out_int(host->out, host->count);
    out_str(host->out, "].");
    return host->out;
}

static int64_t payload_bytes(const Problem *problem, const Flow *flow, bool is_last, LinkId link) {
    Wide bits = is_last ? flow_last_bits(flow) : flow->size_bits;
    if (flow->duration) {
        bits = (Wide)flow->duration * problem->links[link].rate / NANOS_PER_SECOND -
               problem->preamble_bits - problem->gap_bits;
    }
    return max64(1, (bits < MAX_BITS ? (int64_t)bits : MAX_BITS) / 8 - HEADER_BYTES);
}

/* `is_last`: the frame ends its message. */
static void write_source(NodeApplications *host, uint32_t index, const PlanHop *hop, bool is_last) {
    const Export *export = host->export;
    const Flow *flow = flow_of(export, index);
    const PlanPeriod *stated = plan_held_flow(export->plan, index)->period;
    Nanos period = stated ? stated->length : flow->cycle;
    Nanos start = (export->options.base_time % period + hop->start) % period;
    out_str(begin_line(host), "typename = \"UdpSourceApp\"\n");
    out_printf(begin_line(host), "io.destAddress = \"%s\"\n",
               export->node_names[flow->destination]);
    out_printf(begin_line(host), "io.destPort = %u\n", FIRST_UDP_PORT + index);
    out_printf(begin_line(host), "source.packetLength = %" PRId64 "B\n",
               payload_bytes(export->problem, flow, is_last, hop->link));
    out_printf(begin_line(host), "source.productionInterval = %" PRId64 "ns\n", period);
    out_printf(begin_line(host), "source.initialProductionOffset = %" PRId64 "ns\n", start);
    host->count++;
}

/* The frames of a train come together, and leave back to back. */
static void write_sources(NodeApplications *host, uint32_t index) {
    const PlanFlow *planned = plan_held_flow(host->export->plan, index);
    const Flow *flow = flow_of(host->export, index);
    uint32_t parts = planned->period ? flow_parts(flow) : 1;
    int64_t train = flow->frames / parts;
    for (uint32_t instance = 0; instance < plan_instance_count(planned); instance++) {
        const PlanHop *hops = planned->hops + (size_t)instance * planned->hop_count;
        unsigned sent = 0; /* a bit for each copy */
        for (const PlanHop *hop = hops; hop < hops + planned->hop_count; hop++) {
            for (int64_t frame = 0; frame < train && !(sent >> hop->copy & 1); frame++) {
                write_source(host, index, hop,
                             instance % parts * train + frame + 1 == flow->frames);
            }
            sent |= 1U << hop->copy;
        }
    }
}

static void write_sink(NodeApplications *host, uint32_t index) {
    out_str(begin_line(host), "typename = \"UdpSinkApp\"\n");
    out_printf(begin_line(host), "io.localPort = %u\n", FIRST_UDP_PORT + index);
    host->count++;
}

/* A row for each priority that a bridge forwards, whose frames are a stream of that name. Without
 * them, a switch of INET 4.4 sends frames on untagged. */
static void write_forwarded(const NodeApplications *host, NodeId node, const char *joint) {
    for (unsigned rest = inet_forwarded_priorities(host->export, node); rest; rest &= rest - 1) {
        int priority = __builtin_ctz(rest);
        out_printf(host->out, "%s{stream: \"p%d\", pcp: %d}", joint, priority, priority);
        joint = ",\n    ";
    }
}

/* A row for each flow that the node sends: its UDP port, or else its priority. */
static void write_streams(const NodeApplications *host, NodeId node, const char *parameter,
                          bool by_port) {
    const Export *export = host->export;
    IdList flows = export->flows_at[node];
    const char *joint = "";
    out_printf(host->out, "*.%s.bridging.%s.mapping = [", host->module, parameter);
    for (uint32_t i = 0; i < flows.count; i++) {
        if (flow_of(export, flows.ids[i])->source != node) {
            continue;
        }
        out_printf(host->out, "%s{stream: \"s%u\", ", joint, flows.ids[i]);
        if (by_port) {
            out_printf(host->out, "packetFilter: expr(udp.destPort == %u)}",
                       FIRST_UDP_PORT + flows.ids[i]);
        } else {
            out_printf(host->out, "pcp: %u}", plan_held_flow(export->plan, flows.ids[i])->priority);
        }
        joint = ",\n    ";
    }
    if (!by_port) {
        write_forwarded(host, node, joint);
    }
    out_str(host->out, "]\n");
}

void inet_write_applications(const Export *export, NodeId node, Out *out) {
    NodeApplications host = {export, export->node_names[node], 0, out};
    IdList flows = export->flows_at[node];
    bool sends = false;
    bool receives = false;
    bool forwards = inet_forwarded_priorities(export, node) != 0;
    for (uint32_t i = 0; i < flows.count; i++) {
        const Flow *flow = flow_of(export, flows.ids[i]);
        bool is_talker = flow->source == node;
        out_printf(out, "\n# %s %s %s\n", host.module, is_talker ? "sends" : "receives",
                   flow->name);
        (is_talker ? write_sources : write_sink)(&host, flows.ids[i]);
        sends |= is_talker;
        receives |= !is_talker;
    }
    if (host.count > 0) {
        out_printf(out, "\n*.%s.numApps = %" PRId64 "\n", host.module, host.count);
    }
    if (receives || forwards) { /* else the node has no module for the tag */
        out_printf(out, "*.%s.hasIncomingStreams = true\n", host.module);
    }
    if (forwards) {
        out_printf(out, "*.%s.bridging.streamCoder.decoder.mapping = [", host.module);
        write_forwarded(&host, node, "");
        out_str(out, "]\n");
    }
    if (sends || forwards) {
        out_printf(out, "*.%s.hasOutgoingStreams = true\n", host.module);
    }
    if (sends) {
        write_streams(&host, node, "streamIdentifier.identifier", true);
    }
    if (sends || forwards) {
        write_streams(&host, node, "streamCoder.encoder", false);
    }
}
