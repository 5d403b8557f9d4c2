/* cmd_import.c: `tsnc import FORMAT FILE [FILE]`. */
#include "base/source.h"
#include "base/text.h"
#include "cli/codes.h"
#include "cli/commands.h"
#include "import/import.h"

#include <strings.h>

/* It has one of the two functions. */
typedef struct {
    const char *name;
    const char *files;
    const char *(*from_one)(const Source *, Arena *, Diag *);
    const char *(*from_two)(const Source *, const Source *, Arena *, Diag *);
} Importer;

static const Importer importers[] = {
    {"qdj", "FILE", import_qdj, NULL},
    {"wopanet", "FILE", import_wopanet, NULL},
    {"tsnbench", "TOP PAT", NULL, import_tsnbench},
    {"tsnkit", "TASK TOPO", NULL, import_tsnkit},
};

/* Reports and returns NULL unless the operands suit one. */
static const Importer *find_importer(Cli *cli) {
    const Words *operands = &cli->options.operands;
    for (const Importer *importer = importers; importer < importers + COUNT_OF(importers);
         importer++) {
        size_t files = importer->from_one ? 1 : 2;
        if (strcasecmp(operands->items[0], importer->name) != 0) {
            continue;
        }
        if (operands->count == 1 + files) {
            return importer;
        }
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "`tsnc import %s` takes %zu file%s, not %zu",
                   importer->name, files, plural(files), operands->count - 1);
        diag_help(&cli->diag, "usage: tsnc import %s %s", importer->name, importer->files);
        return NULL;
    }
    diag_error(&cli->diag, E_USAGE, NO_SPAN, "`tsnc import` has no format `%s`",
               operands->items[0]);
    for (size_t i = 0; i < COUNT_OF(importers); i++) {
        diag_help(&cli->diag, "usage: tsnc import %s %s", importers[i].name, importers[i].files);
    }
    return NULL;
}

static const Source *load_operand(Cli *cli, size_t index) {
    return source_load(&cli->arena, &cli->diag, cli->options.operands.items[index],
                       IMPORT_MAX_BYTES, NO_SPAN);
}

/* NULL after an error. */
static const char *import_files(Cli *cli, const Importer *importer) {
    const Source *first = load_operand(cli, 1);
    if (importer->from_one) {
        return first ? importer->from_one(first, &cli->arena, &cli->diag) : NULL;
    }
    const Source *second = load_operand(cli, 2);
    return first && second ? importer->from_two(first, second, &cli->arena, &cli->diag) : NULL;
}

ExitCode run_import(Cli *cli) {
    const Importer *importer = find_importer(cli);
    const char *spec = importer ? import_files(cli, importer) : NULL;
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
