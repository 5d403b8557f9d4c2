#include "cli/progress.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_PERIOD (NANOS_PER_SECOND / 5)

/* The program's only mutable global: a signal handler has nowhere else to write. */
static atomic_bool interrupted;

static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupted, true);
}

/* SIGTERM is what batch systems send at their own time limit. */
static void catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt,
                               .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

Budget progress_budget(const Cli *cli) {
    catch_interrupts();
    return (Budget){cli->started + cli->options.time_limit, &interrupted};
}

bool progress_is_wanted(const Cli *cli) {
    return isatty(STDERR_FILENO) && !cli->options.quiet && !cli->speaks_json;
}

bool progress_start_line(Cli *cli) {
    Nanos now = clock_now();
    if (now - max64(cli->progress_shown, cli->started) < PROGRESS_PERIOD) {
        return false;
    }
    cli->progress_shown = now;
    fprintf(stderr, "\r\033[K%.1fs ", (double)(now - cli->started) / (double)NANOS_PER_SECOND);
    return true;
}
