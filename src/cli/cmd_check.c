/* cmd_check.c: `tsnc check`. */
#include "base/heap.h"
#include "base/table.h"
#include "base/text.h"
#include "cli/commands.h"
#include "lang/spec.h"
#include "net/load.h"
#include "net/ties/ties.h"

enum { BUSIEST_SHOWN = 5 };

static void write_count(uint32_t count, const char *thing, Out *out) {
    if (count > 0) {
        out_printf(out, ", %u %s%s", count, thing, plural(count));
    }
}

static void write_sizes(const Problem *problem, const Problem *scheduled, Out *out) {
    uint32_t bridges = 0;
    for (NodeId node = 0; node < problem->node_count; node++) {
        bridges += problem->nodes[node].is_bridge;
    }
    uint32_t hosts = problem->node_count - bridges;
    out_printf(out, "%u host%s, %u bridge%s, %u directed link%s, %u flow%s", hosts, plural(hosts),
               bridges, plural(bridges), problem->link_count, plural(problem->link_count),
               problem->flow_count, plural(problem->flow_count));
    write_count(problem_ties(problem)->task_count, "task", out);
    write_count(problem_ties(problem)->chain_count, "chain", out);
    write_count(problem_ties(problem)->constraint_count, "constraint", out);
    write_count(problem->element_count, "element", out);
    out_char(out, '\n');
    uint32_t others = problem->flow_count - scheduled->flow_count;
    if (others > 0) {
        out_printf(out, "not counted below: %u flow%s with `scheduled = false` or `auto`\n", others,
                   plural(others));
    }
    if (scheduled->flow_count > 0) {
        Nanos hyper_cycle = problem_hyper_cycle(scheduled);
        out_printf(out, "hyper-cycle %s, tick %s\n",
                   hyper_cycle == UNLIMITED ? "over 292 years" : show_time(hyper_cycle).text,
                   show_time(problem->tick).text);
    }
}

static void write_busiest_links(Cli *cli, const Problem *problem, Out *out) {
    LinkLoad *loads = load_on_quickest_routes(problem, cli_router(cli, problem), &NO_TIME_LIMIT);
    Heap busiest = {0};
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (loads[link].flow_count > 0) {
            heap_push(&busiest, (HeapItem){-loads[link].load, link, link});
        }
    }
    out_str(out, busiest.count > 0 ? "busiest links, on the quickest routes:\n" : "");
    Table table = {.alignment = "llrl"};
    for (int shown = 0; shown < BUSIEST_SHOWN && busiest.count > 0; shown++) {
        LinkId link = heap_pop(&busiest).id;
        uint32_t count = loads[link].flow_count;
        table_cell(&table, "");
        table_cell(&table, link_label(problem, link, &cli->arena));
        table_cell(&table, show_percent(loads[link].load, FULL_LOAD).text);
        table_cell(&table, arena_printf(&cli->arena, "%u flow%s", count, plural(count)));
    }
    table_write(&table, out);
    VEC_FREE(&busiest);
    free(loads);
}

ExitCode run_check(Cli *cli) {
    const Options *options = &cli->options;
    const Problem *problem = cli_load_spec(cli);
    if (!problem) {
        return EXIT_BAD_INPUT;
    }
    SpecCheck check = job_check(problem, &cli->arena, &cli->diag);
    cli->router = check.router;
    cli->routed = check.scheduled;
    Out out;
    ExitCode code = cli_open(cli, options->output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    if (options->flat) {
        spec_write_flat(problem, &out);
    } else if (!options->quiet || options->output) {
        write_sizes(problem, check.scheduled, &out);
        write_busiest_links(cli, check.scheduled, &out);
    }
    code = cli_close(cli, options->output, &out);
    return code == EXIT_DONE && !check.is_possible ? EXIT_NO : code;
}
