/* diag_write.c: diagnostics as text, with the source line and a caret under the fault. */
#include "base/diag.h"

#include "base/arith.h"
#include "base/text.h"

enum {
    CONTEXT_BYTES = 100,  /* of a long line, kept on each side of the fault's start */
    MESSAGE_BYTES = 2000, /* a message may quote a huge token */
    MOST_TRACE_STEPS = 6,
};

static const char *const labels[] = {"error", "warning", "note", "help"};
static const char *const colours[] = {"\033[1;31m", "\033[1;33m", "\033[1;36m", "\033[1;32m"};
static const char plain[] = "\033[0m";

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Control characters become spaces or are dropped, so that input cannot drive the terminal. */
static void write_printable(Out *out, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        bool control = (unsigned char)text[i] < ' ' || text[i] == '\x7f';
        if (text[i] == '\xc2' && i + 1 < length && ((unsigned char)text[i + 1] & 0xe0) == 0x80) {
            i++; /* U+0080 to U+009F, which have no width */
        } else {
            out_bytes(out, control ? " " : &text[i], 1);
        }
    }
}

static void write_excerpt(Out *out, Span span, const char *colour) {
    const char *text = span.source->text - span.source->bytes_before;
    size_t at = span.source->bytes_before +
                (span.start < span.source->size ? span.start : span.source->size);
    size_t line_start = at;
    while (line_start > 0 && text[line_start - 1] != '\n') {
        line_start--;
    }
    size_t line_end = at + strcspn(text + at, "\r\n");
    size_t start = at - line_start > CONTEXT_BYTES ? at - CONTEXT_BYTES / 2 : line_start;
    size_t end = line_end - at > CONTEXT_BYTES ? at + CONTEXT_BYTES : line_end;
    while (start < at && continues_character(text[start])) {
        start++;
    }
    while (continues_character(text[end])) {
        end++;
    }
    size_t line = span_line(span);
    Shown number = show_decimal((int64_t)line, 1);
    if (span.source->sheet) {
        out_printf(out, ", cell %s", span_cell_name(span).text);
    } else {
        out_printf(out, ":%zu:%zu", line, span_column(span));
    }
    out_printf(out, "\n%s | %s", number.text, start > line_start ? "..." : "");
    write_printable(out, text + start, end - start);
    out_str(out, end < line_end ? "...\n" : "\n");

    size_t marked = text_width(text + at, span.length < end - at ? span.length : end - at);
    out_printf(out, "%*s | ", (int)strlen(number.text), "");
    out_repeat(out, ' ', text_width(text + start, at - start) + (start > line_start ? 3 : 0));
    out_str(out, colour ? colour : "");
    out_repeat(out, '^', marked ? marked : 1);
    out_str(out, colour ? plain : "");
}

static void write_part(Out *out, DiagPart part, bool colour) {
    out_str(out, colour ? colours[part.kind] : "");
    out_str(out, labels[part.kind]);
    if (part.code) {
        out_printf(out, "[%s]", part.code);
    }
    out_printf(out, "%s: ", colour ? plain : "");
    size_t length = strnlen(part.message, MESSAGE_BYTES);
    while (continues_character(part.message[length])) {
        length++;
    }
    write_printable(out, part.message, length);
    out_str(out, part.message[length] ? "...\n" : "\n");
    if (part.span.source) {
        out_str(out, " --> ");
        write_printable(out, part.span.source->name, strlen(part.span.source->name));
        if (part.span.source->sheet) {
            out_str(out, ", sheet ");
            write_printable(out, part.span.source->sheet, strlen(part.span.source->sheet));
        }
        if (part.span.start != WHOLE_FILE) {
            write_excerpt(out, part.span, colour ? colours[part.kind] : NULL);
        }
        out_char(out, '\n');
    }
}

/* The innermost steps, and the outermost, which is always in the user's own file. */
static void write_trace(Out *out, const Trace *trace, bool colour) {
    for (size_t step = 0; trace; trace = trace->at.trace, step++) {
        if (step < MOST_TRACE_STEPS || !trace->at.trace) {
            write_part(out, (DiagPart){PART_NOTE, NULL, trace->label, trace->at}, colour);
        } else if (step == MOST_TRACE_STEPS) {
            write_part(out, (DiagPart){PART_NOTE, NULL, "further steps are left out", NO_SPAN},
                       colour);
        }
    }
}

void diag_write(Diag *diag, Out *out, bool colour) {
    for (size_t i = 0; i < diag->parts.count; i++) {
        DiagPart part = diag->parts.items[i];
        if (part.code && i > 0) {
            out_char(out, '\n');
        }
        write_part(out, part, colour);
        const Trace *cell = span_table_step(part.span);
        if (part.code) {
            write_trace(out, part.span.trace, colour);
        } else if (cell) {
            write_part(out, (DiagPart){PART_NOTE, NULL, cell->label, cell->at}, colour);
        }
    }
    if (diag->hidden) {
        out_printf(out, "\n%zu more message%s not shown\n", diag->hidden, plural(diag->hidden));
    }
    diag_forget(diag);
}
