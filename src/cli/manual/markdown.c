/* markdown.c: docs/commands.md. */
#include "cli/manual/manual.h"

static void write_cell(Out *out, const char *text) {
    out_char(out, ' ');
    for (; *text; text++) {
        out_str(out, *text == '|' ? "\\" : "");
        out_char(out, *text);
    }
    out_str(out, " |");
}

static void write_row(Out *out, const char *term, const char *meaning) {
    out_char(out, '|');
    write_cell(out, term);
    write_cell(out, meaning);
    out_char(out, '\n');
}

static void write_command(Out *out, const Command *command, Arena *arena) {
    out_printf(out, "\n## %s\n\n%s.\n\n```text\n%s\n```\n\n| Option | Meaning |\n|---|---|\n",
               command->name, command->summary, help_usage(command, arena));
    for (const OptionSpec *spec = NULL; (spec = next_option(command, spec));) {
        write_row(out, arena_printf(arena, "`%s`", help_option_form(spec, arena)),
                  help_option_meaning(spec, arena));
    }
    out_printf(out, "\n```sh\n%s\n```\n", command->example);
}

void manual_write_markdown(Out *out, Arena *arena) {
    out_str(out,
            "<!-- Written by `tsnc manual markdown -o docs/commands.md` from the tables in "
            "src/cli. -->\n\n# Commands\n\n" MANUAL_STREAMS "\n| Command | Does |\n|---|---|\n");
    for (const Command *command = commands; command->name; command++) {
        write_row(out, arena_printf(arena, "[`%s`](#%s)", command->name, command->name),
                  command->summary);
    }
    out_str(out, "\n## Exit codes\n\n| Code | Meaning |\n|---|---|\n");
    for (int code = EXIT_DONE; code <= EXIT_FAULT; code++) {
        write_row(out, arena_printf(arena, "%d", code), exit_meanings[code]);
    }
    for (const Command *command = commands; command->name; command++) {
        write_command(out, command, arena);
    }
}
