/* package.h: the XML parts of a workbook's archive, each unpacked and parsed as a stream. */
#pragma once

#include "base/arena.h"
#include "base/out.h"
#include "base/slice.h"

#include <zip.h>

typedef struct {
    zip_t *archive;
    size_t allowance; /* bytes that all parts together may unpack to */
    size_t unpacked;
    Arena arena;       /* for all that is needed only while the workbook is read */
    const char *fault; /* the first, as a clause: "its part `a.xml` is missing" */
    bool is_too_large; /* the fault is a limit, and no damage */
} Package;

/* Each keeps only the first fault. */
void package_fail(Package *package, const char *format, ...) PRINTF_LIKE(2);
void package_exceed(Package *package, const char *format, ...) PRINTF_LIKE(2);

/* On failure it has a fault, and must still be closed. */
Package package_open(const char *path, size_t max_bytes);
void package_close(Package *package);

/* Names come without their prefix. `text` gathers character data while `keeps_text` is set. */
typedef struct PartReader PartReader;
struct PartReader {
    void (*enter)(PartReader *reader, const char *name, const char **attributes);
    void (*leave)(PartReader *reader, const char *name); /* may be NULL */
    void *context;
    Package *package;
    bool keeps_text;
    Out text;
};

bool package_has_part(const Package *package, const char *name);

/* Set the reader's first three fields. It stops at the package's first fault. */
void package_read_part(Package *package, const char *name, PartReader reader);

/* The value of the attribute with that name, under any prefix; else `fallback`. */
const char *part_attribute(const char **attributes, const char *name, const char *fallback);

/* A number of up to nine digits, or -1. */
int64_t part_number(const char *text);

static inline bool part_is(const char *name, const char *wanted) {
    return name[0] == wanted[0] && strcmp(name, wanted) == 0;
}
