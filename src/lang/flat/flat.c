/* flat.c: writes a Problem in the flat core. The bytes depend only on its meaning: declarations are
 * sorted, and each spells out what differs from the language's own defaults, wherever the spec
 * stated it. */
#include "lang/flat/flat.h"
#include "lang/name.h"
#include "lang/spec.h"
#include "net/ties/text.h"

static void write_network(const Problem *problem, Out *out) {
    if (problem->version == 1 && problem->tick == 1 && problem->wrap &&
        problem->preamble_bits == ETHERNET_PREAMBLE_BITS &&
        problem->gap_bits == ETHERNET_GAP_BITS) {
        return;
    }
    Body body = {out, false};
    out_str(out, "network");
    body_put_unless(&body, ATTRIBUTE_TICK, show_time, problem->tick, 1);
    if (!problem->wrap) {
        body_put(&body, ATTRIBUTE_WRAP, "false");
    }
    body_put_unless(&body, ATTRIBUTE_PREAMBLE, show_size, problem->preamble_bits,
                    ETHERNET_PREAMBLE_BITS);
    body_put_unless(&body, ATTRIBUTE_GAP, show_size, problem->gap_bits, ETHERNET_GAP_BITS);
    if (problem->version > 1) {
        /* Even at its default, so that the text keeps its version. */
        body_put(&body, ATTRIBUTE_SYNC_ERROR, show_time(problem->sync_error).text);
    }
    if (problem->version > 2) {
        body_put(&body, ATTRIBUTE_STRICTLY_PERIODIC, "true"); /* for the same reason */
    }
    if (problem->scheduled_priorities != USUAL_SCHEDULED_PRIORITIES) {
        body_put_priorities(&body, ATTRIBUTE_SCHEDULED_PRIORITIES, problem->scheduled_priorities);
    }
    body_end(&body);
}

static void write_node(const Problem *problem, uint32_t id, Out *out) {
    const Node *node = &problem->nodes[id];
    Body body = {out, false};
    out_printf(out, "%s %s", node->is_bridge ? "bridge" : "host", node->name);
    body_put_unless(&body, ATTRIBUTE_PROCESSING, show_time, node->processing, 0);
    body_put_unless(&body, ATTRIBUTE_PROCESSING_JITTER, show_time, node->processing_jitter, 0);
    body_put_unless(&body, ATTRIBUTE_CUT_THROUGH, show_size, node->cut_through_bits, 0);
    body_put_unless(&body, ATTRIBUTE_SEND_JITTER, show_time, node->send_jitter, 0);
    body_put_unless(&body, ATTRIBUTE_SEND_DELAY, show_time, node->send_delay, 0);
    body_put_unless(&body, ATTRIBUTE_RECEIVE_DELAY, show_time, node->receive_delay, 0);
    body_put_mac(&body, node->mac);
    body_end(&body);
}

/* A declaration and the names that it is sorted by. */
typedef struct {
    const char *names[3]; /* the later ones may be NULL */
    uint32_t id;
    bool backwards; /* a link whose `from` is its second name */
} SortedDeclaration;

static int compare_names(const SortedDeclaration *a, const SortedDeclaration *b) {
    int order = 0;
    for (size_t i = 0; i < COUNT_OF(a->names) && order == 0; i++) {
        order = name_compare(a->names[i] ? a->names[i] : "", b->names[i] ? b->names[i] : "");
    }
    return order;
}

static int compare_entries(const void *left, const void *right) {
    const SortedDeclaration *a = left;
    const SortedDeclaration *b = right;
    int order = compare_names(a, b);
    return order ? order : COMPARE(a->backwards, b->backwards);
}

/* `items` are `count` structs of `size` bytes that each start with their name. */
static void write_sorted(const Problem *problem, const void *items, uint32_t count, size_t size,
                         void (*write)(const Problem *, uint32_t, Out *), Out *out) {
    SortedDeclaration *entries = MEM_ARRAY(SortedDeclaration, count);
    for (uint32_t id = 0; id < count; id++) {
        memcpy(&entries[id].names[0], (const char *)items + id * size, sizeof(const char *));
        entries[id].id = id;
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    for (uint32_t i = 0; i < count; i++) {
        write(problem, entries[i].id, out);
    }
    free(entries);
}

_Static_assert(offsetof(Node, name) == 0 && offsetof(Flow, name) == 0 &&
                   offsetof(Schedule, name) == 0 && offsetof(Element, name) == 0 &&
                   offsetof(Task, name) == 0 && offsetof(Chain, name) == 0 &&
                   offsetof(Constraint, name) == 0,
               "write_sorted reads the name from the start of each");

static void write_links(const Problem *problem, Out *out) {
    uint32_t count = problem->link_count;
    SortedDeclaration *entries = MEM_ARRAY(SortedDeclaration, count);
    for (LinkId id = 0; id < count; id++) {
        const Link *link = &problem->links[id];
        const char *from = problem->nodes[link->from].name;
        const char *to = problem->nodes[link->to].name;
        bool backwards = name_compare(from, to) > 0;
        entries[id] = (SortedDeclaration){
            {backwards ? to : from, backwards ? from : to, link->name}, id, backwards};
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    for (uint32_t i = 0; i < count; i++) {
        const Link *link = &problem->links[entries[i].id];
        bool paired = i + 1 < count && compare_names(&entries[i], &entries[i + 1]) == 0 &&
                      flat_links_are_alike(link, &problem->links[entries[i + 1].id]);
        flat_write_link(problem, link, paired ? &problem->links[entries[++i].id] : NULL, out);
    }
    free(entries);
}

static void write_constraint(const Problem *problem, uint32_t id, Out *out) {
    const Constraint *constraint = &problem->ties->constraints[id];
    out_printf(out, "constraint %s: ", constraint->name);
    condition_write(problem, &constraint->condition, out);
    out_str(out, ";\n");
}

void spec_write_flat(const Problem *problem, Out *out) {
    write_network(problem, out);
    write_sorted(problem, problem->nodes, problem->node_count, sizeof(Node), write_node, out);
    write_links(problem, out);
    write_sorted(problem, problem->flows, problem->flow_count, sizeof(Flow), flat_write_flow, out);
    write_sorted(problem, problem->schedules, problem->schedule_count, sizeof(Schedule),
                 flat_write_schedule, out);
    write_sorted(problem, problem->elements, problem->element_count, sizeof(Element),
                 flat_write_element, out);
    const Ties *ties = problem_ties(problem);
    write_sorted(problem, ties->tasks, ties->task_count, sizeof(Task), flat_write_task, out);
    write_sorted(problem, ties->chains, ties->chain_count, sizeof(Chain), flat_write_chain, out);
    write_sorted(problem, ties->constraints, ties->constraint_count, sizeof(Constraint),
                 write_constraint, out);
    if (problem->objective != OBJECTIVE_NONE) {
        out_str(out, "minimize ");
        objective_write(problem, out);
        out_str(out, ";\n");
    }
}
