/* qdj.c: the stream requests of IEEE 802.1Qdj, as flows that name their ends by address. */
#include "import/codes.h"
#include "import/import.h"
#include "import/qdj/request.h"
#include "import/scenario.h"
#include "sheet/sheet.h"

typedef struct {
    DocReader reader;
    VEC(Request) requests;
    VEC(Span) places; /* one for each */
    StrMap ids;
    bool has_config;
} Importer;

static void add_request(Importer *importer, const DocNode *stream, Request request) {
    DocReader *reader = &importer->reader;
    if (!qdj_read_request(reader, stream, &request)) {
        return;
    }
    const char *key = ARENA_COPY(reader->arena, &request.id, 1);
    uint32_t first = strmap_add(&importer->ids, reader->arena, key, sizeof request.id,
                                (uint32_t)importer->requests.count);
    if (first != NONE) {
        diag_error(reader->diag, E_IMPORT_DUPLICATE, stream->span, "%s is there twice",
                   reader->owner);
        diag_note(reader->diag, importer->places.items[first], "the first is here");
    }
    VEC_PUSH(&importer->requests, request);
    VEC_PUSH(&importer->places, stream->span);
}

static void read_domain(Importer *importer, const DocNode *domain) {
    DocReader *reader = &importer->reader;
    reader->owner = "this domain";
    Request request = {.keys.domain = qdj_read_key(reader, doc_child(domain, "domain-id"))};
    nodes_warn_of_others(reader, domain->first_child, "domain-id cnc-enabled cuc");
    for (const DocNode *cuc = doc_child(domain, "cuc"); cuc; cuc = doc_next(cuc)) {
        reader->owner = "this CUC";
        request.keys.cuc = qdj_read_key(reader, doc_child(cuc, "cuc-id"));
        nodes_warn_of_others(reader, cuc->first_child, "cuc-id stream");
        for (const DocNode *stream = doc_child(cuc, "stream"); stream; stream = doc_next(stream)) {
            add_request(importer, stream, request);
        }
    }
}

/* At any depth, since NETCONF and RESTCONF wrap the data in elements of their own. */
static void read_configs(Importer *importer, const DocNode *parent) {
    bool holds_config = doc_child(parent, "cnc-config") != NULL;
    for (const DocNode *node = parent->first_child; node; node = node->sibling) {
        if (strcmp(node->name, "cnc-config") == 0) {
            importer->has_config = true;
            nodes_warn_of_others(&importer->reader, node->first_child, "domain");
            for (const DocNode *domain = doc_child(node, "domain"); domain;
                 domain = doc_next(domain)) {
                read_domain(importer, domain);
            }
        } else if (holds_config) {
            node_warn_ignored(&importer->reader, node, "only `cnc-config` holds requests");
        } else {
            read_configs(importer, node);
        }
    }
}

/* Those that time-aware talkers insist on; or else one that no other stream has. */
static PrioritySet scheduled_priorities(const Importer *importer) {
    unsigned taken[2] = {0, 0};
    for (size_t i = 0; i < importer->requests.count; i++) {
        const Request *request = &importer->requests.items[i];
        int64_t priority = qdj_priority(request);
        taken[request->is_time_aware] |= priority == NOT_ASKED ? 0 : 1U << priority;
    }
    PrioritySet spare = (PrioritySet)~taken[false];
    return (PrioritySet)(taken[true] ? taken[true] : 1U << priority_highest(spare | 1));
}

static void write_network(PrioritySet scheduled, Out *out) {
    out_str(out, "network { scheduled_priorities = [");
    for (; scheduled; scheduled &= (PrioritySet)(scheduled - 1)) {
        out_printf(out, "%d%s", __builtin_ctz(scheduled),
                   priority_count(scheduled) > 1 ? ", " : "");
    }
    out_str(out, "]; }\n");
}

static void write_host(uint64_t mac, NameSet *hosts, Arena *arena, Out *out) {
    const char *name = arena_printf(arena, "at_%s", show_mac(mac, '_').text);
    if (names_take(hosts, name, arena)) {
        out_printf(out, "host %s { mac = \"%s\"; }\n", name, show_mac(mac, ':').text);
    }
}

/* The least that makes the flows a whole spec. */
static void write_stand_in(const Importer *importer, Out *out) {
    NameSet hosts = {0};
    write_network(scheduled_priorities(importer), out);
    for (size_t i = 0; i < importer->requests.count; i++) {
        const Request *request = &importer->requests.items[i];
        write_host(request->keys.talker.mac, &hosts, importer->reader.arena, out);
        for (uint32_t k = 0; k < request->keys.listener_count; k++) {
            write_host(request->keys.listeners[k].mac, &hosts, importer->reader.arena, out);
        }
    }
}

/* NULL after an error. */
static const char *write_spec(const Importer *importer) {
    Arena *arena = importer->reader.arena;
    Out out = out_to_memory();
    out_str(&out, "# Imported from IEEE 802.1Qdj by tsnc. Import this file into a network whose "
                  "hosts have a `mac`.\n");
    if (scheduled_priorities(importer) != 1U << (PRIORITY_COUNT - 1)) {
        out_str(&out, "# The priorities that its talkers send with call for: ");
        write_network(scheduled_priorities(importer), &out);
    }
    for (size_t i = 0; i < importer->requests.count; i++) {
        qdj_write_flow(&importer->requests.items[i], &out);
    }
    const char *spec = arena_text(arena, out.data, out.used);
    write_stand_in(importer, &out);
    bool is_valid = importer->requests.count == 0 ||
                    imported_spec_compiles(out_text(&out), arena, importer->reader.diag);
    out_discard(&out);
    return is_valid ? spec : NULL;
}

const char *import_qdj(const Source *source, Arena *arena, Diag *diag) {
    size_t errors = diag->error_count;
    Importer importer = {.reader = {.arena = arena, .diag = diag}};
    warn_of_code_page(source, diag);
    const DocNode *root = doc_parse(source, E_IMPORT_SYNTAX, arena, diag);
    if (root) {
        read_configs(&importer, root);
    }
    if (root && !importer.has_config) {
        diag_error(diag, E_IMPORT_LAYOUT, span_of_file(source), "this file has no `cnc-config`");
        diag_help(diag, "it should hold data of the YANG module ieee802-dot1q-cnc-config");
    }
    const char *spec = NULL;
    if (diag->error_count == errors) {
        if (importer.requests.count == 0) {
            diag_warning(diag, W_IMPORT_NO_STREAMS, span_of_file(source), "the file has no stream");
        }
        spec = write_spec(&importer);
    }
    VEC_FREE(&importer.requests);
    VEC_FREE(&importer.places);
    return spec;
}
