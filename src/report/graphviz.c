/* graphviz.c: asks `dot` for positions. It runs without a shell, reads and writes temporary files
 * so that neither side can block the other, and sees node numbers only, never the user's names. */
#include "report/graphviz.h"

#include "net/neighbours.h"

#include "base/budget.h"
#include "report/codes.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

enum {
    MOST_NEATO_NODES = 400, /* neato draws better, but takes cubic time */
    MOST_NODES = 20000,
    MOST_LINKS = 200000,
    MOST_SECONDS = 10,
};
#define FURTHEST 1e9

static void write_graph(const Problem *problem, FILE *file) {
    fprintf(file, "strict graph {\nlayout=%s; overlap=true; splines=none; node [shape=point];\n",
            problem->node_count <= MOST_NEATO_NODES ? "neato" : "sfdp");
    bool *is_leaf = MEM_ARRAY(bool, problem->node_count);
    for (NodeId node = 0; node < problem->node_count; node++) {
        is_leaf[node] = node_sole_neighbour(problem, node) != NONE;
        fprintf(file, "%u;\n", node);
    }
    for (const Link *link = problem->links; link < problem->links + problem->link_count; link++) {
        fprintf(file, "%u -- %u%s;\n", link->from, link->to,
                is_leaf[link->from] || is_leaf[link->to] ? " [len=0.65]" : "");
    }
    fputs("}\n", file);
    free(is_leaf);
}

/* Returns an errno, or 0. */
static int start(FILE *input, FILE *output, pid_t *child) {
    posix_spawn_file_actions_t actions;
    if (fflush(input) != 0 || fseek(input, 0, SEEK_SET) != 0 ||
        posix_spawn_file_actions_init(&actions) != 0) {
        return EIO;
    }
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    int error =
        posix_spawnp(child, "dot", &actions, NULL, (char *[]){"dot", "-Tplain", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Returns false if the child had to be stopped. Its exit code does not matter: some builds of sfdp
 * fail over features that are not asked for, after a full answer. */
static bool finish(pid_t child) {
    Budget budget = {.deadline = clock_now() + MOST_SECONDS * NANOS_PER_SECOND};
    while (waitpid(child, NULL, WNOHANG) == 0) {
        if (budget_spent(&budget)) {
            kill(child, SIGKILL);
            waitpid(child, NULL, 0);
            return false;
        }
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    return true;
}

/* Nodes come as "node NAME X Y ...", in the order in which they were declared. */
static bool read_points(FILE *file, NodePosition *points, uint32_t count) {
    char line[256];
    uint32_t found = 0;
    rewind(file);
    while (found < count && fgets(line, sizeof line, file)) {
        char *rest = line + strlen("node ");
        if (strncmp(line, "node ", strlen("node ")) != 0) {
            continue;
        }
        bool is_next = strtoul(rest, &rest, 10) == found;
        double x = strtod(rest, &rest);
        double y = strtod(rest, &rest);
        if (!is_next || !(fabs(x) < FURTHEST && fabs(y) < FURTHEST)) {
            return false;
        }
        points[found++] = (NodePosition){x, y};
    }
    return found == count;
}

static bool ask(const Problem *problem, NodePosition *points, FILE *input, FILE *output,
                Diag *diag) {
    write_graph(problem, input);
    pid_t child = 0;
    int error = start(input, output, &child);
    if (error == ENOENT) {
        return false;
    }
    const char *trouble = error                                               ? strerror(error)
                          : !finish(child)                                    ? "it took too long"
                          : !read_points(output, points, problem->node_count) ? "it gave no layout"
                                                                              : NULL;
    if (trouble) {
        diag_warning(diag, W_GRAPHVIZ_FAILED, NO_SPAN,
                     "Graphviz failed (%s), so the nodes are drawn on a circle", trouble);
    }
    return !trouble;
}

bool graphviz_layout(const Problem *problem, NodePosition *points, Diag *diag) {
    if (problem->node_count > MOST_NODES || problem->link_count > MOST_LINKS) {
        return false;
    }
    FILE *input = tmpfile();
    FILE *output = tmpfile();
    bool is_laid_out = input && output && ask(problem, points, input, output, diag);
    if (input) {
        fclose(input);
    }
    if (output) {
        fclose(output);
    }
    return is_laid_out;
}
