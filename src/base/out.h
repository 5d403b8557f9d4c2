/* out.h: buffered output to memory, to a descriptor, or to a file that appears whole or not at all.
 * A failed write is remembered and reported by out_close, so writers need not check. */
#pragma once

#include "base/mem.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    char *data;
    size_t used;
    size_t capacity;
    int fd;    /* -1 for memory */
    int error; /* errno of the first failure, or 0 */
    bool owns_fd;
    char *path; /* with temp_path: the rename that out_close makes */
    char *temp_path;
} Out;

Out out_to_memory(void);

/* Borrows the descriptor. */
Out out_to_fd(int fd);

/* Writes to a temporary file beside `path`, or straight to a pipe, device or standard stream. On
 * failure `error` is set; the Out must still be closed. */
Out out_to_file(const char *path);

/* Flushes, puts the file in place and releases the Out. Returns an errno, or 0 on success. */
int out_close(Out *out);

/* Releases the Out and leaves the file as it was. */
void out_discard(Out *out);

void out_flush(Out *out);

/* Appends what a memory Out holds, and empties that. */
void out_move(Out *out, Out *memory);

/* What a memory Out holds, ended by NUL; valid until the next write. */
const char *out_text(Out *out);

void out_make_room(Out *out, size_t bytes);

/* Room for `bytes` at the end of the buffer. The caller adds what it wrote to `used`. */
static inline char *out_reserve(Out *out, size_t bytes) {
    if (out->capacity - out->used <= bytes) {
        out_make_room(out, bytes);
    }
    return out->data + out->used;
}

static inline void out_bytes(Out *out, const void *bytes, size_t length) {
    memcpy(out_reserve(out, length), bytes, length);
    out->used += length;
}

static inline void out_str(Out *out, const char *text) {
    out_bytes(out, text, strlen(text));
}

static inline void out_char(Out *out, char c) {
    out_bytes(out, &c, 1);
}

void out_int(Out *out, int64_t value);
void out_repeat(Out *out, char c, size_t count);
void out_printf(Out *out, const char *format, ...) PRINTF_LIKE(2);

/* UTF-8 text as a JSON string, with its quotes. Also safe inside an HTML script element. */
void out_json_string(Out *out, const char *text);

/* UTF-8 text as XML or HTML character data, or as the inside of a quoted attribute. */
void out_xml_text(Out *out, const char *text);
