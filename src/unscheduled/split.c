#include "unscheduled/split.h"

#include "base/text.h"
#include "calculus/network/bounds.h"
#include "net/ties/ties.h"
#include "unscheduled/codes.h"

Split split_chosen(const Problem *whole, const bool *is_chosen, Arena *arena) {
    FlowId *ids = ARENA_ARRAY(arena, FlowId, whole->flow_count);
    Split split = {whole, whole, {ids, 0}};
    for (FlowId flow = 0; flow < whole->flow_count; flow++) {
        if (is_chosen[flow]) {
            ids[split.flows.count++] = flow;
        }
    }
    if (split.flows.count < whole->flow_count) {
        split.part = problem_with_flows(whole, split.flows, arena);
    }
    return split;
}

static Split split_where(const Problem *whole, bool (*holds)(const Flow *), Arena *arena) {
    bool *is_chosen = MEM_ARRAY(bool, whole->flow_count);
    for (FlowId flow = 0; flow < whole->flow_count; flow++) {
        is_chosen[flow] = holds(&whole->flows[flow]);
    }
    Split split = split_chosen(whole, is_chosen, arena);
    free(is_chosen);
    return split;
}

Split split_scheduled(const Problem *whole, Arena *arena) {
    return split_where(whole, flow_needs_windows, arena);
}

static bool may_have_windows(const Flow *flow) {
    return flow->scheduling != SCHEDULED_NEVER;
}

Split split_schedulable(const Problem *whole, Arena *arena) {
    return split_where(whole, may_have_windows, arena);
}

FlowId split_find(const Split *split, FlowId flow) {
    const FlowId *found =
        bsearch(&flow, split->flows.ids, split->flows.count, sizeof flow, compare_ids);
    return found ? (FlowId)(found - split->flows.ids) : NONE;
}

Job split_job(const Split *split, const Job *job) {
    Job part = *job;
    if (split->part != split->whole) {
        part.problem = split->part;
        part.router = router_new(split->part, job->arena);
    }
    return part;
}

void split_job_free(const Split *split, Job *part) {
    if (split->part != split->whole) {
        router_free(part->router);
    }
}

void split_copy_tasks(const Split *split, const Answer *from, Answer *to) {
    for (TaskId task = 0; task < problem_ties(split->whole)->task_count; task++) {
        to->task_starts[task] = from->task_starts[task];
    }
}

Answer split_answer(const Split *split, const Answer *whole, Arena *arena) {
    Answer answer = answer_empty(split->part, arena);
    for (FlowId flow = 0; flow < split->flows.count; flow++) {
        answer.placements[flow] = whole->placements[split->flows.ids[flow]];
    }
    split_copy_tasks(split, whole, &answer);
    return answer;
}

const Plan *split_plan(const Split *split, const Plan *plan, Arena *arena) {
    if (split->part == split->whole) {
        return plan;
    }
    Plan *part = ARENA_COPY(arena, plan, 1);
    part->unscheduled_count = 0;
    part->rejected_count = 0;
    part->flows = ARENA_COPY(arena, plan->flows, plan->flow_count);
    for (PlanFlow *flow = part->flows; flow < part->flows + part->flow_count; flow++) {
        flow->flow = split_find(split, flow->flow);
    }
    return part;
}

void split_warn_of_model(const Split *split, Diag *diag) {
    uint32_t count = split->whole->flow_count - split->flows.count;
    if (count == 0) {
        return;
    }
    FlowId first = 0;
    while (first < split->flows.count && split->flows.ids[first] == first) {
        first++;
    }
    const Flow *flow = &split->whole->flows[first];
    diag_warning(diag, W_MODEL_LEAVES_OUT, flow->span,
                 "the model leaves out %u flow%s with `scheduled = false` or `auto`, such as `%s`",
                 count, plural(count), flow->name);
    diag_help(diag, "it has no rows for their routes or deadlines; `tsnc decode` adds these flows "
                    "to the solver's windows, and checks their bounds");
}
