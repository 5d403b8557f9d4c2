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
    out_char(writer->json.out, '\n');
    out_repeat(writer->json.out, ' ', writer->indent);
}

static const YangLevel *top(const YangWriter *writer) {
    return &writer->levels[writer->depth - 1];
}

/* Leaves the tag open for more attributes. */
static Out *begin_tag(YangWriter *writer, const char *name) {
    Out *out = writer->json.out;
    if (!top(writer)->is_row && writer->has_elements) {
        break_line(writer);
    }
    writer->has_elements = true;
    out_char(out, '<');
    out_str(out, local_name(name));
    if (local_name(name) != name) {
        out_str(out, " xmlns");
        write_namespace(out, name);
    }
    return out;
}

static void write_end_tag(Out *out, const char *name) {
    out_str(out, "</");
    out_str(out, local_name(name));
    out_char(out, '>');
}

/* Returns the level's form in JSON. */
static JsonForm push(YangWriter *writer, YangLevel level) {
    assert(writer->depth < JSON_MOST_DEPTH);
    level.is_row |= top(writer)->is_row;
    writer->levels[writer->depth++] = level;
    return level.is_row ? JSON_ROW : JSON_BLOCK;
}

YangWriter yang_begin(Out *out, bool is_xml) {
    return (YangWriter){.json = is_xml ? (JsonWriter){.out = out} : json_begin(out, JSON_BLOCK),
                        .is_xml = is_xml,
                        .depth = 1};
}

void yang_end(YangWriter *writer) {
    yang_close_to(writer, 1);
    json_end(&writer->json);
}

void yang_container(YangWriter *writer, const char *name, YangForm form) {
    YangLevel level = {.name = name, .is_row = form == YANG_ROW};
    if (!writer->is_xml) {
        const char *key = top(writer)->is_list ? NULL : name;
        json_open_object(&writer->json, key, push(writer, level));
        return;
    }
    Out *out = begin_tag(writer, name);
    if (form == YANG_REPLACED) {
        out_str(out, " xmlns:nc=\"urn:ietf:params:xml:ns:netconf:base:1.0\""
                     " nc:operation=\"replace\"");
    }
    out_char(out, '>');
    push(writer, level);
    writer->indent += 2;
}

/* XML has no element for a list. */
void yang_list(YangWriter *writer, const char *name) {
    JsonForm form = push(writer, (YangLevel){.name = name, .is_list = true});
    if (!writer->is_xml) {
        json_open_array(&writer->json, name, form);
    }
}

void yang_item(YangWriter *writer, YangForm form) {
    yang_container(writer, top(writer)->name, form);
}

void yang_close(YangWriter *writer) {
    const YangLevel *level = &writer->levels[--writer->depth];
    if (!writer->is_xml) {
        json_close(&writer->json);
    } else if (!level->is_list) {
        writer->indent -= 2;
        if (!level->is_row) {
            break_line(writer);
        }
        write_end_tag(writer->json.out, level->name);
    }
}

void yang_close_to(YangWriter *writer, int depth) {
    while (writer->depth > depth) {
        yang_close(writer);
    }
}

/* `quote` surrounds the value in JSON. */
static Out *begin_leaf(YangWriter *writer, const char *name, const char *quote) {
    Out *out = writer->is_xml ? begin_tag(writer, name)
                              : json_put(&writer->json, top(writer)->is_list ? NULL : name);
    out_str(out, writer->is_xml ? ">" : quote);
    return out;
}

static void end_leaf(YangWriter *writer, const char *name, const char *quote) {
    if (writer->is_xml) {
        write_end_tag(writer->json.out, name);
    } else {
        out_str(writer->json.out, quote);
    }
}

void yang_text(YangWriter *writer, const char *name, const char *text) {
    (writer->is_xml ? out_xml_text : out_json_string)(begin_leaf(writer, name, ""), text);
    end_leaf(writer, name, "");
}

void yang_flag(YangWriter *writer, const char *name, bool value) {
    out_str(begin_leaf(writer, name, ""), value ? "true" : "false");
    end_leaf(writer, name, "");
}

static void write_number(YangWriter *writer, const char *name, int64_t value, const char *quote) {
    out_int(begin_leaf(writer, name, quote), value);
    end_leaf(writer, name, quote);
}

void yang_uint32(YangWriter *writer, const char *name, int64_t value) {
    write_number(writer, name, value, "");
}

void yang_uint64(YangWriter *writer, const char *name, int64_t value) {
    write_number(writer, name, value, "\"");
}

void yang_blank(YangWriter *writer, const char *name) {
    out_char(begin_leaf(writer, name, ""), YANG_BLANK);
    end_leaf(writer, name, "");
}

void yang_identity(YangWriter *writer, const char *name, const char *identity) {
    if (!writer->is_xml) {
        yang_text(writer, name, identity);
        return;
    }
    Out *out = begin_tag(writer, name);
    out_str(out, " xmlns:id");
    write_namespace(out, identity);
    out_str(out, ">id:");
    out_str(out, local_name(identity));
    write_end_tag(out, name);
}
