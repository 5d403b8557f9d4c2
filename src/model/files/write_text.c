#include "model/files/write_text.h"

enum { COMMENT_WIDTH = 96 };

void write_comment(const char *marker, const char *text, Out *out) {
    while (*text) {
        size_t length = strnlen(text, COMMENT_WIDTH + 1);
        const char *line_break = memchr(text, '\n', length);
        if (line_break) {
            length = (size_t)(line_break - text);
        } else if (length > COMMENT_WIDTH) {
            length = COMMENT_WIDTH;
            while (length > COMMENT_WIDTH / 2 && text[length] != ' ') {
                length--;
            }
        }
        out_printf(out, "%s %.*s\n", marker, (int)length, text);
        text += length + (text[length] == ' ' || text[length] == '\n');
    }
}

void write_heading(const Model *model, const char *marker, Out *out) {
    for (size_t i = 0; i < model->heading.count; i++) {
        write_comment(marker, model->heading.items[i], out);
    }
}
