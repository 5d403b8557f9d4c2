/* tsnkit.c: the stream and topology tables of tsnkit (C. Xue et al., RTAS 2024). */
#include "import/codes.h"
#include "import/import.h"
#include "import/number.h"
#include "import/records.h"
#include "import/scenario.h"
#include "lang/name.h"

enum { TICK = 100 };

static const FieldRange frame_count = {1, 1, MAX_FRAMES, ""};
static const FieldRange plain_id = {1, 0, 999999999, ""};

/* Its simulator steps by 100 ns and cannot send across the end of a cycle. */
static const char settings[] = " tick = 100ns; preamble = 0B; gap = 0B; wrap = false;";

/* A plan has no jitter and needs one queue, so it meets any `jitter` and any `q_num`. */
enum { LINK, RATE, T_PROC, T_PROP };
static const Column link_columns[] = {{.name = "link"},
                                      {.name = "rate"},
                                      {.name = "t_proc"},
                                      {.name = "t_prop"},
                                      {.name = "q_num", .optional = true},
                                      {0}};
enum { STREAM, SRC, DST, SIZE, PERIOD, DEADLINE, FRAMES };
static const Column stream_columns[] = {{.name = "stream", .alias = "id"},
                                        {.name = "src"},
                                        {.name = "dst"},
                                        {.name = "size"},
                                        {.name = "period"},
                                        {.name = "deadline"},
                                        {.name = "frames", .optional = true},
                                        {.name = "jitter", .optional = true},
                                        {0}};

/* One row while it is read. */
typedef struct {
    Scenario *scenario;
    const Records *table;
    size_t row;
    Span span;
    const char *owner;
} Record;

static Record record_at(Scenario *scenario, const Records *table, size_t row) {
    return (Record){scenario, table, row, sheet_row_span(&table->sheet, row), NULL};
}

static const char *text_in(const Record *record, size_t column) {
    return records_text(record->table, record->row, column, record->scenario->arena);
}

/* 0 after an error. */
static int64_t number_in(const Record *record, size_t column, const FieldRange *measure) {
    Diag *diag = record->scenario->diag;
    FieldPlace field = {record->span, record->owner, record->table->columns[column].name};
    const char *text = text_in(record, column);
    int64_t value = 0;
    NumberFault fault = number_read(text, record->table->mark, measure, &value);
    if (!*text) {
        diag_error(diag, E_IMPORT_LAYOUT, field.span, "%s has no `%s`", field.owner, field.name);
    } else if (fault != NUMBER_GOOD) {
        number_report(fault, text, measure, field, diag);
    }
    return value;
}

/* Of a node or stream: a whole number in its plainest form, or any other text. */
static const char *read_id(Text text, Arena *arena) {
    text = text_trim(text);
    bool is_quoted = text.length >= 2 && strchr("'\"", text.bytes[0]) &&
                     text.bytes[text.length - 1] == text.bytes[0];
    if (is_quoted) {
        text = (Text){text.bytes + 1, text.length - 2};
    }
    const char *id = arena_text(arena, text.bytes, text.length);
    int64_t number = 0;
    if (number_read(id, MARK_UNKNOWN, &plain_id, &number) == NUMBER_GOOD) {
        return arena_printf(arena, "%d", (int)number);
    }
    return name_compose(text_of(id), arena).bytes;
}

/* Reads "(0, 1)", "[plc, 'io 1']" or "25" into `ids`, which stays empty for anything else. */
static void read_ids(const Record *record, size_t column, Words *ids) {
    Arena *arena = record->scenario->arena;
    Text text = text_of(text_in(record, column));
    bool is_list = text.bytes[0] == '(' || text.bytes[0] == '[';
    if (is_list && text.bytes[text.length - 1] != (text.bytes[0] == '(' ? ')' : ']')) {
        return;
    }
    const char *end = text.bytes + text.length - is_list;
    bool has_numbers_only = strspn(text.bytes, "0123456789 ,;()[]") == text.length;
    const char *separators = ",;";
    if (has_numbers_only) {
        separators = is_list ? ",; " : ""; /* a bare `10,0` is ten */
    }
    for (const char *at = text.bytes + is_list; at < end;) {
        size_t length = (size_t)min64((int64_t)strcspn(at, separators), end - at);
        const char *id = read_id((Text){at, length}, arena);
        if (*id) {
            VEC_PUSH(ids, id);
        }
        at += length + 1;
    }
}

static void refuse_ids(const Record *record, size_t column, const char *example) {
    diag_error(record->scenario->diag, E_IMPORT_VALUE, record->span,
               "`%s` is `%s`, but should be like `%s`", record->table->columns[column].name,
               text_in(record, column), example);
}

static bool is_number(const char *id) {
    return !id[strspn(id, "0123456789")];
}

/* Node 7 is `n7`, also where the file calls it so. */
static const char *node_name(Scenario *scenario, const char *id) {
    return is_number(id) ? arena_printf(scenario->arena, "n%s", id) : id;
}

static NodeId node_of(const Record *record, const char *id) {
    NodeId node = scenario_node(record->scenario, node_name(record->scenario, id));
    if (node == NONE) {
        scenario_refuse_node(record->scenario, id, record->owner, record->span);
    }
    return node;
}

static bool read_ends(const Record *record, const char *ends[2]) {
    Words ids = {0};
    read_ids(record, LINK, &ids);
    bool is_pair = ids.count == 2;
    if (is_pair) {
        memcpy(ends, ids.items, 2 * sizeof *ends);
    }
    VEC_FREE(&ids);
    return is_pair;
}

static int by_name(const void *a, const void *b) {
    return name_compare(*(const char *const *)a, *(const char *const *)b);
}

/* The nodes are the ends of the links. */
static void add_nodes(Scenario *scenario, const Records *links) {
    Words names = {0};
    NameSet seen = {0};
    for (size_t row = 0; row < links->sheet.rows.count; row++) {
        Record record = record_at(scenario, links, row);
        const char *ends[2];
        size_t count = read_ends(&record, ends) ? 2 : 0;
        for (size_t i = 0; i < count; i++) {
            const char *name = node_name(scenario, ends[i]);
            if (names_take(&seen, name, scenario->arena)) {
                VEC_PUSH(&names, name);
            }
        }
    }
    VEC_SORT(&names, by_name);
    for (size_t i = 0; i < names.count; i++) {
        scenario_add_node(scenario, (Node){.name = names.items[i]});
    }
    VEC_FREE(&names);
}

/* A bridge has several links in, or one link in and a link out to another neighbour. */
static void mark_bridges(Scenario *scenario) {
    Node *nodes = scenario->nodes.items;
    const Link *links = scenario->links.items;
    const Link **into = MEM_ARRAY(const Link *, scenario->nodes.count);
    for (size_t i = 0; i < scenario->links.count; i++) {
        nodes[links[i].to].is_bridge |= into[links[i].to] != NULL;
        into[links[i].to] = &links[i];
    }
    for (size_t i = 0; i < scenario->links.count; i++) {
        const Link *before = into[links[i].from];
        nodes[links[i].from].is_bridge |= before && before->from != links[i].to;
    }
    free(into);
}

/* A link's t_proc is spent in the node at its far end. That node's span is the first such row. */
static void set_processing(const Record *record, Node *node, Nanos delay) {
    if (!node->span.source) {
        node->span = record->span;
        node->processing = delay;
    } else if (delay != node->processing) {
        Diag *diag = record->scenario->diag;
        diag_error(diag, E_IMPORT_UNSUPPORTED, record->span,
                   "`t_proc` of %s is %s, but a bridge has one processing delay for all its ports",
                   record->owner, show_time(delay).text);
        diag_note(diag, node->span, "this link into the same node has %s",
                  show_time(node->processing).text);
        diag_help(diag, "give them the same `t_proc`, and add the difference to `t_prop`");
    }
}

static void add_link(Record record) {
    Scenario *scenario = record.scenario;
    const char *ends[2];
    if (!read_ends(&record, ends)) {
        refuse_ids(&record, LINK, "(0, 1)");
        return;
    }
    record.owner = arena_printf(scenario->arena, "link (%s, %s)", ends[0], ends[1]);
    size_t errors = scenario->diag->error_count;
    Link link = {.span = record.span};
    link.from = node_of(&record, ends[0]);
    link.to = node_of(&record, ends[1]);
    link.rate = number_in(&record, RATE, &rate_gbps);
    link.propagation = number_in(&record, T_PROP, &delay_ns);
    Nanos processing = number_in(&record, T_PROC, &delay_ns);
    scenario_add_link(scenario, link, record.owner);
    if (scenario->diag->error_count == errors) {
        set_processing(&record, &scenario->nodes.items[link.to], processing);
    }
}

/* Empty after an error. */
static IdList nodes_in(const Record *record, size_t column) {
    Words ids = {0};
    read_ids(record, column, &ids);
    bool valid = ids.count == 1 || (ids.count > 1 && column == DST);
    if (!valid) {
        refuse_ids(record, column, column == DST ? "[7]" : "7");
    }
    NodeId *nodes = ARENA_ARRAY(record->scenario->arena, NodeId, ids.count);
    for (size_t i = 0; i < ids.count && valid; i++) {
        nodes[i] = node_of(record, ids.items[i]);
        valid = nodes[i] != NONE;
    }
    IdList list = {nodes, valid ? (uint32_t)ids.count : 0};
    VEC_FREE(&ids);
    return list;
}

static NodeId first_of(IdList nodes) {
    return nodes.count ? nodes.ids[0] : NONE;
}

static void add_stream(Record record) {
    Scenario *scenario = record.scenario;
    Flow flow = {.name = text_in(&record, STREAM), .span = record.span};
    if (!*flow.name) {
        diag_error(scenario->diag, E_IMPORT_LAYOUT, flow.span, "this row has no `stream`");
        return;
    }
    record.owner = arena_printf(scenario->arena, "stream `%s`", flow.name);
    const char *id = read_id(text_of(flow.name), scenario->arena);
    if (is_number(id)) {
        flow.name = arena_printf(scenario->arena, "s%s", id);
    }
    flow.source = first_of(nodes_in(&record, SRC));
    flow.listeners = nodes_in(&record, DST);
    flow.destination = first_of(flow.listeners);
    flow.size_bits = 8 * number_in(&record, SIZE, &size_bytes);
    flow.cycle = number_in(&record, PERIOD, &period_ns);
    flow.deadline = number_in(&record, DEADLINE, &period_ns);
    if (record.table->places[FRAMES] != NONE && *text_in(&record, FRAMES)) {
        flow.frames = number_in(&record, FRAMES, &frame_count);
    }
    if (flow.cycle % TICK != 0) {
        diag_error(scenario->diag, E_IMPORT_VALUE, flow.span,
                   "`period` of %s is %s, which is not a multiple of tsnkit's step of %s",
                   record.owner, show_time(flow.cycle).text, show_time(TICK).text);
    }
    scenario_add_flow(scenario, flow, record.owner);
}

const char *import_tsnkit(const Source *task, const Source *topology, Arena *arena, Diag *diag) {
    Scenario scenario = scenario_new("tsnkit", task, arena, diag);
    scenario.settings = settings;
    Records streams;
    Records links;
    bool has_streams =
        records_read(task, stream_columns, "task file", MAX_FLOWS, &streams, arena, diag);
    if (records_read(topology, link_columns, "topology file", MAX_LINKS, &links, arena, diag)) {
        add_nodes(&scenario, &links);
        for (size_t row = 0; row < links.sheet.rows.count; row++) {
            add_link(record_at(&scenario, &links, row));
        }
        mark_bridges(&scenario);
        for (size_t row = 0; has_streams && row < streams.sheet.rows.count; row++) {
            add_stream(record_at(&scenario, &streams, row));
        }
    }
    sheet_free(&streams.sheet);
    sheet_free(&links.sheet);
    return scenario_finish(&scenario);
}
