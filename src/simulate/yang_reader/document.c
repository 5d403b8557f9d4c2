#include "simulate/yang_reader/document.h"

#include "simulate/codes.h"
#include "simulate/labels.h"
#include "simulate/yang_reader/port.h"

#include <string.h>

typedef struct {
    const Problem *problem;
    PortList *lists;
    Arena *arena;
    Diag *diag;
    Labels labels;
    const DocNode **described; /* by link */
    size_t port_count;
    Nanos origin;
    bool has_failed;
} DocumentReader;

static LinkId find_port(DocumentReader *reader, const DocNode *interface) {
    const DocNode *label = doc_child(interface, "description");
    LinkId link = label ? labels_find(&reader->labels, label->text) : NONE;
    if (!label) {
        diag_error(reader->diag, E_YANG_PORT, interface->span,
                   "this interface has no `description` that names its link");
        diag_help(reader->diag, "describe it as `export` does: \"FROM -> TO\"");
    } else if (link == NONE) {
        diag_error(reader->diag, E_YANG_PORT, label->span, "the spec has no link `%.80s`",
                   label->text);
    } else if (reader->described[link]) {
        diag_error(reader->diag, E_YANG_PORT, label->span, "link `%.80s` is described twice",
                   label->text);
        diag_note(reader->diag, reader->described[link]->span, "first here");
        return NONE;
    } else {
        reader->described[link] = label;
    }
    return link;
}

/* An export without --base-time starts each list within its first cycle. */
static void set_base(DocumentReader *reader, PortList *list, Wide base_time) {
    if (reader->origin == ORIGIN_NOT_GIVEN && base_time >= list->cycle) {
        diag_warning(reader->diag, W_ORIGIN_ASSUMED, list->span,
                     "this list has a later base time than 0, from which the flows' cycles count");
        diag_help(reader->diag, "give the --base-time that the export was given");
        reader->origin = 0;
    }
    list->base = (Nanos)((base_time - max64(reader->origin, 0)) % list->cycle);
}

static void read_interface(DocumentReader *reader, const DocNode *interface) {
    const DocNode *port = doc_child(interface, "bridge-port");
    if (!doc_child(port, "gate-parameter-table") && !doc_child(port, "traffic-class")) {
        return;
    }
    reader->port_count++;
    LinkId link = find_port(reader, interface);
    Wide base_time = -1;
    if (link == NONE ||
        !yang_read_port(port, &reader->lists[link], &base_time, reader->arena, reader->diag)) {
        reader->has_failed = true;
    } else if (base_time >= 0) {
        set_base(reader, &reader->lists[link], base_time);
    }
}

/* At any depth, since NETCONF and RESTCONF wrap the data in elements of their own. */
static void read_interfaces(DocumentReader *reader, const DocNode *parent) {
    for (const DocNode *node = parent->first_child; node; node = node->sibling) {
        if (strcmp(node->name, "interface") == 0) {
            read_interface(reader, node);
        } else {
            read_interfaces(reader, node);
        }
    }
}

bool yang_read_lists(const Problem *problem, const Source *source, Nanos origin, PortList *lists,
                     Arena *arena, Diag *diag) {
    DocumentReader reader = {problem,         lists, arena, diag, .labels = labels_index(problem),
                             .origin = origin};
    Arena scratch = {0};
    reader.described = ARENA_ARRAY(&scratch, const DocNode *, problem->link_count);
    const DocNode *root = doc_parse(source, E_YANG_SYNTAX, &scratch, diag);
    if (root) {
        read_interfaces(&reader, root);
    }
    if (root && reader.port_count == 0) {
        diag_error(diag, E_YANG_PORT, span_of_file(source),
                   "this file has no interface with a `gate-parameter-table`");
        diag_help(diag, "`tsnc export --format yang` writes the files that --gates takes");
    }
    arena_free(&reader.labels.arena);
    arena_free(&scratch);
    return reader.port_count > 0 && !reader.has_failed;
}
