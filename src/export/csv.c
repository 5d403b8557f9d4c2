/* csv.c: the talkers' send times and every window, as one table for spreadsheets and scripts. */
#include "export/format.h"

#include <csv.h>

/* A spreadsheet takes text that starts with one of these for a formula, unless `'` comes first. */
static bool looks_like_formula(const char *text) {
    text += strspn(text, " ");
    return *text && strchr("=+-@", *text);
}

/* Semicolons are quoted too, since some spreadsheets split at them. */
static void write_cell(const Export *export, const char *text, Out *out) {
    text = text ? text : "";
    if (looks_like_formula(text)) {
        text = arena_printf(export->arena, "'%s", text);
    }
    size_t length = strlen(text);
    out_char(out, ',');
    if (strcspn(text, ",;\"") == length) {
        out_bytes(out, text, length);
    } else {
        size_t room = 2 * length + 2;
        size_t written = csv_write(out_reserve(out, room), room, text, length);
        out->used += written;
    }
}

static void write_row(const Export *export, const char *kind, LinkId port, GateWindow window,
                      Nanos cycle, Out *out) {
    const Problem *problem = export->problem;
    const Link *link = &problem->links[port];
    out_str(out, kind);
    write_cell(export, export->plan->flows[window.use.flow].name, out);
    write_cell(export, problem->nodes[link->from].name, out);
    write_cell(export, problem->nodes[link->to].name, out);
    write_cell(export, link->name, out);
    write_cell(export, link->interface, out);
    out_printf(out, ",%" PRId64 ",%" PRId64 ",%" PRId64 ",", window.start, window.length, cycle);
}

static void write_sends(const Export *export, LinkId port, Out *out) {
    const Port *load = &export->gates.ports[port];
    for (uint32_t i = 0; i < load->use_count; i++) {
        const PlanFlow *planned = &export->plan->flows[load->uses[i].flow];
        const Flow *flow = &export->problem->flows[planned->flow];
        if (load->uses[i].hop == 0) {
            Nanos length = timing_length(export->problem, flow, port);
            write_row(export, "send", port,
                      (GateWindow){planned->hops[0].start, length, load->uses[i]}, flow->cycle,
                      out);
            out_printf(out, "%" PRId64 ",%" PRId64 "\n", flow->frames, planned->start_delay);
        }
    }
}

static void write_windows(const Export *export, LinkId port, Out *out) {
    const Port *load = &export->gates.ports[port];
    Arena scratch = {0};
    const GateWindow *windows = gates_windows(&export->gates, port, &scratch);
    for (int64_t i = 0; i < load->window_count; i++) {
        FlowId flow = export->plan->flows[windows[i].use.flow].flow;
        write_row(export, "window", port, windows[i], load->cycle, out);
        out_printf(out, "%" PRId64 ",\n", export->problem->flows[flow].frames);
    }
    arena_free(&scratch);
}

static bool is_ascii(const char *text) {
    while (text && *text && (unsigned char)*text < 0x80) {
        text++;
    }
    return !text || !*text;
}

static bool names_are_ascii(const Export *export, LinkId port) {
    const Link *link = &export->problem->links[port];
    const Port *load = &export->gates.ports[port];
    bool ascii = is_ascii(link->name) && is_ascii(link->interface) &&
                 is_ascii(export->problem->nodes[link->from].name) &&
                 is_ascii(export->problem->nodes[link->to].name);
    for (uint32_t i = 0; i < load->use_count; i++) {
        ascii &= is_ascii(export->plan->flows[load->uses[i].flow].name);
    }
    return ascii;
}

static void write_table(const Export *export, size_t file, Out *out) {
    Ports ports = export->files[file].ports;
    bool ascii = true;
    for (uint32_t i = 0; i < ports.count; i++) {
        ascii &= names_are_ascii(export, ports.ids[i]);
    }
    out_str(out, ascii ? "" : "\xef\xbb\xbf"); /* or Excel would guess a legacy code page */
    out_str(out, "kind,flow,from,to,link,interface,start_ns,length_ns,cycle_ns,frames,"
                 "start_delay_ns\n");
    for (uint32_t i = 0; i < ports.count; i++) {
        write_sends(export, ports.ids[i], out);
    }
    for (uint32_t i = 0; i < ports.count; i++) {
        write_windows(export, ports.ids[i], out);
    }
}

const Format csv_format = {.name = "csv", .ending = "csv", .write = write_table};
