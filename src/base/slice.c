#include "base/slice.h"

#include "base/mem.h"

/* The length of the blank with which the text starts or ends, or 0. */
static size_t blank_at_edge(Text text, bool at_end) {
    static const Text wide[] = {TEXT("\u00a0"), TEXT("\u202f"), TEXT("\u200b"), TEXT("\ufeff"),
                                TEXT("\u2009"), TEXT("\u3000"), TEXT("\u200e"), TEXT("\u200f")};
    if (text.length == 0) {
        return 0;
    }
    unsigned char edge = (unsigned char)text.bytes[at_end ? text.length - 1 : 0];
    if (edge < 0x80) {
        return edge == ' ' || edge == '\t' || edge == '\n';
    }
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        size_t size = wide[i].length;
        if (size <= text.length &&
            memcmp(text.bytes + (at_end ? text.length - size : 0), wide[i].bytes, size) == 0) {
            return size;
        }
    }
    return 0;
}

Text text_trim(Text text) {
    for (size_t blank = 1; blank > 0; text = text_after(text, blank)) {
        blank = blank_at_edge(text, false);
    }
    for (size_t blank = 1; blank > 0; text.length -= blank) {
        blank = blank_at_edge(text, true);
    }
    return text;
}
