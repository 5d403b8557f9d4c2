/* ties.c: tasks and chains in the flat core. */
#include "net/ties/ties.h"
#include "lang/flat/flat.h"
#include "lang/name.h"

void flat_write_task(const Problem *problem, uint32_t id, Out *out) {
    const Task *task = &problem->ties->tasks[id];
    Body body = {out, false};
    out_printf(out, "task %s: %s", task->name, problem->nodes[task->node].name);
    body_put(&body, ATTRIBUTE_CYCLE, show_cycle(task->cycle).text);
    body_put(&body, ATTRIBUTE_DURATION, show_time(task->duration).text);
    body_put_unless(&body, ATTRIBUTE_PHASE, show_time, task->phase, FREE_PHASE);
    body_put_unless(&body, ATTRIBUTE_RELEASE, show_time, task->release, 0);
    body_put_unless(&body, ATTRIBUTE_DUE, show_time, task->due, UNLIMITED);
    body_end(&body);
}

/* As the spec writes it. `after` is "" behind a last step. */
typedef struct {
    const char *before;
    const char *after;
    Nanos pause;
    bool is_joined; /* its `before` has exactly this arrow out, and one in */
    bool is_entered;
} Arrow;

typedef VEC(Arrow) Arrows;

static int by_before(const void *a, const void *b) {
    return name_compare(((const Arrow *)a)->before, ((const Arrow *)b)->before);
}

static int by_both_ends(const void *a, const void *b) {
    int order = by_before(a, b);
    return order ? order : name_compare(((const Arrow *)a)->after, ((const Arrow *)b)->after);
}

/* Sorted, and each once. */
static Arrows arrows_of(const Problem *problem, const Chain *chain) {
    Arrows arrows = {0};
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *precedence = &chain->precedences[i];
        const char *before = chain_step_name(problem, &chain->steps[precedence->before]);
        if (precedence->relay) {
            VEC_PUSH(&arrows, (Arrow){.before = before,
                                      .after = precedence->relay->name,
                                      .pause = precedence->relay->pause});
            before = precedence->relay->name;
        }
        const char *after = precedence->after == NONE
                                ? ""
                                : chain_step_name(problem, &chain->steps[precedence->after]);
        VEC_PUSH(&arrows, (Arrow){.before = before, .after = after, .pause = precedence->pause});
    }
    VEC_SORT(&arrows, by_both_ends);
    size_t kept = 0;
    for (size_t i = 0; i < arrows.count; i++) {
        if (kept == 0 || by_both_ends(&arrows.items[kept - 1], &arrows.items[i]) != 0) {
            arrows.items[kept++] = arrows.items[i];
        }
    }
    arrows.count = kept;
    return arrows;
}

/* The arrow that goes on from this one, if there is exactly one. */
static Arrow *only_next(const Arrows *arrows, const Arrow *arrow) {
    Arrow *first = arrows->items;
    Arrow *next =
        bsearch(&(Arrow){.before = arrow->after}, first, arrows->count, sizeof *next, by_before);
    bool has_others =
        next && ((next > first && by_before(next - 1, next) == 0) ||
                 (next + 1 < first + arrows->count && by_before(next + 1, next) == 0));
    return has_others ? NULL : next;
}

static void write_path(const Arrows *arrows, const Arrow *arrow, Out *out) {
    out_str(out, arrow->before);
    while (arrow && *arrow->after) {
        if (arrow->pause) {
            out_printf(out, " -> %s", show_time(arrow->pause).text);
        }
        out_printf(out, " -> %s", arrow->after);
        arrow = only_next(arrows, arrow);
        arrow = arrow && arrow->is_joined ? arrow : NULL;
    }
}

void flat_write_chain(const Problem *problem, uint32_t id, Out *out) {
    const Chain *chain = &problem->ties->chains[id];
    Arrows arrows = arrows_of(problem, chain);
    for (size_t i = 0; i < arrows.count; i++) {
        Arrow *next = only_next(&arrows, &arrows.items[i]);
        if (next) {
            next->is_joined = !next->is_entered;
            next->is_entered = true;
        }
    }
    out_printf(out, "chain %s", chain->name);
    const char *separator = ": ";
    for (size_t i = 0; i < arrows.count; i++) {
        const Arrow *arrow = &arrows.items[i];
        if (!arrow->is_joined && (*arrow->after || !arrow->is_entered)) {
            out_str(out, separator);
            write_path(&arrows, arrow, out);
            separator = ", ";
        }
    }
    Body body = {out, false};
    body_put_unless(&body, ATTRIBUTE_DEADLINE, show_time, chain->deadline, UNLIMITED);
    body_end(&body);
    VEC_FREE(&arrows);
}
