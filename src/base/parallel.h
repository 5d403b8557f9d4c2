/* parallel.h: shares a loop among threads. What is shared must give the same result on any number
 * of them, so that number is a setting of the process, like the amount of its memory. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* At first 1. Call it before any shared work starts. */
void parallel_allow(uint32_t threads);

/* How many threads share `count` items that are handed out `grain` at a time; at least 1. */
uint32_t parallel_workers(size_t count, size_t grain);

/* Does the items from `first` up to `end`. `worker` is below parallel_workers, and no two calls
 * with the same one run at once. Worker 0 is the caller's thread. */
typedef void RangeTask(void *context, uint32_t worker, size_t first, size_t end);

/* Runs `task` on every range, and returns when all are done. Unless it is NULL, `finish` then runs
 * on the same worker, for one range at a time and in their order. */
void parallel_for(size_t count, size_t grain, RangeTask *task, RangeTask *finish, void *context);
