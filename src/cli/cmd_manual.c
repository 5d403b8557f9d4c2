/* cmd_manual.c: tsnc manual man|bash|markdown */
#include "cli/codes.h"
#include "cli/manual/manual.h"

ExitCode run_manual(Cli *cli) {
    const char *kind = cli->options.operands.items[0];
    ManualWriter *writer = strcmp(kind, "man") == 0        ? manual_write_man
                           : strcmp(kind, "bash") == 0     ? manual_write_bash
                           : strcmp(kind, "markdown") == 0 ? manual_write_markdown
                                                           : NULL;
    if (!writer) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "`tsnc manual` writes man, bash or markdown, not `%s`", kind);
        return EXIT_BAD_INPUT;
    }
    Out out;
    ExitCode code = cli_open(cli, cli->options.output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    writer(&out, &cli->arena);
    return cli_close(cli, cli->options.output, &out);
}
