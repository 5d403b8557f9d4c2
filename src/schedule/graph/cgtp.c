/* cgtp.c: conflict-graph-based traffic planning (section 5.2 of Falk's dissertation). Each
 * iteration grows the graph and runs Luby's algorithm; the ILP and the completion heuristic follow
 * when pacing.h calls for them. */
#include "model/formulation/features.h"
#include "schedule/graph/improve.h"
#include "schedule/graph/luby.h"
#include "schedule/graph/pacing.h"

/* From this size on, a completion costs less than another iteration. */
enum { COSTLY_WINDOWS = 200000 };

typedef struct {
    const Job *job;
    Timetable *timetable; /* empty between steps */
    ConflictGraph *graph;
    Rng rng;
    Pacing pacing;
    VertexId *choice;
    VertexId *best;
} Cgtp;

static bool is_done(const Cgtp *cgtp) {
    return choice_size(cgtp->graph, cgtp->best) == cgtp->graph->colour_count;
}

/* Of Luby's set, chooses each flow's first vertex that keeps metric_limit. */
static void choose_fast(Cgtp *cgtp) {
    const ConflictGraph *graph = cgtp->graph;
    Timetable *timetable = cgtp->timetable;
    IdVec set = {0};
    luby_run(graph, &cgtp->rng, &cgtp->job->budget, &set);
    VEC_SORT(&set, compare_ids);
    free(cgtp->choice);
    cgtp->choice = choice_new(graph);
    for (size_t i = 0; i < set.count && !timetable_is_overdue(timetable); i++) {
        FlowId flow = graph_flow(graph, set.items[i]);
        Placement placement = graph_placement(graph, set.items[i]);
        if (cgtp->choice[flow] != NONE ||
            (timetable->limits_metric && !metric_fits(timetable->metric, flow, &placement))) {
            continue;
        }
        cgtp->choice[flow] = set.items[i];
        if (timetable->limits_metric) {
            timetable_place(timetable, flow, placement);
        }
    }
    if (timetable->limits_metric) {
        choice_lift(graph, cgtp->choice, timetable);
    }
    VEC_FREE(&set);
}

/* On a linked graph. The vertices that completion adds are linked by the next iteration. */
static void iterate(Cgtp *cgtp) {
    ConflictGraph *graph = cgtp->graph;
    choose_fast(cgtp);
    choice_keep_better(graph, cgtp->choice, cgtp->best);
    if (pacing_record(&cgtp->pacing, choice_size(graph, cgtp->choice)) && !is_done(cgtp)) {
        improve_nearby(graph, &cgtp->rng, cgtp->best);
        choice_keep_better(graph, cgtp->best, cgtp->choice);
    }
    uint32_t covered = choice_size(graph, cgtp->choice);
    if (graph->window_count > COSTLY_WINDOWS ||
        pacing_wants_completion(&cgtp->pacing, covered, graph->colour_count)) {
        choice_complete(graph, cgtp->choice, cgtp->timetable);
        choice_keep_better(graph, cgtp->choice, cgtp->best);
    }
    job_progress(cgtp->job, (Progress){"cgtp", choice_size(graph, cgtp->best), UNLIMITED});
}

/* Returns whether it stopped only because the graph is exhaustive or as large as the user asked. */
static bool iterate_while_growing(Cgtp *cgtp) {
    const Job *job = cgtp->job;
    int64_t most = job->configurations ? job->configurations : MAX_VERTICES;
    for (int64_t size = 1;; size = min64(most, size + max64(job->model.paths, size / 4))) {
        bool has_grown = graph_grow(cgtp->graph, (uint32_t)size, &job->budget);
        if (!graph_link(cgtp->graph, &job->budget)) {
            return false;
        }
        iterate(cgtp);
        if (is_done(cgtp) || !has_grown) {
            return false;
        }
        if (size == most || graph_is_exhaustive(cgtp->graph)) {
            return true;
        }
    }
}

bool engine_cgtp(const Job *job, Answer *answer) {
    if (!features_check(job->problem, METHOD_GRAPH, job->diag)) {
        return false;
    }
    Cgtp cgtp = {.job = job,
                 .timetable = timetable_new(job->problem, &job->budget),
                 .rng = {job->seed},
                 .pacing = pacing_new()};
    ConflictGraph *graph = cgtp.graph = fit_whole_graph(job, cgtp.timetable);
    cgtp.best = choice_new(graph);
    bool is_final = iterate_while_growing(&cgtp);
    choice_complete(graph, cgtp.best, cgtp.timetable);
    if (is_final && !is_done(&cgtp) && graph_link(graph, &job->budget) &&
        improve_fully(graph, cgtp.best) && !is_done(&cgtp) && graph_is_exhaustive(graph)) {
        answer->proof = job_has_all_routes(job, job->model.paths) ? PROOF_INFEASIBLE
                                                                  : PROOF_INFEASIBLE_ON_PATHS;
    }
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        if (cgtp.best[flow] != NONE) {
            answer->placements[flow] = graph_placement(graph, cgtp.best[flow]);
        }
    }
    free(cgtp.choice);
    free(cgtp.best);
    pacing_free(&cgtp.pacing);
    graph_free(graph);
    timetable_free(cgtp.timetable);
    return true;
}
