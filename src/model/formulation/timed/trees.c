/* trees.c: the joint model's routes. Each copy has a path to each listener, and these form a tree.
 * A loop apart from them cannot be, since time moves on along it. */
#include "model/formulation/timed/timed.h"
#include "net/neighbours.h"

static const char *node_label(const Subject *subject, NodeId node) {
    return subject->formulator->labels.nodes[node];
}

/* NULL for the only listener, so that it ends a name's parts. */
static const char *listener_label(const Subject *subject, uint32_t listener) {
    IdList listeners = subject->flow->listeners;
    return listeners.count == 1 ? NULL : node_label(subject, listeners.ids[listener]);
}

/* Unless it is NONE. */
static void add_binary(const Subject *subject, int64_t coefficient, VarId binary) {
    if (binary != NONE) {
        model_term(subject->rules.model, coefficient, binary);
    }
}

static void add_branches(const Subject *subject, Visit *visit) {
    Model *model = subject->rules.model;
    uint32_t count = subject->flow->listeners.count;
    uint32_t served = 0;
    for (uint32_t i = 0; i < count; i++) {
        served += visit->toward[i] != NONE;
    }
    VarId used = visit->use->used = model_binary(model, visit_name(subject, "u", visit));
    for (uint32_t i = 0; i < count; i++) {
        const char *parts[] = {subject->timed->copies[visit->copy].label,
                               subject->formulator->labels.links[visit_link(visit)],
                               listener_label(subject, i), NULL};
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
            add_binary(subject, -1, visit->toward[i]);
        }
        model_row(model, visit_name(subject, "needed", visit), AT_MOST, 0);
    }
}

/* The binary of the copy's path to the listener on a link, or with NONE that of its tree. */
static VarId binary_on(const Copy *copy, LinkId link, uint32_t listener) {
    const Visit *visit = find_visit(copy, link);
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

static void add_binaries(const Subject *subject, int64_t coefficient, const Copy *copy,
                         IdList links, uint32_t listener) {
    for (uint32_t i = 0; i < links.count; i++) {
        add_binary(subject, coefficient, binary_on(copy, links.ids[i], listener));
    }
}

/* The path leaves the talker, ends at the listener, and leaves other nodes as it enters them. */
static void conserve(const Subject *subject, const Copy *copy, NodeId id, uint32_t listener) {
    Model *model = subject->rules.model;
    const Node *node = &subject->problem->nodes[id];
    int64_t surplus =
        (id == subject->flow->source) - (id == subject->flow->listeners.ids[listener]);
    if (surplus == 0 && count_binaries(copy, node->in, listener) == 0 &&
        count_binaries(copy, node->out, listener) == 0) {
        return;
    }
    add_binaries(subject, 1, copy, node->out, listener);
    add_binaries(subject, -1, copy, node->in, listener);
    int64_t constant = rules_count(&subject->rules, -surplus, subject->timed->admitted);
    model_row(model,
              NAME(model, "pass", copy->label, node_label(subject, id),
                   listener_label(subject, listener)),
              EXACTLY, -constant);
}

static void enter_once(const Subject *subject, const Copy *copy, NodeId node) {
    IdList in = subject->problem->nodes[node].in;
    if (count_binaries(copy, in, NONE) > 1) {
        add_binaries(subject, 1, copy, in, NONE);
        model_row(subject->rules.model,
                  NAME(subject->rules.model, "once", copy->label, node_label(subject, node)),
                  AT_MOST, 1);
    }
}

/* No link follows the way back, or one with a longer slot if the flow is a train. */
static void follow_parent(const Subject *subject, const Copy *copy, const Visit *visit) {
    NodeId from = subject->problem->links[visit_link(visit)].from;
    if (count_binaries(copy, subject->problem->nodes[from].in, NONE) == visit->parents.count) {
        return;
    }
    Model *model = subject->rules.model;
    model_term(model, 1, visit->use->used);
    for (uint32_t i = 0; i < visit->parents.count; i++) {
        model_term(model, -1, visit->parents.items[i]->use->used);
    }
    model_row(model, visit_name(subject, "follow", visit), AT_MOST, 0);
}

/* Fills `nodes` with the flow's ends and all that its links lead to. */
static void list_nodes(const Subject *subject, IdVec *nodes) {
    VEC_PUSH(nodes, subject->flow->source);
    for (uint32_t i = 0; i < subject->flow->listeners.count; i++) {
        VEC_PUSH(nodes, subject->flow->listeners.ids[i]);
    }
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        VEC_PUSH(nodes, subject->problem->links[subject->part->uses[i].link].to);
    }
    sort_without_repeats(nodes);
}

void timed_choose_tree(Subject *subject) {
    IdVec nodes = {0};
    list_nodes(subject, &nodes);
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        add_branches(subject, &subject->timed->visits[i]);
    }
    const Copy *end = subject->timed->copies + subject->flow->redundancy;
    for (const Copy *copy = subject->timed->copies; copy < end; copy++) {
        for (size_t i = 0; i < nodes.count; i++) {
            for (uint32_t listener = 0; listener < subject->flow->listeners.count; listener++) {
                conserve(subject, copy, nodes.items[i], listener);
            }
            enter_once(subject, copy, nodes.items[i]);
        }
        for (uint32_t i = 0; i < copy->visit_count; i++) {
            follow_parent(subject, copy, &copy->visits[i]);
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
static void limit_crossings(const Subject *subject, const char *family, const char *place,
                            IdList links, uint32_t listener, uint32_t limit) {
    const Copy *end = subject->timed->copies + subject->flow->redundancy;
    uint32_t able = 0;
    for (const Copy *copy = subject->timed->copies; copy < end; copy++) {
        able += count_binaries(copy, links, listener) > 0;
    }
    if (able <= limit) {
        return;
    }
    for (const Copy *copy = subject->timed->copies; copy < end; copy++) {
        add_binaries(subject, 1, copy, links, listener);
    }
    Model *model = subject->rules.model;
    model_row(model, NAME(model, family, subject->label, place, listener_label(subject, listener)),
              AT_MOST, limit);
}

/* Each cable that the flow may use, by the lower of its links. */
static void list_cables(const Subject *subject, IdVec *cables) {
    for (uint32_t i = 0; i < subject->part->use_count; i++) {
        LinkId link = subject->part->uses[i].link;
        LinkId reverse = link_reverse(subject->problem, link);
        VEC_PUSH(cables, reverse < link ? reverse : link);
    }
    sort_without_repeats(cables);
}

static void separate_on_way_to(const Subject *subject, uint32_t listener, const IdVec *nodes,
                               const IdVec *cables) {
    Formulator *formulator = subject->formulator;
    const Exposure *exposure = router_exposure(formulator->request->router, subject->id, listener);
    for (size_t i = 0; i < nodes->count; i++) {
        NodeId node = nodes->items[i];
        if (node != subject->flow->listeners.ids[listener] && !lists(exposure->bridges, node)) {
            limit_crossings(subject, "bridge", node_label(subject, node),
                            subject->problem->nodes[node].in, listener, exposure->limit);
        }
    }
    for (size_t i = 0; i < cables->count; i++) {
        LinkId ways[] = {cables->items[i], link_reverse(subject->problem, cables->items[i])};
        if (!lists(exposure->links, ways[0]) && !lists(exposure->links, ways[1])) {
            limit_crossings(subject, "cable", formulator->labels.links[ways[0]],
                            (IdList){ways, ways[1] == NONE ? 1 : 2}, listener, exposure->limit);
        }
    }
}

void timed_separate_copies(Subject *subject) {
    if (subject->flow->redundancy == 1) {
        return;
    }
    IdVec nodes = {0};
    IdVec cables = {0};
    list_nodes(subject, &nodes);
    list_cables(subject, &cables);
    for (uint32_t listener = 0; listener < subject->flow->listeners.count; listener++) {
        separate_on_way_to(subject, listener, &nodes, &cables);
    }
    VEC_FREE(&nodes);
    VEC_FREE(&cables);
}
