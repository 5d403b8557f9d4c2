/* cmd_manual.c: tsnc manual man|bash|markdown|diagnostics */
#include "cli/codes.h"
#include "cli/manual/manual.h"
#include "diagnostics/catalog.h"

static void manual_write_diagnostics(Out *out, Arena *arena) {
    (void)arena;
    catalog_write_page(out);
}

ExitCode run_manual(Cli *cli) {
    const char *kind = cli->options.operands.items[0];
    ManualWriter *writer = strcmp(kind, "man") == 0           ? manual_write_man
                           : strcmp(kind, "bash") == 0        ? manual_write_bash
                           : strcmp(kind, "markdown") == 0    ? manual_write_markdown
                           : strcmp(kind, "diagnostics") == 0 ? manual_write_diagnostics
                                                              : NULL;
    if (!writer) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN,
                   "`tsnc manual` writes man, bash, markdown or diagnostics, not `%s`", kind);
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
