#include "diagnostics/catalog.h"

#include "base/embedded.h"

#include <strings.h>

static const char folder[] = "src/diagnostics/assets/";
static const char heading[] = "## ";

/* The start of the next line that is a heading, or the end of the text. */
static const char *next_heading(const char *line) {
    while (*line && strncmp(line, heading, strlen(heading)) != 0) {
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return line;
}

static void add_entries(const char *text, Explanations *list) {
    for (const char *at = next_heading(text); *at;) {
        const char *code = at + strlen(heading);
        const char *title = code + strcspn(code, " \n");
        const char *body = title + strcspn(title, "\n");
        at = next_heading(body);
        VEC_PUSH(list, (Explanation){{code, (size_t)(title - code)},
                                     text_trim((Text){title, (size_t)(body - title)}),
                                     text_trim((Text){body, (size_t)(at - body)})});
    }
}

/* An error comes before the warning of the same number. */
static int by_number(const void *a, const void *b) {
    const char *one = ((const Explanation *)a)->code.bytes;
    const char *other = ((const Explanation *)b)->code.bytes;
    int order = strncmp(one + 1, other + 1, CODE_BYTES - 1);
    return order ? order : one[0] - other[0];
}

Explanations catalog_list(void) {
    Explanations list = {0};
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, folder, strlen(folder)) == 0) {
            add_entries(file->text, &list);
        }
    }
    VEC_SORT(&list, by_number);
    return list;
}

bool catalog_find(Text code, Explanation *found) {
    Explanations list = catalog_list();
    bool is_known = false;
    for (size_t i = 0; i < list.count && !is_known; i++) {
        *found = list.items[i];
        is_known = code.length == CODE_BYTES &&
                   strncasecmp(code.bytes, found->code.bytes, CODE_BYTES) == 0;
    }
    VEC_FREE(&list);
    return is_known;
}

static const char introduction[] =
    "# Diagnostics\n\n"
    "<!-- Written by `tsnc manual diagnostics`, from the texts in src/diagnostics/assets. -->\n\n"
    "Each message has a code that never changes its meaning: E for an error, W for a warning.\n"
    "`tsnc explain E306` prints the entry below for that code, and an [editor](editors.md) shows\n"
    "it on hover. In a cure, lines with `-` are taken out of the example, and lines with `+` put "
    "in.\n\n"
    "One run shows up to 25 errors and 25 warnings. They are coloured on a terminal, unless\n"
    "`NO_COLOR` is set. Programs can have them [as JSON](toolchains.md#messages-as-json).\n";

/* By the first digit of the codes. */
static const char *const sections[] = {
    "Files and the command line",
    "The language",
    "Chains and constraints",
    "Plainly impossible specs",
    "Models and solvers",
    "Plans and updates",
    "Planners, analysis and bounds",
    "Gate lists, exports and imports",
    "Simulation",
    "Others",
};

void catalog_write_page(Out *out) {
    Explanations list = catalog_list();
    out_str(out, introduction);
    for (size_t i = 0; i < list.count; i++) {
        char digit = list.items[i].code.bytes[1];
        if (is_digit(digit) && (i == 0 || digit != list.items[i - 1].code.bytes[1])) {
            out_printf(out, "\n## %s\n", sections[digit - '0']);
        }
        out_char(out, '\n');
        explanation_write(&list.items[i], STYLE_MANUAL, out);
    }
    VEC_FREE(&list);
}
