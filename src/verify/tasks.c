/* tasks.c: each task starts where it may, and no two of a node ever run at once. */
#include "verify/ties.h"

/* One task, folded onto a period that divides its cycle. Times count in parts of a nanosecond. */
typedef struct {
    Wide start;
    Wide length;
    const PlanTask *planned;
    bool is_second; /* of the two cycles that are compared */
} Folded;

typedef struct {
    const Task *task;
    const PlanTask *planned;
} Running;

static const char *fault_of_start(const Problem *problem, const Task *task, Nanos start) {
    return start < 0 || (Wide)start * task->cycle.count >= task->cycle.span ? "outside its cycle"
           : start % problem->tick != 0                                     ? "off the tick"
           : task->phase != FREE_PHASE && start != task->phase              ? "not at its `phase`"
           : start < task->release                                          ? "before its `release`"
           : start + task->duration > task->due ? "too late for its `due`"
                                                : NULL;
}

static bool verify_start(Verifier *verifier, const PlanTask *planned) {
    const Problem *problem = verifier->problem;
    const Task *task = &problem->ties->tasks[planned->task];
    const char *node = problem->nodes[task->node].name;
    const char *fault = fault_of_start(problem, task, planned->start);
    if (strcmp(node, planned->node) != 0) {
        diag_error(verifier->diag, E_PLAN_TASK, at_tie(verifier, planned->span, "node", task->span),
                   "task `%s` runs on `%s`, not on `%s`", task->name, node, planned->node);
        return false;
    }
    if (fault) {
        diag_error(verifier->diag, E_PLAN_TASK,
                   at_tie(verifier, planned->span, "start_ns", task->span),
                   "task `%s` starts at %s, which is %s", task->name,
                   show_time(planned->start).text, fault);
    }
    return !fault;
}

static int by_start(const void *left, const void *right) {
    const Folded *a = left;
    const Folded *b = right;
    return a->start != b->start ? COMPARE(a->start, b->start) : COMPARE(a->planned, b->planned);
}

static void report_overlap(Verifier *verifier, const PlanTask *first, const PlanTask *second) {
    diag_error(verifier->diag, E_PLAN_TASK,
               at_tie(verifier, second->span, "start_ns",
                      verifier->problem->ties->tasks[second->task].span),
               "tasks `%s` and `%s` run on `%s` at the same time", first->name, second->name,
               second->node);
}

/* Goes twice round the period, and keeps the latest end of each side. With one side, its tasks are
 * compared with each other. */
static bool verify_folded(Verifier *verifier, Folded *tasks, size_t count, Wide period,
                          bool has_two_sides) {
    qsort(tasks, count, sizeof *tasks, by_start);
    Wide ends[2] = {0, 0};
    const PlanTask *owners[2] = {NULL, NULL};
    for (size_t i = 0; i < 2 * count; i++) {
        const Folded *task = &tasks[i % count];
        Wide start = task->start + (i < count ? 0 : period);
        size_t rival = has_two_sides && !task->is_second;
        if (owners[rival] && start < ends[rival]) {
            report_overlap(verifier, owners[rival], task->planned);
            return false;
        }
        if (start + task->length > ends[task->is_second]) {
            ends[task->is_second] = start + task->length;
            owners[task->is_second] = task->planned;
        }
    }
    return true;
}

typedef struct {
    const Running *items; /* of one node and one cycle */
    size_t count;
} SameCycle;

static bool verify_cycles(Verifier *verifier, SameCycle first, SameCycle second) {
    Cycle a = first.items->task->cycle;
    Cycle b = second.items->task->cycle;
    int64_t period = gcd64(a.span, b.span);
    int64_t parts = capped_lcm(a.count, b.count);
    bool has_two_sides = first.items != second.items;
    size_t count = first.count + (has_two_sides ? second.count : 0);
    Folded *tasks = MEM_ARRAY(Folded, count);
    for (size_t i = 0; i < count; i++) {
        const Running *own = i < first.count ? &first.items[i] : &second.items[i - first.count];
        tasks[i] = (Folded){(Wide)own->planned->start * parts % period,
                            (Wide)own->task->duration * parts, own->planned, i >= first.count};
    }
    bool is_sound = verify_folded(verifier, tasks, count, period, has_two_sides);
    free(tasks);
    return is_sound;
}

static int by_node_and_cycle(const void *left, const void *right) {
    const Task *a = ((const Running *)left)->task;
    const Task *b = ((const Running *)right)->task;
    return a->node != b->node               ? COMPARE(a->node, b->node)
           : a->cycle.span != b->cycle.span ? COMPARE(a->cycle.span, b->cycle.span)
                                            : COMPARE(a->cycle.count, b->cycle.count);
}

static void verify_nodes(Verifier *verifier, const Running *tasks, size_t count) {
    VEC(SameCycle) cycles = {0}; /* of the node at hand */
    bool is_sound = true;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && by_node_and_cycle(&tasks[first], &tasks[end]) == 0) {
            end++;
        }
        if (first == 0 || tasks[first - 1].task->node != tasks[first].task->node) {
            cycles.count = 0;
            is_sound = true;
        }
        SameCycle same = {tasks + first, end - first};
        VEC_PUSH(&cycles, same);
        for (size_t i = 0; i < cycles.count && is_sound; i++) {
            is_sound = verify_cycles(verifier, cycles.items[i], same);
        }
    }
    VEC_FREE(&cycles);
}

void verify_tasks(Verifier *verifier) {
    const PlanTies *planned = &verifier->plan->ties;
    const PlanTask **listed = verifier->ledger->tasks;
    VEC(Running) running = {0};
    for (uint32_t i = 0; i < planned->task_count; i++) {
        const PlanTask *task = &planned->tasks[i];
        if (verify_tie_is_known(verifier, "task", task->name, task->span, task->task,
                                task->task != NONE && listed[task->task]) &&
            verify_start(verifier, task)) {
            listed[task->task] = task;
            VEC_PUSH(&running, (Running){&verifier->problem->ties->tasks[task->task], task});
        }
    }
    VEC_SORT(&running, by_node_and_cycle);
    verify_nodes(verifier, running.items, running.count);
    VEC_FREE(&running);
}
