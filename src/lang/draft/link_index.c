/* link_index.c: finds links by their ends, in time that no node's degree can spoil. */
#include "lang/draft/draft.h"

static int compare_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) : COMPARE(a != NULL, b != NULL);
}

static int compare_ends(const Link *link, NodeId from, NodeId to) {
    return link->from != from ? COMPARE(link->from, from) : COMPARE(link->to, to);
}

static int by_ends_and_name(const void *left, const void *right) {
    const Link *a = *(const Link *const *)left;
    const Link *b = *(const Link *const *)right;
    int order = compare_ends(a, b->from, b->to);
    order = order ? order : compare_text(a->name, b->name);
    return order ? order : COMPARE(a, b);
}

static int by_interface(const void *left, const void *right) {
    const Link *a = *(const Link *const *)left;
    const Link *b = *(const Link *const *)right;
    int order = a->from != b->from ? COMPARE(a->from, b->from) : strcmp(a->interface, b->interface);
    return order ? order : COMPARE(a, b);
}

static void check_interfaces(Evaluator *ev, const Link **links) {
    const Problem *problem = ev->draft->problem;
    size_t count = 0;
    for (LinkId id = 0; id < problem->link_count; id++) {
        if (problem->links[id].interface) {
            links[count++] = &problem->links[id];
        }
    }
    qsort(links, count, sizeof *links, by_interface);
    for (size_t i = 1; i < count && !ev->stopped; i++) {
        const Link *link = links[i];
        if (link->from == links[i - 1]->from &&
            strcmp(link->interface, links[i - 1]->interface) == 0) {
            eval_error(ev, E_BAD_INTERFACE, link->span,
                       "two links leave `%s` through interface \"%s\"",
                       problem->nodes[link->from].name, link->interface);
            diag_note(ev->diag, links[i - 1]->span, "the other is here");
            diag_help(ev->diag, "give each port of a node its own name; `interface = [\"eth0\", "
                                "\"swp2\"]` names the two ends of a `<->`");
        }
    }
}

static void report_parallel(Evaluator *ev, const Link *link, const Link *earlier) {
    const Problem *problem = ev->draft->problem;
    eval_error(ev, E_PARALLEL_LINK, link->span, "link `%s` is declared twice",
               link_label(problem, (LinkId)(link - problem->links), eval_words(ev)));
    diag_note(ev->diag, earlier->span, "it is also declared here");
    diag_help(ev->diag, "`<->` declares both directions; a parallel link needs a name of its own, "
                        "as in `link spare: a -> b;`");
}

LinkIndex link_index_build(Evaluator *ev) {
    const Problem *problem = ev->draft->problem;
    LinkIndex index = {MEM_ARRAY(const Link *, problem->link_count), problem->link_count};
    check_interfaces(ev, index.links);
    for (LinkId id = 0; id < problem->link_count; id++) {
        index.links[id] = &problem->links[id];
    }
    qsort(index.links, index.count, sizeof *index.links, by_ends_and_name);
    for (size_t i = 1; i < index.count && !ev->stopped; i++) {
        const Link *link = index.links[i];
        const Link *earlier = index.links[i - 1];
        if (compare_ends(link, earlier->from, earlier->to) == 0 &&
            compare_text(link->name, earlier->name) == 0) {
            report_parallel(ev, link, earlier);
        }
    }
    return index;
}

/* How many links come before the first whose ends compare as at least `order`. */
static size_t count_before(LinkIndex index, NodeId from, NodeId to, int order) {
    size_t low = 0;
    size_t high = index.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_ends(index.links[middle], from, to) < order) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

LinkIndex link_index_between(LinkIndex index, NodeId from, NodeId to) {
    size_t first = count_before(index, from, to, 0);
    return (LinkIndex){index.links + first, count_before(index, from, to, 1) - first};
}

static int by_name(const void *name, const void *link) {
    return compare_text(*(const char *const *)name, (*(const Link *const *)link)->name);
}

const Link *link_index_named(LinkIndex between, const char *name) {
    const Link **found =
        bsearch(&name, between.links, between.count, sizeof *between.links, by_name);
    return found ? *found : NULL;
}
