#include "model/formulation/joint/joint.h"

#include "model/formulation/metric_rows.h"

void joint_survey(Formulator *formulator, FlowId id, const IdVec *links) {
    const Problem *problem = formulator->problem;
    formulator_set_uses(formulator, id, links);
    for (size_t i = 0; i < links->count && formulator->unit != problem->tick; i++) {
        IdList out = problem->nodes[problem->links[links->items[i]].to].out;
        for (uint32_t j = 0; j < out.count; j++) {
            if (find_use(&formulator->flows[id], out.ids[j])) {
                formulator_divide(formulator, timing_hop(problem, &problem->flows[id],
                                                         links->items[i], out.ids[j]));
            }
        }
    }
}

double joint_step_count(const Formulator *formulator) {
    const Problem *problem = formulator->problem;
    uint32_t *leaving = MEM_ARRAY(uint32_t, problem->node_count);
    double steps = 0;
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        const FlowPart *part = &formulator->flows[flow];
        for (uint32_t i = 0; i < part->use_count; i++) {
            leaving[problem->links[part->uses[i].link].from]++;
        }
        for (uint32_t i = 0; i < part->use_count; i++) {
            steps += leaving[problem->links[part->uses[i].link].to];
        }
        for (uint32_t i = 0; i < part->use_count; i++) {
            leaving[problem->links[part->uses[i].link].from] = 0;
        }
    }
    free(leaving);
    return steps;
}

/* Those of the links that the flow may use. */
static UseList uses_among(Formulator *formulator, FlowId flow, IdList links) {
    UseVec found = {0};
    for (uint32_t i = 0; i < links.count; i++) {
        Use *use = find_use(&formulator->flows[flow], links.ids[i]);
        if (use) {
            VEC_PUSH(&found, use);
        }
    }
    UseList list = {ARENA_COPY(&formulator->scratch, found.items, found.count),
                    (uint32_t)found.count};
    VEC_FREE(&found);
    return list;
}

static void find_junctions(Joint *joint, FlowId id) {
    Formulator *formulator = joint->formulator;
    const Problem *problem = formulator->problem;
    const Flow *flow = &problem->flows[id];
    IdVec nodes = {0};
    for (uint32_t i = 0; i < formulator->flows[id].use_count; i++) {
        VEC_PUSH(&nodes, problem->links[formulator->flows[id].uses[i].link].from);
        VEC_PUSH(&nodes, problem->links[formulator->flows[id].uses[i].link].to);
    }
    VEC_SORT(&nodes, compare_ids);
    for (size_t i = 0; i < nodes.count; i++) {
        NodeId node = nodes.items[i];
        if (node != flow->source && node != flow->destination &&
            (i == 0 || node != nodes.items[i - 1])) {
            VEC_PUSH(&joint->junctions,
                     (Junction){id, node, uses_among(formulator, id, problem->nodes[node].in),
                                .out = uses_among(formulator, id, problem->nodes[node].out)});
        }
    }
    VEC_FREE(&nodes);
    joint->first_links[id] = uses_among(formulator, id, problem->nodes[flow->source].out);
    joint->last_links[id] = uses_among(formulator, id, problem->nodes[flow->destination].in);
}

static void add_variables(Formulator *formulator, Use *use, bool idle_at_zero) {
    const Flow *flow = flow_of(formulator, use);
    Nanos lower = 0;
    Nanos upper = flow->cycle - (must_not_wrap(formulator, use) ? use->window : formulator->unit);
    if (is_first_link(formulator, use) && flow->phase != FREE_PHASE) {
        upper = flow->phase;
        lower = idle_at_zero ? 0 : flow->phase;
    }
    use->used = model_binary(formulator->model, use_name(formulator, "u", use));
    use->start = model_integer(formulator->model, use_name(formulator, "t", use),
                               units(formulator, lower), units(formulator, upper));
}

static void add_used(Model *model, int64_t coefficient, UseList uses) {
    for (uint32_t i = 0; i < uses.count; i++) {
        model_term(model, coefficient, uses.items[i]->used);
    }
}

const char *junction_name(const Joint *joint, const char *family, const Junction *junction) {
    const ModelLabels *labels = &joint->formulator->labels;
    return NAME(joint->formulator->model, family, labels->flows[junction->flow],
                labels->nodes[junction->node]);
}

static void add_routing(Joint *joint) {
    Formulator *formulator = joint->formulator;
    Model *model = formulator->model;
    model_topic(model, "Route (4.8, 4.9): a flow leaves its source once and reaches its "
                       "destination once.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        add_used(model, 1, joint->first_links[flow]);
        model_row(model, NAME(model, "leave", formulator->labels.flows[flow]), EXACTLY, 1);
        add_used(model, 1, joint->last_links[flow]);
        model_row(model, NAME(model, "reach", formulator->labels.flows[flow]), EXACTLY, 1);
    }
    model_topic(model, "Route (4.10, 4.11): it leaves a bridge as often as it enters, and at most "
                       "once.");
    for (size_t i = 0; i < joint->junctions.count; i++) {
        const Junction *junction = &joint->junctions.items[i];
        add_used(model, 1, junction->out);
        add_used(model, -1, junction->in);
        model_row(model, junction_name(joint, "pass", junction), EXACTLY, 0);
        if (junction->in.count > 1) {
            add_used(model, 1, junction->in);
            model_row(model, junction_name(joint, "once", junction), AT_MOST, 1);
        }
    }
}

static void forbid_tearing(Joint *joint, const Junction *junction, const Use *in) {
    Formulator *formulator = joint->formulator;
    bool any = false;
    for (uint32_t i = 0; i < junction->out.count; i++) {
        const Use *out = junction->out.items[i];
        if (!timing_may_step(formulator->problem, flow_of(formulator, in), in->link, out->link)) {
            model_term(formulator->model, 1, out->used);
            any = true;
        }
    }
    if (any) {
        model_term(formulator->model, 1, in->used);
        model_row(formulator->model, use_name(formulator, "train", in), AT_MOST, 1);
    }
}

static void add_trains(Joint *joint) {
    model_topic(joint->formulator->model,
                "Train: a flow of several frames never steps onto a link with a shorter slot.");
    for (size_t i = 0; i < joint->junctions.count; i++) {
        const Junction *junction = &joint->junctions.items[i];
        for (uint32_t j = 0; j < junction->in.count; j++) {
            forbid_tearing(joint, junction, junction->in.items[j]);
        }
    }
}

Joint joint_begin(Formulator *formulator, bool idle_at_zero) {
    Joint joint = {
        formulator,
        .first_links = ARENA_ARRAY(&formulator->scratch, UseList, formulator->flow_count),
        .last_links = ARENA_ARRAY(&formulator->scratch, UseList, formulator->flow_count)};
    model_heading(formulator->model,
                  "u_FLOW__LINK is 1 if the flow uses the link, and t_FLOW__LINK is "
                  "when its window starts there, within its cycle.");
    for (FlowId flow = 0; flow < formulator->flow_count; flow++) {
        find_junctions(&joint, flow);
        for (uint32_t i = 0; i < formulator->flows[flow].use_count; i++) {
            add_variables(formulator, &formulator->flows[flow].uses[i], idle_at_zero);
        }
    }
    add_routing(&joint);
    add_trains(&joint);
    joint_add_latency(&joint);
    return joint;
}

void joint_require_hop(Formulator *formulator, const Use *in, const Use *out) {
    Model *model = formulator->model;
    const ModelLabels *labels = &formulator->labels;
    const Flow *flow = flow_of(formulator, in);
    Nanos delay = timing_hop(formulator->problem, flow, in->link, out->link) % flow->cycle;
    model_term(model, 1, out->start);
    model_term(model, -1, in->start);
    model_either(model, EXACTLY, units(formulator, delay - flow->cycle));
    model_term(model, 1, out->start);
    model_term(model, -1, in->start);
    model_row(model,
              NAME(model, "hop", labels->flows[in->flow], labels->links[in->link],
                   labels->links[out->link]),
              EXACTLY, units(formulator, delay));
}

void joint_end(Joint *joint) {
    metric_build(joint->formulator);
    VEC_FREE(&joint->junctions);
}

/* The one link by which the values leave the node; NULL if there are none or several. */
static const Use *chosen_exit(const FlowPart *part, const Node *node, const int64_t *values) {
    const Use *exit = NULL;
    for (uint32_t i = 0; i < node->out.count; i++) {
        const Use *use = find_use(part, node->out.ids[i]);
        if (use && values[use->used] != 0) {
            if (exit || values[use->used] != 1) {
                return NULL;
            }
            exit = use;
        }
    }
    return exit;
}

bool joint_read(const Formulation *formulation, FlowId id, const int64_t *values, Arena *arena,
                Placement *placement) {
    const Problem *problem = formulation->problem;
    const Flow *flow = &problem->flows[id];
    const FlowPart *part = part_of(formulation, id);
    IdVec links = {0};
    int64_t phase = -1;
    NodeId node = flow->source;
    /* A walk of more steps than there are links goes round in a loop. */
    while (node != flow->destination && links.count < part->use_count) {
        const Use *use = chosen_exit(part, &problem->nodes[node], values);
        if (!use) {
            break;
        }
        phase = links.count == 0 ? values[use->start] : phase;
        VEC_PUSH(&links, use->link);
        node = problem->links[use->link].to;
    }
    bool found = node == flow->destination && phase >= 0 && phase < flow->cycle / formulation->unit;
    if (found) {
        IdList route = {links.items, (uint32_t)links.count};
        *placement =
            (Placement){timing_route(problem, flow, route, arena), phase * formulation->unit};
    }
    VEC_FREE(&links);
    return found;
}

bool joint_write(const Formulation *formulation, FlowId flow, const Placement *placement,
                 int64_t *values) {
    const FlowPart *part = part_of(formulation, flow);
    for (uint32_t i = 0; i < part->use_count; i++) {
        values[part->uses[i].used] = 0;
        values[part->uses[i].start] = formulation->model.vars.items[part->uses[i].start].lower;
    }
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        const Use *use = find_use(part, hop->link);
        if (!use) {
            return false;
        }
        Nanos start = (placement->phase + hop->offset) % formulation->problem->flows[flow].cycle;
        values[use->used] = 1;
        values[use->start] = start / formulation->unit;
    }
    return true;
}
