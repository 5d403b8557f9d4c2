#include "schedule/ties/agenda.h"

#include "net/answer.h"

/* With very different cycles, a search could step through a long one in countless short jumps. */
enum { MOST_SWEEPS = 2000 };

Agenda agenda_new(const Problem *problem, const Nanos *starts) {
    return (Agenda){problem, starts, MEM_ARRAY(IdVec, problem->node_count), 0};
}

void agenda_free(Agenda *agenda) {
    for (NodeId node = 0; node < agenda->problem->node_count; node++) {
        VEC_FREE(&agenda->tasks[node]);
    }
    free(agenda->tasks);
}

static IdVec *beside(const Agenda *agenda, TaskId task) {
    return &agenda->tasks[agenda->problem->ties->tasks[task].node];
}

void agenda_add(Agenda *agenda, TaskId task) {
    IdVec *tasks = beside(agenda, task);
    VEC_PUSH(tasks, task);
}

void agenda_remove(Agenda *agenda, TaskId task) {
    IdVec *tasks = beside(agenda, task);
    size_t at = --tasks->count;
    while (tasks->items[at] != task) {
        at--;
    }
    tasks->items[at] = tasks->items[tasks->count];
}

/* How much later the task must start to be clear of the other; UNLIMITED if it never is. */
static Nanos delay_past(const Task *task, Nanos start, const Task *other, Nanos other_start) {
    Cycle step = cycle_gcd(task->cycle, other->cycle);
    if ((Wide)(task->duration + other->duration) * step.count > step.span) {
        return UNLIMITED;
    }
    /* From here on, times count in parts of a nanosecond that make the step whole. */
    int64_t distance = floor_mod(start - other_start, step.span);
    distance = step.count == 1 ? distance : (int64_t)((Wide)distance * step.count % step.span);
    int64_t end = other->duration * step.count;
    if (distance >= end && distance <= step.span - task->duration * step.count) {
        return 0;
    }
    return ceil_div(end - distance + (distance < end ? 0 : step.span), step.count);
}

Nanos agenda_first_start(Agenda *agenda, TaskId task, Interval starts, const bool *yields) {
    const Problem *problem = agenda->problem;
    const Task *tasks = problem->ties->tasks;
    const IdVec *others = beside(agenda, task);
    Interval allowed = task_starts(problem, &tasks[task]);
    Nanos start = round_up(max64(starts.start, allowed.start), problem->tick);
    Nanos end = min64(starts.end, allowed.end);
    size_t clear = 0; /* the others in a row that allow the start */
    for (size_t i = 0; clear < others->count && start < end; i++, agenda->work++) {
        TaskId other = others->items[i % others->count];
        Nanos delay = yields && yields[other]
                          ? 0
                          : delay_past(&tasks[task], start, &tasks[other], agenda->starts[other]);
        if (delay == UNLIMITED || i / others->count > MOST_SWEEPS) {
            return NO_START;
        }
        start = round_up(start + delay, problem->tick);
        clear = delay ? 0 : clear + 1;
    }
    return start < end ? start : NO_START;
}

void agenda_rivals(const Agenda *agenda, TaskId task, Nanos start, IdVec *rivals) {
    const Task *tasks = agenda->problem->ties->tasks;
    const IdVec *others = beside(agenda, task);
    rivals->count = 0;
    for (size_t i = 0; i < others->count; i++) {
        TaskId other = others->items[i];
        if (tasks_collide(&tasks[task], start, &tasks[other], agenda->starts[other])) {
            VEC_PUSH(rivals, other);
        }
    }
}
