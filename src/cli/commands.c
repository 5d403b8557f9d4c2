#include "cli/commands.h"

#define ALWAYS (OPTION(diagnostics) | OPTION(help))
#define COMMON (OPTION(output) | OPTION(quiet) | ALWAYS)
#define SPEC (COMMON | OPTION(define) | OPTION(include))
#define MODEL \
    (OPTION(model) | OPTION(style) | OPTION(paths) | OPTION(configurations) | OPTION(max_terms))
#define EMITTED                                                                                  \
    (MODEL | OPTION(model_format) | OPTION(indicators) | OPTION(admission) | OPTION(all_plans) | \
     OPTION(force))
#define PLANNER \
    (MODEL | OPTION(json) | OPTION(engine) | OPTION(time_limit) | OPTION(seed) | OPTION(threads))
#define GATES (OPTION(guard) | OPTION(min_interval))
#define TRIAL                                                                                \
    (OPTION(sync_error) | OPTION(send_jitter) | OPTION(processing_jitter) | OPTION(margin) | \
     OPTION(min_size) | OPTION(loss) | OPTION(fail) | OPTION(rounds) | OPTION(duration) |    \
     OPTION(find_sync_error) | OPTION(seed) | OPTION(time_limit))

const Command commands[] = {
    {"check", "SPEC", "Find mistakes and plain impossibilities in a spec, and sum it up",
     "tsnc check plant.tsn -D cells=16", SPEC | OPTION(flat), 0, run_check},
    {"solve", "SPEC", "Plan routes and schedules", "tsnc solve plant.tsn -o plan.json",
     SPEC | PLANNER | OPTION(core), 0, run_solve},
    {"emit", "SPEC", "Write an ILP or SMT model for an outside solver",
     "tsnc emit plant.tsn --model paths -o plant.lp",
     SPEC | EMITTED | OPTION(start) | OPTION(start_format) | OPTION(start_output) |
         OPTION(annotate) | OPTION(map) | OPTION(time_limit) | OPTION(seed),
     0, run_emit},
    {"decode", "SPEC SOLUTION", "Turn an outside solver's answer into a verified plan",
     "tsnc decode plant.tsn plant.sol --model paths -o plan.json", SPEC | EMITTED | OPTION(json), 0,
     run_decode},
    {"verify", "SPEC PLAN", "Check a plan, and the switch to it from an old one",
     "tsnc verify plant.tsn plan.json",
     (SPEC & ~OPTION(output)) | OPTION(from) | OPTION(time_limit) | OPTION(threads), 0, run_verify},
    {"update", "SPEC", "Re-plan a running network without disturbing it",
     "tsnc update plant.tsn --from plan.json -o plan.json",
     SPEC | PLANNER | OPTION(from) | OPTION(defensive), OPTION(from), run_update},
    {"analyze", "SPEC", "Bound delay and backlog behind a gate with service curves",
     "tsnc analyze plant.tsn --plan plan.json --plot curves.svg",
     SPEC | OPTION(json) | OPTION(plan) | OPTION(script) | OPTION(plot) | OPTION(time_limit), 0,
     run_analyze},
    {"import", "qdj|wopanet|tsnbench|tsnkit FILE [FILE]",
     "Turn 802.1Qdj requests, a WOPANet network, or a problem of TSNBench or tsnkit into a spec",
     "tsnc import tsnkit task.csv topo.csv -o plant.tsn", COMMON, 0, run_import},
    {"export", "SPEC PLAN", "Write a plan as device or simulator configuration",
     "tsnc export plant.tsn plan.json --format taprio --node sw1",
     SPEC | GATES | OPTION(export_format) | OPTION(node) | OPTION(max_entries) | OPTION(base_time) |
         OPTION(tables) | OPTION(from) | OPTION(at),
     OPTION(export_format), run_export},
    {"simulate", "SPEC PLAN", "Send frames through a plan's gate lists, and check its promises",
     "tsnc simulate plant.tsn plan.json --sync-error 500ns --loss 1",
     SPEC | GATES | TRIAL | OPTION(json) | OPTION(gates) | OPTION(max_entries) | OPTION(base_time),
     0, run_simulate},
    {"failures", "SPEC PLAN", "Tell what becomes of the flows if any one bridge or cable fails",
     "tsnc failures plant.tsn plan.json --json",
     SPEC | OPTION(json) | OPTION(time_limit) | OPTION(seed), 0, run_failures},
    {"report", "SPEC PLAN", "Show a plan as one self-contained HTML page",
     "tsnc report plant.tsn plan.json -o plant.html", SPEC | GATES | OPTION(time_limit), 0,
     run_report},
    {"lsp", "", "Serve an editor by the Language Server Protocol", "tsnc lsp -I parts",
     OPTION(define) | OPTION(include) | OPTION(stdio) | ALWAYS, 0, run_lsp},
    {"explain", "[CODE]", "Give the cause and the cure of a message, or list all codes",
     "tsnc explain E306", OPTION(output) | ALWAYS, 0, run_explain},
    {"manual", "man|bash|markdown|diagnostics",
     "Write the man page, bash completion, or the reference of commands or of messages",
     "tsnc manual man | man -l -", OPTION(output) | ALWAYS, 0, run_manual},
    {0},
};
