/* tasks.c: when each task starts, and that those of a node take turns as windows do on a link. */
#include "model/formulation/unwrapped/ties/layout.h"

static void add_start(TieBuilder *builder, TaskId id) {
    Model *model = builder->model;
    const char *label = builder->labels->tasks[id];
    TaskVars *vars = &builder->vars->tasks[id];
    Interval starts = task_starts(builder->problem, &builder->ties->tasks[id]);
    starts.end -= builder->problem->tick;
    vars->start = rules_time(&builder->rules, NAME(model, "start", label), starts);
    vars->admitted = NONE;
    if (builder->formulator->request->options.admits) {
        vars->admitted = model_binary(model, NAME(model, "runs", label));
        model_cost(model, -1, vars->admitted);
    }
    if (starts.start > starts.end) {
        rules_forbid(&builder->rules, NAME(model, "nostart", label), WHEN(IS_SET(vars->admitted)));
    } else {
        rules_cap(&builder->rules, vars->start, starts.end);
    }
}

static Hold hold_of(const TieBuilder *builder, TaskId id, Nanos cycle) {
    Time start = builder->vars->tasks[id].start;
    Nanos length = round_up(builder->ties->tasks[id].duration, builder->problem->tick);
    return (Hold){start, time_plus(start, length), length, cycle};
}

/* The same two rows where the common `period` is off the tick, counted in its own parts. */
static void keep_apart_exactly(TieBuilder *builder, TaskId one, TaskId two, Cycle period,
                               ApartNames names, Guards guards) {
    Model *model = builder->model;
    const Task *tasks = builder->ties->tasks;
    if ((Wide)(tasks[one].duration + tasks[two].duration) * period.count > period.span) {
        rules_forbid(&builder->rules, model_name(model, names.after, names.parts), guards);
        return;
    }
    int64_t turns[2];
    for (int i = 0; i < 2; i++) {
        Cycle cycle = tasks[i ? two : one].cycle;
        turns[i] = (int64_t)((Wide)cycle.span * period.count / cycle.count / period.span);
    }
    Amount quotient = {
        model_integer(model, model_name(model, names.quotient, names.parts), -turns[1], turns[0]),
        period.span};
    for (Sense sense = AT_MOST; sense <= AT_LEAST; sense++) {
        Linear sum = {.constant = sense == AT_LEAST
                                      ? -(Wide)tasks[one].duration * period.count
                                      : (Wide)tasks[two].duration * period.count - period.span};
        linear_add_time(&builder->rules, &sum, period.count, builder->vars->tasks[two].start);
        linear_add_time(&builder->rules, &sum, -period.count, builder->vars->tasks[one].start);
        linear_add(&sum, 1, quotient);
        const char *family = sense == AT_LEAST ? names.after : names.before;
        linear_require(&builder->rules, model_name(model, family, names.parts), guards, &sum, sense,
                       tasks[two].span);
    }
}

static void keep_apart(TieBuilder *builder, TaskId one, TaskId two) {
    const char *parts[] = {builder->labels->tasks[one], builder->labels->tasks[two], NULL};
    ApartNames names = {"k", "after", "before", parts};
    Guards guards = WHEN(IS_SET(builder->vars->tasks[one].admitted),
                         IS_SET(builder->vars->tasks[two].admitted));
    Cycle period = cycle_gcd(builder->ties->tasks[one].cycle, builder->ties->tasks[two].cycle);
    if (period.count > 1 || period.span % builder->formulator->unit != 0) {
        keep_apart_exactly(builder, one, two, period, names, guards);
        return;
    }
    Hold first = hold_of(builder, one, period.span);
    Hold second = hold_of(builder, two, period.span);
    rules_keep_apart(&builder->rules, names, guards, &first, &second);
}

void tie_add_tasks(TieBuilder *builder) {
    const Ties *ties = builder->ties;
    model_topic(builder->model,
                "Tasks: start_TASK is when it starts in its cycle. Of two on one node, each ends "
                "before the other starts again, modulo the gcd of their cycles.");
    VEC(int64_t) keys = {0}; /* the node above the task */
    for (TaskId id = 0; id < ties->task_count; id++) {
        add_start(builder, id);
        VEC_PUSH(&keys, (int64_t)ties->tasks[id].node << 32 | id);
    }
    VEC_SORT(&keys, compare_int64);
    for (size_t i = 0; i < keys.count && !formulator_stopped(builder->formulator); i++) {
        for (size_t j = i + 1; j < keys.count && keys.items[j] >> 32 == keys.items[i] >> 32; j++) {
            keep_apart(builder, (TaskId)keys.items[i], (TaskId)keys.items[j]);
        }
    }
    VEC_FREE(&keys);
}
