/* cmd_import.c: `tsnc import tsnbench TOP PAT` and `tsnc import tsnkit TASK TOPO`. */
#include "base/source.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "import/import.h"

#include <strings.h>

ExitCode run_import(Cli *cli) {
    const char *const *operands = cli->options.operands.items;
    bool is_tsnkit = strcasecmp(operands[0], "tsnkit") == 0;
    if (!is_tsnkit && strcasecmp(operands[0], "tsnbench") != 0) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "`tsnc import` reads tsnbench or tsnkit, not `%s`",
                   operands[0]);
        diag_help(&cli->diag,
                  "usage: tsnc import tsnbench TOP PAT, or tsnc import tsnkit TASK TOPO");
        return EXIT_BAD_INPUT;
    }
    const Source *first =
        source_load(&cli->arena, &cli->diag, operands[1], IMPORT_MAX_BYTES, NO_SPAN);
    const Source *second =
        source_load(&cli->arena, &cli->diag, operands[2], IMPORT_MAX_BYTES, NO_SPAN);
    if (!first || !second) {
        return EXIT_BAD_INPUT;
    }
    const char *spec =
        (is_tsnkit ? import_tsnkit : import_tsnbench)(first, second, &cli->arena, &cli->diag);
    if (!spec) {
        return EXIT_BAD_INPUT;
    }
    Out out;
    ExitCode code = cli_open(cli, cli->options.output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    out_str(&out, spec);
    return cli_close(cli, cli->options.output, &out);
}
