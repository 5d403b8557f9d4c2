#include "base/out.h"

#include "base/vec.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 17, TEMP_NAME_TRIES = 100 };

Out out_to_memory(void) {
    return out_to_fd(-1);
}

Out out_to_fd(int fd) {
    return (Out){.fd = fd};
}

/* The temporary file shares the target's folder, since rename cannot cross file systems. */
static void open_temporary(Out *out, const char *path) {
    const char *slash = strrchr(path, '/');
    int folder_length = slash ? (int)(slash - path) + 1 : 0;
    char name[PATH_MAX + 64];
    for (int try = 0; try < TEMP_NAME_TRIES && out->fd < 0; try++) {
        snprintf(name, sizeof name, "%.*s.tsnc-%ld-%d.tmp", folder_length, path, (long)getpid(),
                 try);
        out->fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (out->fd < 0 && errno != EEXIST) {
            return;
        }
    }
    if (out->fd >= 0) {
        out->path = strdup(path);
        out->temp_path = strdup(name);
        if (!out->path || !out->temp_path) {
            mem_exhausted();
        }
    }
}

/* The standard stream that is redirected to this file, or -1. */
static int stream_into(const struct stat *file) {
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        struct stat stream;
        if (fstat(fd, &stream) == 0 && stream.st_dev == file->st_dev &&
            stream.st_ino == file->st_ino) {
            return fd;
        }
    }
    return -1;
}

Out out_to_file(const char *path) {
    Out out = out_to_fd(-1);
    struct stat old;
    char target[PATH_MAX];
    if (stat(path, &old) != 0) {
        open_temporary(&out, path);
    } else if (!S_ISREG(old.st_mode)) {
        out.fd = open(path, O_WRONLY | O_CLOEXEC);
    } else if (stream_into(&old) >= 0) {
        return out_to_fd(stream_into(&old)); /* `-o /dev/stdout >> log` must not replace the log */
    } else if (access(path, W_OK) == 0 && realpath(path, target)) {
        open_temporary(&out, target); /* a symbolic link stays one */
        if (out.fd >= 0) {
            fchmod(out.fd, old.st_mode & 0777);
        }
    }
    out.owns_fd = out.fd >= 0;
    out.error = out.owns_fd ? 0 : errno;
    return out;
}

static void write_through(Out *out, const char *bytes, size_t length) {
    for (size_t done = 0; done < length && !out->error;) {
        ssize_t written = write(out->fd, bytes + done, length - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            out->error = errno;
        }
    }
}

void out_flush(Out *out) {
    if (out->fd >= 0 || out->error) {
        write_through(out, out->data, out->used);
        out->used = 0;
    }
}

void out_move(Out *out, Out *memory) {
    if (out->fd >= 0) {
        out_flush(out);
        write_through(out, memory->data, memory->used);
    } else if (memory->used > 0) {
        out_bytes(out, memory->data, memory->used);
    }
    memory->used = 0;
}

void out_make_room(Out *out, size_t bytes) {
    out_flush(out);
    size_t needed = out->used + bytes + 1;
    if (out->fd >= 0 && needed < BUFFER_BYTES) {
        needed = BUFFER_BYTES;
    }
    if (needed > out->capacity) {
        out->data = vec_grow(out->data, &out->capacity, needed, 1);
    }
}

void out_discard(Out *out) {
    if (out->owns_fd) {
        close(out->fd);
    }
    if (out->temp_path) {
        unlink(out->temp_path);
    }
    free(out->data);
    free(out->path);
    free(out->temp_path);
    *out = out_to_memory();
}

int out_close(Out *out) {
    out_flush(out);
    int error = out->error;
    if (out->owns_fd && close(out->fd) != 0 && !error) {
        error = errno;
    }
    out->owns_fd = false;
    if (out->temp_path && !error) {
        if (rename(out->temp_path, out->path) == 0) {
            free(out->temp_path);
            out->temp_path = NULL;
        } else {
            error = errno;
        }
    }
    out_discard(out);
    return error;
}

const char *out_text(Out *out) {
    *out_reserve(out, 1) = '\0';
    return out->data;
}

void out_int(Out *out, int64_t value) {
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    size_t length = 1 + (size_t)(value < 0);
    for (uint64_t power = 10; power <= rest; power *= 10) { /* 10^19 fits, and ends the loop */
        length++;
    }
    char *at = out_reserve(out, length);
    out->used += length;
    *at = '-';
    at += length;
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
}

void out_repeat(Out *out, char c, size_t count) {
    memset(out_reserve(out, count), c, count);
    out->used += count;
}

void out_printf(Out *out, const char *format, ...) {
    for (size_t room = 128;;) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(out_reserve(out, room), room, format, arguments);
        va_end(arguments);
        if (length < 0 || (size_t)length < room) {
            out->used += length < 0 ? 0 : (size_t)length;
            return;
        }
        room = (size_t)length + 1;
    }
}

void out_json_string(Out *out, const char *text) {
    out_char(out, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') {
            out_char(out, '\\');
            out_char(out, *text);
        } else if ((unsigned char)*text < ' ' || *text == '<') {
            out_printf(out, "\\u%04x", (unsigned)*text);
        } else {
            out_char(out, *text);
        }
    }
    out_char(out, '"');
}

void out_xml_text(Out *out, const char *text) {
    for (; *text; text++) {
        if (strchr("<>&\"'", *text)) {
            out_printf(out, "&#%d;", *text);
        } else {
            out_bytes(out, (unsigned char)*text < ' ' && *text != '\n' ? " " : text, 1);
        }
    }
}
