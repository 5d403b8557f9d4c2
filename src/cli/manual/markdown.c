/* markdown.c: docs/commands.md. */
#include "cli/manual/manual.h"

#include <string.h>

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

static void write_commands(Out *out, Arena *arena) {
    out_str(out, "\n| Command | Does |\n|---|---|\n");
    for (const Command *command = commands; command->name; command++) {
        write_row(out, arena_printf(arena, "`%s`", help_usage(command, arena)), command->summary);
    }
}

static void write_exit_codes(Out *out, Arena *arena) {
    out_str(out, "\n## Exit codes\n\n| Code | Meaning |\n|---|---|\n");
    for (int code = EXIT_DONE; code <= EXIT_FAULT; code++) {
        write_row(out, arena_printf(arena, "%d", code), exit_meanings[code]);
    }
}

/* The names of the commands for which taking the option is `takes`; "" if there are none. */
static const char *commands_where(size_t option, bool takes, Arena *arena) {
    const char *names = "";
    for (const Command *command = commands; command->name; command++) {
        if ((bool)(command->options >> option & 1) == takes) {
            names = arena_printf(arena, "%s%s%s", names, *names ? ", " : "", command->name);
        }
    }
    return names;
}

/* The commands that take the option, or the exceptions if that is shorter. */
static const char *takers_of(size_t option, Arena *arena) {
    const char *others = commands_where(option, false, arena);
    if (!*others) {
        return "all";
    }
    const char *takers = commands_where(option, true, arena);
    const char *all_but = arena_printf(arena, "all but %s", others);
    return strlen(all_but) < strlen(takers) ? all_but : takers;
}

static void write_options(Out *out, Arena *arena) {
    out_str(out, "\n## Options\n\n| Option | Commands | Meaning |\n|---|---|---|\n");
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const OptionSpec *spec = &option_specs[id];
        out_char(out, '|');
        write_cell(out, arena_printf(arena, "`%s`", help_option_form(spec, arena)));
        write_cell(out, takers_of(id, arena));
        write_cell(out, help_option_meaning(spec, arena));
        out_char(out, '\n');
    }
}

void manual_write_markdown(Out *out, Arena *arena) {
    out_str(out, "<!-- Written by `tsnc manual markdown -o docs/commands.md` from the tables in "
                 "src/cli. -->\n\n# Commands\n\n" MANUAL_STREAMS
                 "`tsnc COMMAND --help` shows one command's options, and an example.\n");
    write_commands(out, arena);
    write_exit_codes(out, arena);
    write_options(out, arena);
}
