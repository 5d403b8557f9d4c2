#include "sheet/workbook/package.h"

#include "base/arith.h"
#include "sheet/workbook/plain.h"

#include <expat.h>
#include <sys/stat.h>

enum {
    CHUNK_BYTES = 1 << 17,
    MOST_DEPTH = 64,
    MOST_TOKEN_BYTES = 1 << 22, /* from one tag to the next, and of the text of one cell */
    /* Real sheets unpack to between 5 and 50 times their size. */
    MOST_RATIO = 200,
    LEAST_ALLOWANCE = 32 << 20,
    MOST_ALLOWANCE = 1 << 30,
};

static void fail(Package *package, bool is_too_large, const char *format, va_list arguments) {
    if (!package->fault) {
        package->fault = arena_vprintf(&package->arena, format, arguments);
        package->is_too_large = is_too_large;
    }
}

void package_fail(Package *package, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail(package, false, format, arguments);
    va_end(arguments);
}

void package_exceed(Package *package, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail(package, true, format, arguments);
    va_end(arguments);
}

Package package_open(const char *path, size_t max_bytes) {
    Package package = {0};
    struct stat info;
    int64_t size = stat(path, &info) == 0 ? info.st_size : 0;
    if (size > (int64_t)max_bytes) {
        package_exceed(&package, "it is larger than the limit of %zu MiB", max_bytes >> 20);
        return package;
    }
    package.allowance = (size_t)min64(max64(MOST_RATIO * size, LEAST_ALLOWANCE), MOST_ALLOWANCE);
    int code = 0;
    package.archive = zip_open(path, ZIP_RDONLY, &code);
    if (!package.archive) {
        package_fail(&package, code == ZIP_ER_NOZIP || code == ZIP_ER_INCONS
                                   ? "its archive is damaged or cut short"
                                   : "its archive cannot be opened");
    }
    return package;
}

void package_close(Package *package) {
    if (package->archive) {
        zip_discard(package->archive);
    }
    arena_free(&package->arena);
}

static const char *local_name(const char *name) {
    for (const char *at = name; *at; at++) {
        if (*at == ':') {
            return at + 1;
        }
    }
    return name;
}

const char *part_attribute(const char **attributes, const char *name, const char *fallback) {
    for (; *attributes; attributes += 2) {
        if (part_is(local_name(attributes[0]), name)) {
            return attributes[1];
        }
    }
    return fallback;
}

int64_t part_number(const char *text) {
    int64_t number = 0;
    size_t digits = text_leading_count(text_of(text), &number);
    return digits > 0 && digits <= 9 && !text[digits] ? number : -1;
}

typedef struct {
    PartReader reader;
    const char *name;
    XML_Parser expat;
    int depth;
    int64_t fed;     /* bytes given to Expat */
    int64_t settled; /* those of them up to the end of the last tag */
    PlainTokens tokens;
    Words attributes;
} PartParser;

static void enter_element(PartParser *parser, const char *tag, const char **attributes) {
    if (++parser->depth > MOST_DEPTH) {
        package_exceed(parser->reader.package, "the elements of its part `%s` nest too deeply",
                       parser->name);
    } else {
        parser->reader.enter(&parser->reader, local_name(tag), attributes);
    }
}

static void leave_element(PartParser *parser, const char *tag) {
    parser->depth--;
    if (parser->reader.leave && !parser->reader.package->fault) {
        parser->reader.leave(&parser->reader, local_name(tag));
    }
}

static void end_tag(PartParser *parser) {
    parser->settled =
        XML_GetCurrentByteIndex(parser->expat) + XML_GetCurrentByteCount(parser->expat);
    if (parser->reader.package->fault) {
        XML_StopParser(parser->expat, XML_FALSE);
    }
}

static void XMLCALL enter(void *context, const XML_Char *tag, const XML_Char **attributes) {
    enter_element(context, tag, attributes);
    end_tag(context);
}

static void XMLCALL leave(void *context, const XML_Char *tag) {
    leave_element(context, tag);
    end_tag(context);
}

static void XMLCALL add_text(void *context, const XML_Char *text, int length) {
    PartParser *parser = context;
    if (parser->reader.keeps_text) {
        out_bytes(&parser->reader.text, text, (size_t)length);
    }
}

/* The format forbids one, and only there can an entity be defined. */
static void XMLCALL refuse_doctype(void *context, const XML_Char *name, const XML_Char *system,
                                   const XML_Char *public, int has_subset) {
    (void)name;
    (void)system;
    (void)public;
    (void)has_subset;
    PartParser *parser = context;
    package_fail(parser->reader.package,
                 "its part `%s` has a document type, whose entities could expand without limit",
                 parser->name);
    XML_StopParser(parser->expat, XML_FALSE);
}

static bool has_room_for(Package *package, zip_uint64_t bytes) {
    if (bytes > package->allowance - package->unpacked) {
        package_exceed(package, "it unpacks to more than %zu MiB, the limit for a file of its size",
                       package->allowance >> 20);
    }
    return !package->fault;
}

/* Hands over the tokens of a plain element as Expat would. */
static void replay_tokens(PartParser *parser) {
    const PlainToken *end = parser->tokens.items + parser->tokens.count;
    for (const PlainToken *token = parser->tokens.items;
         token < end && !parser->reader.package->fault; token++) {
        const char *name = token->bytes;
        if (token->kind == TOKEN_TEXT) {
            add_text(parser, token->bytes, (int)token->length);
        } else if (token->kind == TOKEN_END) {
            leave_element(parser, name);
        } else {
            parser->attributes.count = 0;
            for (; token[1].kind == TOKEN_ATTRIBUTE; token++) {
                VEC_PUSH(&parser->attributes, token[1].bytes);
            }
            VEC_PUSH(&parser->attributes, NULL);
            enter_element(parser, name, parser->attributes.items);
        }
    }
}

static void feed(PartParser *parser, const char *bytes, size_t length, bool is_last) {
    parser->fed += (int64_t)length;
    if (!XML_Parse(parser->expat, bytes, (int)length, is_last)) {
        package_fail(parser->reader.package, "its part `%s` is not valid XML: %s", parser->name,
                     XML_ErrorString(XML_GetErrorCode(parser->expat)));
    }
}

/* Expat gets one tag at a time, and never sees a plain element that directly follows a tag. It
 * reads an unfinished token anew with each piece, so pieces grow while no tag ends. */
static void parse_chunk(PartParser *parser, char *bytes, size_t size) {
    for (size_t at = 0, length = 0; at < size && !parser->reader.package->fault; at += length) {
        size_t unsettled = (size_t)(parser->fed - parser->settled);
        length = unsettled == 0 && parser->depth > 0
                     ? plain_element_take(bytes + at, &parser->tokens)
                     : 0;
        if (length > 0) {
            replay_tokens(parser);
            continue;
        }
        size_t rest = size - at;
        const char *end =
            unsettled < rest ? memchr(bytes + at + unsettled, '>', rest - unsettled) : NULL;
        length = end ? (size_t)(end + 1 - (bytes + at)) : rest;
        feed(parser, bytes + at, length, false);
    }
}

static void parse(PartParser *parser, zip_file_t *file) {
    Package *package = parser->reader.package;
    char *chunk = MEM_ARRAY(char, CHUNK_BYTES + 1);
    for (zip_int64_t got = 1; got > 0 && !package->fault;) {
        got = zip_fread(file, chunk, CHUNK_BYTES);
        if (got < 0) {
            package_fail(package, "its part `%s` is damaged", parser->name);
        } else if (got == 0) {
            feed(parser, "", 0, true);
        } else if (has_room_for(package, (zip_uint64_t)got)) { /* a stated size may be false */
            package->unpacked += (size_t)got;
            chunk[got] = '\0';
            parse_chunk(parser, chunk, (size_t)got);
        }
        if (parser->fed - parser->settled > MOST_TOKEN_BYTES ||
            parser->reader.text.used > MOST_TOKEN_BYTES) {
            package_exceed(package, "its part `%s` has a tag or a text of more than %d MiB",
                           parser->name, MOST_TOKEN_BYTES >> 20);
        }
    }
    free(chunk);
}

bool package_has_part(const Package *package, const char *name) {
    return zip_name_locate(package->archive, name, ZIP_FL_NOCASE) >= 0;
}

static zip_file_t *open_part(Package *package, const char *name) {
    zip_stat_t info;
    if (zip_stat(package->archive, name, ZIP_FL_NOCASE, &info) != 0) {
        package_fail(package, "its part `%s` is missing", name);
        return NULL;
    }
    if (!has_room_for(package, info.size)) {
        return NULL;
    }
    zip_file_t *file = zip_fopen_index(package->archive, info.index, 0);
    if (!file) {
        package_fail(package, "its part `%s` cannot be unpacked: %s", name,
                     zip_strerror(package->archive));
    }
    return file;
}

void package_read_part(Package *package, const char *name, PartReader reader) {
    zip_file_t *file = package->fault ? NULL : open_part(package, name);
    if (!file) {
        return;
    }
    reader.package = package;
    reader.text = out_to_memory();
    PartParser parser = {reader, name, .expat = XML_ParserCreate(NULL)};
    if (!parser.expat) {
        mem_exhausted();
    }
    XML_SetUserData(parser.expat, &parser);
    XML_SetElementHandler(parser.expat, enter, leave);
    XML_SetCharacterDataHandler(parser.expat, add_text);
    XML_SetStartDoctypeDeclHandler(parser.expat, refuse_doctype);
    parse(&parser, file);
    XML_ParserFree(parser.expat);
    VEC_FREE(&parser.tokens);
    VEC_FREE(&parser.attributes);
    out_discard(&parser.reader.text);
    zip_fclose(file);
}
