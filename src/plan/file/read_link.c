/* read_link.c: from the names in a plan file to a link, which the spec need not have. */
#include "base/rng.h"
#include "plan/file/reader.h"

static NodeId any_node(Reader *reader, Text name, const char *kept) {
    NodeId node = find_node(reader, name);
    if (node != NONE) {
        return node;
    }
    NodeId next = reader->problem->node_count + (NodeId)reader->unknown_nodes.count;
    node = strmap_add(&reader->unknown_nodes, reader->json.arena, kept, name.length, next);
    return node == NONE ? next : node;
}

static LinkId unknown_link(Reader *reader, Text from, Text to, Text name) {
    Out *key = &reader->key;
    key->used = 0;
    out_bytes(key, from.bytes, from.length);
    out_char(key, '\0');
    out_bytes(key, to.bytes, to.length);
    if (name.bytes) {
        out_char(key, '\0');
        out_bytes(key, name.bytes, name.length);
    }
    uint32_t index = strmap_get(&reader->unknown_ids, key->data, key->used);
    if (index == NONE) {
        Arena *arena = reader->json.arena;
        index = (uint32_t)reader->unknown_links.count;
        strmap_add(&reader->unknown_ids, arena, arena_text(arena, key->data, key->used), key->used,
                   index);
        UnknownLink link = {
            .names = {keep_text(reader, from), keep_text(reader, to), keep_text(reader, name)}};
        link.ends.from = any_node(reader, from, link.names.from);
        link.ends.to = any_node(reader, to, link.names.to);
        VEC_PUSH(&reader->unknown_links, link);
    }
    return reader->problem->link_count + index;
}

/* A hop mostly starts where the one before it ended. */
static NodeId find_start(const Reader *reader, Text name) {
    NodeId last = reader->last_node;
    return last != NONE && text_is(name, reader->problem->nodes[last].name)
               ? last
               : find_node(reader, name);
}

static LinkId find_link(Reader *reader, LinkEnds ends, Text name) {
    if (ends.from == NONE || ends.to == NONE || ends.from == ends.to) {
        return NONE;
    }
    if (name.bytes) {
        reader->key.used = 0;
        out_bytes(&reader->key, name.bytes, name.length);
        return problem_find_link(reader->problem, ends.from, ends.to, out_text(&reader->key));
    }
    KnownLink *known =
        &reader->known_links[mix64((uint64_t)ends.from << 32 | ends.to) >> (64 - KNOWN_LINK_BITS)];
    if (known->ends.from != ends.from || known->ends.to != ends.to) {
        *known = (KnownLink){ends, problem_find_link(reader->problem, ends.from, ends.to, NULL)};
    }
    return known->link;
}

LinkId read_link(Reader *reader, const JsonObject *object) {
    Text from = field_text(object, KEY_FROM, REQUIRED);
    Text to = field_text(object, KEY_TO, REQUIRED);
    Text name = field_text(object, KEY_LINK, OPTIONAL);
    if (reader->json.code || !from.bytes || !to.bytes) {
        return NONE;
    }
    LinkEnds ends = {find_start(reader, from), find_node(reader, to)};
    LinkId link = find_link(reader, ends, name);
    reader->last_node = ends.to;
    return link == NONE ? unknown_link(reader, from, to, name) : link;
}
