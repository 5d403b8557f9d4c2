/* suspects.h: a guess at which flows keep another one out. It steers proofs, and proves nothing. */
#pragma once

#include "schedule/engine.h"

/* Replaces `flows` with `seed`, then those most in its way or in theirs, up to `most` in all. */
void suspects_rank(const Job *job, const Answer *partial, FlowId seed, uint32_t most, IdVec *flows);
