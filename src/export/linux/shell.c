#include "export/linux/shell.h"

#include "base/embedded.h"

#include <stdio.h>

static void write_between_quotes(const char *text, Out *out) {
    for (; *text; text++) {
        out_bytes(out, *text == '\'' ? "'\\''" : text, *text == '\'' ? 4 : 1);
    }
}

void shell_write_word(const char *text, Out *out) {
    static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-.";
    if (!text[strspn(text, plain)] && strcmp(text, "esac") != 0) {
        out_str(out, text);
        return;
    }
    out_char(out, '\'');
    write_between_quotes(text, out);
    out_char(out, '\'');
}

void shell_write_table(const char *name, Out *rows, const char *indent, Out *out) {
    out_printf(out, "%s%s='%s", indent, name, rows->used ? "\n" : "");
    write_between_quotes(out_text(rows), out);
    out_str(out, "'\n");
    out_close(rows);
}

void shell_write_asset(const char *name, Out *out) {
    char path[64];
    snprintf(path, sizeof path, "src/export/linux/assets/%s", name);
    out_str(out, strchr(embedded_find(path)->text, '\n'));
}

void shell_end_node_cases(const char *refusal, Out *out) {
    out_printf(out, "    *)\n        refuse \"%s $1\"\n        ;;\n    esac\n}\n", refusal);
}
