/* Latency in the joint model. A hop delay depends on both links, since a cut-through bridge waits
 * for the whole frame before a faster link. So each incoming link is charged its least delay, and
 * one more binary stands for each longer delay that can follow it. */
#include "model/formulation/joint/joint.h"

typedef VEC(Delay) Delays;

/* UNLIMITED for a step that the flow may not take. */
static Nanos hop_delay(const Formulator *formulator, const Use *in, const Use *out) {
    const Flow *flow = flow_of(formulator, in);
    return timing_may_step(formulator->problem, flow, in->link, out->link)
               ? timing_hop(formulator->problem, flow, in->link, out->link)
               : UNLIMITED;
}

static Nanos least_delay_above(const Formulator *formulator, const Use *in, UseList out,
                               Nanos floor) {
    Nanos least = UNLIMITED;
    for (uint32_t i = 0; i < out.count; i++) {
        Nanos delay = hop_delay(formulator, in, out.items[i]);
        least = delay > floor ? min64(least, delay) : least;
    }
    return least;
}

static void subtract_exits(Formulator *formulator, const Use *in, UseList out, Nanos delay) {
    for (uint32_t i = 0; i < out.count; i++) {
        if (hop_delay(formulator, in, out.items[i]) == delay) {
            model_term(formulator->model, -1, out.items[i]->used);
        }
    }
}

/* A binary that is set exactly when `in` is followed by a link that makes its hop take `delay`. */
static VarId add_slow_hop(Formulator *formulator, const Use *in, UseList out, Nanos delay) {
    Model *model = formulator->model;
    const char *flow = formulator->labels.flows[in->flow];
    const char *link = formulator->labels.links[in->link];
    NumberText time = numeral((uint64_t)units(formulator, delay));
    VarId slow = model_binary(model, NAME(model, "h", flow, link, time.text));
    model_term(model, 1, slow);
    model_term(model, -1, in->used);
    model_row(model, NAME(model, "slowin", flow, link, time.text), AT_MOST, 0);
    model_term(model, 1, slow);
    subtract_exits(formulator, in, out, delay);
    model_row(model, NAME(model, "slowout", flow, link, time.text), AT_MOST, 0);
    model_term(model, 1, slow);
    model_term(model, -1, in->used);
    subtract_exits(formulator, in, out, delay);
    model_row(model, NAME(model, "slow", flow, link, time.text), AT_LEAST, -1);
    return slow;
}

static void find_delays(Formulator *formulator, Junction *junction) {
    Delays delays = {0};
    for (uint32_t i = 0; i < junction->in.count; i++) {
        const Use *in = junction->in.items[i];
        Nanos least = least_delay_above(formulator, in, junction->out, -1);
        for (Nanos delay = least; delay != UNLIMITED;
             delay = least_delay_above(formulator, in, junction->out, delay)) {
            Nanos base = delay == least ? 0 : least;
            VarId binary =
                delay == least ? in->used : add_slow_hop(formulator, in, junction->out, delay);
            VEC_PUSH(&delays, (Delay){binary, base, delay - base});
        }
    }
    junction->delays = ARENA_COPY(&formulator->scratch, delays.items, delays.count);
    junction->delay_count = (uint32_t)delays.count;
    VEC_FREE(&delays);
}

static Nanos tail_of(const Formulator *formulator, const Use *last) {
    return timing_tail(formulator->problem, flow_of(formulator, last), last->link);
}

/* The units that all hops together may take, if the route ends with this link. */
static int64_t allowance(const Formulator *formulator, const Use *last) {
    return max64(floor_div(flow_of(formulator, last)->deadline - tail_of(formulator, last),
                           formulator->unit),
                 -1);
}

/* Ends an open row of the flow's hop delays. No route takes more than `longest` units. */
static void end_deadline(Joint *joint, FlowId flow, int64_t longest) {
    Formulator *formulator = joint->formulator;
    UseList last = joint->last_links[flow];
    int64_t most = 0;
    for (uint32_t i = 0; i < last.count; i++) {
        most = max64(most, min64(allowance(formulator, last.items[i]), longest));
    }
    for (uint32_t i = 0; i < last.count; i++) {
        model_term(formulator->model, most - min64(allowance(formulator, last.items[i]), longest),
                   last.items[i]->used);
    }
    model_row(formulator->model,
              NAME(formulator->model, "deadline", formulator->labels.flows[flow]), AT_MOST, most);
}

static void add_deadlines(Joint *joint) {
    Formulator *formulator = joint->formulator;
    model_topic(formulator->model,
                "Deadline (4.20): the hop delays along the route fit in what the "
                "deadline leaves after the last link.");
    size_t next = 0;
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        bool has_deadline = formulator->problem->flows[flow].deadline != UNLIMITED;
        int64_t longest = 0;
        for (; next < joint->junctions.count && joint->junctions.items[next].flow == flow; next++) {
            const Junction *junction = &joint->junctions.items[next];
            for (uint32_t i = 0; has_deadline && i < junction->delay_count; i++) {
                Delay delay = junction->delays[i];
                model_term(formulator->model, units(formulator, delay.time), delay.binary);
                longest = capped_add(longest, units(formulator, delay.time));
            }
        }
        if (has_deadline) {
            end_deadline(joint, flow, longest);
        }
    }
}

static void add_costs(Joint *joint) {
    Formulator *formulator = joint->formulator;
    for (size_t i = 0; i < joint->junctions.count; i++) {
        const Junction *junction = &joint->junctions.items[i];
        for (uint32_t j = 0; j < junction->delay_count; j++) {
            model_cost(formulator->model, junction->delays[j].time, junction->delays[j].binary);
        }
    }
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < joint->last_links[flow].count; i++) {
            const Use *last = joint->last_links[flow].items[i];
            model_cost(formulator->model, tail_of(formulator, last), last->used);
        }
    }
}

void joint_add_latency(Joint *joint) {
    Formulator *formulator = joint->formulator;
    model_topic(formulator->model,
                "Slow hop: h_FLOW__LINK__D is 1 if the link after this one is faster, "
                "so that the bridge cannot cut through and the hop takes D.");
    for (size_t i = 0; i < joint->junctions.count && !formulator_stopped(formulator); i++) {
        find_delays(formulator, &joint->junctions.items[i]);
    }
    add_deadlines(joint);
    if (formulator->problem->objective == OBJECTIVE_TOTAL_LATENCY) {
        add_costs(joint);
    }
}
