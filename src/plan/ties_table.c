/* ties_table.c: the tasks and chains of a valid plan, for people. */
#include "base/table.h"
#include "base/text.h"
#include "net/ties/ties.h"
#include "plan/ties.h"

enum { MOST_ROWS = 20 };

static void add_heads(Table *table, const char *const *heads) {
    for (; *heads; heads++) {
        table_cell(table, *heads);
    }
}

static void add_shown(Table *table, Shown shown) {
    table_cell(table, arena_printf(&table->arena, "%s", shown.text));
}

static void end_table(Table *table, uint32_t count, const char *things, Out *out) {
    table_write(table, out);
    if (count > MOST_ROWS) {
        out_printf(out, "(%d of %u %s shown; -o FILE or --json gives them all)\n", MOST_ROWS, count,
                   things);
    }
    out_char(out, '\n');
}

static void write_tasks(const Problem *problem, const PlanTies *ties, Out *out) {
    Table table = {.alignment = "lrrrl"};
    add_heads(&table, (const char *const[]){"task", "cycle", "phase", "duration", "node", NULL});
    for (uint32_t i = 0; i < ties->task_count && i < MOST_ROWS; i++) {
        const PlanTask *planned = &ties->tasks[i];
        const Task *task = &problem->ties->tasks[planned->task];
        table_cell(&table, planned->name);
        add_shown(&table, show_cycle(task->cycle));
        add_shown(&table, show_time(planned->start));
        add_shown(&table, show_time(task->duration));
        table_cell(&table, planned->node);
    }
    end_table(&table, ties->task_count, "tasks", out);
}

static void write_chains(const Problem *problem, const PlanTies *ties, Out *out) {
    Table table = {.alignment = "lrr"};
    add_heads(&table, (const char *const[]){"chain", "latency", "deadline", NULL});
    for (uint32_t i = 0; i < ties->chain_count && i < MOST_ROWS; i++) {
        Nanos deadline = problem->ties->chains[ties->chains[i].chain].deadline;
        table_cell(&table, ties->chains[i].name);
        add_shown(&table, show_time(ties->chains[i].latency));
        add_shown(&table, deadline == UNLIMITED ? (Shown){"-"} : show_time(deadline));
    }
    end_table(&table, ties->chain_count, "chains", out);
}

static void write_rejected(const Rejection *rejected, uint32_t count, const char *head,
                           const char *things, Out *out) {
    if (count == 0) {
        return;
    }
    Table table = {.alignment = "ll"};
    add_heads(&table, (const char *const[]){head, "reason", NULL});
    for (uint32_t i = 0; i < count && i < MOST_ROWS; i++) {
        table_cell(&table, rejected[i].name);
        table_cell(&table, rejected[i].reason);
    }
    end_table(&table, count, things, out);
}

void plan_write_ties_table(const Problem *problem, const Plan *plan, Out *out) {
    const PlanTies *ties = &plan->ties;
    if (ties->task_count > 0) {
        write_tasks(problem, ties, out);
    }
    if (ties->chain_count > 0) {
        write_chains(problem, ties, out);
    }
    write_rejected(ties->rejected_chains, ties->rejected_chain_count, "rejected chain",
                   "rejected chains", out);
    write_rejected(ties->rejected_tasks, ties->rejected_task_count, "rejected task",
                   "rejected tasks", out);
}

const char *plan_ties_count(const Problem *problem, const Plan *plan, Arena *arena) {
    const Ties *ties = problem_ties(problem);
    const char *text = "";
    if (ties->task_count > 0) {
        text = arena_printf(arena, "%s%u of %u task%s", ties->chain_count ? ", " : " and ",
                            plan->ties.task_count, ties->task_count, plural(ties->task_count));
    }
    if (ties->chain_count > 0) {
        text = arena_printf(arena, "%s and %u of %u chain%s", text, plan->ties.chain_count,
                            ties->chain_count, plural(ties->chain_count));
    }
    return text;
}
