#include "net/answer.h"

#include "net/ties/ties.h"

Answer answer_empty(const Problem *problem, Arena *arena) {
    uint32_t task_count = problem_ties(problem)->task_count;
    Nanos *task_starts = ARENA_ARRAY(arena, Nanos, task_count);
    for (TaskId task = 0; task < task_count; task++) {
        task_starts[task] = NO_START;
    }
    return (Answer){.task_starts = task_starts,
                    .placements = ARENA_ARRAY(arena, Placement, problem->flow_count),
                    .reasons = ARENA_ARRAY(arena, const char *, problem->flow_count)};
}

uint32_t answer_placed_count(const Problem *problem, const Answer *answer) {
    uint32_t count = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        count += is_placed(&answer->placements[flow]);
    }
    return count;
}

int64_t answer_utility(const Problem *problem, const Answer *answer) {
    int64_t sum = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        sum += is_placed(&answer->placements[flow]) ? problem->flows[flow].utility : 0;
    }
    return sum;
}

int64_t answer_utility_ceiling(const Problem *problem, const Answer *answer) {
    return answer->utility_bound > 0 ? answer->utility_bound : problem_utility(problem);
}

void answer_bound_utility(const Problem *problem, int64_t bound, Answer *answer) {
    answer->utility_bound = min64(answer_utility_ceiling(problem, answer), bound);
    if (answer->utility_bound < problem_utility(problem)) {
        answer->proof = PROOF_INFEASIBLE;
    }
}
