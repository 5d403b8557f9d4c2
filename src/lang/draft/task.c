/* task.c: the declaration `task`. */
#include "base/text.h"
#include "lang/draft/tie_draft.h"

static void check_within_cycle(Evaluator *ev, const Attributes *attributes, AttributeId id,
                               Cycle cycle) {
    const Field *field = attribute_field(attributes, id);
    if (field && attributes->whole[id] >= cycles_ceil(cycle, 1)) {
        eval_error(ev, E_OUT_OF_RANGE, field->span, "a %s of %s lies outside the cycle of %s",
                   attribute_name(id), show_time(attributes->whole[id]).text,
                   show_cycle(cycle).text);
        diag_help(ev->diag, "it counts from the start of each cycle");
    }
}

static void check_times(Evaluator *ev, const Attributes *attributes, const Task *task) {
    check_within_cycle(ev, attributes, ATTRIBUTE_PHASE, task->cycle);
    check_within_cycle(ev, attributes, ATTRIBUTE_RELEASE, task->cycle);
    if (task->duration > cycles_floor(task->cycle, 1)) {
        eval_error(ev, E_OUT_OF_RANGE, attributes->fields[ATTRIBUTE_DURATION]->span,
                   "a duration of %s is longer than the cycle of %s",
                   show_time(task->duration).text, show_cycle(task->cycle).text);
        diag_help(ev->diag, "each run of a task must end before the next one starts");
    }
    if (task->phase != FREE_PHASE && task->phase < task->release) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, attributes->fields[ATTRIBUTE_RELEASE]->span,
                   "a release of %s comes after the fixed phase of %s",
                   show_time(task->release).text, show_time(task->phase).text);
        diag_help(ev->diag, "`release` is the earliest phase; keep one of the two");
    }
}

bool declare_task(Evaluator *ev, const Syntax *statement) {
    TieDraft *draft = tie_draft(ev);
    const Syntax *label = statement->child->next;
    Named name = {.span = eval_span(ev, label)};
    Named node;
    bool valid = draft_name(ev, statement, label, &name);
    valid &= draft_name(ev, statement, label->next, &node);
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    Task task = {.cycle = attributes.cycle,
                 .duration = attribute_or(&attributes, ATTRIBUTE_DURATION, 0),
                 .phase = attribute_or(&attributes, ATTRIBUTE_PHASE, FREE_PHASE),
                 .release = attribute_or(&attributes, ATTRIBUTE_RELEASE, 0),
                 .due = attribute_or(&attributes, ATTRIBUTE_DUE, UNLIMITED)};
    if (attribute_written(&attributes, ATTRIBUTE_FREQUENCY)) {
        attribute_require_one(ev, &attributes, name.span, ATTRIBUTE_CYCLE, ATTRIBUTE_FREQUENCY,
                              "cycle = 1ms");
    } else {
        attribute_require(ev, &attributes, name.span, ATTRIBUTE_CYCLE, "cycle = 1ms");
    }
    if (attribute_valid(&attributes, ATTRIBUTE_DURATION) && task.duration == 0) {
        attributes.written &= ~((AttributeSet)1 << ATTRIBUTE_DURATION); /* it is `none` */
    }
    attribute_require(ev, &attributes, name.span, ATTRIBUTE_DURATION, "duration = 200us");
    TaskId id = (TaskId)draft->tasks.count;
    if (!valid || !eval_allow(ev, name.span, (int64_t)id + 1, MAX_TASKS, "tasks")) {
        return true;
    }
    TaskId earlier = NONE;
    task.name = draft_claim(ev, &draft->ties->task_ids, ev->arena, name, id, &earlier);
    if (!task.name) {
        draft_report_duplicate(ev, "task", name, draft->tasks.items[earlier].span);
        return true;
    }
    task.span = eval_traced(ev, name.span);
    task.node = draft_mention(ev, node);
    if (task.cycle.span > 0) {
        check_times(ev, &attributes, &task);
    }
    const Field *phase = attribute_field(&attributes, ATTRIBUTE_PHASE);
    VEC_PUSH(&draft->task_phases, phase ? eval_traced(ev, phase->span) : NO_SPAN);
    VEC_PUSH(&draft->tasks, task);
    return true;
}

void tasks_finish(Evaluator *ev) {
    const TieDraft *draft = ev->draft->ties;
    Task *tasks = ARENA_COPY(ev->arena, draft->tasks.items, draft->tasks.count);
    for (TaskId id = 0; id < draft->tasks.count; id++) {
        tasks[id].node = ev->draft->mentions.items[tasks[id].node].node;
        if (tasks[id].phase != FREE_PHASE) {
            draft_check_on_tick(ev, "phase", tasks[id].phase, draft->task_phases.items[id]);
        }
    }
    draft->ties->tasks = tasks;
    draft->ties->task_count = (uint32_t)draft->tasks.count;
}
