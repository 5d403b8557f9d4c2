/* main.c: picks the command, checks how it was called, and runs it. */
#include "base/parallel.h"
#include "base/text.h"
#include "cli/codes.h"
#include "cli/help.h"

#include <signal.h>

static const Command *find_command(Cli *cli, const char *name) {
    bool means_solve = strcmp(name, "plan") == 0 || strcmp(name, "schedule") == 0;
    Suggestion suggestion = {.word = means_solve ? "solve" : name};
    for (const Command *command = commands; command->name; command++) {
        if (strcmp(command->name, name) == 0) {
            return command;
        }
        suggestion_offer(&suggestion, command->name);
    }
    diag_error(&cli->diag, E_USAGE, NO_SPAN, "there is no command `%s`", name);
    if (suggestion.best) {
        diag_help(&cli->diag, "did you mean `tsnc %s`?", suggestion.best);
    } else {
        diag_help(&cli->diag, "`tsnc --help` lists the commands");
    }
    return NULL;
}

static bool is_complete_call(Cli *cli, const Command *command) {
    size_t wanted = command->operands[0] != '\0';
    size_t optional = 0;
    for (const char *c = command->operands; *c; c++) {
        wanted += *c == ' ';
        optional += *c == '[';
    }
    size_t count = cli->options.operands.count;
    wanted = count > wanted ? wanted : count + optional < wanted ? wanted - optional : count;
    OptionSet missing = command->required & ~cli->options.given;
    if (count != wanted) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "`tsnc %s` takes %zu operand%s, not %zu",
                   command->name, wanted, plural(wanted), count);
    } else if (missing) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "`tsnc %s` needs --%s", command->name,
                   option_specs[__builtin_ctzll(missing)].flag);
    } else {
        return true;
    }
    diag_help(&cli->diag, "usage: %s", help_usage(command, &cli->arena));
    return false;
}

/* The overview for a NULL command. */
static ExitCode show_help(Cli *cli, const Command *command) {
    Out out;
    cli_open(cli, NULL, &out);
    if (command) {
        help_write_command(command, &out);
    } else {
        help_write_overview(&out);
    }
    return cli_close(cli, NULL, &out);
}

static ExitCode show_version(Cli *cli) {
    Out out;
    cli_open(cli, NULL, &out);
    out_str(&out, "tsnc " TSNC_VERSION "\n");
    return cli_close(cli, NULL, &out);
}

static ExitCode dispatch(Cli *cli, int count, char **words) {
    if (count == 0) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "no command given");
        diag_help(&cli->diag, "try `tsnc solve SPEC`, or `tsnc --help` for all commands");
        return EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        return show_version(cli);
    }
    bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                      strcmp(words[0], "help") == 0;
    if (wants_help && count == 1) {
        return show_help(cli, NULL);
    }
    const Command *command = find_command(cli, words[wants_help]);
    if (!command || (!wants_help && !options_parse(&cli->options, command->options, count - 1,
                                                   words + 1, &cli->diag))) {
        return EXIT_BAD_INPUT;
    }
    if (wants_help || cli->options.help) {
        return show_help(cli, command);
    }
    parallel_allow((uint32_t)cli->options.threads);
    return is_complete_call(cli, command) ? command->run(cli) : EXIT_BAD_INPUT;
}

/* Read ahead of the other options, so that it holds for a mistake among them too. */
static bool asks_for_json(int count, char **words) {
    bool asks = false;
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (strncmp(words[i], "--diagnostics=", strlen("--diagnostics=")) == 0) {
            asks = strcmp(words[i], "--diagnostics=json") == 0;
        } else if (i > 0 && strcmp(words[i - 1], "--diagnostics") == 0) {
            asks = strcmp(words[i], "json") == 0;
        }
    }
    return asks;
}

int main(int argc, char **argv) {
    Cli cli = {.started = clock_now(), .speaks_json = asks_for_json(argc - 1, argv + 1)};
    signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then a write error, which cleans up */
    ExitCode code = dispatch(&cli, argc - 1, argv + 1);
    cli_flush(&cli);
    if (cli.router) {
        router_free(cli.router);
    }
    VEC_FREE(&cli.imported);
    diag_free(&cli.diag);
    options_free(&cli.options);
    arena_free(&cli.arena);
    return (int)code;
}
