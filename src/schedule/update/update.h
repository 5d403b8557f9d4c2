/* update.h: plans the successor of a running plan. docs/update.md says what it promises. */
#pragma once

#include "schedule/engine.h"
#include "transition/transition.h"

typedef enum { UPDATE_BY_SEARCH, UPDATE_BY_GFH } UpdateEngine;

typedef struct {
    UpdateEngine engine;
    bool is_defensive; /* never move an active flow */
} UpdateOptions;

/* Fills `answer` with every active flow and as many requests as it finds room for. An
 * active flow that cannot stay beside the others,
 * under a new tick, tolerance or limit, becomes displaced in `transition`. Its effort is bounded
 * without the clock; the budget only cuts it short. Reports and returns false if the old plan
 * collides with itself, breaks a constraint for good, or the engine cannot express the problem. */
bool update_plan(const Job *job, Transition *transition, UpdateOptions options, Answer *answer);
