#include "base/diag.h"

static bool is_same_cell(Span a, Span b) {
    const Trace *one = span_table_step(a);
    const Trace *other = span_table_step(b);
    return !one || !other ||
           (one->at.source == other->at.source && one->at.start == other->at.start);
}

static bool repeats(const Diag *diag, const char *code, Span span) {
    if (!span.source || span.start == WHOLE_FILE) {
        return false;
    }
    for (size_t i = 0; i < diag->parts.count; i++) {
        const DiagPart *part = &diag->parts.items[i];
        if (part->code && part->span.source == span.source && part->span.start == span.start &&
            strcmp(part->code, code) == 0 && is_same_cell(part->span, span)) {
            return true;
        }
    }
    return false;
}

static void add(Diag *diag, DiagPart part, const char *format, va_list arguments) {
    if (part.code) {
        diag->error_count += part.kind == PART_ERROR;
        diag->dropping = repeats(diag, part.code, part.span);
        if (!diag->dropping && diag->shown[part.kind] == DIAG_MOST_SHOWN) {
            diag->dropping = true;
            diag->hidden++;
        }
        diag->shown[part.kind] += !diag->dropping;
    }
    if (!diag->dropping) {
        part.message = arena_vprintf(&diag->arena, format, arguments);
        VEC_PUSH(&diag->parts, part);
    }
}

void diag_error(Diag *diag, const char *code, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(diag, (DiagPart){PART_ERROR, code, NULL, span}, format, arguments);
    va_end(arguments);
}

void diag_warning(Diag *diag, const char *code, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(diag, (DiagPart){PART_WARNING, code, NULL, span}, format, arguments);
    va_end(arguments);
}

void diag_note(Diag *diag, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(diag, (DiagPart){PART_NOTE, NULL, NULL, span}, format, arguments);
    va_end(arguments);
}

void diag_help(Diag *diag, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(diag, (DiagPart){PART_HELP, NULL, NULL, NO_SPAN}, format, arguments);
    va_end(arguments);
}

bool diag_is_full(const Diag *diag) {
    return diag->shown[PART_ERROR] == DIAG_MOST_SHOWN;
}

void diag_free(Diag *diag) {
    VEC_FREE(&diag->parts);
    arena_free(&diag->arena);
    *diag = (Diag){0};
}
