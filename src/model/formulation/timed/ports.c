/* ports.c: who must keep clear of whom on a link: windows of each other, of the cycle's end and
 * of the free gap; and frames that wait, of their queue's other
 * users. */
#include "model/formulation/timed/timed.h"

/* The whole of a link's time, in the row that adds up its load. */
enum { WHOLE_LINK = 10000 };

typedef struct {
    Formulator *formulator;
    Rules rules;
    StrMap differences; /* by two flows: the binary that says that their priorities differ */
} Sharing;

typedef void PortStage(Sharing *sharing, LinkId link);
typedef void PairRule(Sharing *sharing, const Visit *one, const Visit *two);

static const char *label_of(const Sharing *sharing, const Visit *visit) {
    return copy_of(sharing->formulator, visit)->label;
}

static const Visit *user_of(const Sharing *sharing, LinkId link, uint32_t index) {
    return visit_of(sharing->formulator, sharing->formulator->users[link].items[index]);
}

/* The end of a cycle is a hold of no length, whose cycle is each flow's own. */
static void forbid_wrapping(Sharing *sharing, LinkId link) {
    const Formulator *formulator = sharing->formulator;
    for (uint32_t i = 0; !formulator->problem->wrap && i < formulator->users[link].count; i++) {
        const Visit *visit = user_of(sharing, link, i);
        const char *parts[] = {label_of(sharing, visit), formulator->labels.links[link], NULL};
        rules_keep_apart(&sharing->rules, (ApartNames){"c", "starts", "closes", parts},
                         WHEN(visit_used(visit)), &(Hold){TIME_ZERO, TIME_ZERO, 0, 0},
                         &visit->wire);
    }
}

static void keep_gap_free(Sharing *sharing, LinkId link) {
    timed_keep_gap_free(&sharing->rules, link);
}

static void for_each_pair(Sharing *sharing, LinkId link, PairRule *rule) {
    uint32_t count = sharing->formulator->users[link].count;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t j = i + 1; j < count && !formulator_stopped(sharing->formulator); j++) {
            rule(sharing, user_of(sharing, link, i), user_of(sharing, link, j));
        }
    }
}

static void separate_wires(Sharing *sharing, const Visit *one, const Visit *two) {
    const char *parts[] = {label_of(sharing, one), label_of(sharing, two),
                           sharing->formulator->labels.links[visit_link(one)], NULL};
    rules_keep_apart(&sharing->rules, (ApartNames){"k", "after", "before", parts},
                     WHEN(visit_used(one), visit_used(two)), &one->wire, &two->wire);
}

static void share_wire(Sharing *sharing, LinkId link) {
    for_each_pair(sharing, link, separate_wires);
}

/* Holds unless the two flows' priorities differ. They have one in common. */
static Literal same_priority(Sharing *sharing, FlowId one, FlowId two) {
    Formulator *formulator = sharing->formulator;
    Model *model = formulator->model;
    PrioritySet ones = timed_priorities(formulator, one);
    PrioritySet twos = timed_priorities(formulator, two);
    if (one == two || priority_count(ones | twos) == 1) {
        return IS_CLEAR(NONE);
    }
    FlowId key[] = {one, two};
    VarId differ = strmap_get(&sharing->differences, (const char *)key, sizeof key);
    if (differ != NONE) {
        return IS_CLEAR(differ);
    }
    const char *const *labels = formulator->labels.flows;
    differ = model_binary(model, NAME(model, "differ", labels[one], labels[two]));
    strmap_add(&sharing->differences, &formulator->scratch,
               ARENA_COPY(&formulator->scratch, key, COUNT_OF(key)), sizeof key, differ);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(ones & twos, priority)) {
            rules_forbid(&sharing->rules,
                         NAME(model, "same", labels[one], labels[two], numeral(priority).text),
                         WHEN(IS_SET(differ),
                              IS_SET(formulator->flows[one].timed->priorities[priority]),
                              IS_SET(formulator->flows[two].timed->priorities[priority])));
        }
    }
    return IS_CLEAR(differ);
}

static void separate_queues(Sharing *sharing, const Visit *one, const Visit *two) {
    Formulator *formulator = sharing->formulator;
    Model *model = formulator->model;
    if ((one->waits == NONE && two->waits == NONE) ||
        !(timed_priorities(formulator, one->use->flow) &
          timed_priorities(formulator, two->use->flow))) {
        return;
    }
    const char *parts[] = {label_of(sharing, one), label_of(sharing, two),
                           formulator->labels.links[visit_link(one)], NULL};
    Literal same = same_priority(sharing, one->use->flow, two->use->flow);
    VarId mingle = model_binary(model, model_name(model, "mingle", parts));
    if (one->waits != NONE) {
        rules_forbid(&sharing->rules, model_name(model, "alonea", parts),
                     WHEN(IS_SET(mingle), IS_SET(one->waits), visit_used(two), same));
    }
    if (two->waits != NONE) {
        rules_forbid(&sharing->rules, model_name(model, "aloneb", parts),
                     WHEN(IS_SET(mingle), IS_SET(two->waits), visit_used(one), same));
    }
    rules_keep_apart(&sharing->rules, (ApartNames){"kq", "afterq", "beforeq", parts},
                     WHEN(IS_CLEAR(mingle)), &one->queue, &two->queue);
}

static void share_queues(Sharing *sharing, LinkId link) {
    if (sharing->formulator->timed->allows_waits) {
        for_each_pair(sharing, link, separate_queues);
    }
}

/* Rounded down, so that the row cuts off no plan. */
static int64_t share_of(const Formulator *formulator, const Use *use) {
    return (int64_t)((Wide)use->window * WHOLE_LINK / flow_of(formulator, use)->cycle);
}

/* The other rows imply this one, but a solver would have to find that out by trying every order. */
static void limit_load(Sharing *sharing, LinkId link) {
    Formulator *formulator = sharing->formulator;
    UseList users = formulator->users[link];
    int64_t most = 0;
    for (uint32_t i = 0; i < users.count; i++) {
        most += share_of(formulator, users.items[i]);
    }
    if (most <= WHOLE_LINK) {
        return;
    }
    int64_t room = WHOLE_LINK;
    for (uint32_t i = 0; i < users.count; i++) {
        room -= rules_count(&sharing->rules, share_of(formulator, users.items[i]),
                            users.items[i]->used);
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

void timed_share_ports(Formulator *formulator) {
    Sharing sharing = {
        formulator, {formulator, formulator->model, false, formulator->timed->as_clauses}, {0}};
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        model_topic(formulator->model, stages[i].topic);
        for (LinkId link = 0; link < formulator->problem->link_count; link++) {
            if (formulator->users[link].count > 0 && !formulator_stopped(formulator)) {
                stages[i].run(&sharing, link);
            }
        }
    }
}
