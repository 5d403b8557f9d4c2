/* file_set.h: several output files that appear together. Each is written in full under a temporary
 * name, and only then do all old ones go and the new ones come, so that they never mix. A zeroed
 * set is empty. */
#pragma once

#include "cli/cli.h"

typedef struct {
    const char *path;
    Out out;
} PendingFile;

typedef VEC(PendingFile) FileSet;

/* Takes over an Out from cli_open once it is written. It then holds no descriptor and no buffer,
 * so a set may be large. */
ExitCode file_set_add(Cli *cli, FileSet *files, const char *path, Out *out);

/* Puts the files in place if `code` is EXIT_DONE, else discards them. Releases the set. While they
 * change, a file named `prefix` and INCOMPLETE says so; a kill or a failure leaves it there. */
ExitCode file_set_close(Cli *cli, FileSet *files, const char *prefix, ExitCode code);
