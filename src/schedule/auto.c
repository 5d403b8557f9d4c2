/* auto.c: the default engine. The search finds plans; Z3 settles what the search cannot.
 *
 * They take turns, in rounds that grow, so that whichever suits the problem ends the run early.
 * A turn is measured in work, not on the clock, so the answer is the same on every machine. */
#include "schedule/exact/exact.h"
#include "schedule/exact/subset.h"
#include "schedule/search/search.h"

#define MILLISECOND (NANOS_PER_SECOND / 1000)
#define FIRST_TURN (20 * MILLISECOND)

enum {
    TURN_GROWTH = 4,
    /* The longest turns, as parts of the time limit. */
    PROVING_PARTS = 6,
    IMPROVING_PARTS = 12,
    /* Before this many, it is not fair to say that the search is stuck. */
    FEWEST_STEPS = 1500,
    /* About what one core does in a millisecond. */
    PLACING_STEPS = 25,
    IMPROVING_STEPS = 40,
    Z3_WORK = 2000,
    /* For each millisecond of its turn, the size of model that Z3 has some hope with. */
    Z3_TERMS = 200,
    /* A turn at flows that may clash asks several questions. */
    SUBSET_PARTS = 4,
};

static int64_t amount(Nanos turn, int64_t each_millisecond) {
    return max64(1, turn / MILLISECOND) * each_millisecond;
}

static Nanos next_turn(Nanos turn, Nanos longest) {
    return min64(turn * TURN_GROWTH, longest);
}

/* Returns whether a longer turn could add anything. */
static bool z3_turn(const Job *job, Nanos turn, Answer *answer) {
    Diag unheard = {0};
    Job small = *job;
    small.diag = &unheard;
    small.model.max_terms = min64(job->model.max_terms, amount(turn, Z3_TERMS));
    /* Z3 does not count all of its work, and must leave the search some time even then. */
    small.budget = budget_slice(&job->budget, budget_left(&job->budget) / 2);
    int64_t work = amount(turn, Z3_WORK);
    if (!answer_is_complete(job->problem, answer)) {
        IdVec flows = {0};
        if (subset_find_clash(&(Inquiry){.job = &small, .work = work / SUBSET_PARTS}, answer,
                              &flows)) {
            answer->proof = PROOF_INFEASIBLE;
        }
        VEC_FREE(&flows);
    }
    bool is_finished =
        answer_is_settled(job->problem, answer) ||
        (exact_improve(&small, WITH_Z3, work, answer) == EXACT_FINISHED && job->model_is_chosen);
    diag_free(&unheard);
    return !is_finished;
}

static bool is_over(const Job *job, const Answer *answer) {
    return answer_is_settled(job->problem, answer) || answer_is_due(job, answer);
}

static bool is_placing(const Job *job, const Answer *answer) {
    return !is_over(job, answer) && !answer_is_complete(job->problem, answer);
}

/* Until every flow has a place, that is proved impossible, or the time is up. */
static void place_all(const Job *job, Answer *answer) {
    Nanos longest = job->time_limit / PROVING_PARTS;
    bool asks_z3 = true;
    for (Nanos turn = min64(FIRST_TURN, longest); asks_z3; turn = next_turn(turn, longest)) {
        search_with_patience(job, (Patience){FEWEST_STEPS + amount(turn, PLACING_STEPS), 0},
                             answer);
        if (!is_placing(job, answer)) {
            return;
        }
        asks_z3 = z3_turn(job, turn, answer);
        /* Under overload the time is worth more to the search. */
        asks_z3 = asks_z3 && turn < longest && !is_overloaded(job->problem, answer);
    }
    if (is_placing(job, answer) && ties_first_hard_constraint(job->problem)) {
        z3_turn(job, job->time_limit, answer); /* more time would do the search little good */
    }
    bool answers_user = job->model_is_chosen && answer->proof == PROOF_INFEASIBLE_ON_PATHS;
    bool is_open =
        !answer_is_settled(job->problem, answer) && !answer_is_complete(job->problem, answer);
    if (is_open && !answers_user) { /* also if Z3 was stopped, for the reasons to say so */
        search_with_patience(job, (Patience){UNLIMITED, 0}, answer);
    }
}

/* Until the objective is proved best, or the longest turn brings nothing more. */
static void improve(const Job *job, Answer *answer) {
    Nanos longest = job->time_limit / IMPROVING_PARTS;
    bool asks_z3 = true;
    for (Nanos turn = min64(FIRST_TURN, longest);; turn = next_turn(turn, longest)) {
        search_with_patience(job, (Patience){0, amount(turn, IMPROVING_STEPS)}, answer);
        if (turn == longest || is_over(job, answer)) {
            return;
        }
        if (asks_z3) {
            asks_z3 = z3_turn(job, turn, answer);
        }
        if (is_over(job, answer)) {
            return;
        }
    }
}

bool engine_auto(const Job *job, Answer *answer) {
    place_all(job, answer);
    if (!is_over(job, answer) && answer_is_complete(job->problem, answer)) {
        improve(job, answer);
    }
    return true;
}
