/* edges.c: finds a graph's edges without trying all pairs.
 *
 * All windows are sorted by link, cycle and start. Within a group of one link and cycle, those that
 * overlap a given window lie in a few short stretches, one gcd of the two cycles apart. */
#include "schedule/graph/graph.h"

typedef struct {
    Nanos start; /* within the cycle */
    Nanos width;
    VertexId vertex;
} Window;

typedef struct {
    LinkId link;
    Nanos cycle;
    Nanos widest;
    Window *windows; /* in order of start */
    size_t count;
} WindowGroup;

typedef struct {
    ConflictGraph *graph;
    VEC(WindowGroup) groups; /* in order of link and cycle */
    Window *windows;
    VertexId *seen_by; /* for each vertex: 1 + the last one whose list it joined */
    VertexId current;
} Index;

static Nanos cycle_of(const ConflictGraph *graph, VertexId vertex) {
    return graph->problem->flows[graph_flow(graph, vertex)].cycle;
}

static int compare_groups(const void *a, const void *b) {
    const WindowGroup *x = a;
    const WindowGroup *y = b;
    return x->link != y->link ? COMPARE(x->link, y->link) : COMPARE(x->cycle, y->cycle);
}

static int compare_windows(const void *a, const void *b) {
    const Window *x = a;
    const Window *y = b;
    return x->start != y->start ? COMPARE(x->start, y->start) : COMPARE(x->vertex, y->vertex);
}

/* The first group that is not before (link, cycle). */
static WindowGroup *find_group(const Index *index, LinkId link, Nanos cycle) {
    WindowGroup key = {.link = link, .cycle = cycle};
    size_t low = 0;
    for (size_t high = index->groups.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_groups(&index->groups.items[middle], &key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return index->groups.items + low;
}

/* Lists a group for each hop of each route of a colour, with its count of windows. */
static void list_groups(Index *index, const Colour *colour) {
    const ConflictGraph *graph = index->graph;
    Nanos cycle = graph->problem->flows[colour->flow].cycle;
    typedef struct {
        const Route *route;
        size_t count;
    } Use;
    VEC(Use) uses = {0};
    for (size_t i = 0; i < colour->vertices.count; i++) {
        const Route *route = graph->vertices.items[colour->vertices.items[i]].route;
        size_t use = 0;
        while (use < uses.count && uses.items[use].route != route) {
            use++;
        }
        if (use == uses.count) {
            VEC_PUSH(&uses, (Use){route, 0});
        }
        uses.items[use].count++;
    }
    for (size_t i = 0; i < uses.count; i++) {
        const Route *route = uses.items[i].route;
        for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            VEC_PUSH(&index->groups,
                     (WindowGroup){hop->link, cycle, hop->window, NULL, uses.items[i].count});
        }
    }
    VEC_FREE(&uses);
}

/* Leaves one empty group for each link and cycle, with room for its windows. */
static void make_groups(Index *index) {
    for (ColourId colour = 0; colour < index->graph->colour_count; colour++) {
        list_groups(index, &index->graph->colours[colour]);
    }
    VEC_SORT(&index->groups, compare_groups);
    WindowGroup *groups = index->groups.items;
    Window *room = index->windows;
    size_t count = 0;
    for (size_t i = 0; i < index->groups.count; i++) {
        WindowGroup part = groups[i];
        if (count == 0 || compare_groups(&groups[count - 1], &part) != 0) {
            groups[count++] = (WindowGroup){part.link, part.cycle, 0, room, 0};
        }
        groups[count - 1].widest = max64(groups[count - 1].widest, part.widest);
        room += part.count;
    }
    index->groups.count = count;
}

static bool fill_groups(Index *index, const Budget *budget) {
    const ConflictGraph *graph = index->graph;
    for (VertexId id = 0; id < graph->vertices.count; id++) {
        const Vertex *vertex = &graph->vertices.items[id];
        Nanos cycle = cycle_of(graph, id);
        for (uint32_t i = 0; i < vertex->route->hop_count; i++) {
            const Hop *hop = &vertex->route->hops[i];
            WindowGroup *group = find_group(index, hop->link, cycle);
            group->windows[group->count++] =
                (Window){(vertex->phase + hop->offset) % cycle, hop->window, id};
        }
    }
    for (size_t i = 0; i < index->groups.count; i++) {
        WindowGroup *group = &index->groups.items[i];
        if (i % 64 == 0 && budget_spent(budget)) {
            return false;
        }
        qsort(group->windows, group->count, sizeof(Window), compare_windows);
    }
    return true;
}

static void join(Index *index, VertexId other) {
    ConflictGraph *graph = index->graph;
    if (index->seen_by[other] != index->current + 1) {
        index->seen_by[other] = index->current + 1;
        if (graph_colour(graph, other) != graph_colour(graph, index->current)) {
            VEC_PUSH(&graph->neighbours, other);
        }
    }
}

static const Window *first_from(const Window *low, const Window *high, Nanos start) {
    while (low < high) {
        const Window *middle = low + (high - low) / 2;
        if (middle->start < start) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void join_group(Index *index, const WindowGroup *group, Nanos start, Nanos width,
                       Nanos cycle) {
    Nanos period = gcd64(cycle, group->cycle);
    const Window *window = group->windows;
    const Window *end = window + group->count;
    if (width + group->widest > period || group->cycle / period > (int64_t)group->count) {
        for (; window < end; window++) {
            if (windows_collide(start, width, window->start, window->width, period)) {
                join(index, window->vertex);
            }
        }
        return;
    }
    for (Nanos at = start % period - period; at - group->widest < group->cycle; at += period) {
        window = first_from(window, end, at - group->widest + 1);
        for (; window < end && window->start < at + width; window++) {
            if (window->start + window->width > at) {
                join(index, window->vertex);
            }
        }
    }
}

static void join_neighbours(Index *index, VertexId id) {
    const Vertex *vertex = &index->graph->vertices.items[id];
    const WindowGroup *end = index->groups.items + index->groups.count;
    Nanos cycle = cycle_of(index->graph, id);
    index->current = id;
    for (uint32_t i = 0; i < vertex->route->hop_count; i++) {
        const Hop *hop = &vertex->route->hops[i];
        for (const WindowGroup *group = find_group(index, hop->link, 0);
             group < end && group->link == hop->link; group++) {
            join_group(index, group, vertex->phase + hop->offset, hop->window, cycle);
        }
    }
}

bool graph_link(ConflictGraph *graph, const Budget *budget) {
    size_t count = graph->vertices.count;
    Index index = {.graph = graph,
                   .windows = MEM_ARRAY(Window, graph->window_count),
                   .seen_by = MEM_ARRAY(VertexId, count)};
    free(graph->first);
    graph->first = MEM_ARRAY(uint32_t, count + 1);
    graph->neighbours.count = 0;
    VEC_RESERVE(&graph->neighbours, 1);
    make_groups(&index);
    bool is_whole = fill_groups(&index, budget);
    for (VertexId vertex = 0; vertex < count && is_whole; vertex++) {
        join_neighbours(&index, vertex);
        graph->first[vertex + 1] = (uint32_t)graph->neighbours.count;
        is_whole = graph->neighbours.count <= 2 * (size_t)MAX_EDGES &&
                   (vertex % 64 != 0 || !budget_spent(budget));
    }
    VEC_FREE(&index.groups);
    free(index.windows);
    free(index.seen_by);
    return is_whole;
}
