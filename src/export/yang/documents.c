/* documents.c: the same YANG data as JSON, as a NETCONF edit, and as a YANG Patch (RFC 8072). */
#include "base/text.h"
#include "export/codes.h"
#include "export/formats.h"
#include "export/yang/modules.h"

#include <ctype.h>

/* Beyond the gates, a port has classes to set, and perhaps an old list or shaper to end. */
static bool takes_idle_port(const Export *export, LinkId port) {
    if (export->options.tables == TABLES_ALL) {
        return true;
    }
    return export->options.tables != TABLES_GATES &&
           (export->problem->nodes[export_owner(export, port)].is_bridge ||
            export->gates.ports[port].unscheduled);
}

static bool warn_of_left_out(const Export *export, LinkId port, Diag *diag) {
    const Link *link = &export->problem->links[port];
    bool is_asynchronous = export_asynchronous(export, port) != 0;
    bool is_shaped = is_asynchronous || export_slopes(export, port).has_any;
    bool is_installed = link->schedule != NONE;
    if ((!is_shaped && !link->preemption) ||
        (export->options.tables == TABLES_ALL && !is_installed)) {
        return false;
    }
    diag_warning(diag, W_LEFT_OUT, link->span, "the export does not set the %s of port `%s`",
                 is_asynchronous ? "asynchronous shaper"
                 : is_shaped     ? "shapers"
                                 : "preemptable priorities",
                 export_label(export, port));
    if (is_installed) {
        diag_help(diag, "it leaves a port with a `schedule` alone: set them on the device");
    } else {
        diag_help(diag, "--tables all does, for devices with the module ieee802-dot1q-%s-bridge",
                  is_asynchronous ? "ats"
                  : is_shaped     ? "cbsa"
                                  : "preemption");
    }
    return true;
}

static void prepare(Export *export, Diag *diag) {
    interfaces_name(export, export->ports, diag);
    bool has_warned[] = {false,
                         false}; /* of another port, and of one with an asynchronous shaper */
    for (uint32_t i = 0; i < export->ports.count; i++) {
        LinkId port = export->ports.ids[i];
        if (yang_sets_port(export, port)) {
            export->lists[port] = gates_list_in_pieces(&export->problem->links[port],
                                                       export->lists[port], export->arena);
            yang_check_list(export, export->lists[port], diag);
        }
        bool *has_warned_of_kind = &has_warned[export_asynchronous(export, port) != 0];
        *has_warned_of_kind = *has_warned_of_kind || warn_of_left_out(export, port, diag);
    }
    if (export->options.tables != TABLES_GATES) {
        yang_prepare_bridges(export, diag);
    }
    if (export->options.tables == TABLES_ALL) {
        yang_prepare_schedulers(export, diag);
    }
}

static void write_data(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    YangWriter writer = yang_begin(out, export->options.format == EXPORT_XML);
    yang_write_interfaces(export, ports, &writer);
    if (yang_has_bridges(export, ports)) {
        yang_write_bridges(export, ports, &writer);
    }
    yang_end(&writer);
}

/* The path of a node below a port, whose name is encoded as in a URI. */
static const char *path_below(const Export *export, LinkId port, const char *node, Out *path) {
    path->used = 0;
    out_str(path, "/" YANG_INTERFACES "/interface=");
    for (const char *at = yang_interface_name(export, port); *at; at++) {
        unsigned char byte = (unsigned char)*at;
        bool is_plain = byte < 0x80 && (isalnum(byte) || strchr("-._~", byte));
        out_printf(path, is_plain ? "%c" : "%%%02X", byte);
    }
    out_printf(path, "/" YANG_BRIDGE_PORT "/%s", node);
    return out_text(path);
}

static void begin_edit(YangWriter *writer, int64_t id, const char *operation, const char *target) {
    yang_item(writer, YANG_BLOCK);
    yang_text(writer, "edit-id", show_decimal(id, 1).text);
    yang_text(writer, "operation", operation);
    yang_text(writer, "target", target);
}

/* A server applies all edits or none, and checks only their result. */
static void write_patch(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    YangWriter writer = yang_begin(out, false);
    yang_container(&writer, "ietf-yang-patch:yang-patch", YANG_BLOCK);
    yang_text(&writer, "patch-id", "tsnc");
    yang_list(&writer, "edit");
    int depth = writer.depth;
    int64_t edits = 0;
    Out path = out_to_memory();
    for (uint32_t i = 0; i < ports.count; i++) {
        static const char *const replaced[] = {YANG_GATE_TABLE "/admin-control-list", YANG_SLOPES};
        size_t count = yang_sets_port(export, ports.ids[i]) ? 1 + yang_sets_shapers(export) : 0;
        for (size_t k = 0; k < count; k++) {
            begin_edit(&writer, ++edits, "remove",
                       path_below(export, ports.ids[i], replaced[k], &path));
            yang_close(&writer);
        }
    }
    out_discard(&path);
    begin_edit(&writer, ++edits, "merge", "/" YANG_INTERFACES);
    yang_container(&writer, "value", YANG_BLOCK);
    yang_write_interfaces(export, ports, &writer);
    yang_close_to(&writer, depth);
    if (yang_has_bridges(export, ports)) {
        begin_edit(&writer, ++edits, "merge", "/" YANG_BRIDGES);
        yang_container(&writer, "value", YANG_BLOCK);
        yang_write_bridges(export, ports, &writer);
    }
    yang_end(&writer);
}

#define YANG_FORMAT(its_name, its_ending, its_writer)                                   \
    {                                                                                   \
        .name = (its_name), .ending = (its_ending), .has_gate_lists = true,             \
        .is_for_devices = true, .has_tables = true, .takes_idle_port = takes_idle_port, \
        .prepare = prepare, .write = (its_writer)                                       \
    }

const Format yang_format = YANG_FORMAT("yang", "json", write_data);
const Format xml_format = YANG_FORMAT("xml", "xml", write_data);
const Format yang_patch_format = YANG_FORMAT("yang-patch", "json", write_patch);
