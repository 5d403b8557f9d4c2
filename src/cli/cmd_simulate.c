/* cmd_simulate.c: tsnc simulate SPEC PLAN */
#include "base/source.h"
#include "base/text.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "cli/gate_options.h"
#include "cli/progress.h"
#include "lang/spec.h"
#include "simulate/simulate.h"
#include "simulate/yang_reader/document.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Leaves `value` as it is if the option is not given. */
static bool read_quantity(Cli *cli, const char *flag, const char *text, QuantityKind kind,
                          int64_t least, int64_t *value) {
    Quantity quantity = {kind, 0};
    if (!text) {
        return true;
    }
    if (!spec_read_quantity(&cli->arena, &cli->diag, flag, text, &quantity)) {
        return false;
    }
    bool is_time = kind == QUANTITY_TIME;
    bool is_zero = quantity.kind == QUANTITY_NUMBER && quantity.value == 0;
    int64_t most = is_time ? MAX_TIME : MAX_BITS;
    if ((quantity.kind != kind && !is_zero) || quantity.value < least || quantity.value > most) {
        Shown (*show)(int64_t) = is_time ? show_time : show_size;
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "%s takes a %s from %s to %s, not `%s`", flag,
                   is_time ? "time" : "size", show(least).text, show(most).text, text);
        return false;
    }
    *value = quantity.value;
    return true;
}

static bool read_loss(Cli *cli, int64_t *loss) {
    const char *text = cli->options.loss;
    if (!text) {
        return true;
    }
    char *end = NULL;
    double percent = strtod(text, &end);
    if (end == text || strcmp(end + (*end == '%'), "") != 0 || !(percent >= 0 && percent <= 100)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "--loss takes a percentage from 0 to 100, such as 0.5, not `%s`", text);
        return false;
    }
    *loss = (int64_t)(percent / 100 * (double)CERTAIN);
    return true;
}

static bool read_conditions(Cli *cli, Trial *trial) {
    const Options *given = &cli->options;
    Tolerances *into = &trial->tolerances;
    *into = TOLERANCES_OF_SPEC;
    trial->seed = (uint64_t)given->seed;
    trial->rounds = (uint32_t)given->rounds;
    return read_quantity(cli, "--sync-error", given->sync_error, QUANTITY_TIME, 0,
                         &into->sync_error) &&
           read_quantity(cli, "--send-jitter", given->send_jitter, QUANTITY_TIME, 0,
                         &into->send_jitter) &&
           read_quantity(cli, "--processing-jitter", given->processing_jitter, QUANTITY_TIME, 0,
                         &into->processing_jitter) &&
           read_quantity(cli, "--margin", given->margin, QUANTITY_TIME, 0, &into->margin) &&
           read_quantity(cli, "--min-size", given->min_size, QUANTITY_SIZE, 1,
                         &into->min_size_bits) &&
           read_quantity(cli, "--duration", given->duration, QUANTITY_TIME, 1, &trial->duration) &&
           read_loss(cli, &trial->loss);
}

static const PortList *load_lists(Cli *cli, const Trial *trial) {
    const Options *options = &cli->options;
    PortList *lists =
        lists_of_plan(trial->problem, trial->plan, &trial->gate_options, &cli->arena, &cli->diag);
    if (!lists || !options->gates) {
        return lists;
    }
    const Source *source =
        source_load(&cli->arena, &cli->diag, options->gates, YANG_MAX_BYTES, NO_SPAN);
    Nanos origin = options->given & OPTION(base_time) ? options->base_time : ORIGIN_NOT_GIVEN;
    if (!source ||
        !yang_read_lists(trial->problem, source, origin, lists, &cli->arena, &cli->diag)) {
        return NULL;
    }
    return lists;
}

static void draw_progress(void *listener, TrialProgress progress) {
    if (progress_start_line(listener)) {
        fprintf(stderr, "clock error %s, round %u: %" PRId64 " frame hops",
                show_time(progress.sync_error).text, progress.round + 1, progress.frame_hops);
    }
}

static void write_results(const void *simulation, bool as_json, Out *out) {
    (as_json ? simulation_write_json : simulation_write_table)(simulation, out);
}

static ExitCode run_trial(Cli *cli, Trial *trial) {
    trial->budget = progress_budget(cli);
    trial->on_progress = progress_is_wanted(cli) ? draw_progress : NULL;
    trial->listener = cli;
    ExitCode verdict = judge_bounds(trial->problem, trial->plan, &cli->diag);
    Simulation simulation = simulate(trial, &cli->arena, &cli->diag);
    if (cli->options.find_sync_error) {
        simulate_find_sync_range(&simulation, &cli->arena, &cli->diag);
    }
    ExitCode code = cli_write_result(cli, write_results, &simulation);
    if (code != EXIT_DONE || verdict != EXIT_DONE) {
        return code == EXIT_DONE ? verdict : code;
    }
    if (!simulation_holds(&simulation)) {
        return EXIT_NO;
    }
    return simulation_is_complete(&simulation) ? EXIT_DONE : EXIT_UNFINISHED;
}

ExitCode run_simulate(Cli *cli) {
    Trial trial = {.gate_options.max_entries = cli->options.max_entries};
    if (!read_conditions(cli, &trial) || !cli_gate_options(cli, &trial.gate_options)) {
        return EXIT_BAD_INPUT;
    }
    trial.problem = cli_load_spec(cli);
    if (!trial.problem) {
        return EXIT_BAD_INPUT;
    }
    JobResult loaded = job_load_plan_to_show(trial.problem, cli->options.operands.items[1],
                                             &cli->arena, &cli->diag);
    ExitCode code = loaded.plan ? cli_check_output(cli) : loaded.code;
    if (code != EXIT_DONE) {
        return code;
    }
    trial.plan = loaded.plan;
    trial.is_broken =
        simulate_broken_links(trial.problem, cli->options.fail, &cli->arena, &cli->diag);
    trial.lists = trial.is_broken ? load_lists(cli, &trial) : NULL;
    return trial.lists ? run_trial(cli, &trial) : EXIT_BAD_INPUT;
}
