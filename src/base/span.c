#include "base/span.h"

#include <string.h>

size_t span_line(Span span) {
    size_t line = span.source->lines_before + 1;
    for (size_t at = 0; at < span.start && at < span.source->size; at++) {
        line += span.source->text[at] == '\n';
    }
    return line;
}
