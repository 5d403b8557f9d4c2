#include "calculus/curves/workspace.h"

/* Stands before the items of each allocation. */
struct Block {
    Block *previous;
    Block *next;
};

static Block *unlink_block(Workspace *w, void *items) {
    if (!items) {
        return NULL;
    }
    Block *block = (Block *)items - 1;
    *(block->previous ? &block->previous->next : &w->blocks) = block->next;
    if (block->next) {
        block->next->previous = block->previous;
    }
    return block;
}

void *workspace_resize(Workspace *w, void *items, size_t count, size_t size) {
    Block *block = mem_resize(unlink_block(w, items), 1, sizeof(Block) + count * size);
    *block = (Block){NULL, w->blocks};
    if (w->blocks) {
        w->blocks->previous = block;
    }
    w->blocks = block;
    return block + 1;
}

void workspace_release(Workspace *w, void *items) {
    free(unlink_block(w, items));
}

void workspace_abandon(Workspace *w) {
    longjmp(w->escape, 1);
}

void workspace_look(Workspace *w) {
    enum { STEPS_PER_LOOK = 1 << 16 };
    workspace_require(w, w->steps <= MAX_STEPS && !(w->budget && budget_spent(w->budget)));
    w->next_look = min64(w->steps + STEPS_PER_LOOK, MAX_STEPS);
}

/* Apart from its caller, whose locals would be indeterminate after the jump. */
static bool attempt(Workspace *w, Calculation *calculation, void *context) {
    if (setjmp(w->escape)) {
        return false;
    }
    calculation(w, context);
    return true;
}

bool workspace_run(Calculation *calculation, void *context) {
    return workspace_run_within(NULL, calculation, context);
}

bool workspace_run_within(const Budget *budget, Calculation *calculation, void *context) {
    Workspace w = {.budget = budget};
    mpq_init(w.scratch);
    bool finished = attempt(&w, calculation, context);
    while (w.blocks) {
        Block *next = w.blocks->next;
        free(w.blocks);
        w.blocks = next;
    }
    arena_free(&w.numbers);
    mpq_clear(w.scratch);
    return finished;
}
