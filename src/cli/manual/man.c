/* man.c: the man page, in the man macros of roff. */
#include "cli/manual/manual.h"

/* Writes whole lines. Hyphens become minus signs, so that options can be searched for and pasted,
 * and what stands in backquotes becomes bold. */
static void write_lines(Out *out, const char *text) {
    bool is_bold = false;
    for (const char *c = text; *c; c++) {
        if (*c == '.' && (c == text || c[-1] == '\n')) {
            out_str(out, "\\&");
        }
        is_bold ^= *c == '`';
        const char *escape = *c == '-'    ? "\\-"
                             : *c == '\\' ? "\\e"
                             : *c == '\'' ? "\\(aq"
                             : *c == '|'  ? "|\\:"
                             : *c == '`'  ? (is_bold ? "\\fB" : "\\fR")
                                          : NULL;
        out_bytes(out, escape ? escape : c, escape ? strlen(escape) : 1);
    }
    out_str(out, out->data[out->used - 1] == '\n' ? "" : "\n");
}

static void write_entry(Out *out, const char *term, const char *meaning, Arena *arena) {
    out_str(out, ".TP\n");
    write_lines(out, arena_printf(arena, "`%s`", term));
    write_lines(out, meaning);
}

static void write_command(Out *out, const Command *command, Arena *arena) {
    out_printf(out, ".SS %s\n", command->name);
    write_lines(out, arena_printf(arena, "`%s`", help_usage(command, arena)));
    out_str(out, ".PP\n");
    write_lines(out, arena_printf(arena, "%s.", command->summary));
    for (const OptionSpec *spec = NULL; (spec = next_option(command, spec));) {
        write_entry(out, help_option_form(spec, arena), help_option_meaning(spec, arena), arena);
    }
    out_str(out, ".PP\nExample:\n.RS\n");
    write_lines(out, command->example);
    out_str(out, ".RE\n");
}

void manual_write_man(Out *out, Arena *arena) {
    out_str(out, ".TH TSNC 1 \"\" \"tsnc " TSNC_VERSION "\" \"User Commands\"\n.nh\n.ad l\n");
    out_printf(out, ".SH NAME\ntsnc \\- %s\n.SH SYNOPSIS\n", tsnc_summary);
    for (const Command *command = commands; command->name; command++) {
        write_lines(out, help_usage(command, arena));
        out_str(out, ".br\n");
    }
    write_lines(out, "tsnc --help | --version");
    out_str(out, ".SH DESCRIPTION\n");
    write_lines(out,
                "`tsnc` reads a network and its periodic flows from a `.tsn` spec. It plans\n"
                "their routes and schedules, or writes the problem as an ILP or SMT model for\n"
                "another solver. Every plan is verified before it is written.");
    out_str(out, ".PP\n");
    write_lines(out, MANUAL_STREAMS);
    out_str(out, ".SH COMMANDS\n");
    for (const Command *command = commands; command->name; command++) {
        write_command(out, command, arena);
    }
    out_str(out, ".SH EXIT STATUS\n");
    for (int code = EXIT_DONE; code <= EXIT_FAULT; code++) {
        write_entry(out, arena_printf(arena, "%d", code), exit_meanings[code], arena);
    }
    out_str(out, ".SH ENVIRONMENT\n");
    write_entry(out, "NO_COLOR", "if set and not empty, messages have no colour", arena);
    out_str(out, ".SH SEE ALSO\n");
    write_lines(out, "The language reference, the tutorial and the examples are installed in\n"
                     "`share/doc/tsnc`.");
}
