/* ports.c: the links in the page's JSON, with the gate list of each port and what it costs. */
#include "base/text.h"
#include "report/json.h"
#include "report/parts.h"

/* Lists are built for ports of up to so many windows, or more where limits will shorten them, until
 * the page has its fill. */
enum { MOST_PORT_WINDOWS = 10000, MOST_PAGE_WINDOWS = 400000, MOST_FOLDED_WINDOWS = 2000000 };

typedef struct {
    const Gates *gates;
    const GateOptions *options;
    Gates unlimited; /* the same on ports without limits; made on first use */
    int64_t room;    /* in windows */
    int64_t room_to_fold;
    Arena arena;
    Out *out;
    Diag *diag;
} Ports;

static const Gates *without_limits(Ports *ports) {
    if (!ports->unlimited.problem) {
        Problem *problem = ARENA_COPY(&ports->arena, ports->gates->problem, 1);
        problem->links = ARENA_COPY(&ports->arena, problem->links, problem->link_count);
        for (LinkId link = 0; link < problem->link_count; link++) {
            problem->links[link].max_gate_entries = UNLIMITED;
        }
        ports->unlimited = *ports->gates;
        ports->unlimited.problem = problem;
    }
    return &ports->unlimited;
}

/* Entries are triples of length, open priorities and open classes. */
static void write_list(const Ports *ports, const GateList *list) {
    Out *out = ports->out;
    ClassMap classes = gates_classes(ports->gates, list->link);
    json_add_number(out, "cycle", list->cycle);
    json_add_number(out, "origin", list->origin);
    json_add_number(out, "others", list->others);
    json_add_number(out, "left", list->left);
    json_add_number(out, "longestGap", list->longest_gap);
    json_add_number(out, "passesFrame",
                    list->left > 0 && gates_pass_full_frame(ports->gates->problem, list));
    json_add_number(out, "isShortened", list->is_shortened);
    json_add_number(out, "isInstalled", list->is_installed);
    out_str(out, ",\"gates\":[");
    for (size_t i = 0; i < list->count; i++) {
        out_str(out, i ? "," : "");
        out_int(out, list->entries[i].length);
        out_char(out, ',');
        out_int(out, list->entries[i].mask);
        out_char(out, ',');
        out_int(out, gates_class_mask(&classes, list->entries[i].mask));
    }
    out_char(out, ']');
}

/* A list that cannot be made to fit its port is shown at its full length. */
static bool write_port(Ports *ports, LinkId link) {
    const Port *port = &ports->gates->ports[link];
    const Link *wire = &ports->gates->problem->links[link];
    bool is_small =
        port_is_listable(port) && port->window_count <= min64(ports->room, MOST_PORT_WINDOWS);
    bool may_fold =
        wire->max_gate_entries <= MOST_PORT_WINDOWS && port->window_count <= ports->room_to_fold;
    if ((port->use_count == 0 && wire->schedule == NONE) || (!is_small && !may_fold)) {
        return true;
    }
    *(is_small ? &ports->room : &ports->room_to_fold) -= port->window_count;
    Arena arena = {0};
    Diag unheard = {0};
    const GateList *list = gates_list(ports->gates, link, ports->options, &arena, &unheard);
    if (!list && is_small) {
        list = gates_list(without_limits(ports), link, ports->options, &arena, ports->diag);
    }
    if (list) {
        write_list(ports, list);
    }
    diag_free(&unheard);
    arena_free(&arena);
    return list || !is_small;
}

bool report_write_links(const Gates *gates, const GateOptions *options, Out *out, Diag *diag) {
    const Problem *problem = gates->problem;
    Ports ports = {
        gates,      options,     .room = MOST_PAGE_WINDOWS, .room_to_fold = MOST_FOLDED_WINDOWS,
        .out = out, .diag = diag};
    bool is_whole = true;
    out_str(out, ",\n\"links\":[");
    for (LinkId id = 0; id < problem->link_count && is_whole; id++) {
        const Link *link = &problem->links[id];
        json_begin_item(out, id, link->name ? link->name : "");
        json_add_number(out, "from", link->from);
        json_add_number(out, "to", link->to);
        json_add_text(out, "rate", link->rate ? show_rate(link->rate).text : NULL);
        json_add_number(out, "clearance", timing_clearance(problem, id));
        json_add_number(out, "maxEntries", link->max_gate_entries);
        is_whole = write_port(&ports, id);
        out_char(out, '}');
    }
    out_char(out, ']');
    arena_free(&ports.arena);
    return is_whole;
}
