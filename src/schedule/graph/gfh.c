#include "schedule/graph/gfh.h"
#include "model/formulation/features.h"

enum { RERUNS = 3, FIRST_SIZE = 8, FIRST_VERTICES = 16384, LARGEST_SIZE = 2048 };

/* Shadow ratings are in fixed point. Taking a flow's last vertices costs the thesis's alpha. */
#define WHOLE_SHARE (INT64_C(1) << 20)
#define LAST_VERTEX_COST (1000 * WHOLE_SHARE)
#define MOVE_COST (LAST_VERTEX_COST / 2)

typedef struct {
    uint32_t eligible;  /* vertices; 0 once the flow is admitted */
    uint32_t position;  /* in the heap, or NONE */
    uint32_t in_shadow; /* scratch for a rating */
    uint64_t degree;    /* summed over its vertices */
} Tally;

typedef struct {
    const ConflictGraph *graph;
    const FlowClaim *claims;
    Timetable *timetable; /* NULL unless a link limits the metric */
    VertexId *choice;
    bool *is_eligible;
    Tally *tallies;
    IdVec heap;
    IdVec touched;
} Gfh;

static FlowClaim claim_of(const Gfh *gfh, ColourId colour) {
    return gfh->claims ? gfh->claims[colour] : (FlowClaim){false, NONE};
}

/* base/heap.h cannot raise an item that is in the heap, which happens here for every edge. */
static bool goes_before(const Gfh *gfh, ColourId a, ColourId b) {
    const Tally *x = &gfh->tallies[a];
    const Tally *y = &gfh->tallies[b];
    return x->eligible != y->eligible ? x->eligible < y->eligible
           : x->degree != y->degree   ? x->degree > y->degree
                                      : a < b;
}

static void restore(Gfh *gfh, ColourId colour, uint32_t position) {
    gfh->heap.items[position] = colour;
    gfh->tallies[colour].position = position;
}

static void rise(Gfh *gfh, ColourId colour, uint32_t position) {
    while (position > 0 && goes_before(gfh, colour, gfh->heap.items[(position - 1) / 2])) {
        restore(gfh, gfh->heap.items[(position - 1) / 2], position);
        position = (position - 1) / 2;
    }
    restore(gfh, colour, position);
}

static ColourId pop(Gfh *gfh) {
    const ColourId *items = gfh->heap.items;
    ColourId top = items[0];
    uint32_t count = (uint32_t)--gfh->heap.count;
    uint32_t hole = 0;
    for (uint32_t child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && goes_before(gfh, items[child + 1], items[child]);
        restore(gfh, items[child], hole);
        hole = child;
    }
    if (count > 0) {
        rise(gfh, items[count], hole);
    }
    gfh->tallies[top].position = NONE;
    return top;
}

static void shadow(Gfh *gfh, IdList vertices) {
    for (uint32_t i = 0; i < vertices.count; i++) {
        if (gfh->is_eligible[vertices.ids[i]]) {
            ColourId colour = graph_colour(gfh->graph, vertices.ids[i]);
            gfh->is_eligible[vertices.ids[i]] = false;
            gfh->tallies[colour].eligible--;
            if (gfh->tallies[colour].position != NONE) {
                rise(gfh, colour, gfh->tallies[colour].position);
            }
        }
    }
}

static void admit(Gfh *gfh, VertexId vertex) {
    const ConflictGraph *graph = gfh->graph;
    const Colour *colour = &graph->colours[graph_colour(graph, vertex)];
    gfh->choice[graph_colour(graph, vertex)] = vertex;
    shadow(gfh, (IdList){colour->vertices.items, (uint32_t)colour->vertices.count});
    shadow(gfh, graph_neighbours(graph, vertex));
    if (gfh->timetable) {
        timetable_place(gfh->timetable, colour->flow, graph_placement(graph, vertex));
    }
}

/* Algorithm A.2. */
static int64_t shadow_rating(Gfh *gfh, VertexId vertex) {
    IdList neighbours = graph_neighbours(gfh->graph, vertex);
    gfh->touched.count = 0;
    for (uint32_t i = 0; i < neighbours.count; i++) {
        if (gfh->is_eligible[neighbours.ids[i]]) {
            ColourId colour = graph_colour(gfh->graph, neighbours.ids[i]);
            if (gfh->tallies[colour].in_shadow++ == 0) {
                VEC_PUSH(&gfh->touched, colour);
            }
        }
    }
    int64_t rating = 0;
    for (size_t i = 0; i < gfh->touched.count; i++) {
        Tally *tally = &gfh->tallies[gfh->touched.items[i]];
        rating += tally->in_shadow == tally->eligible
                      ? LAST_VERTEX_COST
                      : WHOLE_SHARE * tally->in_shadow / tally->eligible;
        tally->in_shadow = 0;
    }
    return rating;
}

/* Of equal ratings, the earliest vertex wins: generators deal out the fastest route first. */
static VertexId best_vertex(Gfh *gfh, ColourId id) {
    const Colour *colour = &gfh->graph->colours[id];
    VertexId home = claim_of(gfh, id).home;
    VertexId best = NONE;
    int64_t best_rating = UNLIMITED;
    for (size_t i = 0; i < colour->vertices.count && best_rating > 0; i++) {
        VertexId vertex = colour->vertices.items[i];
        if (!gfh->is_eligible[vertex]) {
            continue;
        }
        int64_t rating = shadow_rating(gfh, vertex);
        rating += home != NONE && vertex != home ? MOVE_COST : 0;
        Placement placement = graph_placement(gfh->graph, vertex);
        if (rating < best_rating &&
            (!gfh->timetable || (!timetable_is_overdue(gfh->timetable) &&
                                 metric_fits(gfh->timetable->metric, colour->flow, &placement)))) {
            best = vertex;
            best_rating = rating;
        }
    }
    return best;
}

/* Algorithm A.1, for the flows of one standing that the run before did or did not admit. */
static void admit_subset(Gfh *gfh, const VertexId *before, bool is_active, bool was_admitted) {
    for (ColourId colour = 0; colour < gfh->graph->colour_count; colour++) {
        if (gfh->choice[colour] == NONE && claim_of(gfh, colour).is_active == is_active &&
            (before[colour] != NONE) == was_admitted) {
            VEC_PUSH(&gfh->heap, colour);
            rise(gfh, colour, (uint32_t)gfh->heap.count - 1);
        }
    }
    while (gfh->heap.count > 0) {
        ColourId colour = pop(gfh);
        bool may_go_on = !budget_spent(&gfh->graph->space.job->budget);
        VertexId vertex = may_go_on ? best_vertex(gfh, colour) : NONE;
        if (vertex != NONE) {
            admit(gfh, vertex);
        }
    }
}

/* A solitary vertex harms nobody, unless it is a move or uses up a metric_limit. */
static void start_run(Gfh *gfh) {
    const ConflictGraph *graph = gfh->graph;
    memset(gfh->is_eligible, true, graph->vertices.count);
    for (ColourId id = 0; id < graph->colour_count; id++) {
        const IdVec *vertices = &graph->colours[id].vertices;
        Tally *tally = &gfh->tallies[id];
        VertexId solitary = NONE;
        *tally = (Tally){.eligible = (uint32_t)vertices->count, .position = NONE};
        for (size_t i = vertices->count; i-- > 0;) {
            uint32_t degree = graph_neighbours(graph, vertices->items[i]).count;
            tally->degree += degree;
            solitary = degree == 0 ? vertices->items[i] : solitary;
        }
        gfh->choice[id] = NONE;
        VertexId home = claim_of(gfh, id).home;
        if (solitary != NONE && !gfh->timetable && (home == NONE || home == solitary)) {
            admit(gfh, solitary);
        }
    }
}

/* Definition 5.9, in whole numbers. */
static uint64_t worth(const Gfh *gfh, const VertexId *choice) {
    uint64_t sum = 0;
    for (ColourId colour = 0; colour < gfh->graph->colour_count; colour++) {
        if (choice[colour] != NONE) {
            sum += claim_of(gfh, colour).is_active ? gfh->graph->colour_count : 1;
        }
    }
    return sum;
}

void gfh_choose(const ConflictGraph *graph, const FlowClaim *claims, Timetable *timetable,
                VertexId *choice) {
    size_t bytes = graph->colour_count * sizeof *choice;
    Gfh gfh = {.graph = graph,
               .claims = claims,
               .timetable = timetable->limits_metric ? timetable : NULL,
               .choice = choice_new(graph),
               .is_eligible = MEM_ARRAY(bool, graph->vertices.count),
               .tallies = MEM_ARRAY(Tally, graph->colour_count)};
    VertexId *before = choice_new(graph);
    memcpy(choice, before, bytes);
    for (int run = 0; run <= RERUNS && choice_size(graph, choice) < graph->colour_count; run++) {
        start_run(&gfh);
        admit_subset(&gfh, before, true, false);
        admit_subset(&gfh, before, true, true);
        admit_subset(&gfh, before, false, false);
        admit_subset(&gfh, before, false, true);
        if (gfh.timetable) {
            choice_lift(graph, gfh.choice, timetable);
        }
        if (worth(&gfh, gfh.choice) > worth(&gfh, choice)) {
            memcpy(choice, gfh.choice, bytes);
        }
        memcpy(before, gfh.choice, bytes);
    }
    free(before);
    free(gfh.choice);
    free(gfh.is_eligible);
    free(gfh.tallies);
    VEC_FREE(&gfh.heap);
    VEC_FREE(&gfh.touched);
}

/* Very many flows start with fewer vertices each, so that there is an answer early. */
static uint32_t first_size(const ConflictGraph *graph) {
    uint32_t chosen = graph->space.job->configurations;
    int64_t share = FIRST_VERTICES / max64(1, graph->colour_count);
    return chosen ? chosen : (uint32_t)max64(1, min64(FIRST_SIZE, share));
}

void gfh_admit(ConflictGraph *graph, Timetable *timetable, uint32_t most) {
    const Job *job = graph->space.job;
    VertexId *best = choice_new(graph);
    VertexId *choice = choice_new(graph);
    bool may_grow = true;
    for (uint32_t size = first_size(graph); may_grow; size *= 2) {
        may_grow = graph_grow(graph, size, &job->budget);
        bool is_linked = graph_link(graph, &job->budget);
        if (is_linked) {
            gfh_choose(graph, NULL, timetable, choice);
        }
        if (!job->configurations || !may_grow || !is_linked) {
            choice_complete(graph, choice, timetable);
        }
        choice_keep_better(graph, choice, best);
        uint32_t admitted = choice_size(graph, best);
        job_progress(job, (Progress){"gfh", timetable->placed_count + admitted, UNLIMITED});
        may_grow = may_grow && is_linked && admitted < graph->colour_count && size < most &&
                   !job->configurations && !graph_is_exhaustive(graph);
    }
    choice_place(graph, best, timetable);
    free(choice);
    free(best);
}

bool engine_gfh(const Job *job, Answer *answer) {
    if (!features_check(job->problem, METHOD_GRAPH, job->diag)) {
        return false;
    }
    Timetable *timetable = timetable_new(job->problem, &job->budget);
    ConflictGraph *graph = fit_whole_graph(job, timetable);
    gfh_admit(graph, timetable, LARGEST_SIZE);
    memcpy(answer->placements, timetable->placements, job->problem->flow_count * sizeof(Placement));
    graph_free(graph);
    timetable_free(timetable);
    return true;
}
