#include "schedule/search/tied.h"

#include "net/metric.h"
#include "net/ties/part.h"
#include "schedule/search/apart.h"
#include "schedule/search/polish.h"
#include "schedule/search/stages.h"
#include "schedule/ties/rebuild.h"
#include "schedule/tuning.h"

enum { PLAIN_TURN_FACTOR = 64 };

/* The flows that the plain search gets, as a problem without ties. */
typedef struct {
    Job job;
    IdList flows; /* of the whole */
    uint32_t untied_count;
    Answer answer;
    Arena arena;
    Diag unheard;
} Plain;

/* Leaving out one flow of a chain costs all of them. Weights stay within the limit on utilities. */
static void weigh_by_chains(const Problem *whole, IdList flows, Problem *part) {
    int64_t *losses = MEM_ARRAY(int64_t, whole->flow_count);
    for (ChainId id = 0; id < whole->ties->chain_count; id++) {
        const Chain *chain = &whole->ties->chains[id];
        int64_t utility = 0;
        for (uint32_t i = 0; i < chain->step_count; i++) {
            utility += chain->steps[i].is_task ? 0 : whole->flows[chain->steps[i].id].utility;
        }
        for (uint32_t i = 0; i < chain->step_count; i++) {
            if (!chain->steps[i].is_task) {
                losses[chain->steps[i].id] = capped_add(losses[chain->steps[i].id], utility);
            }
        }
    }
    int64_t most = (MAX_UTILITY_SUM - problem_utility(part)) / max64(1, flows.count);
    for (FlowId id = 0; id < flows.count; id++) {
        part->flows[id].utility =
            max64(part->flows[id].utility, min64(losses[flows.ids[id]], most));
    }
    free(losses);
}

/* It has the untied flows, and the tied ones that `answer` places. */
static void plain_start(Plain *plain, const Job *job, const Answer *answer) {
    const Problem *whole = job->problem;
    *plain = (Plain){.job = *job};
    const bool *is_tied = flows_that_are_tied(whole, &plain->arena);
    FlowId *ids = ARENA_ARRAY(&plain->arena, FlowId, whole->flow_count);
    plain->flows.ids = ids;
    for (FlowId flow = 0; flow < whole->flow_count; flow++) {
        plain->untied_count += !is_tied[flow];
        if (!is_tied[flow] || is_placed(&answer->placements[flow])) {
            ids[plain->flows.count++] = flow;
        }
    }
    Problem bare = *whole;
    bare.ties = NULL;
    bare.objective = objective_is_linear(whole->objective) ? OBJECTIVE_NONE : whole->objective;
    Problem *part = problem_with_flows(&bare, plain->flows, &plain->arena);
    plain->answer = answer_empty(part, &plain->arena);
    for (FlowId id = 0; id < plain->flows.count; id++) {
        const Placement *placement = &answer->placements[ids[id]];
        plain->answer.placements[id] = *placement;
        if (is_tied[ids[id]]) {
            part->flows[id].phase = placement->phase;
            part->flows[id].deadline = placement->route.latency;
        }
    }
    weigh_by_chains(whole, plain->flows, part);
    plain->job.problem = part;
    plain->job.router = router_new(part, job->arena);
    plain->job.diag = &plain->unheard;
    plain->job.on_progress = NULL;
}

/* The plain search's part of the time that is left: that of its flows among all activities, but
 * some is always kept for the ties. */
static Nanos plain_share(const Plain *plain, const Job *job) {
    Nanos time = budget_left(&job->budget) / 16 * 15;
    return (Nanos)((Wide)time * plain->untied_count / max64(1, member_of_chain(job->problem, 0)));
}

/* A copy of `answer` with the plain search's placements. It lives as long as `plain`. */
static Answer plain_result(Plain *plain, const Problem *whole, const Answer *answer) {
    Answer result = *answer;
    result.placements = ARENA_COPY(&plain->arena, answer->placements, whole->flow_count);
    for (FlowId id = 0; id < plain->flows.count; id++) {
        result.placements[plain->flows.ids[id]] = plain->answer.placements[id];
    }
    return result;
}

static void plain_free(Plain *plain) {
    router_free(plain->job.router);
    diag_free(&plain->unheard);
    arena_free(&plain->arena);
}

typedef struct {
    const Job *job;
    Answer *answer; /* up to date only after board_export */
    Board *board;
    Rebuilder rebuilder;
    uint64_t seed;
} TiedRun;

static void run_open(TiedRun *run, const Answer *start) {
    const Job *job = run->job;
    run->board = board_new(job, timetable_new(job->problem, &job->budget));
    run->rebuilder = rebuilder_new(run->board, run->seed++);
    rebuilder_load(&run->rebuilder, start);
}

static void run_close(TiedRun *run) {
    Timetable *timetable = run->board->timetable;
    rebuilder_free(&run->rebuilder);
    board_free(run->board);
    timetable_free(timetable);
}

static bool is_whole(const Board *board) {
    return board->pending.count == 0 &&
           board->timetable->placed_count == board->problem->flow_count &&
           answer_holds_ties(board->problem, &board->view);
}

static bool is_no_worse(const Board *board, const Board *before) {
    const Problem *problem = board->problem;
    if (limits_find_unfit(board->timetable) != NONE) {
        return false;
    }
    if (board->score.utility != before->score.utility ||
        board->score.units != before->score.units) {
        return board->score.utility != before->score.utility
                   ? board->score.utility > before->score.utility
                   : board->score.units > before->score.units;
    }
    return answer_objective(problem, &board->view) <= answer_objective(problem, &before->view);
}

/* The plain search may have put a tied flow on a route that breaks a tie, or left it out. */
static void adopt_unless_worse(TiedRun *run, const Answer *result) {
    TiedRun next = *run;
    run_open(&next, result);
    rebuilder_construct(&next.rebuilder);
    if (is_no_worse(next.board, run->board)) {
        run_close(run);
        *run = next;
    } else {
        run_close(&next);
    }
}

static void search_beside_ties(TiedRun *run, Patience patience) {
    Plain plain;
    board_export(run->board, run->answer);
    plain_start(&plain, run->job, run->answer);
    bool lacks_flows = answer_placed_count(plain.job.problem, &plain.answer) < plain.flows.count;
    if (plain.untied_count > 0 && (lacks_flows ? patience.placing : patience.improving) > 0) {
        Nanos time = rebuilder_awaits_ties(&run->rebuilder) || !lacks_flows
                         ? plain_share(&plain, run->job)
                         : budget_left(&run->job->budget);
        plain.job.budget = budget_slice(&run->job->budget, time);
        search_untied(&plain.job, patience, &plain.answer);
        if (plain.answer.proof == PROOF_INFEASIBLE) { /* it has stopped early, to say so */
            search_untied(&plain.job, patience, &plain.answer);
        }
        Answer result = plain_result(&plain, run->job->problem, run->answer);
        adopt_unless_worse(run, &result);
    }
    plain_free(&plain);
}

/* For an empty answer. What is proved of these flows alone holds for the whole problem. */
static void place_untied(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    Plain plain;
    plain_start(&plain, job, answer);
    if (plain.untied_count > 0) {
        plain.job.budget = budget_slice(&job->budget, plain_share(&plain, job));
        plain.job.time_limit /= 4; /* which scales the costly parts of its first plan */
        search_untied(&plain.job, (Patience){1, 0}, &plain.answer);
        Answer result = plain_result(&plain, problem, answer);
        memcpy(answer->placements, result.placements, problem->flow_count * sizeof(Placement));
    }
    if (plain.answer.proof == PROOF_INFEASIBLE) {
        int64_t tied = problem_utility(problem) - problem_utility(plain.job.problem);
        answer_bound_utility(
            problem, answer_utility_ceiling(plain.job.problem, &plain.answer) + tied, answer);
    }
    plain_free(&plain);
}

/* Which flows to leave out of a crowded network is what the plain search knows best. So it plans
 * them all as if nothing tied them, and the ties are then mended as far as they can be. */
static void start_from_relaxation(TiedRun *run, int64_t patience) {
    const Job *job = run->job;
    Problem relaxed = *job->problem;
    relaxed.ties = NULL;
    relaxed.objective = OBJECTIVE_NONE;
    Job plain = *job;
    plain.problem = &relaxed;
    plain.budget = budget_slice(&job->budget, budget_left(&job->budget) / 2);
    plain.time_limit /= 2;
    Arena arena = {0};
    Answer answer = answer_empty(job->problem, &arena);
    search_untied(&plain, (Patience){patience, 0}, &answer);
    if (answer.proof == PROOF_INFEASIBLE) {
        search_untied(&plain, (Patience){patience, 0}, &answer);
        answer_bound_utility(job->problem, answer_utility_ceiling(&relaxed, &answer), run->answer);
    }
    adopt_unless_worse(run, &answer);
    arena_free(&arena);
}

static size_t count_pending(const Board *board, bool is_tied) {
    size_t count = 0;
    for (size_t i = 0; i < board->pending.count; i++) {
        count += board_is_tied(board, board->pending.items[i]) == is_tied;
    }
    return count;
}

/* Each turn of the plain search starts its stages anew, so it needs few and long ones. */
static int64_t plain_turn(const TiedRun *run, int64_t turn) {
    return count_pending(run->board, false) >= MANY_LEFT_OVER ? UNLIMITED
                                                              : capped_mul(turn, PLAIN_TURN_FACTOR);
}

/* The two searches take ever longer turns, until both have spent their patience in vain. */
static void place_all(TiedRun *run, int64_t patience, bool is_new) {
    rebuilder_construct(&run->rebuilder);
    if (is_new && patience > 0 && count_pending(run->board, true) >= MANY_LEFT_OVER) {
        start_from_relaxation(run, patience);
    }
    int64_t idle = 0;
    for (int64_t turn = FIRST_STAGE_STEPS;
         run->board->pending.count > 0 && idle < patience && !run->rebuilder.is_stopped;
         turn = capped_mul(turn, 2)) {
        BoardScore before = run->board->score;
        int64_t steps = min64(turn, patience - idle);
        rebuilder_admit(&run->rebuilder, steps);
        if (run->board->pending.count > 0 && rebuilder_may_go_on(&run->rebuilder)) {
            int64_t plain_steps = min64(plain_turn(run, turn), patience - idle);
            steps = rebuilder_awaits_ties(&run->rebuilder) ? steps : plain_steps;
            search_beside_ties(run, (Patience){plain_steps, 0});
        }
        bool has_gained =
            run->board->score.utility > before.utility || run->board->score.units > before.units;
        idle = has_gained ? 0 : capped_add(idle, steps);
    }
}

static void optimize(TiedRun *run, int64_t patience) {
    const Job *job = run->job;
    const Problem *problem = job->problem;
    Answer *answer = run->answer;
    if (!answer->has_search_bound) {
        int64_t bound = objective_is_linear(problem->objective)
                            ? linear_objective_floor(problem, job->router, run->board->paths)
                            : objective_lower_bound(problem, job->router, &job->budget);
        answer->lower_bound = max64(answer->lower_bound, bound);
        answer->has_search_bound = true;
    }
    if (!objective_is_linear(problem->objective) &&
        answer_objective(problem, &run->board->view) > answer->lower_bound) {
        search_beside_ties(run, (Patience){0, patience});
    }
    rebuilder_optimize(&run->rebuilder, patience, answer->lower_bound);
    int64_t value = answer_objective(problem, &run->board->view);
    if (value <= answer->lower_bound && value < UNLIMITED) {
        answer->proof = PROOF_OPTIMAL;
    }
}

static const char *why_left_out(const TiedRun *run, FlowId flow) {
    const Job *job = run->job;
    const Board *board = run->board;
    if (router_least_latency(job->router, flow) == UNLIMITED) {
        return "it has no route, even in an empty network";
    }
    const char *ending = budget_interrupted(&job->budget) ? "interrupted"
                         : run->rebuilder.is_stopped      ? "out of time"
                                                          : "gave up";
    IdList ties = tie_neighbours(&board->index, flow);
    const char *remark = apart_remark(job->problem, job->router, flow, ties.count > 0, job->arena);
    if (ties.count == 0) {
        return arena_printf(job->arena, "%s: no free place found%s", ending, remark);
    }
    const char *name = member_name(job->problem, ties.ids[0]);
    if (board->is_hopeless[ties.ids[0]]) {
        return arena_printf(job->arena, "chain `%s` cannot be met, even in an empty network", name);
    }
    return arena_printf(job->arena, "%s: no free place found that keeps %s `%s`%s%s", ending,
                        member_sort(job->problem, ties.ids[0]), name,
                        ties.count > 1 ? " and its other ties" : "", remark);
}

static bool is_empty(const Problem *problem, const Answer *answer) {
    bool has_task = false;
    for (TaskId task = 0; task < problem->ties->task_count; task++) {
        has_task |= answer_has_task(answer, task);
    }
    return !has_task && answer_placed_count(problem, answer) == 0;
}

void search_tied(const Job *job, Patience patience, Answer *answer) {
    const Problem *problem = job->problem;
    bool was_open = answer->proof != PROOF_INFEASIBLE;
    bool is_new = is_empty(problem, answer);
    if (is_new) {
        place_untied(job, answer);
    }
    /* Each call draws anew, or the turns of `auto` would repeat each other. */
    TiedRun run = {.job = job,
                   .answer = answer,
                   .seed = mix64(job->seed) ^ (uint64_t)patience.placing ^
                           mix64((uint64_t)patience.improving)};
    run_open(&run, answer);
    bool is_news = was_open && answer->proof == PROOF_INFEASIBLE; /* to be told at once */
    place_all(&run, is_news ? 0 : patience.placing, is_new);
    if (is_whole(run.board)) {
        answer->proof = answer->proof == PROOF_OPTIMAL ? PROOF_OPTIMAL : PROOF_NONE;
        if (problem->objective != OBJECTIVE_NONE) {
            optimize(&run, patience.improving);
        }
    }
    board_export(run.board, answer);
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        answer->reasons[flow] =
            is_placed(&answer->placements[flow]) ? NULL : why_left_out(&run, flow);
    }
    run_close(&run);
}

static void polish_tied(const Job *job, Answer *answer) {
    const Problem *problem = job->problem;
    Plain plain;
    plain_start(&plain, job, answer);
    if (polish_can_help(&plain.job, &plain.answer)) {
        polish_untied(&plain.job, &plain.answer);
    }
    Answer result = plain_result(&plain, problem, answer);
    if (answer_keeps_ties_of(problem, &result, answer) &&
        answer_objective(problem, &result) <= answer_objective(problem, answer)) {
        memcpy(answer->placements, result.placements, problem->flow_count * sizeof(Placement));
    }
    plain_free(&plain);
}

void search_polish(const Job *job, Answer *answer) {
    if (polish_can_help(job, answer)) {
        (job->problem->ties ? polish_tied : polish_untied)(job, answer);
    }
}
