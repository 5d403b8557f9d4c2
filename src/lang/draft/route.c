/* route.c: a flow's listeners and its fixed route, from names to nodes. */
#include "base/text.h"
#include "lang/draft/draft.h"
#include "lang/draft/station.h"

static const char *mentioned(const Evaluator *ev, uint32_t mention) {
    return ev->draft->mentions.items[mention].name;
}

/* Returns false if the list does not hold names alone. */
static bool read_names(Evaluator *ev, const char *subject_name, Value list, ItemCursor cursor,
                       uint32_t *mentions) {
    for (uint32_t i = 0; i < list.count; i++) {
        Subject subject = {subject_name, items_next(&cursor)};
        Value name = cell_as(ev, list.items[i], VALUE_NAME);
        if (station_is_address(name) && !ev->stopped) {
            mentions[i] = station_mention(ev, name, subject.span);
            continue;
        }
        if (!expect_kind(ev, subject, name, VALUE_NAME) || ev->stopped) {
            return false;
        }
        mentions[i] = draft_mention(ev, (Named){value_text(name), subject.span});
    }
    return true;
}

bool listeners_read(Evaluator *ev, const Syntax *node, Value list, IdList *listeners) {
    Span span = eval_span(ev, node);
    if (list.count == 0) {
        eval_error(ev, E_BAD_LISTENERS, span, "this flow has no listener");
        diag_help(ev->diag, "name at least one, or leave the flow out with `if`");
        return false;
    }
    uint32_t *ids = KEEP_ARRAY(ev, uint32_t, list.count);
    if (!read_names(ev, "flow", list, items_of(span.source, node), ids)) {
        return false;
    }
    qsort(ids, list.count, sizeof *ids, compare_ids);
    for (uint32_t i = 1; i < list.count; i++) {
        if (ids[i] == ids[i - 1]) {
            eval_error(ev, E_BAD_LISTENERS, span, "`%s` is among the listeners twice",
                       mentioned(ev, ids[i]));
            diag_help(ev->diag, "name it once; `redundancy = 2` sends two copies");
            return false;
        }
    }
    *listeners = (IdList){ids, list.count};
    return true;
}

/* The listener's index; NONE if the node is not one. */
static uint32_t listener_index(const Flow *flow, uint32_t node) {
    if (flow->listeners.count == 1) {
        return node == flow->destination ? 0 : NONE;
    }
    const uint32_t *ids = flow->listeners.ids;
    const uint32_t *found = bsearch(&node, ids, flow->listeners.count, sizeof node, compare_ids);
    return found ? (uint32_t)(found - ids) : NONE;
}

static bool read_path(Evaluator *ev, Value list, ItemCursor cursor, const Flow *flow, Path *path) {
    path->nodes = KEEP_ARRAY(ev, uint32_t, list.count);
    path->count = list.count;
    if (!read_names(ev, "route", list, cursor, path->nodes)) {
        return false;
    }
    if (list.count >= 2 && path->nodes[0] == flow->source &&
        listener_index(flow, path->nodes[list.count - 1]) != NONE) {
        return true;
    }
    if (flow->listeners.count == 1) {
        eval_error(ev, E_BAD_ROUTE, path->span, "the route must lead from `%s` to `%s`",
                   mentioned(ev, flow->source), mentioned(ev, flow->destination));
    } else {
        eval_error(ev, E_BAD_ROUTE, path->span, "each path must lead from `%s` to a listener",
                   mentioned(ev, flow->source));
    }
    diag_help(ev->diag, "list every node on the way, the source and the destination too");
    return false;
}

static bool read_paths(Evaluator *ev, const Field *field, const Flow *flow, Path *paths) {
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    for (uint32_t i = 0; i < field->value.count; i++) {
        ItemCursor nodes = items_within(&cursor);
        Value list = cell_as(ev, field->value.items[i], VALUE_LIST);
        paths[i].span = eval_traced(ev, items_next(&cursor));
        if (!expect_kind(ev, (Subject){"route", paths[i].span}, list, VALUE_LIST) ||
            !read_path(ev, list, nodes, flow, &paths[i])) {
            return false;
        }
    }
    return true;
}

/* Whether each listener has one path for each copy. */
static bool check_path_counts(Evaluator *ev, Span span, const Flow *flow, const Path *paths,
                              uint32_t path_count) {
    uint32_t *counts = EVAL_ARRAY(ev, uint32_t, flow->listeners.count);
    for (uint32_t i = 0; i < path_count; i++) {
        counts[listener_index(flow, paths[i].nodes[paths[i].count - 1])]++;
    }
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        if (counts[i] != flow->redundancy) {
            uint32_t listener = i == 0 ? flow->destination : flow->listeners.ids[i];
            eval_error(ev, E_BAD_ROUTE, span, "the route has %u path%s to `%s`, but needs %u",
                       counts[i], plural(counts[i]), mentioned(ev, listener), flow->redundancy);
            diag_help(ev->diag, "list one path for each listener, times `redundancy`, as in "
                                "`[[a, s, b], [a, s, c]]`");
            return false;
        }
    }
    return true;
}

void route_read(Evaluator *ev, const Field *field, const Flow *flow, FlowDetail *detail) {
    Value list = field->value;
    bool is_nested = list.count > 0 && list.items[0].kind == VALUE_LIST;
    uint32_t count = is_nested ? list.count : 1;
    Path *paths = ARENA_ARRAY(&ev->draft->scratch, Path, count);
    bool valid = false;
    if (is_nested) {
        ev->bytes += count * sizeof *paths;
        valid = read_paths(ev, field, flow, paths);
    } else {
        paths->span = eval_traced(ev, field->span);
        valid = read_path(ev, list, items_of(field->span.source, field->syntax), flow, paths);
    }
    bool is_plain = count == 1 && flow_is_path(flow);
    if (valid && (is_plain || check_path_counts(ev, field->span, flow, paths, count))) {
        detail->paths = paths;
    }
}

void listeners_finish(Evaluator *ev) {
    const Mention *mentions = ev->draft->mentions.items;
    Problem *problem = ev->draft->problem;
    NodeId *lone = ARENA_ARRAY(ev->arena, NodeId, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        lone[node] = node;
    }
    for (Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        flow->source = mentions[flow->source].node;
        if (flow->listeners.count == 1) {
            flow->listeners.ids = &lone[mentions[flow->destination].node];
        } else {
            uint32_t *ids = (uint32_t *)flow->listeners.ids;
            for (uint32_t i = 0; i < flow->listeners.count; i++) {
                ids[i] = mentions[ids[i]].node;
            }
            qsort(ids, flow->listeners.count, sizeof *ids, compare_ids);
        }
        flow->destination = flow->listeners.ids[0];
    }
}

/* What is known of a node from the paths that came by. */
typedef struct {
    const Path *visitor; /* the last */
    const IdList *tree;  /* the last copy, by its first path */
    NodeId parent;       /* in that copy */
} NodeOnPaths;

static bool place_path(Evaluator *ev, const Path *path, LinkIndex index, NodeOnPaths *visits) {
    const Problem *problem = ev->draft->problem;
    for (uint32_t i = 0; i < path->count; i++) {
        NodeId id = ev->draft->mentions.items[path->nodes[i]].node;
        const Node *node = &problem->nodes[id];
        path->nodes[i] = id;
        if (visits[id].visitor == path) {
            eval_error(ev, E_BAD_ROUTE, path->span, "the route visits `%s` twice", node->name);
            diag_help(ev->diag, "cut out the loop");
            return false;
        }
        visits[id].visitor = path;
        if (i > 0 && link_index_between(index, path->nodes[i - 1], id).count == 0) {
            eval_error(ev, E_BAD_ROUTE, path->span, "no link leads from `%s` to `%s`",
                       problem->nodes[path->nodes[i - 1]].name, node->name);
            diag_help(ev->diag, "list every node on the way, or declare the link");
            return false;
        }
        if (i > 0 && i + 1 < path->count && !node->is_bridge) {
            eval_error(ev, E_BAD_ROUTE, path->span,
                       "the route leads through `%s`, but a host never forwards", node->name);
            diag_help(ev->diag, "go around it, or declare it as a `bridge`");
            return false;
        }
    }
    return true;
}

/* `tree` holds one copy's path to each listener. */
static void check_tree(Evaluator *ev, const Flow *flow, const IdList *tree, Span span,
                       NodeOnPaths *visits) {
    const Node *nodes = ev->draft->problem->nodes;
    for (const IdList *path = tree; path < tree + flow->listeners.count; path++) {
        for (uint32_t i = 1; i < path->count; i++) {
            NodeOnPaths *visit = &visits[path->ids[i]];
            if (visit->tree == tree && visit->parent != path->ids[i - 1]) {
                eval_error(ev, E_BAD_ROUTE, span, "one copy reaches `%s` from both `%s` and `%s`",
                           nodes[path->ids[i]].name, nodes[visit->parent].name,
                           nodes[path->ids[i - 1]].name);
                diag_help(ev->diag, "the paths of a copy form a tree, and never meet again once "
                                    "they part; the k-th path to a listener is copy k's");
                return;
            }
            visit->tree = tree;
            visit->parent = path->ids[i - 1];
        }
    }
}

/* Sorts the paths by copy and listener. */
static void place_trees(Evaluator *ev, Flow *flow, const Path *paths, NodeOnPaths *visits) {
    size_t listeners = flow->listeners.count;
    IdList *fixed = ARENA_ARRAY(ev->arena, IdList, listeners * flow->redundancy);
    for (const Path *path = paths; path < paths + listeners * flow->redundancy; path++) {
        IdList *slot = &fixed[listener_index(flow, path->nodes[path->count - 1])];
        while (slot->count > 0) {
            slot += listeners;
        }
        *slot = (IdList){path->nodes, path->count};
    }
    for (size_t copy = 0; copy < flow->redundancy; copy++) {
        check_tree(ev, flow, &fixed[copy * listeners], paths->span, visits);
    }
    flow->fixed_paths = fixed;
    flow->route = fixed[0];
}

static void place_route(Evaluator *ev, const FlowDetail *detail, LinkIndex index,
                        NodeOnPaths *visits) {
    Flow *flow = &ev->draft->problem->flows[detail->flow];
    for (size_t i = 0; i < (size_t)flow->listeners.count * flow->redundancy; i++) {
        if (!place_path(ev, &detail->paths[i], index, visits)) {
            return;
        }
    }
    if (flow_is_path(flow)) {
        flow->route = (IdList){detail->paths->nodes, detail->paths->count};
    } else {
        place_trees(ev, flow, detail->paths, visits);
    }
}

void routes_finish(Evaluator *ev, LinkIndex index) {
    const Draft *draft = ev->draft;
    NodeOnPaths *visits = MEM_ARRAY(NodeOnPaths, draft->problem->node_count);
    for (size_t i = 0; i < draft->details.count && !ev->stopped; i++) {
        if (draft->details.items[i].paths) {
            place_route(ev, &draft->details.items[i], index, visits);
        }
    }
    free(visits);
}
