#include "lsp/worker.h"

#include "base/out.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* On a busy machine the same work gets done. The clock is for a disk that never answers. */
static void limit_time(unsigned seconds) {
    enum { CLOCK_FACTOR = 20 };
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    signal(SIGALRM, SIG_DFL);
    alarm(CLOCK_FACTOR * seconds);
}

static _Noreturn void work(WorkerTask *task, const void *context, int fd) {
    char *text = json_dumps(task(context), JSON_COMPACT | JSON_ENCODE_ANY);
    Out out = out_to_fd(fd);
    out_str(&out, text ? text : "null");
    free(text);
    _exit(out_close(&out));
}

void worker_start(Worker *worker, WorkerTask *task, const void *context, unsigned seconds) {
    int ends[2];
    if (pipe(ends) != 0) {
        return;
    }
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        limit_time(seconds);
        work(task, context, ends[1]);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return;
    }
    *worker = (Worker){.process = process, .fd = ends[0]};
}

json_t *worker_finish(Worker *worker) {
    if (worker->process == 0) {
        return NULL;
    }
    while (bytes_read(&worker->output, worker->fd)) {
    }
    json_t *result = json_loadb(worker->output.items, worker->output.count, JSON_DECODE_ANY, NULL);
    worker_cancel(worker);
    return result;
}

void worker_cancel(Worker *worker) {
    if (worker->process > 0) {
        kill(worker->process, SIGKILL);
        waitpid(worker->process, NULL, 0);
        close(worker->fd);
    }
    VEC_FREE(&worker->output);
    *worker = (Worker){0};
}
