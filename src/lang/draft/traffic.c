/* traffic.c: what a flow sends beyond one rigid burst in each cycle: a cycle off the tick, a
 * payload, frames that go apart, and windows that may vary. */
#include "net/traffic.h"

#include "base/text.h"
#include "lang/draft/draft.h"

#include <inttypes.h>

/* What Ethernet adds to its payload: addresses, VLAN tag, type and CRC. */
enum { ETHERNET_HEAD_BITS = 22 * 8 };

/* Instances times listeners times copies: each is a window in memory and in the plan file. */
enum { MOST_DELIVERIES = 5000000 };

static void refuse_with_payload(Evaluator *ev, const Attributes *attributes, AttributeId id,
                                const char *help) {
    const Field *field = attribute_field(attributes, id);
    if (field) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->name_span,
                   "this flow has both `payload` and `%s`", attribute_name(id));
        diag_help(ev->diag, "%s", help);
    }
}

static void refuse_without_payload(Evaluator *ev, const Attributes *attributes, AttributeId id) {
    const Field *field = attribute_field(attributes, id);
    if (field && attributes->complete && !attribute_faulty(attributes, ATTRIBUTE_PAYLOAD)) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->name_span,
                   "this flow has `%s`, but no `payload`", attribute_name(id));
        diag_help(ev->diag, "a `size` is the whole frame already; give a `payload` in its place");
    }
}

static void check_payload(Evaluator *ev, const Attributes *attributes) {
    if (!attribute_field(attributes, ATTRIBUTE_PAYLOAD)) {
        refuse_without_payload(ev, attributes, ATTRIBUTE_HEADER);
        refuse_without_payload(ev, attributes, ATTRIBUTE_MAX_PAYLOAD);
        return;
    }
    static const char cut[] = "tsnc cuts a `payload` into frames itself; keep one of the two";
    refuse_with_payload(ev, attributes, ATTRIBUTE_SIZE, cut);
    refuse_with_payload(ev, attributes, ATTRIBUTE_DURATION, cut);
    refuse_with_payload(ev, attributes, ATTRIBUTE_MIN_SIZE, cut);
    if (attribute_or(attributes, ATTRIBUTE_FRAMES, 1) != 1) {
        refuse_with_payload(ev, attributes, ATTRIBUTE_FRAMES, cut);
    }
    refuse_with_payload(ev, attributes, ATTRIBUTE_ARRIVAL,
                        "a token bucket sends single frames; give their `size`");
}

void traffic_read(Evaluator *ev, const Attributes *attributes, FlowId id) {
    check_payload(ev, attributes);
    int64_t payload = attribute_or(attributes, ATTRIBUTE_PAYLOAD, 0);
    TrafficDraft traffic = {
        .flow = id,
        .cycle = attributes->cycle,
        .payload_bits = payload,
        .header_bits = attribute_or(attributes, ATTRIBUTE_HEADER, INHERIT),
        .max_payload_bits = attribute_or(attributes, ATTRIBUTE_MAX_PAYLOAD, INHERIT),
        .strictly_periodic = attribute_or(attributes, ATTRIBUTE_STRICTLY_PERIODIC, INHERIT),
        .back_to_back = attribute_or(attributes, ATTRIBUTE_BACK_TO_BACK, payload == 0)};
    VEC_PUSH(&ev->draft->traffic, traffic);
}

static int64_t or_network(const Draft *draft, int64_t value, AttributeId id) {
    return value == INHERIT ? draft->network[id].whole : value;
}

static int64_t frame_bits(const TrafficSpec *traffic, int64_t bits) {
    return max64(bits + traffic->header_bits + ETHERNET_HEAD_BITS, ETHERNET_LEAST_FRAME_BITS);
}

static bool cut_payload(Evaluator *ev, Flow *flow, TrafficSpec *traffic) {
    int64_t room = traffic->max_payload_bits - traffic->header_bits;
    if (room <= 0) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, flow->span,
                   "a `header` of %s leaves flow `%s` nothing of its `max_payload` of %s",
                   show_size(traffic->header_bits).text, flow->name,
                   show_size(traffic->max_payload_bits).text);
        diag_help(ev->diag, "`max_payload` is what one frame holds, with the header");
        return false;
    }
    flow->frames = ceil_div(traffic->payload_bits, room);
    if (flow->frames > MAX_FRAMES) {
        eval_error(ev, E_OUT_OF_RANGE, flow->span,
                   "the `payload` of flow `%s` makes %" PRId64 " frames; the limit is %" PRId64,
                   flow->name, flow->frames, MAX_FRAMES);
        diag_help(ev->diag, "send less in each cycle, or raise `max_payload`");
        return false;
    }
    flow->size_bits = flow->min_size_bits = frame_bits(traffic, min64(room, traffic->payload_bits));
    traffic->last_bits = frame_bits(traffic, traffic->payload_bits - (flow->frames - 1) * room);
    return true;
}

static void report_long_period(Evaluator *ev, const Flow *flow, int64_t messages) {
    Shown cycle = show_cycle(flow->traffic->cycle);
    if (flow->traffic->period > MAX_TIME) {
        eval_error(ev, E_PERIOD_TOO_LONG, flow->span,
                   "the cycle of flow `%s`, %s, does not meet the tick again within %s", flow->name,
                   cycle.text, show_time(MAX_TIME).text);
    } else {
        eval_error(ev, E_PERIOD_TOO_LONG, flow->span,
                   "flow `%s` needs %" PRId64 " windows on each link before they repeat; the "
                   "limit is %d",
                   flow->name, capped_mul(messages, flow_parts(flow)), MAX_INSTANCES);
    }
    if (messages > 1) {
        diag_help(ev->diag,
                  "only every %" PRId64 " cycles of %s end on the tick of %s; write the exact "
                  "rate, as in `frequency = 4800Hz`, or choose a finer `tick`",
                  messages, cycle.text, show_time(ev->draft->problem->tick).text);
    }
    if (flow_is_apart(flow)) {
        diag_help(ev->diag, "with `back_to_back = true`, all frames of a message share one window");
    }
}

static void report_deliveries(Evaluator *ev, const Flow *flow, int64_t deliveries) {
    eval_error(ev, E_PERIOD_TOO_LONG, flow->span,
               "flow `%s` needs %" PRId64 " windows on the links to its listeners before they "
               "repeat; the limit is %d",
               flow->name, deliveries, MOST_DELIVERIES);
    diag_help(ev->diag, flow_is_apart(flow)
                            ? "with `back_to_back = true`, all frames of a message share one window"
                            : "choose a cycle that is a multiple of the `tick`");
}

static void check_period(Evaluator *ev, const Flow *flow) {
    int64_t messages = cycles_in(flow->traffic->cycle, flow->traffic->period);
    int64_t instances = capped_mul(messages, flow_parts(flow));
    int64_t deliveries = capped_mul(instances, (int64_t)flow->listeners.count * flow->redundancy);
    if (flow->traffic->period > MAX_TIME || instances > MAX_INSTANCES) {
        report_long_period(ev, flow, messages);
    } else if (instances > 1 && deliveries > MOST_DELIVERIES) {
        report_deliveries(ev, flow, deliveries);
    } else if (flow->metric_count > 1 && (messages > 1 || flow->traffic->is_flexible)) {
        eval_error(ev, E_BAD_METRIC, flow->span,
                   "flow `%s` has a list as its `metric`, but its windows are not the same in "
                   "every cycle",
                   flow->name);
        diag_help(ev->diag, "give it one number, or `strictly_periodic = true` and a cycle that is "
                            "a multiple of the tick");
    }
}

static void finish_flow(Evaluator *ev, Flow *flow, const TrafficDraft *own) {
    const Draft *draft = ev->draft;
    bool has_windows = flow->scheduling != SCHEDULED_NEVER;
    TrafficSpec traffic = {.cycle = own->cycle, .last_bits = flow->size_bits};
    if (own->payload_bits) {
        traffic.payload_bits = own->payload_bits;
        traffic.header_bits = or_network(draft, own->header_bits, ATTRIBUTE_HEADER);
        traffic.max_payload_bits = or_network(draft, own->max_payload_bits, ATTRIBUTE_MAX_PAYLOAD);
        if (!cut_payload(ev, flow, &traffic)) {
            return;
        }
    }
    if (has_windows) {
        traffic.period = capped_lcm(own->cycle.span, draft->problem->tick);
        traffic.is_apart = !own->back_to_back && flow->frames > 1;
        traffic.is_flexible =
            !or_network(draft, own->strictly_periodic, ATTRIBUTE_STRICTLY_PERIODIC);
    }
    if (traffic.payload_bits || traffic.cycle.count > 1 || traffic.period > flow->cycle ||
        traffic.is_apart || traffic.is_flexible) {
        flow->traffic = ARENA_COPY(ev->arena, &traffic, 1);
        draft_need_version(ev->draft, 3, flow->span);
    }
    if (flow->traffic && has_windows) {
        check_period(ev, flow);
    }
}

void traffic_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    if (problem->version < 3 && problem->tick == 1) {
        return;
    }
    size_t next = 0;
    for (FlowId id = 0; id < problem->flow_count && !ev->stopped; id++) {
        Flow *flow = &problem->flows[id];
        TrafficDraft usual = {id, cycle_whole(flow->cycle), .strictly_periodic = INHERIT,
                              .back_to_back = true};
        bool has_own = next < draft->traffic.count && draft->traffic.items[next].flow == id;
        const TrafficDraft *own = has_own ? &draft->traffic.items[next++] : &usual;
        if (flow->cycle > 0) {
            finish_flow(ev, flow, own);
        }
    }
}
