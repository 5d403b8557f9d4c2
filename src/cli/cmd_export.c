/* cmd_export.c: `tsnc export SPEC PLAN --format FORMAT`. */
#include "base/text.h"
#include "calculus/network/reasons.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/file_set.h"
#include "cli/gate_options.h"
#include "export/codes.h"
#include "export/switchover/switchover.h"

#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define GATE_LIST_OPTIONS \
    (OPTION(guard) | OPTION(min_interval) | OPTION(max_entries) | OPTION(base_time))

static bool names_folder(const char *path) {
    struct stat info;
    return is_file_path(path) &&
           (path[strlen(path) - 1] == '/' || (stat(path, &info) == 0 && S_ISDIR(info.st_mode)));
}

static bool ends_in_xml(const char *path) {
    const char *ending = path ? strrchr(path, '.') : NULL;
    return ending && strcasecmp(ending, ".xml") == 0;
}

static bool options_fit_format(Cli *cli, ExportFormat format) {
    const Options *options = &cli->options;
    OptionSet idle = (export_has_gate_lists(format) ? 0 : GATE_LIST_OPTIONS) |
                     (export_has_tables(format) ? 0 : OPTION(tables)) |
                     (format == EXPORT_TSNKIT ? OPTION(node) : 0);
    if (options->given & idle) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "--%s does not apply to this format",
                   option_specs[__builtin_ctzll(options->given & idle)].flag);
        return false;
    }
    if (format == EXPORT_TSNKIT && !is_file_path(options->output)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "tsnkit reads five files, so this needs -o PREFIX");
        diag_help(&cli->diag, "`-o plant` writes plant-GCL.csv and four more");
        return false;
    }
    return true;
}

static bool options_fit_switch(Cli *cli, const ExportOptions *options) {
    if ((cli->options.from != NULL) != ((cli->options.given & OPTION(at)) != 0)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "--from and --at go together");
        diag_help(&cli->diag, "--from names the running plan, and --at says by when you will have "
                              "loaded the first step, in ns on the network's clock");
        return false;
    }
    const char *fault = NULL;
    if (cli->options.from && !switchover_suits(options->format)) {
        fault = "--from needs the format linux, taprio, yang, xml or yang-patch";
    } else if (cli->options.from && !options->by_node) {
        fault = "a switch has several steps, so this needs -o FOLDER/";
    }
    if (fault) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "%s", fault);
    }
    return !fault;
}

static bool find_node(Cli *cli, const Problem *problem, NodeId *node) {
    const char *name = cli->options.node;
    *node = name ? problem_find_node(problem, name) : NONE;
    if (!name || *node != NONE) {
        return true;
    }
    Suggestion suggestion = {.word = name};
    for (NodeId other = 0; other < problem->node_count; other++) {
        suggestion_offer(&suggestion, problem->nodes[other].name);
    }
    diag_error(&cli->diag, E_NO_SUCH_NODE, NO_SPAN, "the spec has no node `%s`", name);
    if (suggestion.best) {
        diag_help(&cli->diag, "did you mean `%s`?", suggestion.best);
    }
    return false;
}

/* What comes before the name of each file. */
static const char *path_prefix(Cli *cli, const ExportOptions *options) {
    const char *output = cli->options.output;
    if (!options->by_node) {
        return output ? arena_printf(&cli->arena, "%s-", output) : NULL;
    }
    return arena_printf(&cli->arena, "%s%s%s", output, output[strlen(output) - 1] == '/' ? "" : "/",
                        options->format == EXPORT_TSNKIT ? "plan-" : "");
}

/* A node that an earlier plan had a file for may have none in this one. */
static void warn_of_stale_file(Cli *cli, const Problem *problem, const Export *export,
                               const ExportOptions *options) {
    const char *ending = export_ending(options->format);
    if (!options->by_node || options->node != NONE || !ending) {
        return;
    }
    size_t next = 0; /* the files come in the order of their nodes */
    for (NodeId node = 0; node < problem->node_count; node++) {
        const char *name = arena_printf(&cli->arena, "%s.%s", problem->nodes[node].name, ending);
        const char *path = arena_printf(&cli->arena, "%s%s", path_prefix(cli, options), name);
        if (next < export_file_count(export) && strcmp(export_file_name(export, next), name) == 0) {
            next++;
        } else if (access(path, F_OK) == 0) {
            diag_warning(&cli->diag, W_STALE_FILE, NO_SPAN,
                         "`%s` is not of this export, which has nothing for that node", path);
            diag_help(&cli->diag, "remove it, or export into an empty folder");
            return;
        }
    }
}

static ExitCode write_files(Cli *cli, const Export *export, const ExportOptions *options) {
    const char *output = cli->options.output;
    const char *prefix = path_prefix(cli, options);
    bool made_folder = options->by_node && mkdir(output, 0777) == 0;
    size_t count = export_file_count(export);
    FileSet files = {0};
    ExitCode code = EXIT_DONE;
    for (size_t file = 0; file < count && code == EXIT_DONE; file++) {
        const char *name = export_file_name(export, file);
        const char *path = name ? arena_printf(&cli->arena, "%s%s", prefix, name) : output;
        Out out;
        code = cli_open(cli, path, &out);
        if (code == EXIT_DONE) {
            export_write_file(export, file, &out);
            code = file_set_add(cli, &files, path, &out);
        }
    }
    code = file_set_close(cli, &files, prefix, code);
    if (code != EXIT_DONE && made_folder) {
        rmdir(output);
    }
    if (code == EXIT_DONE && count > 0 && export_file_name(export, 0)) {
        cli_say(cli, "wrote %zu file%s as %s*", count, plural(count), prefix);
    }
    return code;
}

static ExitCode code_of_refusal(const Cli *cli) {
    return export_fails_on_device(&cli->diag) ? EXIT_NO : EXIT_BAD_INPUT;
}

static ExitCode export_switch(Cli *cli, const Problem *problem, const Plan *plan,
                              const ExportOptions *options) {
    const Plan *old = job_load_old_plan(problem, cli->options.from, &cli->arena, &cli->diag);
    if (!old) {
        return EXIT_BAD_INPUT;
    }
    if (judge_switch(problem, old, plan, &cli->diag) != EXIT_DONE) {
        return EXIT_NO;
    }
    const Export *steps =
        switchover_prepare(problem, old, plan, cli->options.at, options, &cli->arena, &cli->diag);
    if (!steps) {
        return code_of_refusal(cli);
    }
    bounds_warn_of_options(problem, plan, export_gate_options(steps), &cli->diag);
    return write_files(cli, steps, options);
}

ExitCode run_export(Cli *cli) {
    ExportOptions options = {
        .format = (ExportFormat)cli->options.export_format,
        .by_node = names_folder(cli->options.output),
        .prefers_xml = ends_in_xml(cli->options.output),
        .has_min_interval = cli->options.min_interval != NULL,
        .max_entries = cli->options.max_entries,
        .base_time = cli->options.base_time,
        .tables = (ExportTables)cli->options.tables,
    };
    if (!options_fit_format(cli, options.format) || !options_fit_switch(cli, &options) ||
        !cli_gate_options(cli, &options.gates)) {
        return EXIT_BAD_INPUT;
    }
    const Problem *problem = cli_load_spec(cli);
    if (!problem || !find_node(cli, problem, &options.node)) {
        return EXIT_BAD_INPUT;
    }
    JobResult loaded = cli_load_plan(cli, problem);
    const Plan *plan = loaded.plan;
    if (!plan) {
        return loaded.code;
    }
    if (export_is_for_devices(options.format) &&
        judge_bounds_on_devices(problem, plan, &cli->diag) != EXIT_DONE) {
        return EXIT_NO;
    }
    if (cli->options.from) {
        return export_switch(cli, problem, plan, &options);
    }
    const Export *export = export_prepare(problem, plan, &options, &cli->arena, &cli->diag);
    if (!export) {
        return code_of_refusal(cli);
    }
    if (export_has_gate_lists(options.format)) {
        bounds_warn_of_options(problem, plan, export_gate_options(export), &cli->diag);
    }
    warn_of_stale_file(cli, problem, export, &options);
    return write_files(cli, export, &options);
}
