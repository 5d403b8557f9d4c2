#include "lsp/channel.h"

#include "base/out.h"
#include "lang/limits.h"

#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <strings.h>
#include <unistd.h>
#include <utf8proc.h>

enum { READ_BYTES = 1 << 16, MOST_HEADER_BYTES = 1024 };

static const char length_field[] = "Content-Length:";

bool bytes_read(Bytes *bytes, int fd) {
    VEC_RESERVE(bytes, bytes->count + READ_BYTES);
    ssize_t got = read(fd, bytes->items + bytes->count, bytes->capacity - bytes->count - 1);
    bytes->count += got > 0 ? (size_t)got : 0;
    bytes->items[bytes->count] = '\0';
    return got > 0 || (got < 0 && errno == EINTR);
}

static void drop(Bytes *input, size_t count) {
    input->count -= count;
    memmove(input->items, input->items + count, input->count + 1);
}

typedef enum { HEADER_NONE, HEADER_UNFINISHED, HEADER_WHOLE, HEADER_TOO_LARGE } HeaderState;

typedef struct {
    HeaderState state;
    size_t size; /* up to the end of its empty line */
    size_t content_size;
} Header;

/* Whether a header's length field starts here. `text` has `size` bytes, and then a NUL. */
static Header read_header(const char *text, size_t size) {
    size_t field = strlen(length_field);
    if (strncasecmp(text, length_field, size < field ? size : field) != 0) {
        return (Header){HEADER_NONE, 0, 0};
    }
    if (size < field) {
        return (Header){HEADER_UNFINISHED, 0, 0};
    }
    size_t digits = field + strspn(text + field, " \t");
    size_t at = digits + strspn(text + digits, "0123456789 \t\r");
    if (at < size && (text[at] != '\n' || !isdigit((unsigned char)text[digits]))) {
        return (Header){HEADER_NONE, 0, 0};
    }
    for (; at < size && at < MOST_HEADER_BYTES; at++) {
        size_t next = at + 1 + (text[at + 1] == '\r');
        if (text[at] == '\n' && text[next] == '\n') {
            size_t content_size = strtoull(text + digits, NULL, 10);
            return (Header){content_size > MAX_SPEC_BYTES ? HEADER_TOO_LARGE : HEADER_WHOLE,
                            next + 1, content_size};
        }
    }
    return (Header){at < MOST_HEADER_BYTES ? HEADER_UNFINISHED : HEADER_NONE, 0, 0};
}

/* Drops what stands before the next length field: other fields, or the rest of a broken message. */
static Header find_header(Bytes *input) {
    size_t start = 0;
    Header header = read_header(input->items, input->count);
    while (header.state == HEADER_NONE) {
        start++;
        header = read_header(input->items + start, input->count - start);
    }
    if (start > 0) {
        drop(input, start);
    }
    return header;
}

/* The bytes of the half of a surrogate pair that is escaped here, or of a whole pair; else 0. */
static size_t surrogate_bytes(const char *at, const char *end) {
    enum { HALF = 6 };
    if (end - at < HALF || strncasecmp(at, "\\ud", 3) != 0 || at[3] < '8') {
        return 0;
    }
    bool is_first = tolower((unsigned char)at[3]) < 'c';
    bool has_second = end - at >= 2 * (ptrdiff_t)HALF && strncasecmp(at + HALF, "\\ud", 3) == 0 &&
                      tolower((unsigned char)at[HALF + 3]) >= 'c';
    return is_first && has_second ? 2 * (size_t)HALF : HALF;
}

/* An editor sends what its buffer holds, also where that is not Unicode. To lose such an edit would
 * put every later one in the wrong place, so each such unit becomes a question mark. */
static void mend_characters(char *at, const char *end) {
    static const char mark[6] = "\\u003f";
    while (at < end) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)at, end - at, &point);
        size_t surrogate = surrogate_bytes(at, end);
        if (length < 0) {
            *at++ = '?';
        } else if (surrogate == sizeof mark) {
            memcpy(at, mark, sizeof mark);
        } else if (surrogate > 0) {
            at += surrogate;
        } else {
            at += *at == '\\' ? 2 : length;
        }
    }
}

static json_t *parse_content(char *content, size_t size) {
    json_t *message = json_loadb(content, size, JSON_ALLOW_NUL, NULL);
    if (message) {
        return message;
    }
    mend_characters(content, content + size);
    return json_loadb(content, size, JSON_ALLOW_NUL, NULL);
}

bool channel_take(Channel *channel, json_t **message) {
    Bytes *input = &channel->input;
    *message = NULL;
    if (input->count == 0) {
        return false;
    }
    Header header = find_header(input);
    if (header.state == HEADER_TOO_LARGE) {
        drop(input, header.size);
        return true;
    }
    if (header.state == HEADER_UNFINISHED || input->count - header.size < header.content_size) {
        return false;
    }
    *message = parse_content(input->items + header.size, header.content_size);
    drop(input, header.size + header.content_size);
    return true;
}

void channel_send(Channel *channel, json_t *message) {
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    char *text = json_dumps(message, JSON_COMPACT);
    if (text) {
        Out out = out_to_fd(channel->out);
        out_printf(&out, "Content-Length: %zu\r\n\r\n", strlen(text));
        out_str(&out, text);
        out_close(&out);
    }
    free(text);
    json_decref(message);
}
