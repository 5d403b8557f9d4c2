/* separation.c: the copies' paths to a listener must spread over the network as well as it allows.
 *
 * An element, a cable or a bridge, is unavoidable if every path crosses it. If some avoidable one
 * carries m > 1 of the k copies, the plan is wrong exactly when k paths exist with fewer than m on
 * each avoidable element. That is a question of maximum flow. */
#include "verify/verifier.h"

/* Elements are numbered as nodes, and from node_count on as the lower link of a cable. */
typedef uint32_t ElementId;

/* Each node has two places: its entry, 2 * node, and its exit, 2 * node + 1. */
typedef uint32_t NodeSide;

typedef struct {
    uint32_t search;
    LinkId link; /* NONE for the step through the node */
} Mark;

struct Separation {
    const Problem *problem;
    NodeId talker;
    NodeId listener;
    ElementId *cables; /* by link; 0 until first asked for */
    uint8_t *use;      /* by element: how many copies cross it, or UNAVOIDABLE */
    uint8_t *paths;    /* by node, and from node_count on by link: of the maximum flow */
    Mark *marks;       /* by place */
    uint32_t search;
    NodeSide *queues[2];
};

enum { UNAVOIDABLE = 0xff };

static Separation *separation_of(Verifier *verifier) {
    const Problem *problem = verifier->problem;
    size_t places = 2 * (size_t)problem->node_count;
    size_t elements = (size_t)problem->node_count + problem->link_count;
    Arena *arena = &verifier->arena;
    if (!verifier->separation) {
        verifier->separation = ARENA_NEW(arena, Separation);
        *verifier->separation = (Separation){
            .problem = problem,
            .cables = ARENA_ARRAY(arena, ElementId, problem->link_count),
            .use = ARENA_ARRAY(arena, uint8_t, elements),
            .paths = ARENA_ARRAY(arena, uint8_t, elements),
            .marks = ARENA_ARRAY(arena, Mark, places),
            .queues = {ARENA_ARRAY(arena, NodeSide, places), ARENA_ARRAY(arena, NodeSide, places)}};
    }
    return verifier->separation;
}

static ElementId cable_of(Separation *net, LinkId id) {
    if (net->cables[id] == 0) {
        const Link *link = &net->problem->links[id];
        LinkId back = problem_find_link(net->problem, link->to, link->from, link->name);
        net->cables[id] = net->problem->node_count + (back < id ? back : id);
    }
    return net->cables[id];
}

static bool may_touch(const Separation *net, NodeId node) {
    return net->problem->nodes[node].is_bridge || node == net->talker || node == net->listener;
}

static bool is_marked(const Separation *net, NodeSide place) {
    return net->marks[place].search == net->search;
}

/* Searches from both ends in turn, so that it costs no more than twice the smaller side. Side 0
 * marks a node's entry, and side 1 its exit. */
static bool is_avoidable(Separation *net, ElementId element) {
    const Problem *problem = net->problem;
    size_t done[2] = {0, 0};
    size_t count[2] = {1, 1};
    net->queues[0][0] = net->talker;
    net->queues[1][0] = net->listener;
    net->search++;
    net->marks[2 * (size_t)net->talker].search = net->search;
    net->marks[2 * net->listener + 1].search = net->search;
    for (unsigned side = 0; done[side] < count[side]; side = !side) {
        const Node *node = &problem->nodes[net->queues[side][done[side]++]];
        IdList links = side ? node->in : node->out;
        for (uint32_t i = 0; i < links.count; i++) {
            const Link *link = &problem->links[links.ids[i]];
            NodeId next = side ? link->from : link->to;
            if (next == element || !may_touch(net, next) || is_marked(net, 2 * next + side) ||
                cable_of(net, links.ids[i]) == element) {
                continue;
            }
            if (is_marked(net, 2 * next + !side)) {
                return true;
            }
            net->marks[2 * next + side].search = net->search;
            net->queues[side][count[side]++] = next;
        }
    }
    return false;
}

static void reach(Separation *net, NodeSide place, LinkId link, size_t *count) {
    if (!is_marked(net, place)) {
        net->marks[place] = (Mark){net->search, link};
        net->queues[0][(*count)++] = place;
    }
}

/* Out of an exit, paths may go on along links or back through the node; out of an entry, on through
 * the node or back along links. */
static void explore(Separation *net, NodeSide place, unsigned most, size_t *count) {
    const Problem *problem = net->problem;
    NodeId node = place / 2;
    bool is_exit = place % 2;
    if (is_exit ? net->paths[node] > 0 : net->paths[node] < most || net->use[node] == UNAVOIDABLE) {
        reach(net, place ^ 1, NONE, count);
    }
    IdList links = is_exit ? problem->nodes[node].out : problem->nodes[node].in;
    for (uint32_t i = 0; i < links.count; i++) {
        LinkId id = links.ids[i];
        const Link *link = &problem->links[id];
        unsigned paths = net->paths[problem->node_count + id];
        if (!is_exit && paths > 0) {
            reach(net, 2 * link->from + 1, id, count);
        } else if (is_exit && may_touch(net, link->to) &&
                   (paths < most || net->use[cable_of(net, id)] == UNAVOIDABLE)) {
            reach(net, 2 * link->to, id, count);
        }
    }
}

/* Paths that cross a cable both ways can swap their ends, so a limit for each way is enough. */
static bool add_path(Separation *net, unsigned most) {
    const Problem *problem = net->problem;
    NodeSide start = 2 * net->talker + 1;
    NodeSide goal = 2 * net->listener;
    size_t count = 0;
    net->search++;
    reach(net, start, NONE, &count);
    for (size_t done = 0; done < count && !is_marked(net, goal); done++) {
        explore(net, net->queues[0][done], most, &count);
    }
    for (NodeSide place = goal; is_marked(net, goal) && place != start;) {
        LinkId id = net->marks[place].link;
        bool is_exit = place % 2;
        uint8_t *paths = &net->paths[id == NONE ? place / 2 : problem->node_count + id];
        *paths = (uint8_t)(is_exit == (id == NONE) ? *paths + 1 : *paths - 1);
        if (id == NONE) {
            place ^= 1;
        } else {
            place = is_exit ? 2 * problem->links[id].to : 2 * problem->links[id].from + 1;
        }
    }
    return is_marked(net, goal);
}

static bool paths_exist(Separation *net, uint32_t wanted, unsigned most) {
    uint32_t found = 0;
    while (found < wanted && add_path(net, most)) {
        found++;
    }
    memset(net->paths, 0, (size_t)net->problem->node_count + net->problem->link_count);
    return found == wanted;
}

typedef struct {
    ElementId element;
    uint32_t hop; /* on the cable, or out of the bridge */
} CopyCrossing;

typedef VEC(CopyCrossing) Crossings;

static void list_crossings(Verifier *verifier, const PlanFlow *planned, uint32_t listener,
                           Crossings *crossings) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    const uint32_t *parents = verifier->parents.items;
    crossings->count = 0;
    for (size_t copy = 0; copy < flow->redundancy; copy++) {
        uint32_t hop = verifier->arrivals.items[copy * flow->listeners.count + listener];
        for (; hop != NONE; hop = parents[hop]) {
            LinkId link = planned->hops[hop].link;
            VEC_PUSH(crossings, (CopyCrossing){cable_of(verifier->separation, link), hop});
            if (parents[hop] != NONE) {
                VEC_PUSH(crossings, (CopyCrossing){verifier->problem->links[link].from, hop});
            }
        }
    }
}

/* The crossing of the busiest avoidable element, if several copies share one. */
static const CopyCrossing *busiest(Separation *net, const Crossings *crossings, uint32_t copies) {
    const CopyCrossing *worst = NULL;
    for (size_t i = 0; i < crossings->count; i++) {
        const CopyCrossing *crossing = &crossings->items[i];
        uint8_t *use = &net->use[crossing->element];
        ++*use;
        if (*use == copies && !is_avoidable(net, crossing->element)) {
            *use = UNAVOIDABLE;
        }
    }
    for (size_t i = 0; i < crossings->count; i++) {
        unsigned use = net->use[crossings->items[i].element];
        if (use != UNAVOIDABLE && use > (worst ? net->use[worst->element] : 1)) {
            worst = &crossings->items[i];
        }
    }
    return worst;
}

static void report(Verifier *verifier, const PlanFlow *planned, const CopyCrossing *crossing) {
    const Separation *net = verifier->separation;
    const Problem *problem = verifier->problem;
    bool is_bridge = crossing->element < problem->node_count;
    diag_error(verifier->diag, E_PLAN_COPIES_SHARE, at_hop(verifier, planned, crossing->hop, NULL),
               "%d copies of flow `%s` cross %s `%s` on their way to `%s`, though the network lets "
               "them keep further apart",
               net->use[crossing->element], planned->name, is_bridge ? "bridge" : "the cable of",
               is_bridge ? problem->nodes[crossing->element].name
                         : verifier_link(verifier, planned->hops[crossing->hop].link),
               problem->nodes[net->listener].name);
}

void verify_separation(Verifier *verifier, const PlanFlow *planned) {
    const Flow *flow = &verifier->problem->flows[planned->flow];
    Separation *net = separation_of(verifier);
    Crossings crossings = {0};
    bool are_apart = true;
    net->talker = flow->source;
    for (uint32_t listener = 0; are_apart && listener < flow->listeners.count; listener++) {
        net->listener = flow->listeners.ids[listener];
        list_crossings(verifier, planned, listener, &crossings);
        const CopyCrossing *worst = busiest(net, &crossings, flow->redundancy);
        if (worst && paths_exist(net, flow->redundancy, net->use[worst->element] - 1U)) {
            report(verifier, planned, worst);
            are_apart = false;
        }
        for (size_t i = 0; i < crossings.count; i++) {
            net->use[crossings.items[i].element] = 0;
        }
    }
    VEC_FREE(&crossings);
}
