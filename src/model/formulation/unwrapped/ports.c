/* ports.c: who must keep clear of whom on a link: windows of each other, of the cycle's end and
 * of the free gap; and frames that wait, of their queue's other
 * users. */
#include "model/formulation/unwrapped/stages.h"

/* The whole of a link's time, in the row that adds up its load. */
enum { WHOLE_LINK = 10000 };

typedef struct {
    Formulator *formulator;
    Rules rules;
    StrMap differences; /* by two flows: the binary that says that their priorities differ */
} PortRows;

typedef void PortStage(PortRows *ports, LinkId link);
typedef void PairRule(PortRows *ports, const LinkVisit *one, const LinkVisit *two);

static const char *label_of(const PortRows *ports, const LinkVisit *visit) {
    return copy_of(ports->formulator, visit)->label;
}

static const LinkVisit *user_of(const PortRows *ports, LinkId link, uint32_t index) {
    return visit_of(ports->formulator, ports->formulator->users[link].items[index]);
}

/* The end of a cycle is a hold of no length, whose cycle is each flow's own. */
static void forbid_wrapping(PortRows *ports, LinkId link) {
    const Formulator *formulator = ports->formulator;
    for (uint32_t i = 0; !formulator->problem->wrap && i < formulator->users[link].count; i++) {
        const LinkVisit *visit = user_of(ports, link, i);
        const char *parts[] = {label_of(ports, visit), formulator->labels.links[link], NULL};
        rules_keep_apart(&ports->rules, (ApartNames){"c", "starts", "closes", parts},
                         WHEN(visit_used(visit)), &(Hold){TIME_ZERO, TIME_ZERO, 0, 0},
                         &visit->wire);
    }
}

static void keep_gap_free(PortRows *ports, LinkId link) {
    unwrapped_keep_gap_free(&ports->rules, link);
}

static void for_each_pair(PortRows *ports, LinkId link, PairRule *rule) {
    uint32_t count = ports->formulator->users[link].count;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = i + 1; j < count && !formulator_stopped(ports->formulator); j++) {
            const LinkVisit *one = user_of(ports, link, i);
            const LinkVisit *two = user_of(ports, link, j);
            if (one->use->flow != two->use->flow || one->copy != two->copy) { /* else in order */
                rule(ports, one, two);
            }
        }
    }
}

static void separate_wires(PortRows *ports, const LinkVisit *one, const LinkVisit *two) {
    const char *parts[] = {label_of(ports, one), label_of(ports, two),
                           ports->formulator->labels.links[visit_link(one)], NULL};
    rules_keep_apart(&ports->rules, (ApartNames){"k", "after", "before", parts},
                     WHEN(visit_used(one), visit_used(two)), &one->wire, &two->wire);
}

static void share_wire(PortRows *ports, LinkId link) {
    for_each_pair(ports, link, separate_wires);
}

/* Holds unless the two flows' priorities differ. They have one in common. */
static Literal same_priority(PortRows *ports, FlowId one, FlowId two) {
    Formulator *formulator = ports->formulator;
    Model *model = formulator->model;
    PrioritySet ones = unwrapped_priorities(formulator, one);
    PrioritySet twos = unwrapped_priorities(formulator, two);
    if (one == two || priority_count(ones | twos) == 1) {
        return IS_CLEAR(NONE);
    }
    FlowId key[] = {one, two};
    VarId differ = strmap_get(&ports->differences, (const char *)key, sizeof key);
    if (differ != NONE) {
        return IS_CLEAR(differ);
    }
    const char *const *labels = formulator->labels.flows;
    differ = model_binary(model, NAME(model, "differ", labels[one], labels[two]));
    strmap_add(&ports->differences, &formulator->scratch,
               ARENA_COPY(&formulator->scratch, key, COUNT_OF(key)), sizeof key, differ);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(ones & twos, priority)) {
            rules_forbid(&ports->rules,
                         NAME(model, "same", labels[one], labels[two], numeral(priority).text),
                         WHEN(IS_SET(differ),
                              IS_SET(formulator->flows[one].vars->priorities[priority]),
                              IS_SET(formulator->flows[two].vars->priorities[priority])));
        }
    }
    return IS_CLEAR(differ);
}

static void separate_queues(PortRows *ports, const LinkVisit *one, const LinkVisit *two) {
    Formulator *formulator = ports->formulator;
    Model *model = formulator->model;
    if ((one->waits == NONE && two->waits == NONE) ||
        !(unwrapped_priorities(formulator, one->use->flow) &
          unwrapped_priorities(formulator, two->use->flow))) {
        return;
    }
    const char *parts[] = {label_of(ports, one), label_of(ports, two),
                           formulator->labels.links[visit_link(one)], NULL};
    Literal same = same_priority(ports, one->use->flow, two->use->flow);
    VarId mingle = model_binary(model, model_name(model, "mingle", parts));
    if (one->waits != NONE) {
        rules_forbid(&ports->rules, model_name(model, "alonea", parts),
                     WHEN(IS_SET(mingle), IS_SET(one->waits), visit_used(two), same));
    }
    if (two->waits != NONE) {
        rules_forbid(&ports->rules, model_name(model, "aloneb", parts),
                     WHEN(IS_SET(mingle), IS_SET(two->waits), visit_used(one), same));
    }
    rules_keep_apart(&ports->rules, (ApartNames){"kq", "afterq", "beforeq", parts},
                     WHEN(IS_CLEAR(mingle)), &one->queue, &two->queue);
}

static void share_queues(PortRows *ports, LinkId link) {
    if (ports->formulator->network->allows_waits) {
        for_each_pair(ports, link, separate_queues);
    }
}

/* Rounded down, so that the row cuts off no plan. */
static int64_t share_of(const Use *use) {
    return (int64_t)((Wide)use->window * WHOLE_LINK / use->period);
}

/* The other rows imply this one, but a solver would have to find that out by trying every order. */
static void limit_load(PortRows *ports, LinkId link) {
    Formulator *formulator = ports->formulator;
    UseList users = formulator->users[link];
    int64_t most = 0;
    for (uint32_t i = 0; i < users.count; i++) {
        most += share_of(users.items[i]);
    }
    if (most <= WHOLE_LINK) {
        return;
    }
    int64_t room = WHOLE_LINK;
    for (uint32_t i = 0; i < users.count; i++) {
        room -= rules_count(&ports->rules, share_of(users.items[i]), users.items[i]->used);
    }
    model_row(formulator->model, NAME(formulator->model, "full", formulator->labels.links[link]),
              AT_MOST, room);
}

static const struct {
    PortStage *run;
    const char *topic;
} stages[] = {
    {forbid_wrapping, "No wrap: a window lies within one cycle."},
    {keep_gap_free,
     "Free gap: gap_LINK is where it starts, and every frame's gate keeps clear of it."},
    {share_wire, "No overlap: if F and G both use a link, G's window starts after F's has ended "
                 "and ends before F's next one, modulo the gcd of their cycles."},
    {share_queues,
     "Queue: a frame that waits has its queue to itself. Two holds on it may overlap only where "
     "mingle_F__G__LINK is 1: if neither frame waits, or differ_F__G says that their priorities "
     "do."},
    {limit_load, "Load: the windows on a link take no more than all of its time, here 10000."},
};

void unwrapped_share_ports(Formulator *formulator) {
    PortRows ports = {
        formulator, {formulator, formulator->model, false, formulator->network->as_clauses}, {0}};
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        model_topic(formulator->model, stages[i].topic);
        for (LinkId link = 0; link < formulator->problem->link_count; link++) {
            if (formulator->users[link].count > 0 && !formulator_stopped(formulator)) {
                stages[i].run(&ports, link);
            }
        }
    }
}
