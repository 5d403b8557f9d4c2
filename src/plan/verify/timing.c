/* timing.c: follows a flow's frames along its route, and compares each time with the stated one.
 * Stated numbers are only compared, never computed with, until they are known to be in range. */
#include "plan/verify/verifier.h"

#include <inttypes.h>

/* The flow on a link of some rate. */
typedef struct {
    int64_t rate;
    Nanos receive; /* one frame, to its last bit */
    Nanos slot;    /* with the gap after it */
    Nanos length;  /* all frames */
    Nanos window;  /* on the tick */
} OnWire;

/* Far above any cycle, and far below overflow. */
#define TOO_LONG (INT64_MAX / 4)

static Nanos bounded(Wide time) {
    return time > TOO_LONG ? TOO_LONG : (Nanos)time;
}

static Nanos time_of_bits(int64_t bits, int64_t rate) {
    return bounded(((Wide)bits * NANOS_PER_SECOND + rate - 1) / rate);
}

static OnWire on_wire(const Problem *problem, const Flow *flow, int64_t rate) {
    OnWire wire = {.rate = rate, .receive = flow->duration, .slot = flow->duration};
    if (flow->duration == 0) {
        int64_t bits = problem->preamble_bits + flow->size_bits;
        wire.receive = time_of_bits(bits, rate);
        wire.slot = time_of_bits(bits + problem->gap_bits, rate);
    }
    wire.length = bounded((Wide)wire.slot * flow->frames);
    wire.window = round_up(wire.length, problem->tick);
    return wire;
}

/* From the start on `in` to the start on the next link, whose rate is `next_rate`. */
static Nanos forwarding_delay(const Problem *problem, const Link *in, OnWire wire,
                              int64_t next_rate) {
    const Node *bridge = &problem->nodes[in->to];
    bool cuts_through = bridge->cut_through_bits > 0 && 0 < next_rate && next_rate <= in->rate;
    Nanos wait = cuts_through
                     ? min64(time_of_bits(bridge->cut_through_bits, in->rate), wire.receive)
                     : wire.receive;
    return round_up(in->propagation + wait + bridge->processing, problem->tick);
}

static bool differs(Verifier *verifier, const PlanFlow *planned, const char *key, int64_t stated,
                    int64_t real) {
    if (stated != real) {
        diag_error(verifier->diag, E_PLAN_OTHER_SPEC, at_flow(verifier, planned, key),
                   "flow `%s` was planned with %s = %" PRId64 ", but in the spec it is %" PRId64,
                   planned->name, key, stated, real);
        diag_help(verifier->diag, "if the spec has changed, plan again, or use `tsnc update`");
    }
    return stated != real;
}

static bool verify_traffic(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    return !differs(verifier, planned, "cycle_ns", planned->cycle, flow->cycle) &&
           !(planned->size_bits &&
             differs(verifier, planned, "size_bit", planned->size_bits, flow->size_bits)) &&
           !(planned->duration &&
             differs(verifier, planned, "duration_ns", planned->duration, flow->duration)) &&
           !(planned->frames &&
             differs(verifier, planned, "frames", planned->frames, flow->frames));
}

static bool verify_phase(Verifier *verifier, const PlanFlow *planned, const Flow *flow) {
    Nanos phase = planned->hops[0].start;
    const char *fault = NULL;
    Nanos figure = 0;
    if (phase < 0 || phase >= flow->cycle) {
        fault = "outside its cycle of";
        figure = flow->cycle;
    } else if (phase % verifier->problem->tick != 0) {
        fault = "off the tick of";
        figure = verifier->problem->tick;
    } else if (flow->phase != FREE_PHASE && phase != flow->phase) {
        fault = "not at its fixed phase of";
        figure = flow->phase;
    } else {
        return true;
    }
    diag_error(verifier->diag, E_PLAN_PHASE, at_hop(verifier, planned, 0, "start_ns"),
               "flow `%s` starts on `%s` at %s, %s %s", flow->name,
               verifier_link(verifier, planned->hops[0].link), show_time(phase).text, fault,
               show_time(figure).text);
    return false;
}

static bool verify_hop(Verifier *verifier, const PlanFlow *planned, uint32_t i, Nanos start,
                       OnWire wire) {
    const PlanHop *hop = &planned->hops[i];
    Diag *diag = verifier->diag;
    bool may_wrap = i > 0 && verifier->problem->wrap;
    if (wire.window > planned->cycle) {
        diag_error(diag, E_PLAN_WRAPS, at_hop(verifier, planned, i, NULL),
                   "the window of flow `%s` on `%s` is longer than its cycle of %s", planned->name,
                   verifier_link(verifier, hop->link), show_time(planned->cycle).text);
    } else if (hop->length != wire.length) {
        diag_error(diag, E_PLAN_TIMING, at_hop(verifier, planned, i, "length_ns"),
                   "flow `%s` takes %s on `%s`, not %s", planned->name, show_time(wire.length).text,
                   verifier_link(verifier, hop->link), show_time(hop->length).text);
    } else if (hop->start != start) {
        diag_error(diag, E_PLAN_TIMING, at_hop(verifier, planned, i, "start_ns"),
                   "flow `%s` must start on `%s` at %s, not %s, since its frames never queue",
                   planned->name, verifier_link(verifier, hop->link), show_time(start).text,
                   show_time(hop->start).text);
    } else if (!may_wrap && start % planned->cycle + wire.window > planned->cycle) {
        diag_error(diag, E_PLAN_WRAPS, at_hop(verifier, planned, i, "start_ns"),
                   "the window of flow `%s` on `%s`, %s to %s, crosses the end of its cycle of %s",
                   planned->name, verifier_link(verifier, hop->link), show_time(start).text,
                   show_time(start + wire.window).text, show_time(planned->cycle).text);
        diag_note(diag, NO_SPAN, i ? "the spec sets `wrap = false`" : "no first hop may do that");
    } else {
        return true;
    }
    return false;
}

static void verify_latency(Verifier *verifier, const PlanFlow *planned, const Flow *flow,
                           Nanos latency) {
    if (latency > flow->deadline) {
        diag_error(verifier->diag, E_PLAN_DEADLINE, at_flow(verifier, planned, "latency_ns"),
                   "flow `%s` has a latency of %s, and misses its deadline of %s", flow->name,
                   show_time(latency).text, show_time(flow->deadline).text);
        diag_note(verifier->diag, flow->deadline_span, "the deadline is set here");
    } else if (latency != planned->latency) {
        diag_error(verifier->diag, E_PLAN_TIMING, at_flow(verifier, planned, "latency_ns"),
                   "flow `%s` has a latency of %s, not %s", flow->name, show_time(latency).text,
                   show_time(planned->latency).text);
    }
}

bool verify_timing(Verifier *verifier, const PlanFlow *planned) {
    const Problem *problem = verifier->problem;
    const Flow *flow = &problem->flows[planned->flow];
    if (!verify_traffic(verifier, planned, flow) || !verify_phase(verifier, planned, flow)) {
        return false;
    }
    const Link *link = &problem->links[planned->hops[0].link];
    OnWire wire = on_wire(problem, flow, link->rate);
    Nanos start = planned->hops[0].start;
    for (uint32_t i = 0; i < planned->hop_count; i++) {
        if (i > 0) {
            const Link *next = &problem->links[planned->hops[i].link];
            Nanos slot = wire.slot;
            start += forwarding_delay(problem, link, wire, next->rate);
            link = next;
            wire = link->rate == wire.rate ? wire : on_wire(problem, flow, link->rate);
            if (flow->frames > 1 && wire.slot < slot) {
                diag_error(verifier->diag, E_PLAN_TRAIN_TEARS, at_hop(verifier, planned, i, NULL),
                           "the train of flow `%s` would tear on `%s`, where a frame takes %s "
                           "in place of %s",
                           flow->name, verifier_link(verifier, planned->hops[i].link),
                           show_time(wire.slot).text, show_time(slot).text);
                return false;
            }
        }
        if (!verify_hop(verifier, planned, i, start, wire)) {
            return false;
        }
    }
    Nanos last_bit = start + wire.length - wire.slot + wire.receive + link->propagation;
    verify_latency(verifier, planned, flow,
                   problem->nodes[flow->source].send_delay + last_bit - planned->hops[0].start +
                       problem->nodes[flow->destination].receive_delay);
    return true;
}
