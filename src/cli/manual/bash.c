/* bash.c: bash completion. The tables become one function; assets/completion.bash does the rest. */
#include "base/embedded.h"
#include "cli/manual/manual.h"

/* What may stand for a value that the tables describe with the first word of `form`. */
static const char *kind_of(const char *form, Arena *arena) {
    const char *word = arena_text(arena, form, strcspn(form, " "));
    return strchr(word, '|')             ? word
           : strcmp(word, "SPEC") == 0   ? ":spec"
           : strcmp(word, "FOLDER") == 0 ? ":folder"
           : strstr(word, "PLAN") || strstr(word, "FILE") || strcmp(word, "SOLUTION") == 0
               ? ":file"
               : ":text";
}

static void write_command(Out *out, const Command *command, Arena *arena) {
    out_printf(out, "    %s)\n        operands=(", command->name);
    for (const char *rest = command->operands; *rest; rest += *rest == ' ') {
        out_printf(out, "%s'%s'", rest == command->operands ? "" : " ", kind_of(rest, arena));
        rest += strcspn(rest, " ");
    }
    out_str(out, ")\n        options=(\n");
    for (const OptionSpec *spec = NULL; (spec = next_option(command, spec));) {
        const char *kind = spec->value ? kind_of(spec->value, arena) : "";
        out_printf(out, "            [--%s]='%s'", spec->flag, kind);
        if (spec->letter) {
            out_printf(out, " [-%c]='%s'", spec->letter, kind);
        }
        out_char(out, '\n');
    }
    out_str(out, "        ) ;;\n");
}

void manual_write_bash(Out *out, Arena *arena) {
    out_str(out, embedded_find("src/cli/manual/assets/completion.bash")->text);
    out_str(out, "\n_tsnc_describe() {\n    commands='");
    for (const Command *command = commands; command->name; command++) {
        out_printf(out, "%s%s", command == commands ? "" : "|", command->name);
    }
    out_str(out, "'\n    case $1 in\n");
    for (const Command *command = commands; command->name; command++) {
        write_command(out, command, arena);
    }
    out_str(out, "    esac\n}\n");
}
