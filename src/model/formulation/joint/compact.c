/* The joint model for solving. Its size does not depend on the hyper-cycle. */
#include "model/core/relax.h"
#include "model/formulation/joint/joint.h"
#include "model/formulation/metric_rows.h"
#include "model/formulation/modular.h"

enum { TERMS_PER_USE = 10 };

/* Whether the link has a usable neighbour before or after it, other than the way back. */
static bool is_continued(const Problem *problem, const Flow *flow, LinkId id, bool forward,
                         const bool *usable) {
    const Link *link = &problem->links[id];
    if (forward ? link->to == flow->destination : link->from == flow->source) {
        return true;
    }
    IdList others = forward ? problem->nodes[link->to].out : problem->nodes[link->from].in;
    for (uint32_t i = 0; i < others.count; i++) {
        LinkId in = forward ? id : others.ids[i];
        LinkId out = forward ? others.ids[i] : id;
        if (usable[others.ids[i]] && problem->links[in].from != problem->links[out].to &&
            timing_may_step(problem, flow, in, out)) {
            return true;
        }
    }
    return false;
}

static void push_usable(IdVec *pending, IdList links, const bool *usable) {
    for (uint32_t i = 0; i < links.count; i++) {
        if (usable[links.ids[i]]) {
            VEC_PUSH(pending, links.ids[i]);
        }
    }
}

/* Drops links that only a walk with a U-turn could use, such as half of a ring's. */
static void drop_dead_ends(const Problem *problem, const Flow *flow, IdVec *links) {
    bool *usable = MEM_ARRAY(bool, problem->link_count);
    IdVec pending = {0};
    for (size_t i = 0; i < links->count; i++) {
        usable[links->items[i]] = true;
        VEC_PUSH(&pending, links->items[i]);
    }
    while (pending.count > 0) {
        LinkId id = pending.items[--pending.count];
        if (usable[id] && !(is_continued(problem, flow, id, true, usable) &&
                            is_continued(problem, flow, id, false, usable))) {
            usable[id] = false;
            push_usable(&pending, problem->nodes[problem->links[id].to].out, usable);
            push_usable(&pending, problem->nodes[problem->links[id].from].in, usable);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < links->count; i++) {
        if (usable[links->items[i]]) {
            links->items[kept++] = links->items[i];
        }
    }
    links->count = kept;
    VEC_FREE(&pending);
    free(usable);
}

void joint_allowed_links(const Problem *problem, FlowId flow, IdVec *links) {
    links->count = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (timing_may_use(problem, &problem->flows[flow], link)) {
            VEC_PUSH(links, link);
        }
    }
}

void joint_usable_links(const Problem *problem, Router *router, FlowId flow, ModelOptions options,
                        IdVec *links) {
    router_usable_links(router, flow, links);
    drop_dead_ends(problem, &problem->flows[flow], links);
    if (links->count == 0 && options.keeps_links) {
        joint_allowed_links(problem, flow, links);
    }
}

void joint_survey_usable(Formulator *formulator, FlowId flow) {
    IdVec links = {0};
    joint_usable_links(formulator->problem, formulator->request->router, flow,
                       formulator->request->options, &links);
    joint_survey(formulator, flow, &links);
    VEC_FREE(&links);
}

static double estimate(const Formulator *formulator) {
    double terms = formulator_pair_count(formulator) * (TERMS_TO_KEEP_APART + 4);
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        terms += (double)formulator->flows[flow].use_count * TERMS_PER_USE;
    }
    return terms + metric_estimate(formulator);
}

static void add_starts(Model *model, int64_t coefficient, UseList uses) {
    for (uint32_t i = 0; i < uses.count; i++) {
        model_term(model, coefficient, uses.items[i]->start);
    }
}

/* A row sums a flow's starts only over links of which it uses at most one. */
static void relax_starts(Formulator *formulator) {
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            model_relax(formulator->model, formulator->flows[flow].uses[i].start);
        }
    }
}

static void add_idle_links(Formulator *formulator) {
    model_topic(formulator->model, "Unused link: its t is 0, so that t can be summed over links.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            const Use *use = &formulator->flows[flow].uses[i];
            model_guard(formulator->model, IS_CLEAR(use->used));
            model_term(formulator->model, 1, use->start);
            model_row(formulator->model, use_name(formulator, "zero", use), AT_MOST, 0);
        }
    }
}

static void add_fixed_phases(Joint *joint) {
    Formulator *formulator = joint->formulator;
    model_topic(formulator->model, "Fixed phase: the window on the first link starts there.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        Nanos phase = formulator->problem->flows[flow].phase;
        if (phase != FREE_PHASE) {
            add_starts(formulator->model, 1, joint->first_links[flow]);
            model_row(formulator->model,
                      NAME(formulator->model, "phase", formulator->labels.flows[flow]), EXACTLY,
                      units(formulator, phase));
        }
    }
}

/* Delays are reduced modulo the cycle, so a window moves on by at most one cycle. */
static void add_hop(Joint *joint, const Junction *junction) {
    Formulator *formulator = joint->formulator;
    Model *model = formulator->model;
    Nanos cycle = formulator->problem->flows[junction->flow].cycle;
    add_starts(model, 1, junction->out);
    VarId carry = model_binary(model, junction_name(joint, "c", junction));
    for (uint32_t i = 0; i < junction->in.count; i++) {
        junction->in.items[i]->carry = carry;
    }
    model_term(model, units(formulator, cycle), carry);
    add_starts(model, -1, junction->in);
    for (uint32_t i = 0; i < junction->delay_count; i++) {
        Delay delay = junction->delays[i];
        Nanos reduced = (delay.base + delay.time) % cycle - delay.base % cycle;
        model_term(model, -units(formulator, reduced), delay.binary);
    }
    model_row(model, junction_name(joint, "hop", junction), EXACTLY, 0);
}

static void add_separation(Formulator *formulator) {
    model_topic(formulator->model, keep_apart_topic);
    TermSum distance = {0};
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        UseList users = formulator->users[link];
        for (uint32_t i = 0; i < users.count; i++) {
            Use *one = users.items[i];
            one->rank = i;
            one->pair_rows = ARENA_ARRAY(&formulator->scratch, uint32_t, users.count - i);
            for (uint32_t j = i + 1; j < users.count && !formulator_stopped(formulator); j++) {
                one->pair_rows[j - i - 1] = (uint32_t)formulator->model->rows.count;
                distance.terms.count = 0;
                VEC_PUSH(&distance.terms, (Term){1, users.items[j]->start});
                VEC_PUSH(&distance.terms, (Term){-1, users.items[i]->start});
                keep_apart(formulator, users.items[i], users.items[j], &distance);
            }
        }
    }
    VEC_FREE(&distance.terms);
}

static void build(Formulator *formulator) {
    Joint joint = joint_begin(formulator, true);
    relax_starts(formulator);
    add_idle_links(formulator);
    add_fixed_phases(&joint);
    model_topic(formulator->model,
                "Hop: the window after a bridge starts one hop delay later than the "
                "one before it. c_FLOW__BRIDGE is 1 if that is in the next cycle.");
    for (size_t i = 0; i < joint.junctions.count; i++) {
        add_hop(&joint, &joint.junctions.items[i]);
    }
    add_separation(formulator);
    joint_end(&joint);
}

const Scheme joint_compact = {"joint routing and scheduling, compact style",
                              joint_survey_usable,
                              estimate,
                              build,
                              joint_read,
                              joint_write,
                              .write_rest = NULL};
