#include "base/span.h"

#include <string.h>

Span span_of_line(const Source *source, size_t line) {
    const char *start = source->text;
    for (; line > 1 && *start; line--) {
        start += strcspn(start, "\n");
        start += *start == '\n';
    }
    return span_in(source, (size_t)(start - source->text), strcspn(start, "\n"));
}

size_t span_line(Span span) {
    size_t line = 1;
    for (size_t at = 0; at < span.start && at < span.source->size; at++) {
        line += span.source->text[at] == '\n';
    }
    return line;
}
