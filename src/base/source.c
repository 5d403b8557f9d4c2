#include "base/source.h"

#include "base/codes.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

typedef VEC(char) Bytes;

enum { READ_CHUNK = 1 << 16, SNIFFED_BYTES = 512 };

static const char code_page[] = "WINDOWS-1252";

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

/* Eight bytes at a time, so it may stop short. */
static size_t ascii_length(const char *bytes, size_t size) {
    size_t at = 0;
    for (uint64_t word = 0; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        if (word & UINT64_C(0x8080808080808080)) {
            break;
        }
    }
    return at;
}

static bool is_utf8(const char *bytes, size_t size) {
    for (size_t at = ascii_length(bytes, size); at < size;) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t length = 1;
        if ((unsigned char)bytes[at] >= 0x80) {
            length = utf8proc_iterate((const utf8proc_uint8_t *)bytes + at,
                                      (utf8proc_ssize_t)(size - at), &point);
        }
        if (length < 0) {
            return false;
        }
        at += (size_t)length;
    }
    return true;
}

/* Unmarked UTF-16 shows itself by the zero half of each ASCII character. */
static const char *sniff_utf16(const char *bytes, size_t size) {
    size_t sniffed = size < SNIFFED_BYTES ? size : SNIFFED_BYTES;
    size_t zeros[2] = {0, 0};
    for (size_t at = 0; at < sniffed; at++) {
        zeros[at % 2] += bytes[at] == '\0';
    }
    if (zeros[0] + zeros[1] <= sniffed / 8) {
        return NULL;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* The iconv name of the encoding; NULL for valid UTF-8. */
static const char *encoding_of(const char *bytes, size_t size) {
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (starts_with(bytes, size, marks[i].mark, marks[i].length)) {
            return marks[i].encoding;
        }
    }
    const char *wide = sniff_utf16(bytes, size);
    if (wide || is_utf8(bytes, size)) {
        return wide;
    }
    return starts_with(bytes, size, "\xef\xbb\xbf", 3) ? "UTF-8" : code_page;
}

/* Replaces the source's text with its UTF-8 form, up to the first bad byte. */
static bool convert(Arena *arena, Source *source, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        source->size = 0;
        return false;
    }
    char *in = source->text;
    size_t in_left = source->size;
    size_t out_left = 3 * in_left;
    char *out = source->text = ARENA_ARRAY(arena, char, out_left + 2);
    bool whole = iconv(converter, &in, &in_left, &out, &out_left) != (size_t)-1;
    iconv_close(converter);
    source->size = (size_t)(out - source->text);
    return whole && is_utf8(source->text, source->size);
}

/* Drops byte-order marks and a DOS end-of-file mark, and ends every line in \n. */
static void normalize(Source *source) {
    while (starts_with(source->text, source->size, "\xef\xbb\xbf", 3)) {
        source->text += 3;
        source->size -= 3;
    }
    char *text = source->text;
    size_t size = source->size - (source->size && text[source->size - 1] == '\x1a');
    const char *first_return = memchr(text, '\r', size);
    size_t kept = first_return ? (size_t)(first_return - text) : size;
    for (size_t at = kept; at < size; at++) {
        if (text[at] != '\r') {
            text[kept++] = text[at];
        } else if (at + 1 == size || text[at + 1] != '\n') {
            text[kept++] = '\n';
        }
    }
    text[kept] = text[kept + 1] = '\0';
    source->size = kept;
}

/* `bytes` are in the arena, with room for two more. */
static Source *decode_in_place(Arena *arena, Diag *diag, const char *name, char *bytes,
                               size_t size) {
    Source *source = ARENA_NEW(arena, Source);
    *source = (Source){.name = arena_text(arena, name, strlen(name)), .text = bytes, .size = size};
    bool is_workbook =
        starts_with(bytes, size, "PK\3\4", 4) || starts_with(bytes, size, "\xd0\xcf\x11\xe0", 4);
    const char *encoding = encoding_of(source->text, size);
    bool whole = !encoding || convert(arena, source, encoding);
    source->is_guessed = encoding == code_page;
    normalize(source);
    size_t clean = strlen(source->text);
    if (whole && clean == source->size) {
        return source;
    }
    diag_error(diag, E_NOT_TEXT, span_of_file(source), "line %zu is not text in %s",
               span_line(span_in(source, clean, 0)), encoding ? encoding : "UTF-8");
    if (is_workbook) {
        diag_help(diag, "this looks like a workbook or an archive; save a sheet as CSV, or read it "
                        "in a spec with `table`");
    } else {
        diag_help(diag, "check that this is the right file, and save it as plain text in UTF-8");
    }
    return NULL;
}

Source *source_decode(Arena *arena, Diag *diag, const char *name, const void *bytes, size_t size) {
    char *copy = arena_alloc(arena, size + 2, 1);
    return decode_in_place(arena, diag, name, size ? memcpy(copy, bytes, size) : copy, size);
}

/* A regular file needs no second copy. NULL unless one read gives just the expected size. */
static char *read_at_once(int fd, size_t size, Arena *arena) {
    char *bytes = arena_alloc(arena, size + 2, 1);
    return pread(fd, bytes, size + 1, 0) == (ssize_t)size ? bytes : NULL;
}

/* Returns an errno: EFBIG past `max_bytes`. */
static int read_all(int fd, size_t max_bytes, Bytes *bytes) {
    while (bytes->count <= max_bytes) {
        VEC_RESERVE(bytes, bytes->count + READ_CHUNK);
        ssize_t got = read(fd, bytes->items + bytes->count, bytes->capacity - bytes->count);
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return got == 0 ? 0 : errno;
        }
        bytes->count += got > 0 ? (size_t)got : 0;
    }
    return EFBIG;
}

/* Returns an errno. */
static int read_source(Arena *arena, Diag *diag, const char *name, int fd, size_t max_bytes,
                       Source **source) {
    struct stat info;
    size_t size = fstat(fd, &info) == 0 && S_ISREG(info.st_mode) ? (size_t)info.st_size : 0;
    if (size > max_bytes) {
        return EFBIG;
    }
    char *whole = size > 0 && fd != STDIN_FILENO ? read_at_once(fd, size, arena) : NULL;
    if (whole) {
        *source = decode_in_place(arena, diag, name, whole, size);
        return 0;
    }
    Bytes bytes = {0};
    int error = read_all(fd, max_bytes, &bytes);
    if (!error) {
        *source = source_decode(arena, diag, name, bytes.items, bytes.count);
    }
    VEC_FREE(&bytes);
    return error;
}

Source *source_load(Arena *arena, Diag *diag, const char *path, size_t max_bytes, Span blame) {
    bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "<stdin>" : path;
    Source *source = NULL;
    int fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int error = fd < 0 ? errno : read_source(arena, diag, name, fd, max_bytes, &source);
    if (fd >= 0 && !piped) {
        close(fd);
    }
    source_report(diag, name, error, max_bytes, blame);
    return source;
}

void source_report(Diag *diag, const char *name, int error, size_t max_bytes, Span blame) {
    if (error == EFBIG) {
        diag_error(diag, E_FILE_TOO_LARGE, blame, "`%s` is larger than the limit of %zu MiB", name,
                   max_bytes >> 20);
    } else if (error) {
        diag_error(diag, E_CANNOT_READ, blame, "cannot read `%s`: %s", name, strerror(error));
    }
}
