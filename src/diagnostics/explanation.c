/* explanation.c: one entry of the catalog, laid out for its reader. */
#include "diagnostics/catalog.h"

#include "base/text.h"

enum { LINE_WIDTH = 80 };

static const char fence[] = "```";

typedef struct {
    ExplanationStyle style;
    Out *out;
} Layout;

/* Takes the text up to `end` off the front, and `end` too. */
static Text take_until(Text *text, const char *end) {
    size_t length = 0;
    while (length < text->length && strncmp(text->bytes + length, end, strlen(end)) != 0) {
        length++;
    }
    Text taken = {text->bytes, length};
    *text = text_after(*text, length < text->length ? length + strlen(end) : length);
    return taken;
}

static bool starts_with(Text text, const char *start) {
    return text.length >= strlen(start) && strncmp(text.bytes, start, strlen(start)) == 0;
}

/* Makes "[words](page.md)" into "words (docs/page.md)". */
static void write_without_links(Text prose, Out *out) {
    while (prose.length > 0) {
        Text before = take_until(&prose, "](");
        size_t opening = before.length;
        while (prose.length > 0 && opening > 0 && before.bytes[opening - 1] != '[') {
            opening--;
        }
        if (prose.length == 0 || opening == 0) {
            out_bytes(out, before.bytes, before.length);
            continue;
        }
        out_bytes(out, before.bytes, opening - 1);
        out_printf(out, "%.*s (docs/", TEXT_ARGS(text_after(before, opening)));
    }
}

static void write_wrapped(const char *text, Out *out) {
    for (size_t column = 0; *text;) {
        size_t length = strcspn(text, " \n");
        size_t width = text_width(text, length);
        if (column > 0) {
            column = column + 1 + width > LINE_WIDTH ? 0 : column + 1;
            out_char(out, column ? ' ' : '\n');
        }
        out_bytes(out, text, length);
        column += width;
        text += length + (text[length] != '\0');
    }
}

static void write_paragraph(const Layout *layout, Text prose) {
    out_char(layout->out, '\n');
    if (layout->style == STYLE_MANUAL) {
        out_bytes(layout->out, prose.bytes, prose.length);
    } else if (layout->style == STYLE_HOVER) {
        write_without_links(prose, layout->out);
    } else {
        Out plain = out_to_memory();
        write_without_links(prose, &plain);
        write_wrapped(out_text(&plain), layout->out);
        out_discard(&plain);
    }
    out_char(layout->out, '\n');
}

/* The lines are released. */
static void write_block(const Layout *layout, const char *kind, Out *lines) {
    bool is_plain = layout->style == STYLE_TERMINAL;
    out_char(layout->out, '\n');
    if (!is_plain) {
        out_printf(layout->out, "%s%s\n", fence, kind);
    }
    for (Text rest = {out_text(lines), lines->used}; rest.length > 0;) {
        Text line = take_until(&rest, "\n");
        out_printf(layout->out, "%s%.*s\n", is_plain ? "    " : "", TEXT_ARGS(line));
    }
    if (!is_plain) {
        out_printf(layout->out, "%s\n", fence);
    }
    out_discard(lines);
}

static void write_failing(const Layout *layout, Text example) {
    Out spec = out_to_memory();
    Out commands = out_to_memory();
    while (example.length > 0) {
        Text line = take_until(&example, "\n");
        if (!starts_with(line, "+ ")) {
            line = text_after(line, starts_with(line, "- ") ? 2 : 0);
            out_printf(starts_with(line, "$ ") ? &commands : &spec, "%.*s\n", TEXT_ARGS(line));
        }
    }
    if (commands.used == 0) {
        out_str(&commands, "$ tsnc check net.tsn\n");
    }
    write_paragraph(layout, text_of(spec.used ? "Example, in `net.tsn`:" : "Example:"));
    out_str(&spec, spec.used ? "\n" : "");
    out_str(&spec, out_text(&commands));
    out_discard(&commands);
    write_block(layout, "text", &spec);
}

static void write_changes(const Layout *layout, Text example) {
    Out changes = out_to_memory();
    while (example.length > 0) {
        Text line = take_until(&example, "\n");
        if (starts_with(line, "- ") || starts_with(line, "+ ")) {
            out_printf(&changes, "%.*s\n", TEXT_ARGS(line));
        }
    }
    write_block(layout, "diff", &changes);
}

void explanation_write(const Explanation *explanation, ExplanationStyle style, Out *out) {
    static const char *const titles[] = {
        [STYLE_TERMINAL] = "", [STYLE_HOVER] = "#### ", [STYLE_MANUAL] = "### "};
    Layout layout = {style, out};
    out_printf(out, "%s%.*s%s%.*s\n", titles[style], TEXT_ARGS(explanation->code),
               style == STYLE_MANUAL ? "\n\n" : ": ", TEXT_ARGS(explanation->title));
    Text example = {"", 0};
    for (Text rest = explanation->body; rest.length > 0; rest = text_trim(rest)) {
        if (starts_with(rest, fence)) {
            take_until(&rest, "\n");
            example = take_until(&rest, fence);
            write_failing(&layout, example);
        } else {
            write_paragraph(&layout, take_until(&rest, "\n\n"));
        }
    }
    if (example.length > 0) {
        write_changes(&layout, example);
    }
}
