/* by_gfh.c: the update on a conflict graph (section 5.3 of Falk's dissertation).
 *
 * The graph holds only the flows that are unlocked, and of those only the configurations that are
 * permitted and clear of all locked flows. That is the thesis's graph without the vertices that the
 * greedy flow heap could never choose. */
#include "schedule/graph/gfh.h"
#include "schedule/update/strategy.h"

enum { FILL_SIZE = 128, ATTEMPT_SIZE = 32 };

static void fill(Replan *replan, IdList requests) {
    ConflictGraph *graph = fit_graph(replan->job, replan->timetable, requests);
    gfh_admit(graph, replan->timetable, FILL_SIZE);
    graph_free(graph);
}

/* Lifts the flows in the way of the request's best placement; then, as far as `reach` goes, those
 * in the way of the lifted ones. `ways` gets a placement for each flow, or an empty one. */
static bool unlock(Pusher *pusher, uint32_t reach, IdVec *unlocked, Placement *ways) {
    Replan *replan = pusher->replan;
    size_t next = 0;
    /* Each stands in its way for now, so that the next looks elsewhere; none may be lifted. */
    for (; next < unlocked->count && unlocked->count <= reach; next++) {
        FlowId flow = unlocked->items[next];
        if (!pusher_make_way(pusher, flow, &ways[next], unlocked)) {
            ways[next] = (Placement){0};
            break;
        }
        timetable_place(replan->timetable, flow, ways[next]);
        pusher->weights[flow] = IMMOVABLE;
    }
    for (size_t i = 0; i < next; i++) {
        timetable_lift(replan->timetable, unlocked->items[i]);
    }
    return next > 0 && unlocked->count <= 2 * (size_t)reach + 1;
}

static VertexId add_if_free(ConflictGraph *graph, Timetable *timetable, ColourId colour,
                            const Placement *placement) {
    bool is_free =
        is_placed(placement) && timetable_fits(timetable, graph->colours[colour].flow, placement);
    return is_free ? graph_add(graph, colour, (Configuration){&placement->route, placement->phase})
                   : NONE;
}

/* Each unlocked flow may keep its place, go home, or take the way that was made for it. */
static FlowClaim *add_known_places(ConflictGraph *graph, const Replan *replan,
                                   const Placement *ways, uint32_t way_count) {
    FlowClaim *claims = MEM_ARRAY(FlowClaim, graph->colour_count);
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        FlowId flow = graph->colours[colour].flow;
        bool is_active = replan_role(replan, flow) == ROLE_ACTIVE;
        const Placement *home = &replan->transition->flows[flow].home;
        claims[colour].is_active = colour > 0;
        claims[colour].home =
            is_active ? add_if_free(graph, replan->timetable, colour, home) : NONE;
        if (colour < way_count) {
            add_if_free(graph, replan->timetable, colour, &ways[colour]);
        }
        /* The journal holds the lifts in order, and the request was not among them. */
        const Placement *before = colour > 0 ? &replan->journal.items[colour - 1].before : home;
        if (!is_active || !transition_is_home(replan->transition, flow, before)) {
            add_if_free(graph, replan->timetable, colour, before);
        }
    }
    return claims;
}

static bool choose(Replan *replan, IdList unlocked, const Placement *ways, uint32_t way_count) {
    const Job *job = replan->job;
    ConflictGraph *graph = graph_new(&(Space){job, replan_free_phases, replan}, unlocked);
    FlowClaim *claims = add_known_places(graph, replan, ways, way_count);
    VertexId *choice = choice_new(graph);
    uint32_t size = job->configurations ? job->configurations : ATTEMPT_SIZE;
    if (graph_grow(graph, size, &job->budget) && graph_link(graph, &job->budget)) {
        gfh_choose(graph, claims, replan->timetable, choice);
    }
    replan->timetable->work += (int64_t)(graph->window_count + graph->neighbours.count);
    bool admits_all = choice_size(graph, choice) == unlocked.count;
    Placement *chosen = MEM_ARRAY(Placement, unlocked.count);
    for (ColourId colour = 0; admits_all && colour < unlocked.count; colour++) {
        chosen[colour] = graph_placement(graph, choice[colour]);
    }
    /* Only now, for some vertices point into the journal. */
    for (ColourId colour = 0; admits_all && colour < unlocked.count; colour++) {
        replan_place(replan, unlocked.ids[colour], chosen[colour]);
    }
    free(chosen);
    free(choice);
    free(claims);
    graph_free(graph);
    return admits_all;
}

static bool attempt(Pusher *pusher, FlowId request, uint32_t reach) {
    IdVec unlocked = {0};
    VEC_PUSH(&unlocked, request);
    Placement *ways = MEM_ARRAY(Placement, reach);
    bool is_admitted =
        unlock(pusher, reach, &unlocked, ways) &&
        choose(pusher->replan, (IdList){unlocked.items, (uint32_t)unlocked.count}, ways, reach);
    free(ways);
    VEC_FREE(&unlocked);
    return is_admitted;
}

const Strategy gfh_strategy = {1, false, 10000000, fill, attempt};
