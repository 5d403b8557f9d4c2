/* options.h: the one table of options. The parser, --help, the man page and bash completion all
 * read it. */
#pragma once

#include "base/arith.h"
#include "base/diag.h"

/* Columns: field, kind, long flag, letter, value, default, least, most, help.
 * The value of a CHOICE lists its words; the field is the index of one, in the order of the enum
 * that it stands for. A SECONDS field is in nanoseconds, and its range in seconds. */
/* clang-format off */
#define OPTIONS(X) \
    X(output, TEXT, "output", 'o', "FILE", NULL, 0, 0, "write the result to FILE, whole or not at all") \
    X(define, LIST, "define", 'D', "NAME=VALUE", NULL, 0, 0, "set a param of the spec; may be repeated") \
    X(include, LIST, "include", 'I', "FOLDER", NULL, 0, 0, "also look for imports in FOLDER") \
    X(flat, FLAG, "flat", 0, NULL, NULL, 0, 0, "print the evaluated spec in the flat core") \
    X(json, FLAG, "json", 0, NULL, NULL, 0, 0, "print JSON in place of the table") \
    X(engine, CHOICE, "engine", 0, "auto|search|z3|lpsolve|cgtp|gfh", "auto", 0, 0, "the planner; `update` takes only auto, search and gfh") \
    X(time_limit, SECONDS, "time-limit", 0, "SECONDS", "30", 0, 100000000, "stop after this long, with the best result so far; verify and analyze have no limit unless it is given") \
    X(seed, NUMBER, "seed", 0, "N", "1", 0, INT64_MAX, "seed of all random choices") \
    X(threads, NUMBER, "threads", 0, "N", "1", 1, 256, "threads that share large files and plans, and searches that run side by side") \
    X(model, CHOICE, "model", 0, "joint|paths|cover", "joint", 0, 0, "the ILP or SMT model: free routing, candidate paths, or max-cover on the conflict graph") \
    X(style, CHOICE, "style", 0, "compact|textbook", "compact", 0, 0, "the model's form: for solving, or for reading beside the literature") \
    X(paths, NUMBER, "paths", 0, "K", "4", 1, 10000, "candidate paths for each flow in models and conflict graphs") \
    X(configurations, NUMBER, "configurations", 0, "N", NULL, 1, 1000000, "vertices for each flow in a conflict graph") \
    X(max_terms, NUMBER, "max-terms", 0, "N", "20000000", 1, 2000000000, "refuse a model with more coefficients") \
    X(model_format, CHOICE, "format", 0, "lp|mps|lpsolve|smt2|dot|dimacs", NULL, 0, 0, "the model's format; without it `emit` goes by the ending of -o, else lp; `decode` ignores it") \
    X(indicators, FLAG, "indicators", 0, NULL, NULL, 0, 0, "indicator constraints in place of big-M, for CPLEX, Gurobi and SCIP") \
    X(admission, FLAG, "admission", 0, NULL, NULL, 0, 0, "flows may be left out, and the objective is the largest sum of utility") \
    X(all_plans, FLAG, "all-plans", 0, NULL, NULL, 0, 0, "for a model to which you add variables or rows: `emit` keeps every plan a solution, and `decode` allows for yours") \
    X(force, FLAG, "force", 0, NULL, NULL, 0, 0, "go on even if the spec is plainly impossible, so that a solver can confirm that") \
    X(annotate, FLAG, "annotate", 0, NULL, NULL, 0, 0, "put a comment above each row that says it in words") \
    X(map, TEXT, "map", 0, "FILE", NULL, 0, 0, "also write what each variable and row stands for, as JSON") \
    X(core, TEXT, "core", 0, "FILE", NULL, 0, 0, "if no plan exists, write the smallest clash that was found as a spec") \
    X(start, TEXT, "start", 0, "PLAN", NULL, 0, 0, "also write PLAN as a MIP start; with `auto`, find a plan first") \
    X(start_format, CHOICE, "start-format", 0, "gurobi|cplex|cbc", "gurobi", 0, 0, "the solver that will read the MIP start") \
    X(start_output, TEXT, "start-output", 0, "FILE", NULL, 0, 0, "where the MIP start goes; else beside -o, ending in .mst") \
    X(from, TEXT, "from", 0, "OLD_PLAN", NULL, 0, 0, "the plan that the network runs now") \
    X(defensive, FLAG, "defensive", 0, NULL, NULL, 0, 0, "never move an active flow") \
    X(plan, TEXT, "plan", 0, "PLAN", NULL, 0, 0, "the plan whose windows close the gates of `port` elements") \
    X(script, TEXT, "script", 0, "FILE.py", NULL, 0, 0, "also write a Python script that redoes the analysis") \
    X(plot, TEXT, "plot", 0, "FILE.svg", NULL, 0, 0, "also draw the curves and bounds") \
    X(export_format, CHOICE, "format", 0, "taprio|yang|inet|tsnkit|csv|xml|yang-patch|linux|qdj", NULL, 0, 0, "what to write") \
    X(node, TEXT, "node", 0, "NAME", NULL, 0, 0, "only the ports of this node") \
    X(guard, TEXT, "guard", 0, "SIZE_OR_TIME", NULL, 0, 0, "close all gates for this long before each window, such as 1542B") \
    X(min_interval, TEXT, "min-interval", 0, "SIZE_OR_TIME", NULL, 0, 0, "the shortest gate-list entry that the devices take") \
    X(max_entries, NUMBER, "max-entries", 0, "N", NULL, 1, 100000000, "the longest gate list that the format's tools take") \
    X(base_time, NUMBER, "base-time", 0, "NS", "0", 0, INT64_MAX, "time origin of all gate lists, in ns on the network's clock") \
    X(gates, TEXT, "gates", 0, "FILE", NULL, 0, 0, "take gate lists from this YANG export, in JSON or XML") \
    X(sync_error, TEXT, "sync-error", 0, "TIME", NULL, 0, 0, "how far clocks differ, in place of the spec's value") \
    X(send_jitter, TEXT, "send-jitter", 0, "TIME", NULL, 0, 0, "how late every talker may be, in place of the spec's values") \
    X(processing_jitter, TEXT, "processing-jitter", 0, "TIME", NULL, 0, 0, "how late every bridge may be, in place of the spec's values") \
    X(margin, TEXT, "margin", 0, "TIME", NULL, 0, 0, "how late every port may be, in place of the spec's values") \
    X(min_size, TEXT, "min-size", 0, "SIZE", NULL, 0, 0, "how short every frame may be, in place of the spec's values") \
    X(loss, TEXT, "loss", 0, "PERCENT", NULL, 0, 0, "the share of frames that each link loses") \
    X(fail, LIST, "fail", 0, "NODE_OR_LINK", NULL, 0, 0, "a node, or a cable such as 'a -> b', that passes nothing; may be repeated") \
    X(rounds, NUMBER, "rounds", 0, "N", NULL, 1, 1000000000, "runs, each with its own clocks; else 8 to 128, by the network's size") \
    X(duration, TEXT, "duration", 0, "TIME", NULL, 0, 0, "how long talkers send in each round; else about two hyper-cycles") \
    X(find_sync_error, FLAG, "find-sync-error", 0, NULL, NULL, 0, 0, "also find how much clock error the plan survives") \
    X(at, NUMBER, "at", 0, "NS", NULL, 0, INT64_MAX, "with --from: by when the first step of the switch will be loaded, in ns on the network's clock") \
    X(tables, CHOICE, "tables", 0, "auto|gates|bridge|all", "auto", 0, 0, "what YANG sets: gate lists; also classes and forwarding, as for a version 2 plan; also shapers and preemption") \
    X(stdio, FLAG, "stdio", 0, NULL, NULL, 0, 0, "use standard input and output, as always; some editors pass it") \
    X(diagnostics, CHOICE, "diagnostics", 0, "text|json", "text", 0, 0, "how messages are written to standard error: for people, or as one line of JSON each") \
    X(quiet, FLAG, "quiet", 'q', NULL, NULL, 0, 0, "print no table, progress or summary") \
    X(help, FLAG, "help", 'h', NULL, NULL, 0, 0, "show this help")
/* clang-format on */

typedef enum { KIND_FLAG, KIND_TEXT, KIND_LIST, KIND_NUMBER, KIND_SECONDS, KIND_CHOICE } OptionKind;

typedef bool FieldFLAG;
typedef const char *FieldTEXT;
typedef Words FieldLIST;
typedef int64_t FieldNUMBER;
typedef Nanos FieldSECONDS;
typedef int FieldCHOICE;

#define AS_ID(field, ...) OPTION_##field,
typedef enum { OPTIONS(AS_ID) OPTION_COUNT } OptionId;

typedef uint64_t OptionSet;
#define OPTION(field) ((OptionSet)1 << OPTION_##field)

/* An option that is not given and has no default is zero. */
#define AS_FIELD(field, kind, ...) Field##kind field;
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, in the table's order */
typedef struct {
    OPTIONS(AS_FIELD)
    OptionSet given;
    Words operands;
} Options;

typedef struct {
    size_t offset; /* in Options */
    const char *flag;
    const char *value;
    const char *fallback;
    const char *help;
    int64_t least;
    int64_t most;
    OptionKind kind;
    char letter;
} OptionSpec;

extern const OptionSpec option_specs[OPTION_COUNT];

/* Parses the words after the command's name, which it borrows. Reports and returns false on a word
 * that is not among the `accepted` options or has a bad value. */
bool options_parse(Options *options, OptionSet accepted, int count, char **words, Diag *diag);
void options_free(Options *options);
