/* tasks.c: tasks that cannot run, alone or beside the others of their node. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/ties/ties.h"

enum { MOST_TASKS_NOTED = 8 };

#define WHOLE_NODE (INT64_C(1) << 40)

typedef struct {
    const Task **items;
    size_t count;
} NodeTasks;

static void note_task(const Checker *checker, const Task *task) {
    diag_note(checker->diag, task->span, "task `%s` takes %s of every %s", task->name,
              show_time(task->duration).text, show_cycle(task->cycle).text);
}

static void check_starts(const Checker *checker, const Task *task) {
    Interval starts = task_starts(checker->problem, task);
    if (starts.start < starts.end) {
        return;
    }
    if (starts.start + task->duration > task->due) {
        diag_error(checker->diag, E_TASK_HAS_NO_START, task->span,
                   "task `%s` starts at %s at the earliest and takes %s, but is due at %s",
                   task->name, show_time(starts.start).text, show_time(task->duration).text,
                   show_time(task->due).text);
        diag_help(checker->diag, "raise `due`, or let the task start sooner");
    } else {
        diag_error(checker->diag, E_TASK_HAS_NO_START, task->span,
                   "task `%s` has no tick between its release and the end of its cycle",
                   task->name);
        diag_help(checker->diag, "lower `release`, or choose a finer `tick`");
    }
}

static bool check_load(const Checker *checker, NodeTasks tasks) {
    int64_t load = 0; /* each share is rounded down */
    for (size_t i = 0; i < tasks.count; i++) {
        const Task *task = tasks.items[i];
        load += (int64_t)((Wide)task->duration * task->cycle.count * WHOLE_NODE / task->cycle.span);
    }
    if (load <= WHOLE_NODE) {
        return true;
    }
    const Node *node = &checker->problem->nodes[tasks.items[0]->node];
    diag_error(checker->diag, E_NODE_OVERLOADED, node->span,
               "the %zu tasks on `%s` need %s of its time", tasks.count, node->name,
               show_percent(load, WHOLE_NODE).text);
    for (size_t i = 0; i < tasks.count && i < MOST_TASKS_NOTED; i++) {
        note_task(checker, tasks.items[i]);
    }
    diag_help(checker->diag, "a node runs one task at a time; move some to another node");
    return false;
}

static bool check_pair(const Checker *checker, const Task *a, const Task *b) {
    Cycle step = cycle_gcd(a->cycle, b->cycle);
    bool never_fit = (Wide)(a->duration + b->duration) * step.count > step.span;
    if (!never_fit && (a->phase == FREE_PHASE || b->phase == FREE_PHASE ||
                       !tasks_collide(a, a->phase, b, b->phase))) {
        return true;
    }
    diag_error(checker->diag, E_NODE_OVERLOADED, b->span,
               "tasks `%s` and `%s` on `%s` run at the same time %s", a->name, b->name,
               checker->problem->nodes[a->node].name,
               never_fit ? "sooner or later, whatever their phases" : "at their fixed phases");
    note_task(checker, a);
    note_task(checker, b);
    if (never_fit) {
        diag_help(checker->diag,
                  "a task is never interrupted, so together they may take only %s, the greatest "
                  "common divisor of their cycles",
                  show_cycle(step).text);
    } else {
        diag_help(checker->diag, "change one `phase`, or leave it out");
    }
    return false;
}

static void check_node(Checker *checker, NodeTasks tasks) {
    bool fits = check_load(checker, tasks);
    for (size_t i = 1; i < tasks.count && fits && !checker_is_spent(checker); i++) {
        enum { WORK_OF_A_PAIR = 20 };
        checker->work += WORK_OF_A_PAIR * (int64_t)i;
        for (size_t j = 0; j < i && fits; j++) {
            fits = check_pair(checker, tasks.items[j], tasks.items[i]);
        }
    }
}

static int by_node(const void *left, const void *right) {
    const Task *a = *(const Task *const *)left;
    const Task *b = *(const Task *const *)right;
    return a->node != b->node ? COMPARE(a->node, b->node) : COMPARE(a, b);
}

void check_tasks(Checker *checker) {
    const Ties *ties = checker->problem->ties;
    const Task **tasks = MEM_ARRAY(const Task *, ties->task_count);
    for (TaskId id = 0; id < ties->task_count; id++) {
        tasks[id] = &ties->tasks[id];
        check_starts(checker, tasks[id]);
    }
    qsort((void *)tasks, ties->task_count, sizeof(const Task *), by_node);
    for (size_t first = 0, end = 0; first < ties->task_count; first = end) {
        while (end < ties->task_count && tasks[end]->node == tasks[first]->node) {
            end++;
        }
        check_node(checker, (NodeTasks){tasks + first, end - first});
    }
    free((void *)tasks);
}
