/* search.c: runs the stages of the native search, once on each thread.
 *
 * The runs race on their count of work and not on the clock: the winner is the one that finished
 * with the least work, and a run stops only when it has done more. So a seed and a thread count
 * give the same plan however the threads are scheduled. */
#include "schedule/search/search.h"

#include "net/ties/index.h"
#include "schedule/search/apart.h"
#include "schedule/search/stages.h"

#include <pthread.h>

typedef struct {
    const Job *job;
    Race *race;
    uint32_t thread_index;
    Patience patience;
    const Answer *start;
    Arena arena; /* these two are unused on thread 0, which borrows the job's */
    Router *router;
    Search *search;
    bool is_final; /* after the loose pass */
    int64_t lower_bound;
    int64_t finish; /* the work after which nothing was left to do, or UNLIMITED */
    pthread_t thread;
    bool has_thread;
} Run;

static bool may_go_on(const Search *search) {
    return !search_is_done(search) && !search->stopped && search->idle_steps < search->patience;
}

/* Whether so many flows of the best plan vary that evicting gains nothing. */
static bool mostly_varies(const Search *search) {
    uint32_t varying = 0;
    for (FlowId flow = 0; search->allows_variation && flow < search->problem->flow_count; flow++) {
        varying += windows_vary(&search->problem->flows[flow], &search->best[flow].route);
    }
    return varying > MANY_VARYING * search->best_count;
}

static void take_turns(Search *search, int64_t turn) {
    int64_t flows = search->problem->flow_count;
    if (search->pending.count >= MANY_LEFT_OVER && mostly_varies(search)) {
        int64_t best = search->best_utility;
        int64_t idle_steps = search->idle_steps;
        stage_select(search, UNLIMITED);
        search->idle_steps = search->best_utility > best ? 0 : idle_steps + turn;
        return;
    }
    if (search->allows_variation && search->pending.count < MANY_LEFT_OVER) {
        stage_reorder(search, REORDERING_ROUNDS);
    }
    if (!search->is_too_full) {
        stage_repair(search, turn);
        search_return_to_best(search);
    }
    if (may_go_on(search)) {
        stage_admit(search, min64(turn, ADMIT_STEPS * (int64_t)search->pending.count));
    }
    if (may_go_on(search) && (search->is_too_full || search->pending.count >= MANY_LEFT_OVER)) {
        search_return_to_best(search);
        stage_grow(search, max64(turn, GROWING_STEPS * flows));
        search_return_to_best(search);
    }
}

/* Whether so many flows are left out that a new plan is a quicker cure than single exchanges. */
static bool is_far_from_complete(const Search *search) {
    return search->pending.count >= MANY_LEFT_OVER &&
           (double)search->pending.count > SELECTION_LEFT_OUT * search->problem->flow_count;
}

/* The stages take ever longer turns, since it is not known which one the problem needs. */
static void place_all(Search *search) {
    int64_t flows = search->problem->flow_count;
    bool is_new = search->timetable->placed_count == 0;
    if (is_new && search->pending.count > 0 && !search->stopped) {
        stage_place_tightly(search);
    }
    search->allows_waits = problem_allows_waits(search->problem);
    search->allows_variation = problem_may_vary(search->problem);
    if (!search->stopped && (search->is_too_full || search->pending.count >= MANY_LEFT_OVER)) {
        search_find_prices(search);
    }
    if (may_go_on(search) && search_packs_closely(search) && is_far_from_complete(search) &&
        (search->is_too_full || (is_new && !search->prices.is_short))) {
        stage_select(search, search_work_in_limit(search, SELECTION_SHARE));
    }
    for (int64_t turn = min64(flows, FIRST_STAGE_STEPS); may_go_on(search);
         turn = capped_mul(turn, 2)) {
        if (search->prices.is_short && !search->is_too_full) {
            return; /* so that the user hears of it at once */
        }
        take_turns(search, turn);
    }
}

static void start_run(Run *run) {
    run->router = run->thread_index > 0 ? router_new(run->job->problem, &run->arena) : NULL;
    run->search = search_new(run->job, run->start, run->router ? run->router : run->job->router,
                             run->race, run->thread_index, max64(1, run->patience.placing));
    run->is_final = run->search->best_count == 0 && stage_place_loosely(run->search);
}

static void *run_thread(void *argument) {
    Run *run = argument;
    const Problem *problem = run->job->problem;
    if (!run->search) {
        start_run(run);
    }
    Search *search = run->search;
    if (!run->is_final) {
        place_all(search);
    }
    bool finished = search_is_done(search);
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
    if (a->finish != b->finish) {
        return a->finish < b->finish;
    }
    if (a->search->best_utility != b->search->best_utility) {
        return a->search->best_utility > b->search->best_utility;
    }
    if (a->search->best_count != b->search->best_count) {
        return a->search->best_count > b->search->best_count;
    }
    return a->search->best_objective < b->search->best_objective;
}

static const char *why_it_ended(const Job *job, const Search *search) {
    if (budget_interrupted(&job->budget)) {
        return "interrupted";
    }
    if (search_meets_bound(search)) {
        return "no plan has more utility";
    }
    return search->stopped ? "out of time" : "gave up";
}

static const char *reason_for_rejection(const Job *job, Search *search, FlowId flow) {
    if (flow >= search->routed_count ||
        (search->stopped && search->pending.count > MOST_EXPLAINED)) {
        return why_it_ended(job, search);
    }
    const Route *route = router_candidate(search->router, flow, 0);
    if (!route) {
        return "it has no route, even in an empty network";
    }
    const char *remark = apart_remark(job->problem, search->router, flow, false, job->arena);
    if (*remark) {
        return arena_printf(job->arena, "%s: no free place found%s", why_it_ended(job, search),
                            remark);
    }
    const Timeline *timelines = search->timetable->timelines;
    LinkId busiest = route->hops[0].link;
    for (uint32_t i = 1; i < route->hop_count; i++) {
        busiest = timelines[route->hops[i].link].load > timelines[busiest].load
                      ? route->hops[i].link
                      : busiest;
    }
    return arena_printf(job->arena,
                        "%s: no free place found; the busiest link of its quickest route, `%s`, "
                        "is %.0f%% full",
                        why_it_ended(job, search), link_label(job->problem, busiest, job->arena),
                        100 * timelines[busiest].load + 1e-9);
}

static void fill_proof(const Run *run, Answer *answer) {
    const Search *search = run->search;
    const Problem *problem = search->problem;
    if (search->best_count < problem->flow_count) {
        if (search->prices.links) {
            answer_bound_utility(problem, search->prices.bound, answer);
        }
        return;
    }
    answer->lower_bound = max64(answer->lower_bound, run->lower_bound);
    answer->has_search_bound = true;
    if (problem->objective != OBJECTIVE_NONE && search->best_objective == run->lower_bound &&
        run->lower_bound < UNLIMITED) {
        answer->proof = PROOF_OPTIMAL;
    } else if (answer->proof != PROOF_OPTIMAL) {
        answer->proof = PROOF_NONE;
    }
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
        answer->placements[flow] = search_export(job, flow, placement);
    }
    fill_proof(run, answer);
}

void search_untied(const Job *job, Patience patience, Answer *answer) {
    if (!search_can_start_from(job, answer)) {
        return;
    }
    if (answer_placed_count(job->problem, answer) > QUICKLY_RESTORED &&
        answer_is_due(job, answer)) {
        return;
    }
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
        if (thread_index == 0) { /* the loose pass is the same in every run */
            start_run(run);
            count = run->is_final ? 1 : count;
        }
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
