#include "cli/help.h"

enum { FORM_WIDTH = 27, LINE_WIDTH = 80 };

const char tsnc_summary[] = "compiler and planner for Time-Sensitive Networking";

const char *const exit_meanings[EXIT_FAULT + 1] = {
    "done: every flow planned, plan valid, bounds met",
    "no, with proof: infeasible spec, invalid plan, bound missed",
    "bad usage or input",
    "stopped without a full answer; planners write their best partial plan",
    "system or internal failure, such as a full disk",
};

const char *help_usage(const Command *command, Arena *arena) {
    const char *usage = arena_printf(arena, "tsnc %s%s%s", command->name,
                                     *command->operands ? " " : "", command->operands);
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (command->required >> id & 1) {
            usage = arena_printf(arena, "%s %s", usage, help_option_form(&option_specs[id], arena));
        }
    }
    return arena_printf(arena, "%s [options]", usage);
}

const char *help_option_form(const OptionSpec *spec, Arena *arena) {
    return arena_printf(arena, "%s--%s%s%s",
                        spec->letter ? arena_printf(arena, "-%c, ", spec->letter) : "", spec->flag,
                        spec->value ? " " : "", spec->value ? spec->value : "");
}

const char *help_option_meaning(const OptionSpec *spec, Arena *arena) {
    return spec->fallback ? arena_printf(arena, "%s (default %s)", spec->help, spec->fallback)
                          : spec->help;
}

/* Writes `term`, then `text` wrapped in a column that starts at `indent`. */
static void write_entry(Out *out, const char *term, size_t indent, const char *text) {
    out_printf(out, "  %s", term);
    size_t column = 2 + strlen(term);
    for (bool first = true; *text; first = false) {
        size_t length = strcspn(text, " ");
        if (first ? column + 2 > indent : column + 1 + length > LINE_WIDTH) {
            out_char(out, '\n');
            column = 0;
        }
        size_t spaces = column < indent ? indent - column : 1;
        out_repeat(out, ' ', spaces);
        out_bytes(out, text, length);
        column += spaces + length;
        text += length + (text[length] == ' ');
    }
    out_char(out, '\n');
}

void help_write_overview(Out *out) {
    out_printf(out, "tsnc: %s\n\nusage: tsnc COMMAND ...\n\ncommands:\n", tsnc_summary);
    for (const Command *command = commands; command->name; command++) {
        write_entry(out, command->name, 12, command->summary);
    }
    out_str(out, "\nexit codes:\n");
    for (int code = EXIT_DONE; code <= EXIT_FAULT; code++) {
        out_printf(out, "  %d  %s\n", code, exit_meanings[code]);
    }
    out_str(out, "\n`tsnc COMMAND --help` lists a command's options, and `tsnc --version` the "
                 "version.\nA file named `-` is standard input.\n");
}

void help_write_command(const Command *command, Out *out) {
    Arena arena = {0};
    out_printf(out, "%s.\n\nusage: %s\n\noptions:\n", command->summary,
               help_usage(command, &arena));
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (command->options >> id & 1) {
            write_entry(out, help_option_form(&option_specs[id], &arena), FORM_WIDTH,
                        help_option_meaning(&option_specs[id], &arena));
        }
    }
    out_printf(out, "\nexample:\n  %s\n", command->example);
    arena_free(&arena);
}
