/* writer.h: YANG data, as the JSON of RFC 7951 or the XML of RFC 7950.
 *
 * A name is "module:name" where its module differs from its parent's, as in JSON. */
#pragma once

#include "base/json.h"

typedef struct {
    const char *name;
    bool is_list;
    bool is_row; /* it is written on one line */
} YangLevel;

typedef struct {
    JsonWriter json; /* XML uses only its `out` */
    bool is_xml;
    bool has_elements;
    int depth;
    size_t indent; /* of XML */
    YangLevel levels[JSON_MOST_DEPTH];
} YangWriter;

YangWriter yang_begin(Out *out, bool is_xml);
void yang_end(YangWriter *writer);

typedef enum {
    YANG_BLOCK,
    YANG_ROW,
    YANG_REPLACED /* a block that a NETCONF edit replaces, where it would merge others */
} YangForm;

/* Each of these three is ended by yang_close. The members of a list are its items. */
void yang_container(YangWriter *writer, const char *name, YangForm form);
void yang_list(YangWriter *writer, const char *name);
void yang_item(YangWriter *writer, YangForm form);
void yang_close(YangWriter *writer);

/* Closes levels until `depth` are left. */
void yang_close_to(YangWriter *writer, int depth);

void yang_text(YangWriter *writer, const char *name, const char *text);
void yang_flag(YangWriter *writer, const char *name, bool value);
void yang_uint32(YangWriter *writer, const char *name, int64_t value);
void yang_uint64(YangWriter *writer, const char *name, int64_t value);

/* A leaf whose number is left open: the byte YANG_BLANK stands for it. */
enum { YANG_BLANK = '\1' };
void yang_blank(YangWriter *writer, const char *name);

/* The identity is "module:name". */
void yang_identity(YangWriter *writer, const char *name, const char *identity);
