/* timing.c: follows a flow's frames along its route, and compares each time with the stated one.
 * Stated numbers are only compared, never computed with, until they are known to be in range. */
#include "verify/installed.h"

/* The flow on a link of some rate. */
typedef struct {
    int64_t rate;
    Nanos receive[2]; /* one frame, to its last bit: the smallest and the largest */
    Nanos slot[2];    /* with the gap after it */
    Nanos train[2];   /* from the first bit of the first frame to the last bit of the last */
    Nanos length;     /* all frames, with the last gap */
} OnWire;

enum { SMALLEST, LARGEST };

struct TimedHop {
    Nanos earliest;
    Nanos latest;
    Nanos waited; /* so far, at most */
    bool is_timed_by_bridge;
    OnWire wire;
};

/* Counted from when each message is ready, in 1 / Cycle.count ns. */
struct Spread {
    Wide soonest;
    Wide latest;
};

/* Far above any cycle, and far below overflow. */
#define TOO_LONG (INT64_MAX / 4)

static Nanos bounded(Wide time) {
    return time > TOO_LONG ? TOO_LONG : (Nanos)time;
}

static Nanos time_of_bits(int64_t bits, int64_t rate) {
    return bounded(((Wide)bits * NANOS_PER_SECOND + rate - 1) / rate);
}

/* `flow` has the frames of one window, and `last_bits` is the longest that the last may be. */
static OnWire on_wire(const Problem *problem, const Flow *flow, int64_t last_bits, int64_t rate) {
    OnWire wire = {.rate = rate};
    for (int size = SMALLEST; size <= LARGEST; size++) {
        int64_t bits = size == LARGEST ? flow->size_bits : flow->min_size_bits;
        int64_t sent = problem->preamble_bits + bits;
        Nanos receive = flow->duration ? flow->duration : time_of_bits(sent, rate);
        Nanos slot = flow->duration ? flow->duration : time_of_bits(sent + problem->gap_bits, rate);
        wire.receive[size] = receive;
        wire.slot[size] = slot;
        Wide ahead = (Wide)slot * (flow->frames - 1);
        if (last_bits < bits) {
            receive = time_of_bits(problem->preamble_bits + last_bits, rate);
            slot = time_of_bits(problem->preamble_bits + last_bits + problem->gap_bits, rate);
        }
        wire.train[size] = bounded(ahead + receive);
        wire.length = bounded(ahead + slot);
    }
    return wire;
}

/* Along the hops of one instance. */
typedef struct {
    Verifier *verifier;
    const PlanFlow *whole;
    const PlanFlow *planned; /* the instance alone */
    const Flow *flow;        /* with the instance's frames alone */
    int64_t last_bits;
    Nanos sent[MAX_COPIES]; /* when each copy is; FREE_PHASE until that is known */
} Walk;

static const Link *link_of(const Walk *walk, uint32_t hop) {
    return &walk->verifier->problem->links[walk->planned->hops[hop].link];
}

static const char *label_of(const Walk *walk, uint32_t hop) {
    return verifier_link(walk->verifier, walk->planned->hops[hop].link);
}

static Span at_start(const Walk *walk, uint32_t hop) {
    return at_hop(walk->verifier, walk->planned, hop, "start_ns");
}

/* Turns the start on `in` into the time of being ready on `out`. Version 1 has no spread: its gates
 * hold back a frame that the tick makes early. */
static void forward(const Problem *problem, const Link *in, const Link *out, TimedHop *passage) {
    const Node *bridge = &problem->nodes[in->to];
    bool cuts_through = bridge->cut_through_bits > 0 && 0 < out->rate && out->rate <= in->rate;
    Nanos header = cuts_through ? time_of_bits(bridge->cut_through_bits, in->rate) : TOO_LONG;
    Nanos fixed = in->propagation + bridge->processing;
    Nanos least = fixed + min64(header, passage->wire.receive[SMALLEST]);
    Nanos most = fixed + min64(header, passage->wire.receive[LARGEST]);
    passage->earliest +=
        round_up(problem->version == 1 ? least : least - problem->tick + 1, problem->tick);
    passage->latest += round_up(in->margin + most + bridge->processing_jitter, problem->tick);
}

static bool report_start(Walk *walk, uint32_t i, const char *code, const char *fault,
                         Nanos figure) {
    diag_error(walk->verifier->diag, code, at_start(walk, i),
               "flow `%s` starts on `%s` at %s, %s %s", walk->flow->name, label_of(walk, i),
               show_time(walk->planned->hops[i].start).text, fault, show_time(figure).text);
    return false;
}

static bool report_wait(Walk *walk, uint32_t i, const char *why) {
    diag_error(walk->verifier->diag, E_PLAN_WAIT, at_start(walk, i),
               "flow `%s` waits before `%s`, %s", walk->flow->name, label_of(walk, i), why);
    return false;
}

static bool send(Walk *walk, uint32_t i, Nanos phase, TimedHop *passage) {
    const Problem *problem = walk->verifier->problem;
    const Flow *flow = walk->flow;
    const PlanHop *hop = &walk->planned->hops[i];
    Nanos *sent = &walk->sent[hop->copy];
    if (hop->start < 0 || hop->start >= walk->planned->cycle) {
        return report_start(walk, i, E_PLAN_PHASE,
                            walk->whole->period ? "outside its period of" : "outside its cycle of",
                            walk->planned->cycle);
    }
    if (hop->start % problem->tick != 0) {
        return report_start(walk, i, E_PLAN_PHASE, "off the tick of", problem->tick);
    }
    if (hop->start == phase && flow->phase != FREE_PHASE && phase != flow->phase) {
        return report_start(walk, i, E_PLAN_PHASE, "not at its fixed phase of", flow->phase);
    }
    if (hop->start < flow->release) {
        return report_start(walk, i, E_PLAN_PHASE, "before its release at", flow->release);
    }
    if (*sent != FREE_PHASE && *sent != hop->start) {
        return report_start(walk, i, E_PLAN_PHASE, "but the same frame is sent at", *sent);
    }
    *sent = hop->start;
    Nanos spread = round_up(problem->nodes[flow->source].send_jitter, problem->tick);
    *passage = (TimedHop){hop->start, hop->start + spread,
                          .wire = on_wire(problem, flow, walk->last_bits, link_of(walk, i)->rate)};
    return !hop->waits || report_wait(walk, i, "but no frame waits at its talker");
}

static void note_queued(Walk *walk, uint32_t i, Nanos time) {
    Verifier *verifier = walk->verifier;
    if (!verifier->queued) {
        verifier->queued = ARENA_ARRAY(&verifier->arena, Nanos *, verifier->plan->flow_count);
    }
    Nanos **queued = &verifier->queued[walk->whole - verifier->plan->flows];
    if (!*queued) {
        *queued = ARENA_ARRAY(&verifier->arena, Nanos, plan_window_count(walk->whole));
    }
    (*queued)[walk->planned->hops - walk->whole->hops + i] = time;
}

/* How late after the end of its wait a frame may start. An installed schedule may open off the
 * tick, and leaves no room for the gap after other traffic. */
static Nanos opening_delay(const Verifier *verifier, LinkId link) {
    const Problem *problem = verifier->problem;
    if (problem->links[link].schedule == NONE) {
        return stated_step_delay(clocks_of(problem), link);
    }
    return round_up(verifier_opening_lag(verifier, link) + verifier_overrun(verifier, link),
                    problem->tick);
}

/* Turns the time of being ready into the start of a frame that waits. */
static bool hold(Walk *walk, uint32_t i, TimedHop *passage) {
    const Problem *problem = walk->verifier->problem;
    const PlanFlow *planned = walk->planned;
    Nanos opening = planned->hops[i].start;
    Nanos surely_there = passage->latest + problem->sync_error;
    if (walk->flow->max_wait == 0) {
        return report_wait(walk, i, "but has no `max_wait`");
    }
    if (opening < surely_there) {
        return report_start(walk, i, E_PLAN_WAIT, "but a frame that waits is surely there only at",
                            surely_there);
    }
    if (opening % problem->tick != 0) {
        return report_start(walk, i, E_PLAN_WAIT, "off the tick of", problem->tick);
    }
    Nanos delay = opening_delay(walk->verifier, planned->hops[i].link);
    Nanos waited =
        capped_add(opening - passage->earliest, passage->waited + delay + problem->sync_error);
    if (waited > walk->flow->max_wait || waited > TOO_LONG) {
        return report_wait(
            walk, i,
            arena_printf(&walk->verifier->arena, "up to %s in all, past its max_wait of %s",
                         show_time(waited).text, show_time(walk->flow->max_wait).text));
    }
    Nanos after = passage->earliest - planned->hops[walk->verifier->parents.items[i]].start;
    if (!walk->verifier->ignores_statements &&
        (!planned->ready_after || planned->ready_after[i] != after)) {
        diag_error(walk->verifier->diag, E_PLAN_TIMING,
                   at_hop(walk->verifier, planned, i, "ready_after_ns"),
                   "flow `%s` is ready on `%s` after %s, not after the time that it states",
                   planned->name, label_of(walk, i), show_time(after).text);
        return false;
    }
    note_queued(walk, i, passage->earliest);
    *passage = (TimedHop){opening, opening + delay, waited, true, passage->wire};
    return true;
}

static bool relay(Walk *walk, uint32_t i, uint32_t parent, TimedHop *passage) {
    const Problem *problem = walk->verifier->problem;
    const Link *link = link_of(walk, i);
    *passage = walk->verifier->passages.items[parent];
    forward(problem, link_of(walk, parent), link, passage);
    if (link->rate != passage->wire.rate) {
        Nanos slot = passage->wire.slot[LARGEST];
        passage->wire = on_wire(problem, walk->flow, walk->last_bits, link->rate);
        if (walk->flow->frames > 1 && passage->wire.slot[LARGEST] < slot) {
            diag_error(
                walk->verifier->diag, E_PLAN_TRAIN_TEARS,
                at_hop(walk->verifier, walk->planned, i, NULL),
                "the train of flow `%s` cannot stay back to back on `%s`, where a frame takes %s "
                "in place of %s",
                walk->flow->name, label_of(walk, i), show_time(passage->wire.slot[LARGEST]).text,
                show_time(slot).text);
            return false;
        }
    }
    return !walk->planned->hops[i].waits || hold(walk, i, passage);
}

static bool verify_hop(Walk *walk, uint32_t i, const TimedHop *passage) {
    Verifier *verifier = walk->verifier;
    const Problem *problem = verifier->problem;
    const PlanFlow *planned = walk->planned;
    const PlanHop *hop = &planned->hops[i];
    const Link *link = link_of(walk, i);
    Diag *diag = verifier->diag;
    Nanos start = passage->earliest;
    Nanos length = passage->latest - start + link->margin + passage->wire.length;
    Nanos window =
        stated_window(clocks_of(problem), &(PlanHop){.link = hop->link, .length = length});
    bool is_sent = verifier->parents.items[i] == NONE;
    if (window > planned->cycle) {
        diag_error(diag, E_PLAN_WRAPS, at_hop(verifier, planned, i, NULL),
                   "the window of flow `%s` on `%s` is longer than its cycle of %s", planned->name,
                   label_of(walk, i), show_time(planned->cycle).text);
    } else if (hop->length != length) {
        diag_error(diag, E_PLAN_TIMING, at_hop(verifier, planned, i, "length_ns"),
                   "flow `%s` takes %s on `%s`, not %s", planned->name, show_time(length).text,
                   label_of(walk, i), show_time(hop->length).text);
    } else if (hop->start != start) {
        diag_error(diag, E_PLAN_TIMING, at_start(walk, i),
                   "flow `%s` must start on `%s` at %s, not %s, %s", planned->name,
                   label_of(walk, i), show_time(start).text, show_time(hop->start).text,
                   walk->flow->max_wait ? "unless it waits" : "since its frames never queue");
    } else if ((is_sent || !problem->wrap) && start % planned->cycle + window > planned->cycle) {
        diag_error(diag, E_PLAN_WRAPS, at_start(walk, i),
                   "the window of flow `%s` on `%s`, %s to %s, crosses the end of its cycle of %s",
                   planned->name, label_of(walk, i), show_time(start).text,
                   show_time(start + window).text, show_time(planned->cycle).text);
        diag_note(diag, NO_SPAN,
                  is_sent ? "no first hop may do that" : "the spec sets `wrap = false`");
    } else {
        return true;
    }
    return false;
}

/* Widens the spread by the delivery of a message whose last frame the walk has followed. */
static void deliver(const Walk *walk, uint32_t hop, Nanos phase, uint32_t message, Spread *spread) {
    const Problem *problem = walk->verifier->problem;
    const TimedHop *passage = &walk->verifier->passages.items[hop];
    const Link *link = link_of(walk, hop);
    Cycle cycle = flow_exact_cycle(walk->flow);
    Nanos drift = passage->is_timed_by_bridge ? problem->sync_error : 0;
    Nanos fixed = problem->nodes[walk->flow->source].send_delay + link->propagation +
                  problem->nodes[link->to].receive_delay - phase;
    Nanos soonest = passage->earliest + passage->wire.train[SMALLEST] - drift + fixed;
    Nanos latest = passage->latest + link->margin + passage->wire.train[LARGEST] + drift + fixed;
    Wide ready = (Wide)cycle.span * message;
    Spread own = {(Wide)soonest * cycle.count - ready, (Wide)latest * cycle.count - ready};
    spread->soonest = message == 0 || own.soonest < spread->soonest ? own.soonest : spread->soonest;
    spread->latest = message == 0 || own.latest > spread->latest ? own.latest : spread->latest;
}

static Nanos first_sending(const Verifier *verifier, const PlanFlow *planned) {
    Nanos phase = planned->hops[0].start;
    for (uint32_t i = 1; i < planned->hop_count; i++) {
        if (verifier->parents.items[i] == NONE) {
            phase = min64(phase, planned->hops[i].start);
        }
    }
    return phase;
}

static bool follow_hops(Walk *walk, Nanos phase) {
    Verifier *verifier = walk->verifier;
    for (uint32_t copy = 0; copy < walk->flow->redundancy; copy++) {
        walk->sent[copy] = FREE_PHASE;
    }
    for (uint32_t i = 0; i < walk->planned->hop_count; i++) {
        uint32_t parent = verifier->parents.items[i];
        TimedHop *passage = &verifier->passages.items[i];
        bool starts =
            parent == NONE ? send(walk, i, phase, passage) : relay(walk, i, parent, passage);
        if (!starts || !verify_hop(walk, i, passage)) {
            return false;
        }
    }
    return true;
}

static bool follow_instance(Verifier *verifier, const PlanFlow *planned, uint32_t instance,
                            Nanos phase) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    uint32_t parts = flow_parts(flow);
    bool ends_message = instance % parts == parts - 1;
    Walk walk = {verifier, planned, planned, flow, .last_bits = flow_last_bits(flow)};
    PlanFlow alone;
    Flow frame;
    if (planned->period) {
        alone = plan_instance(planned, instance);
        walk.planned = &alone;
    }
    if (parts > 1) {
        frame = *flow;
        frame.frames = 1;
        frame.size_bits = walk.last_bits = ends_message ? walk.last_bits : flow->size_bits;
        frame.min_size_bits = min64(flow->min_size_bits, frame.size_bits);
        walk.flow = &frame;
    }
    if (!follow_hops(&walk, phase)) {
        return false;
    }
    for (size_t i = 0; ends_message && i < (size_t)flow->redundancy * flow->listeners.count; i++) {
        deliver(&walk, verifier->arrivals.items[i], phase, instance / parts,
                &verifier->spreads.items[i]);
    }
    return true;
}

static Nanos rounded_up(Wide time, int64_t count) {
    return bounded(count == 1 ? time : (time + count - 1) / count);
}

static void gather_outcomes(Verifier *verifier, const Flow *flow) {
    size_t listeners = flow->listeners.count;
    int64_t count = flow_exact_cycle(flow).count;
    VEC_RESERVE(&verifier->outcomes, listeners);
    for (size_t listener = 0; listener < listeners; listener++) {
        WorstDelivery *outcome = &verifier->outcomes.items[listener];
        *outcome = (WorstDelivery){0};
        for (size_t copy = 0; copy < flow->redundancy; copy++) {
            Spread spread = verifier->spreads.items[copy * listeners + listener];
            outcome->latency = max64(outcome->latency, rounded_up(spread.latest, count));
            outcome->jitter =
                max64(outcome->jitter, rounded_up(spread.latest - spread.soonest, count));
        }
    }
}

bool verify_timing(Verifier *verifier, const PlanFlow *planned) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    Nanos phase = planned->period ? planned->period->phase : first_sending(verifier, planned);
    VEC_RESERVE(&verifier->passages, planned->hop_count);
    VEC_RESERVE(&verifier->spreads, (size_t)flow->redundancy * flow->listeners.count);
    for (uint32_t instance = 0; instance < plan_instance_count(planned); instance++) {
        if (!follow_instance(verifier, planned, instance, phase)) {
            return false;
        }
    }
    if (planned->period && !verify_messages(verifier, planned)) {
        return false;
    }
    gather_outcomes(verifier, flow);
    verify_delivery(verifier, planned, phase);
    return true;
}
