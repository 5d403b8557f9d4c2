#include "net/route/independent.h"

/* A node, at its place in a depth-first search. */
typedef struct {
    NodeId node;
    uint32_t parent;
    uint32_t next_out; /* the search's progress through its links */
    /* The earliest place from which a path leads here through later places only. */
    uint32_t semi;
    LinkId tree_link;
    LinkId semi_link;   /* the last of that path; the tree's link only if no other will do */
    uint32_t semi_copy; /* the copy that takes it; the other takes the tree's link */
} NumberedNode;

typedef struct {
    const Problem *problem;
    const bool *is_chosen;
    uint32_t *numbers; /* by node: its place, counted from 1; 0 if not reached */
    VEC(NumberedNode) places;
} TreeSearch;

static void number_nodes(TreeSearch *search, NodeId talker) {
    const Problem *problem = search->problem;
    VEC_PUSH(&search->places, (NumberedNode){.node = talker, .parent = NONE});
    search->numbers[talker] = 1;
    for (uint32_t at = 0; at != NONE;) {
        NumberedNode *place = &search->places.items[at];
        IdList out = problem->nodes[place->node].out;
        if (place->next_out == out.count) {
            at = place->parent;
            continue;
        }
        LinkId link = out.ids[place->next_out++];
        NodeId to = problem->links[link].to;
        if (search->is_chosen[link] && !search->numbers[to]) {
            VEC_PUSH(&search->places, (NumberedNode){to, at, 0, at, link, link, 0});
            search->numbers[to] = (uint32_t)search->places.count;
            at = search->numbers[to] - 1;
        }
    }
}

/* Among `at` and its ancestors after `bound`, the earliest with the least semi-dominator. */
static uint32_t least_semi_above(const NumberedNode *places, uint32_t at, uint32_t bound) {
    uint32_t best = at;
    for (; at > bound; at = places[at].parent) {
        best = places[at].semi <= places[best].semi ? at : best;
    }
    return best;
}

static void find_semi(TreeSearch *search, uint32_t at) {
    NumberedNode *places = search->places.items;
    NumberedNode *place = &places[at];
    IdList in = search->problem->nodes[place->node].in;
    for (uint32_t i = 0; i < in.count; i++) {
        uint32_t number = search->numbers[search->problem->links[in.ids[i]].from];
        if (!search->is_chosen[in.ids[i]] || !number || in.ids[i] == place->tree_link) {
            continue;
        }
        uint32_t from = number - 1;
        uint32_t semi = from < at ? from : places[least_semi_above(places, from, at)].semi;
        if (semi < place->semi || (semi == place->semi && place->semi_link == place->tree_link)) {
            place->semi = semi;
            place->semi_link = in.ids[i];
        }
    }
}

static void add_path(const TreeSearch *search, Forest *forest, uint32_t copy, NodeId node) {
    IdVec path = {0};
    while (!forest_has(forest, copy, node)) {
        const NumberedNode *place = &search->places.items[search->numbers[node] - 1];
        LinkId link = place->semi_copy == copy ? place->semi_link : place->tree_link;
        VEC_PUSH(&path, link);
        node = search->problem->links[link].from;
    }
    while (path.count > 0) {
        forest_add(forest, copy, path.items[--path.count]);
    }
    VEC_FREE(&path);
}

void independent_trees(Forest *forest, const bool *is_chosen) {
    const Problem *problem = forest->problem;
    TreeSearch search = {problem, is_chosen, MEM_ARRAY(uint32_t, problem->node_count), {0}};
    number_nodes(&search, forest->flow->source);
    NumberedNode *places = search.places.items;
    for (uint32_t at = (uint32_t)search.places.count; at-- > 1;) {
        find_semi(&search, at);
    }
    for (uint32_t at = 1; at < search.places.count; at++) {
        const NumberedNode *relative = &places[least_semi_above(places, at, places[at].semi)];
        places[at].semi_copy = relative->semi == places[at].semi ? 0 : 1 - relative->semi_copy;
    }
    for (uint32_t i = 0; i < forest->flow->listeners.count; i++) {
        add_path(&search, forest, 0, forest->flow->listeners.ids[i]);
        add_path(&search, forest, 1, forest->flow->listeners.ids[i]);
    }
    free(search.numbers);
    VEC_FREE(&search.places);
}
