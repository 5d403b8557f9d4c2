#include "schedule/graph/fit.h"

enum { MOST_RUNS = 1000 };

void fit_add_runs(Timetable *timetable, FlowId flow, const Route *route, Interval within,
                  Intervals *runs) {
    /* On an empty timetable each hop cuts the cycle at most once. */
    size_t most = MOST_RUNS + route->hop_count;
    for (Interval run = within; runs->count < most && run.start < run.end &&
                                timetable_narrow_to_route(timetable, flow, route, &run);
         run = (Interval){run.end, within.end}) {
        VEC_PUSH(runs, run);
    }
}

static void free_phases(void *timetable, FlowId flow, const Route *route, Intervals *phases) {
    phases->count = 0;
    fit_add_runs(timetable, flow, route, fit_whole_cycle(timetable, flow), phases);
}

ConflictGraph *fit_graph(const Job *job, Timetable *timetable, IdList flows) {
    return graph_new(&(Space){job, free_phases, timetable}, flows);
}

ConflictGraph *fit_whole_graph(const Job *job, Timetable *timetable) {
    FlowId *flows = MEM_ARRAY(FlowId, job->problem->flow_count);
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        flows[flow] = flow;
    }
    ConflictGraph *graph = fit_graph(job, timetable, (IdList){flows, job->problem->flow_count});
    free(flows);
    return graph;
}

VertexId *choice_new(const ConflictGraph *graph) {
    VertexId *choice = MEM_ARRAY(VertexId, graph->colour_count);
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        choice[colour] = NONE;
    }
    return choice;
}

uint32_t choice_size(const ConflictGraph *graph, const VertexId *choice) {
    uint32_t size = 0;
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        size += choice[colour] != NONE;
    }
    return size;
}

void choice_keep_better(const ConflictGraph *graph, const VertexId *choice, VertexId *best) {
    if (choice_size(graph, choice) > choice_size(graph, best)) {
        memcpy(best, choice, graph->colour_count * sizeof *best);
    }
}

void choice_place(const ConflictGraph *graph, const VertexId *choice, Timetable *timetable) {
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        if (choice[colour] != NONE) {
            timetable_place(timetable, graph->colours[colour].flow,
                            graph_placement(graph, choice[colour]));
        }
    }
}

void choice_lift(const ConflictGraph *graph, const VertexId *choice, Timetable *timetable) {
    for (ColourId colour = graph->colour_count; colour-- > 0;) {
        if (choice[colour] != NONE) {
            timetable_lift(timetable, graph->colours[colour].flow);
        }
    }
}

static VertexId add_fitting(ConflictGraph *graph, ColourId colour, Timetable *timetable) {
    const Job *job = graph->space.job;
    FlowId flow = graph->colours[colour].flow;
    for (uint32_t rank = 0; rank < job->model.paths && !budget_spent(&job->budget); rank++) {
        Configuration fit = {router_candidate(job->router, flow, rank), 0};
        if (!fit.route) {
            break;
        }
        if (timetable_first_phase(timetable, flow, fit.route, fit_whole_cycle(timetable, flow),
                                  &fit.phase)) {
            timetable_place(timetable, flow, (Placement){*fit.route, fit.phase});
            return graph_add(graph, colour, fit);
        }
    }
    return NONE;
}

void choice_complete(ConflictGraph *graph, VertexId *choice, Timetable *timetable) {
    if (choice_size(graph, choice) == graph->colour_count) {
        return;
    }
    choice_place(graph, choice, timetable);
    for (ColourId colour = 0; colour < graph->colour_count; colour++) {
        if (choice[colour] == NONE) {
            choice[colour] = add_fitting(graph, colour, timetable);
        }
    }
    choice_lift(graph, choice, timetable);
}
