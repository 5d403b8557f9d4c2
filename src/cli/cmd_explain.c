/* cmd_explain.c: `tsnc explain [CODE]`. */
#include "cli/codes.h"
#include "cli/commands.h"
#include "diagnostics/catalog.h"

static void write_titles(Out *out) {
    Explanations all = catalog_list();
    for (size_t i = 0; i < all.count; i++) {
        out_printf(out, "%.*s  %.*s\n", TEXT_ARGS(all.items[i].code),
                   TEXT_ARGS(all.items[i].title));
    }
    VEC_FREE(&all);
}

/* Also from "306", and from "error[E306]:" as a message has it. */
static bool find_code(const char *word, Explanation *found) {
    word += strchr(word, '[') ? strcspn(word, "[") + 1 : 0;
    Text code = {word, strcspn(word, "]")};
    char lettered[CODE_BYTES];
    for (const char *letter = "EW"; *letter && code.length == CODE_BYTES - 1; letter++) {
        lettered[0] = *letter;
        memcpy(lettered + 1, code.bytes, code.length);
        if (catalog_find((Text){lettered, CODE_BYTES}, found)) {
            return true;
        }
    }
    return catalog_find(code, found);
}

ExitCode run_explain(Cli *cli) {
    const Words *operands = &cli->options.operands;
    Explanation explanation;
    if (operands->count > 0 && !find_code(operands->items[0], &explanation)) {
        diag_error(&cli->diag, E_USAGE, NO_SPAN, "no message has the code `%s`",
                   operands->items[0]);
        diag_help(&cli->diag, "a code is like `E306`; `tsnc explain` alone lists them all");
        return EXIT_BAD_INPUT;
    }
    Out out;
    ExitCode code = cli_open(cli, cli->options.output, &out);
    if (code != EXIT_DONE) {
        return code;
    }
    if (operands->count > 0) {
        explanation_write(&explanation, STYLE_TERMINAL, &out);
    } else {
        write_titles(&out);
    }
    return cli_close(cli, cli->options.output, &out);
}
