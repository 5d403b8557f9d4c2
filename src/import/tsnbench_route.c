#include "import/tsnbench_route.h"

#include "import/codes.h"

#define WRONG_SHAPE "should be a list of [source, target, key]"

/* Of all listeners' paths together, which can be the square of what the file lists. */
enum { MOST_PATH_NODES = 1000000 };

typedef struct {
    NodeId node;
    uint32_t parent; /* an earlier stop; NONE at the source */
    uint32_t depth;
    bool is_needed; /* it is a listener, or leads on */
} Stop;

typedef struct {
    const Entry *entry;
    Scenario *scenario;
    Stop *stops;
    uint32_t count;
    StrMap indices; /* of the stops, by the node's name */
} Tree;

static const char *name_of(const Tree *tree, NodeId node) {
    return tree->scenario->nodes.items[node].name;
}

static uint32_t stop_at(const Tree *tree, NodeId node) {
    return strmap_get(&tree->indices, name_of(tree, node), strlen(name_of(tree, node)));
}

static void add_stop(Tree *tree, Stop stop) {
    const char *name = name_of(tree, stop.node);
    strmap_add(&tree->indices, tree->scenario->arena, name, strlen(name), tree->count);
    tree->stops[tree->count++] = stop;
}

/* These three return false. */
static bool refuse_as(const Tree *tree, const char *code, const char *fault) {
    diag_error(tree->scenario->diag, code, entry_span(tree->entry, "route"), "the route of %s %s",
               tree->entry->owner, fault);
    return false;
}

static bool refuse(const Tree *tree, const char *fault) {
    return refuse_as(tree, E_IMPORT_ROUTE, fault);
}

static bool refuse_node(const Tree *tree, const char *fault, NodeId node) {
    return refuse(tree, arena_printf(tree->scenario->arena, "%s `%s`", fault, name_of(tree, node)));
}

static bool check_link(const Tree *tree, NodeId from, NodeId to, const json_t *key) {
    Scenario *scenario = tree->scenario;
    Arena *arena = scenario->arena;
    const char *step =
        arena_printf(arena, "from `%s` to `%s`", name_of(tree, from), name_of(tree, to));
    if (stop_at(tree, from) == NONE) {
        return refuse_node(tree, arena_printf(arena, "goes %s before it has reached", step), from);
    }
    if (scenario_link(scenario, from, to, entry_link_name(tree->entry, key)) == NONE) {
        return refuse(tree, arena_printf(arena, "takes a link %s that does not exist", step));
    }
    if (scenario_has_parallel_links(scenario, from, to)) {
        refuse_as(tree, E_IMPORT_UNSUPPORTED,
                  arena_printf(arena,
                               "picks one of the parallel links %s, but a route fixes only nodes",
                               step));
        diag_help(scenario->diag, "remove the `route`, or the other link");
        return false;
    }
    return true;
}

static bool add_edge(Tree *tree, const json_t *edge) {
    if (json_array_size(edge) != 3) {
        return refuse(tree, WRONG_SHAPE);
    }
    NodeId from = entry_node(tree->entry, "route", json_array_get(edge, 0));
    NodeId to = entry_node(tree->entry, "route", json_array_get(edge, 1));
    if (from == NONE || to == NONE || !check_link(tree, from, to, json_array_get(edge, 2))) {
        return false;
    }
    uint32_t parent = stop_at(tree, from);
    if (stop_at(tree, to) != NONE) {
        return refuse_node(tree, "comes back to", to);
    }
    if (parent > 0 && !tree->scenario->nodes.items[from].is_bridge) {
        return refuse_node(tree, "leads through host", from);
    }
    tree->stops[parent].is_needed = true;
    add_stop(tree, (Stop){to, parent, tree->stops[parent].depth + 1, false});
    return true;
}

static bool check_ends(const Tree *tree, IdList listeners) {
    NodeId missed = NONE;
    size_t path_nodes = 0;
    for (uint32_t i = listeners.count; i-- > 0;) {
        uint32_t stop = stop_at(tree, listeners.ids[i]);
        if (stop == NONE) {
            missed = listeners.ids[i];
        } else {
            tree->stops[stop].is_needed = true;
            path_nodes += tree->stops[stop].depth + 1;
        }
    }
    for (const Stop *stop = tree->stops; stop < tree->stops + tree->count; stop++) {
        if (!stop->is_needed) {
            return refuse_node(tree, "does not end at its destination, but at", stop->node);
        }
    }
    if (path_nodes > MOST_PATH_NODES) {
        return refuse_as(tree, E_IMPORT_UNSUPPORTED,
                         "has over a million nodes on its paths to all destinations");
    }
    return missed == NONE || refuse_node(tree, "does not reach", missed);
}

static IdList path_to(const Tree *tree, NodeId listener) {
    uint32_t stop = stop_at(tree, listener);
    uint32_t count = tree->stops[stop].depth + 1;
    NodeId *nodes = ARENA_ARRAY(tree->scenario->arena, NodeId, count);
    for (; stop != NONE; stop = tree->stops[stop].parent) {
        nodes[tree->stops[stop].depth] = tree->stops[stop].node;
    }
    return (IdList){nodes, count};
}

static bool read_tree(Tree *tree, const json_t *edges, const Flow *flow) {
    size_t count = json_array_size(edges);
    if (flow->redundancy > 1) {
        refuse_as(tree, E_IMPORT_UNSUPPORTED, "does not say which copy takes which edge");
        diag_help(tree->scenario->diag,
                  "remove the `route`, and fix the copies' paths in the spec");
        return false;
    }
    tree->stops = ARENA_ARRAY(tree->scenario->arena, Stop, count + 1);
    add_stop(tree, (Stop){.node = flow->source, .parent = NONE});
    for (size_t i = 0; i < count; i++) {
        if (!add_edge(tree, json_array_get(edges, i))) {
            return false;
        }
    }
    return check_ends(tree, flow->listeners);
}

void tsnbench_read_route(const Entry *entry, Flow *flow) {
    const json_t *edges = entry_find(entry, "route");
    Tree tree = {.entry = entry, .scenario = entry->scenario};
    if (edges && !json_is_array(edges)) {
        refuse(&tree, WRONG_SHAPE);
    }
    if (json_array_size(edges) == 0 || flow->source == NONE || flow->destination == NONE ||
        !read_tree(&tree, edges, flow)) {
        return;
    }
    IdList *paths = ARENA_ARRAY(tree.scenario->arena, IdList, flow->listeners.count);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        paths[i] = path_to(&tree, flow->listeners.ids[i]);
    }
    flow->route = paths[0];
    flow->fixed_paths = flow->listeners.count > 1 ? paths : NULL;
}
