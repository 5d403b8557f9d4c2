#include "export/yang/writer.h"

#include <assert.h>

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

/* The value of an xmlns attribute for the module of "module:name". */
static void write_namespace(Out *out, const char *name) {
    bool is_ieee = strncmp(name, "ieee", 4) == 0;
    out_str(out, is_ieee ? "=\"urn:ieee:std:802.1Q:yang:" : "=\"urn:ietf:params:xml:ns:yang:");
    out_bytes(out, name, strcspn(name, ":"));
    out_char(out, '"');
}

static void break_line(YangWriter *writer) {
    out_char(writer->out, '\n');
    out_repeat(writer->out, ' ', writer->indent);
}

/* XML has no element for the document, nor for a list. */
static bool is_written(const YangWriter *writer, const YangLevel *level) {
    return !writer->is_xml || (level->name && !level->is_list);
}

static void separate(YangWriter *writer) {
    YangLevel *parent = &writer->levels[writer->depth - 1];
    if (!writer->is_xml && parent->has_members) {
        out_str(writer->out, parent->is_row ? ", " : ",");
    }
    bool starts_document = writer->is_xml && writer->depth == 1 && !parent->has_members;
    if (!parent->is_row && !starts_document) {
        break_line(writer);
    }
    parent->has_members = true;
}

/* Leaves an XML tag open for more attributes. */
static void begin_member(YangWriter *writer, const char *name) {
    Out *out = writer->out;
    separate(writer);
    if (writer->is_xml) {
        out_char(out, '<');
        out_str(out, local_name(name));
        if (local_name(name) != name) {
            out_str(out, " xmlns");
            write_namespace(out, name);
        }
    } else if (!writer->levels[writer->depth - 1].is_list) {
        out_char(out, '"');
        out_str(out, name);
        out_str(out, "\": ");
    }
}

static void write_end_tag(Out *out, const char *name) {
    out_str(out, "</");
    out_str(out, local_name(name));
    out_char(out, '>');
}

static void push(YangWriter *writer, YangLevel level) {
    assert(writer->depth < YANG_MOST_DEPTH);
    level.is_row |= writer->depth > 0 && writer->levels[writer->depth - 1].is_row;
    writer->levels[writer->depth++] = level;
    writer->indent += is_written(writer, &level) ? 2 : 0;
}

YangWriter yang_begin(Out *out, bool is_xml) {
    YangWriter writer = {.out = out, .is_xml = is_xml};
    out_str(out, is_xml ? "" : "{");
    push(&writer, (YangLevel){0});
    return writer;
}

void yang_end(YangWriter *writer) {
    yang_close_to(writer, 0);
    out_char(writer->out, '\n');
}

void yang_container(YangWriter *writer, const char *name, YangForm form) {
    begin_member(writer, name);
    if (writer->is_xml && form == YANG_REPLACED) {
        out_str(writer->out, " xmlns:nc=\"urn:ietf:params:xml:ns:netconf:base:1.0\""
                             " nc:operation=\"replace\"");
    }
    out_char(writer->out, writer->is_xml ? '>' : '{');
    push(writer, (YangLevel){.name = name, .is_row = form == YANG_ROW});
}

void yang_list(YangWriter *writer, const char *name) {
    if (!writer->is_xml) {
        begin_member(writer, name);
        out_char(writer->out, '[');
    }
    push(writer, (YangLevel){.name = name, .is_list = true});
}

void yang_item(YangWriter *writer, YangForm form) {
    yang_container(writer, writer->levels[writer->depth - 1].name, form);
}

void yang_close(YangWriter *writer) {
    const YangLevel *level = &writer->levels[--writer->depth];
    if (!is_written(writer, level)) {
        return;
    }
    writer->indent -= 2;
    if (!level->is_row) {
        break_line(writer);
    }
    if (writer->is_xml) {
        write_end_tag(writer->out, level->name);
    } else {
        out_char(writer->out, level->is_list ? ']' : '}');
    }
}

void yang_close_to(YangWriter *writer, int depth) {
    while (writer->depth > depth) {
        yang_close(writer);
    }
}

/* `quote` surrounds the value in JSON. */
static void begin_leaf(YangWriter *writer, const char *name, const char *quote) {
    begin_member(writer, name);
    out_str(writer->out, writer->is_xml ? ">" : quote);
}

static void end_leaf(YangWriter *writer, const char *name, const char *quote) {
    if (writer->is_xml) {
        write_end_tag(writer->out, name);
    } else {
        out_str(writer->out, quote);
    }
}

void yang_text(YangWriter *writer, const char *name, const char *text) {
    begin_leaf(writer, name, "");
    (writer->is_xml ? out_xml_text : out_json_string)(writer->out, text);
    end_leaf(writer, name, "");
}

void yang_flag(YangWriter *writer, const char *name, bool value) {
    begin_leaf(writer, name, "");
    out_str(writer->out, value ? "true" : "false");
    end_leaf(writer, name, "");
}

static void write_number(YangWriter *writer, const char *name, int64_t value, const char *quote) {
    begin_leaf(writer, name, quote);
    out_int(writer->out, value);
    end_leaf(writer, name, quote);
}

void yang_uint32(YangWriter *writer, const char *name, int64_t value) {
    write_number(writer, name, value, "");
}

void yang_uint64(YangWriter *writer, const char *name, int64_t value) {
    write_number(writer, name, value, "\"");
}

void yang_blank(YangWriter *writer, const char *name) {
    begin_leaf(writer, name, "");
    out_char(writer->out, YANG_BLANK);
    end_leaf(writer, name, "");
}

void yang_identity(YangWriter *writer, const char *name, const char *identity) {
    Out *out = writer->out;
    begin_member(writer, name);
    if (writer->is_xml) {
        out_str(out, " xmlns:id");
        write_namespace(out, identity);
        out_str(out, ">id:");
        out_str(out, local_name(identity));
    } else {
        out_char(out, '"');
        out_str(out, identity);
    }
    end_leaf(writer, name, "\"");
}
