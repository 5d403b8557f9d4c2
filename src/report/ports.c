/* ports.c: the links in the page's JSON, with the gate list of each port and what it costs. */
#include "base/text.h"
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
    JsonWriter *json;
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
    JsonWriter *json = ports->json;
    ClassMap classes = gates_classes(ports->gates, list->link);
    page_put_number(json, "cycle", list->cycle);
    page_put_number(json, "origin", list->origin);
    page_put_number(json, "others", list->others);
    page_put_number(json, "left", list->left);
    page_put_number(json, "longestGap", list->longest_gap);
    page_put_number(json, "passesFrame",
                    list->left > 0 && gates_pass_full_frame(ports->gates->problem, list));
    page_put_number(json, "isShortened", list->is_shortened);
    page_put_number(json, "isInstalled", list->is_installed);
    json_open_array(json, "gates", JSON_ROW);
    for (size_t i = 0; i < list->count; i++) {
        json_put_int(json, NULL, list->entries[i].length);
        json_put_int(json, NULL, list->entries[i].mask);
        json_put_int(json, NULL, gates_class_mask(&classes, list->entries[i].mask));
    }
    json_close(json);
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

bool report_write_links(const Gates *gates, const GateOptions *options, JsonWriter *json,
                        Diag *diag) {
    const Problem *problem = gates->problem;
    Ports ports = {
        gates,        options,     .room = MOST_PAGE_WINDOWS, .room_to_fold = MOST_FOLDED_WINDOWS,
        .json = json, .diag = diag};
    bool is_whole = true;
    json_open_array(json, "links", JSON_HANGING);
    for (LinkId id = 0; id < problem->link_count && is_whole; id++) {
        const Link *link = &problem->links[id];
        page_open_item(json, link->name ? link->name : "");
        page_put_number(json, "from", link->from);
        page_put_number(json, "to", link->to);
        page_put_text(json, "rate", link->rate ? show_rate(link->rate).text : NULL);
        page_put_number(json, "bitRate", link->rate);
        page_put_number(json, "clearance", timing_clearance(problem, id));
        page_put_number(json, "maxEntries", link->max_gate_entries);
        is_whole = write_port(&ports, id);
        json_close(json);
    }
    json_close(json);
    arena_free(&ports.arena);
    return is_whole;
}
