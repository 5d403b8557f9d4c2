/* cmd_lsp.c: `tsnc lsp`. */
#include "cli/commands.h"
#include "lsp/server.h"

#include <unistd.h>

ExitCode run_lsp(Cli *cli) {
    /* The protocol asks for 1 after an end without a shutdown. */
    return lsp_serve(STDIN_FILENO, STDOUT_FILENO, cli_spec_options(cli)) ? EXIT_DONE : EXIT_NO;
}
