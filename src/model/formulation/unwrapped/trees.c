/* trees.c: the joint model's routes. Each copy has a path to each listener, and these form a tree.
 * A loop apart from them cannot be, since time moves on along it. */
#include "model/formulation/unwrapped/stages.h"
#include "net/neighbours.h"

static const char *node_label(const FlowBuilder *builder, NodeId node) {
    return builder->formulator->labels.nodes[node];
}

/* NULL for the only listener, so that it ends a name's parts. */
static const char *listener_label(const FlowBuilder *builder, uint32_t listener) {
    IdList listeners = builder->flow->listeners;
    return listeners.count == 1 ? NULL : node_label(builder, listeners.ids[listener]);
}

/* Unless it is NONE. */
static void add_binary(const FlowBuilder *builder, int64_t coefficient, VarId binary) {
    if (binary != NONE) {
        model_term(builder->rules.model, coefficient, binary);
    }
}

static void add_branches(const FlowBuilder *builder, LinkVisit *visit) {
    Model *model = builder->rules.model;
    uint32_t count = builder->flow->listeners.count;
    uint32_t served = 0;
    for (uint32_t i = 0; i < count; i++) {
        served += visit->toward[i] != NONE;
    }
    VarId used = visit->use->used = model_binary(model, visit_name(builder, "u", visit));
    for (uint32_t i = 0; i < count; i++) {
        const char *parts[] = {builder->vars->copies[visit->copy].label,
                               builder->formulator->labels.links[visit_link(visit)],
                               listener_label(builder, i), NULL};
        if (visit->toward[i] != NONE && served == 1) {
            visit->toward[i] = used;
        } else if (visit->toward[i] != NONE) {
            visit->toward[i] = model_binary(model, model_name(model, "x", parts));
            model_term(model, 1, visit->toward[i]);
            model_term(model, -1, used);
            model_row(model, model_name(model, "branch", parts), AT_MOST, 0);
        }
    }
    if (served > 1) {
        model_term(model, 1, used);
        for (uint32_t i = 0; i < count; i++) {
            add_binary(builder, -1, visit->toward[i]);
        }
        model_row(model, visit_name(builder, "needed", visit), AT_MOST, 0);
    }
}

/* The binary of the copy's path to the listener on a link, or with NONE that of its tree. */
static VarId binary_on(const Copy *copy, LinkId link, uint32_t listener) {
    const LinkVisit *visit = find_visit(copy, link);
    if (!visit) {
        return NONE;
    }
    return listener == NONE ? visit->use->used : visit->toward[listener];
}

static uint32_t count_binaries(const Copy *copy, IdList links, uint32_t listener) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < links.count; i++) {
        count += binary_on(copy, links.ids[i], listener) != NONE;
    }
    return count;
}

static void add_binaries(const FlowBuilder *builder, int64_t coefficient, const Copy *copy,
                         IdList links, uint32_t listener) {
    for (uint32_t i = 0; i < links.count; i++) {
        add_binary(builder, coefficient, binary_on(copy, links.ids[i], listener));
    }
}

/* The path leaves the talker, ends at the listener, and leaves other nodes as it enters them. */
static void conserve(const FlowBuilder *builder, const Copy *copy, NodeId id, uint32_t listener) {
    Model *model = builder->rules.model;
    const Node *node = &builder->problem->nodes[id];
    int64_t surplus =
        (id == builder->flow->source) - (id == builder->flow->listeners.ids[listener]);
    if (surplus == 0 && count_binaries(copy, node->in, listener) == 0 &&
        count_binaries(copy, node->out, listener) == 0) {
        return;
    }
    add_binaries(builder, 1, copy, node->out, listener);
    add_binaries(builder, -1, copy, node->in, listener);
    int64_t constant = rules_count(&builder->rules, -surplus, builder->vars->admitted);
    model_row(model,
              NAME(model, "pass", copy->label, node_label(builder, id),
                   listener_label(builder, listener)),
              EXACTLY, -constant);
}

static void enter_once(const FlowBuilder *builder, const Copy *copy, NodeId node) {
    IdList in = builder->problem->nodes[node].in;
    if (count_binaries(copy, in, NONE) > 1) {
        add_binaries(builder, 1, copy, in, NONE);
        model_row(builder->rules.model,
                  NAME(builder->rules.model, "once", copy->label, node_label(builder, node)),
                  AT_MOST, 1);
    }
}

/* No link follows the way back, or one with a longer slot if the flow is a train. */
static void follow_parent(const FlowBuilder *builder, const Copy *copy, const LinkVisit *visit) {
    NodeId from = builder->problem->links[visit_link(visit)].from;
    if (count_binaries(copy, builder->problem->nodes[from].in, NONE) == visit->parents.count) {
        return;
    }
    Model *model = builder->rules.model;
    model_term(model, 1, visit->use->used);
    for (uint32_t i = 0; i < visit->parents.count; i++) {
        model_term(model, -1, visit->parents.items[i]->use->used);
    }
    model_row(model, visit_name(builder, "follow", visit), AT_MOST, 0);
}

/* Fills `nodes` with the flow's ends and all that its links lead to. */
static void list_nodes(const FlowBuilder *builder, IdVec *nodes) {
    VEC_PUSH(nodes, builder->flow->source);
    for (uint32_t i = 0; i < builder->flow->listeners.count; i++) {
        VEC_PUSH(nodes, builder->flow->listeners.ids[i]);
    }
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        VEC_PUSH(nodes, builder->problem->links[builder->part->uses[i].link].to);
    }
    sort_without_repeats(nodes);
}

void unwrapped_choose_tree(FlowBuilder *builder) {
    IdVec nodes = {0};
    list_nodes(builder, &nodes);
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        add_branches(builder, &builder->vars->visits[i]);
    }
    const Copy *end = builder->vars->copies + builder->flow->redundancy;
    for (const Copy *copy = builder->vars->copies; copy < end; copy++) {
        for (size_t i = 0; i < nodes.count; i++) {
            for (uint32_t listener = 0; listener < builder->flow->listeners.count; listener++) {
                conserve(builder, copy, nodes.items[i], listener);
            }
            enter_once(builder, copy, nodes.items[i]);
        }
        for (uint32_t i = 0; i < copy->visit_count; i++) {
            follow_parent(builder, copy, &copy->visits[i]);
        }
    }
    VEC_FREE(&nodes);
}

static bool lists(IdList list, uint32_t id) {
    for (uint32_t i = 0; i < list.count; i++) {
        if (list.ids[i] == id) {
            return true;
        }
    }
    return false;
}

/* At most `limit` copies cross these links on their way to the listener. */
static void limit_crossings(const FlowBuilder *builder, const char *family, const char *place,
                            IdList links, uint32_t listener, uint32_t limit) {
    const Copy *end = builder->vars->copies + builder->flow->redundancy;
    uint32_t able = 0;
    for (const Copy *copy = builder->vars->copies; copy < end; copy++) {
        able += count_binaries(copy, links, listener) > 0;
    }
    if (able <= limit) {
        return;
    }
    for (const Copy *copy = builder->vars->copies; copy < end; copy++) {
        add_binaries(builder, 1, copy, links, listener);
    }
    Model *model = builder->rules.model;
    model_row(model, NAME(model, family, builder->label, place, listener_label(builder, listener)),
              AT_MOST, limit);
}

/* Each cable that the flow may use, by the lower of its links. */
static void list_cables(const FlowBuilder *builder, IdVec *cables) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        LinkId link = builder->part->uses[i].link;
        LinkId reverse = link_reverse(builder->problem, link);
        VEC_PUSH(cables, reverse < link ? reverse : link);
    }
    sort_without_repeats(cables);
}

static void separate_on_way_to(const FlowBuilder *builder, uint32_t listener, const IdVec *nodes,
                               const IdVec *cables) {
    Formulator *formulator = builder->formulator;
    const Exposure *exposure = router_exposure(formulator->request->router, builder->id, listener);
    for (size_t i = 0; i < nodes->count; i++) {
        NodeId node = nodes->items[i];
        if (node != builder->flow->listeners.ids[listener] && !lists(exposure->bridges, node)) {
            limit_crossings(builder, "bridge", node_label(builder, node),
                            builder->problem->nodes[node].in, listener, exposure->limit);
        }
    }
    for (size_t i = 0; i < cables->count; i++) {
        LinkId ways[] = {cables->items[i], link_reverse(builder->problem, cables->items[i])};
        if (!lists(exposure->links, ways[0]) && !lists(exposure->links, ways[1])) {
            limit_crossings(builder, "cable", formulator->labels.links[ways[0]],
                            (IdList){ways, ways[1] == NONE ? 1 : 2}, listener, exposure->limit);
        }
    }
}

void unwrapped_separate_copies(FlowBuilder *builder) {
    if (builder->flow->redundancy == 1) {
        return;
    }
    IdVec nodes = {0};
    IdVec cables = {0};
    list_nodes(builder, &nodes);
    list_cables(builder, &cables);
    for (uint32_t listener = 0; listener < builder->flow->listeners.count; listener++) {
        separate_on_way_to(builder, listener, &nodes, &cables);
    }
    VEC_FREE(&nodes);
    VEC_FREE(&cables);
}
