/* workspace.h: the memory and the work limits of one analysis.
 *
 * Everything that a calculation allocates belongs to its workspace. So a calculation that passes a
 * limit can be abandoned at that point, and no formula has to check for failure. */
#pragma once

#include "base/arena.h"
#include "base/budget.h"

#include <gmp.h>
#include <setjmp.h>

enum {
    MAX_CURVE_PIECES = 2000000,     /* in one curve */
    MAX_ENVELOPE_PIECES = 50000000, /* in all the curves under one envelope */
    MAX_STEPS = 600000000,          /* a step is the work of handling one piece once */
    MAX_NUMBER_BYTES = 256 << 20,   /* of numbers past 64 bits */
};

typedef struct Block Block;

typedef struct {
    jmp_buf escape;
    int64_t steps;
    int64_t next_look;    /* the step at which the limits are looked at again */
    const Budget *budget; /* may be NULL */
    Block *blocks;
    Arena numbers;
    mpq_t scratch;
} Workspace;

typedef void Calculation(Workspace *w, void *context);

/* Runs the calculation in a fresh workspace, and releases that. False if the calculation was
 * abandoned. */
bool workspace_run(Calculation *calculation, void *context);

/* The same, which is abandoned too once `budget` is spent. That may be NULL. */
bool workspace_run_within(const Budget *budget, Calculation *calculation, void *context);

_Noreturn void workspace_abandon(Workspace *w);

static inline void workspace_require(Workspace *w, bool within_limit) {
    if (!within_limit) {
        workspace_abandon(w);
    }
}

void workspace_look(Workspace *w);

static inline void workspace_charge(Workspace *w, size_t steps) {
    w->steps += (int64_t)steps;
    if (w->steps > w->next_look) {
        workspace_look(w);
    }
}

/* As realloc; `items` may be NULL. */
void *workspace_resize(Workspace *w, void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
#define WORKSPACE_ARRAY(w, Type, count) ((Type *)workspace_resize(w, NULL, count, sizeof(Type)))

/* Gives memory back early; `items` may be NULL. */
void workspace_release(Workspace *w, void *items);
