#include "base/span.h"

#include <string.h>

size_t span_line(Span span) {
    size_t line = span.source->lines_before + 1;
    for (size_t at = 0; at < span.start && at < span.source->size; at++) {
        line += span.source->text[at] == '\n';
    }
    return line;
}

const Trace *span_table_step(Span span) {
    const Trace *trace = span.trace;
    while (trace && !(trace->at.source && trace->at.source->is_table)) {
        trace = trace->at.trace;
    }
    return trace;
}
