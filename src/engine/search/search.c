/* search.c: runs the stages of the native search, once on each thread.
 *
 * The runs race on their count of work and not on the clock: the winner is the one that finished
 * with the least work, and a run stops only when it has done more. So a seed and a thread count
 * give the same plan however the threads are scheduled. */
#include "engine/search/search.h"

#include "engine/search/stages.h"

#include <pthread.h>

/* Steps without progress, for each flow. */
enum { MOST_PATIENCE = 50000, ADMIT_STEPS = 100 };

/* Steps without progress in the first turn of each stage. */
enum { FIRST_TURN = 200 };

typedef struct {
    const Job *job;
    Race *race;
    uint32_t thread_index;
    Patience patience;
    const Answer *start;
    Arena arena; /* these two are unused on thread 0, which borrows the job's */
    Router *router;
    Search *search;
    int64_t lower_bound;
    int64_t finish; /* the work after which nothing was left to do, or UNLIMITED */
    pthread_t thread;
    bool has_thread;
} Run;

static bool may_go_on(const Search *search) {
    return search->waiting.count > 0 && !search->stopped && search->idle_steps < search->patience;
}

/* It is not known whether all flows can fit, so the two stages take ever longer turns. */
static void place_all(Search *search, const Answer *start) {
    int64_t flows = (int64_t)search->waiting.count;
    for (FlowId flow = 0; flow < search->problem->flow_count; flow++) {
        if (is_placed(&start->placements[flow])) {
            search_place(search, flow, start->placements[flow]);
        }
    }
    search_record(search, UNLIMITED);
    if (search->best_count == 0) {
        stage_construct(search);
    }
    for (int64_t turn = min64(flows, FIRST_TURN); may_go_on(search); turn = capped_mul(turn, 2)) {
        stage_repair(search, turn);
        if (may_go_on(search)) {
            search_return_to_best(search);
            stage_admit(search, min64(turn, ADMIT_STEPS * (int64_t)search->waiting.count));
        }
    }
}

static void *run_thread(void *argument) {
    Run *run = argument;
    const Problem *problem = run->job->problem;
    run->router = run->thread_index > 0 ? router_new(problem, &run->arena) : NULL;
    Search *search = run->search =
        search_new(run->job, run->router ? run->router : run->job->router, run->race,
                   run->thread_index, max64(1, run->patience.placing));
    place_all(search, run->start);
    bool finished = search->waiting.count == 0;
    if (search->best_count == problem->flow_count && problem->objective != OBJECTIVE_NONE) {
        int64_t bound = run->start->has_search_bound
                            ? 0
                            : objective_lower_bound(problem, search->router, &run->job->budget);
        run->lower_bound = max64(run->start->lower_bound, bound);
        search->patience = run->patience.improving;
        stage_optimize(search, run->lower_bound);
        finished = search->best_objective == run->lower_bound;
    }
    run->finish = finished ? search->timetable->work : UNLIMITED;
    int64_t leader = atomic_load(&run->race->finish);
    while (run->finish < leader &&
           !atomic_compare_exchange_weak(&run->race->finish, &leader, run->finish)) {
    }
    return NULL;
}

static bool beats(const Run *a, const Run *b) {
    return a->finish != b->finish ? a->finish < b->finish
           : a->search->best_count != b->search->best_count
               ? a->search->best_count > b->search->best_count
               : a->search->best_objective < b->search->best_objective;
}

static const char *reason_for_rejection(const Job *job, Search *search, FlowId flow) {
    const Route *route = router_candidate(search->router, flow, 0);
    if (!route) {
        return "it has no route, even in an empty network";
    }
    const Timeline *timelines = search->timetable->timelines;
    LinkId busiest = route->hops[0].link;
    for (uint32_t i = 1; i < route->hop_count; i++) {
        busiest = timelines[route->hops[i].link].load > timelines[busiest].load
                      ? route->hops[i].link
                      : busiest;
    }
    const char *why = budget_interrupted(&job->budget) ? "interrupted"
                      : search->stopped                ? "out of time"
                                                       : "gave up";
    return arena_printf(job->arena,
                        "%s: no free place found; the busiest link of its quickest route, `%s`, "
                        "is %.0f%% full",
                        why, link_label(job->problem, busiest, job->arena),
                        100 * timelines[busiest].load + 1e-9);
}

static void fill_answer(const Job *job, const Run *run, Answer *answer) {
    Search *search = run->search;
    if (search->best_count < job->problem->flow_count) {
        search_return_to_best(search);
    }
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        Placement placement = search->best[flow];
        answer->reasons[flow] =
            is_placed(&placement) ? NULL : reason_for_rejection(job, search, flow);
        if (is_placed(&placement) &&
            placement.route.hops != router_candidate(job->router, flow, 0)->hops) {
            placement.route.hops =
                ARENA_COPY(job->arena, placement.route.hops, placement.route.hop_count);
        }
        answer->placements[flow] = placement;
    }
    answer->lower_bound = max64(answer->lower_bound, run->lower_bound);
    answer->has_search_bound |= search->best_count == job->problem->flow_count;
    bool optimal = job->problem->objective != OBJECTIVE_NONE &&
                   search->best_objective == run->lower_bound && run->lower_bound < UNLIMITED;
    answer->proof =
        optimal ? PROOF_OPTIMAL
        : search->best_count == job->problem->flow_count && answer->proof != PROOF_OPTIMAL
            ? PROOF_NONE
            : answer->proof;
}

void search_with_patience(const Job *job, Patience patience, Answer *answer) {
    Race race = {UNLIMITED};
    uint32_t count = job->threads ? job->threads : 1;
    Run *runs = MEM_ARRAY(Run, count);
    for (uint32_t thread_index = 0; thread_index < count; thread_index++) {
        Run *run = &runs[thread_index];
        *run = (Run){.job = job,
                     .race = &race,
                     .thread_index = thread_index,
                     .patience = patience,
                     .start = answer};
        run->has_thread =
            thread_index > 0 && pthread_create(&run->thread, NULL, run_thread, run) == 0;
    }
    const Run *winner = runs;
    for (Run *run = runs; run < runs + count; run++) {
        if (run->has_thread) {
            pthread_join(run->thread, NULL);
        } else {
            run_thread(run);
        }
        winner = beats(run, winner) ? run : winner;
    }
    fill_answer(job, winner, answer);
    for (Run *run = runs; run < runs + count; run++) {
        search_free(run->search);
        if (run->router) {
            router_free(run->router);
        }
        arena_free(&run->arena);
    }
    free(runs);
}

bool engine_search(const Job *job, Answer *answer) {
    int64_t flows = job->problem->flow_count;
    int64_t steps = min64(MOST_PATIENCE, 100 * flows * flows) * flows;
    search_with_patience(job, (Patience){steps, steps}, answer);
    return true;
}
