/* worker.h: work on a spec, in a process of its own. Whatever the spec does there, the server
 * neither hangs, nor ends, nor keeps any memory. */
#pragma once

#include "lsp/channel.h"

#include <sys/types.h>

/* Zeroed, it is idle. */
typedef struct {
    pid_t process;
    int fd; /* to poll */
    Bytes output;
} Worker;

/* Returns a new value, or NULL. It need release nothing. */
typedef json_t *WorkerTask(const void *context);

/* The task sees the server as it is now, and is killed after `seconds` of processor time. Stays
 * idle on failure. */
void worker_start(Worker *worker, WorkerTask *task, const void *context, unsigned seconds);

/* Waits for the task. The caller owns the result, which is NULL if the task did not finish. */
json_t *worker_finish(Worker *worker);

void worker_cancel(Worker *worker);
