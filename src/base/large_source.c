#include "base/large_source.h"

#include "base/codes.h"
#include "base/source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

static const char byte_order_mark[] = "\xef\xbb\xbf";

void source_release(const Source *source, size_t *released, size_t at) {
    if (source->parts && at - *released >= SOURCE_PART_BYTES) {
        size_t page = (size_t)sysconf(_SC_PAGESIZE);
        char *start = source->text + *released;
        size_t lead = (uintptr_t)start % page;
        madvise(start - lead, at - *released + lead, MADV_DONTNEED);
        *released = at;
    }
}

/* The file, and zeros after it. NULL on failure. */
static char *map_file(int fd, size_t size) {
    char *room = mmap(NULL, size + 2, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        mem_exhausted();
    }
    if (mmap(room, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, fd, 0) == MAP_FAILED) {
        munmap(room, size + 2);
        return NULL;
    }
    return room;
}

static size_t mark_length(const char *bytes) {
    return memcmp(bytes, byte_order_mark, 3) == 0 ? 3 : 0;
}

/* Of at least SOURCE_PART_BYTES. */
static bool opens_with(const char *bytes, char opening) {
    size_t at = mark_length(bytes);
    while (at + 1 < SOURCE_PART_BYTES && bytes[at] && strchr(" \t\r\n", bytes[at])) {
        at++;
    }
    return bytes[at] == opening;
}

enum { BLOCK_BYTES = 128 };

/* Whether the block is ASCII without NUL; then its lines are counted. Compilers turn this loop into
 * vector instructions. */
static bool count_plain_block(const char *block, size_t *lines) {
    uint8_t count = 0;
    uint8_t odd = 0;
    for (int i = 0; i < BLOCK_BYTES; i++) {
        count = (uint8_t)(count + (block[i] == '\n'));
        odd |= (int8_t)block[i] <= 0;
    }
    *lines += odd ? 0 : count;
    return !odd;
}

/* Moves `at` to the first character from `end` on. False if it finds no text. */
static bool count_lines(const Source *source, size_t *at, size_t end, size_t *lines) {
    while (*at < end) {
        size_t stop = *at + BLOCK_BYTES;
        if (stop <= end && count_plain_block(source->text + *at, lines)) {
            *at = stop;
        }
        while (*at < stop && *at < end) {
            utf8proc_int32_t point = 0;
            utf8proc_ssize_t length =
                utf8proc_iterate((utf8proc_uint8_t *)source->text + *at,
                                 (utf8proc_ssize_t)(source->size - *at), &point);
            if (length <= 0 || point == 0) {
                return false;
            }
            *lines += point == '\n';
            *at += (size_t)length;
        }
    }
    return true;
}

/* NULL unless the bytes are UTF-8 that needs no change. */
static const Source *divide(Arena *arena, const char *name, char *bytes, size_t size) {
    size_t mark = mark_length(bytes);
    size_t count = (size - mark) / SOURCE_PART_BYTES + 1;
    Source *parts = ARENA_ARRAY(arena, Source, count);
    name = arena_text(arena, name, strlen(name));
    size_t at = 0;
    size_t lines = 0;
    size_t released = 0;
    for (size_t i = 0; i < count; i++) {
        size_t offset = i * SOURCE_PART_BYTES;
        parts[i] = (Source){.name = name,
                            .text = bytes + mark + offset,
                            .size = size - mark - offset,
                            .parts = &parts[i],
                            .bytes_before = offset,
                            .lines_before = lines};
        if (!count_lines(parts, &at, i + 1 < count ? offset + SOURCE_PART_BYTES : parts->size,
                         &lines)) {
            return NULL;
        }
        source_release(parts, &released, at);
    }
    return bytes[size - 1] == '\x1a' ? NULL : parts;
}

typedef struct {
    Arena *arena;
    Diag *diag;
    const char *name;
    char opening;
    const Source *source;
} Loader;

/* These return an errno: EFBIG for a file that is too large for its kind. */
static int load_mapped(Loader *loader, int fd, size_t size) {
    char *bytes = map_file(fd, size);
    if (!bytes) {
        return errno;
    }
    if (opens_with(bytes, loader->opening)) {
        loader->source = divide(loader->arena, loader->name, bytes, size);
    }
    if (loader->source) {
        return 0;
    }
    if (size <= SOURCE_MAX_BYTES) {
        loader->source = source_decode(loader->arena, loader->diag, loader->name, bytes, size);
    }
    munmap(bytes, size + 2);
    return size <= SOURCE_MAX_BYTES ? 0 : EFBIG;
}

/* Fills a buffer of SOURCE_PART_BYTES, unless the file ends first. */
static int read_part(int fd, char *buffer, size_t *size) {
    for (*size = 0; *size < SOURCE_PART_BYTES;) {
        ssize_t got = read(fd, buffer + *size, SOURCE_PART_BYTES - *size);
        if (got == 0 || (got < 0 && errno != EINTR)) {
            return got == 0 ? 0 : errno;
        }
        *size += got > 0 ? (size_t)got : 0;
    }
    return 0;
}

/* A file without a name, or -1. */
static int open_spool(Arena *arena) {
    const char *folder = getenv("TMPDIR");
    char *path = arena_printf(arena, "%s/tsnc-XXXXXX", folder && *folder ? folder : "/tmp");
    int fd = mkstemp(path);
    if (fd >= 0) {
        unlink(path);
    }
    return fd;
}

/* Reports by itself, since it is not the user's file that is at fault. */
static int refuse_spool(const Loader *loader, int error) {
    diag_error(loader->diag, E_CANNOT_READ, NO_SPAN, "cannot copy `%s` to a temporary file: %s",
               loader->name, strerror(error));
    diag_help(loader->diag, "name a file in place of the pipe, or set TMPDIR");
    return 0;
}

/* The buffer holds the first part. */
static int load_spooled(Loader *loader, int fd, char *buffer) {
    int spool = open_spool(loader->arena);
    if (spool < 0) {
        return refuse_spool(loader, errno);
    }
    size_t most = opens_with(buffer, loader->opening) ? SIZE_MAX : SOURCE_MAX_BYTES;
    Out out = out_to_fd(spool);
    size_t total = 0;
    int error = 0;
    for (size_t size = SOURCE_PART_BYTES; size > 0 && !error && !out.error;) {
        out_bytes(&out, buffer, size);
        total += size;
        error = total > most ? EFBIG : read_part(fd, buffer, &size);
    }
    int write_error = out_close(&out);
    if (!error) {
        error = write_error ? refuse_spool(loader, write_error) : load_mapped(loader, spool, total);
    }
    close(spool);
    return error;
}

static int load(Loader *loader, int fd) {
    struct stat info;
    if (fstat(fd, &info) == 0 && S_ISREG(info.st_mode) && info.st_size >= SOURCE_PART_BYTES &&
        lseek(fd, 0, SEEK_CUR) == 0) {
        return load_mapped(loader, fd, (size_t)info.st_size);
    }
    char *buffer = mem_resize(NULL, SOURCE_PART_BYTES, 1);
    size_t size = 0;
    int error = read_part(fd, buffer, &size);
    if (!error && size < SOURCE_PART_BYTES) {
        loader->source = source_decode(loader->arena, loader->diag, loader->name, buffer, size);
    } else if (!error) {
        error = load_spooled(loader, fd, buffer);
    }
    free(buffer);
    return error;
}

const Source *source_load_large(Arena *arena, Diag *diag, const char *path, char opening) {
    bool piped = strcmp(path, "-") == 0;
    Loader loader = {arena, diag, piped ? "<stdin>" : path, opening, NULL};
    int fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    int error = fd < 0 ? errno : load(&loader, fd);
    if (fd >= 0 && !piped) {
        close(fd);
    }
    source_report(diag, loader.name, error, SOURCE_MAX_BYTES, NO_SPAN);
    return loader.source;
}
