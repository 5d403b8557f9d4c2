/* tsnkit.c: the stream and topology tables of tsnkit (C. Xue et al., RTAS 2024). */
#include "import/codes.h"
#include "import/import.h"
#include "import/number.h"
#include "import/scenario.h"
#include "import/sheet.h"

enum { TICK = 100, MOST_ID_DIGITS = 9 };

static const Measure plain_id = {1, 0, 999999999, ""};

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
enum { STREAM, SRC, DST, SIZE, PERIOD, DEADLINE };
static const Column stream_columns[] = {{.name = "stream", .alias = "id"},
                                        {.name = "src"},
                                        {.name = "dst"},
                                        {.name = "size"},
                                        {.name = "period"},
                                        {.name = "deadline"},
                                        {.name = "jitter", .optional = true},
                                        {0}};

/* One row while it is read. */
typedef struct {
    Scenario *scenario;
    const Sheet *sheet;
    const Column *columns;
    const Row *row;
    const char *owner;
} Record;

/* 0 after an error. */
static int64_t number_in(const Record *record, size_t column, const Measure *measure) {
    Diag *diag = record->scenario->diag;
    Field field = {record->row->span, record->owner, record->columns[column].name};
    const char *text = record->row->cells[column];
    int64_t value = 0;
    NumberFault fault = number_read(text, record->sheet->mark, measure, &value);
    if (!*text) {
        diag_error(diag, E_IMPORT_LAYOUT, field.span, "%s has no `%s`", field.owner, field.name);
    } else if (fault != NUMBER_GOOD) {
        number_report(fault, text, measure, field, diag);
    }
    return value;
}

/* Reads "(0, 1)", "[25]" or "25" into `ids`, of which a longer list keeps the first and the last.
 * Returns their count, or 0 for anything else. */
static size_t parse_ids(const char *text, uint32_t ids[2]) {
    if (*text != '(' && *text != '[') {
        int64_t id = 0;
        bool good = number_read(text, MARK_UNKNOWN, &plain_id, &id) == NUMBER_GOOD;
        ids[0] = (uint32_t)id;
        return good;
    }
    const char *closing = *text++ == '(' ? ")" : "]";
    size_t count = 0;
    do {
        text += strspn(text, " ");
        size_t digits = strspn(text, "0123456789");
        if (digits == 0 || digits > MOST_ID_DIGITS) {
            return 0;
        }
        ids[count++ > 0] = (uint32_t)strtoul(text, NULL, 10);
        text += digits + strspn(text + digits, " ");
        text += *text == ',' || *text == ';';
    } while (strcmp(text, closing) != 0);
    return count;
}

static void refuse_ids(const Record *record, size_t column, const char *example) {
    diag_error(record->scenario->diag, E_IMPORT_VALUE, record->row->span,
               "`%s` is `%s`, but should be like `%s`", record->columns[column].name,
               record->row->cells[column], example);
}

static const char *node_name(Scenario *scenario, uint32_t id) {
    return arena_printf(scenario->arena, "n%u", id);
}

static NodeId node_of(const Record *record, uint32_t id) {
    const char *name = node_name(record->scenario, id);
    NodeId node = scenario_node(record->scenario, name);
    if (node == NONE) {
        scenario_refuse_node(record->scenario, name + 1, record->owner, record->row->span);
    }
    return node;
}

static int by_id(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* The nodes are the ends of the links. One that several links lead into is a bridge. */
static void add_nodes(Scenario *scenario, const Sheet *sheet) {
    IdVec marks = {0}; /* twice the id, plus one for a link into it */
    for (size_t i = 0; i < sheet->rows.count; i++) {
        uint32_t ends[2];
        if (parse_ids(sheet->rows.items[i].cells[LINK], ends) == 2) {
            VEC_PUSH(&marks, 2 * ends[0]);
            VEC_PUSH(&marks, 2 * ends[1] + 1);
        }
    }
    VEC_SORT(&marks, by_id);
    for (size_t i = 0; i < marks.count;) {
        uint32_t id = marks.items[i] / 2;
        size_t links_in = 0;
        for (; i < marks.count && marks.items[i] / 2 == id; i++) {
            links_in += marks.items[i] % 2;
        }
        scenario_add_node(scenario,
                          (Node){.name = node_name(scenario, id), .is_bridge = links_in > 1});
    }
    VEC_FREE(&marks);
}

/* A link's t_proc is spent in the node at its far end. That node's span is the first such row. */
static void set_processing(const Record *record, Node *node, Nanos delay) {
    if (!node->span.source) {
        node->span = record->row->span;
        node->processing = delay;
    } else if (delay != node->processing) {
        Diag *diag = record->scenario->diag;
        diag_error(diag, E_IMPORT_UNSUPPORTED, record->row->span,
                   "`t_proc` of %s is %s, but a bridge has one processing delay for all its ports",
                   record->owner, show_time(delay).text);
        diag_note(diag, node->span, "this link into the same node has %s",
                  show_time(node->processing).text);
        diag_help(diag, "give them the same `t_proc`, and add the difference to `t_prop`");
    }
}

static void add_link(Record record) {
    Scenario *scenario = record.scenario;
    uint32_t ends[2];
    if (parse_ids(record.row->cells[LINK], ends) != 2) {
        refuse_ids(&record, LINK, "(0, 1)");
        return;
    }
    record.owner = arena_printf(scenario->arena, "link (%u, %u)", ends[0], ends[1]);
    size_t errors = scenario->diag->error_count;
    Link link = {.span = record.row->span};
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

static NodeId end_in(const Record *record, size_t column) {
    uint32_t ids[2];
    size_t count = parse_ids(record->row->cells[column], ids);
    if (count == 1) {
        return node_of(record, ids[0]);
    }
    if (count > 1 && column == DST) {
        scenario_refuse_multicast(record->scenario, record->owner, count, record->row->span);
    } else {
        refuse_ids(record, column, column == DST ? "[7]" : "7");
    }
    return NONE;
}

static void add_stream(Record record) {
    Scenario *scenario = record.scenario;
    Flow flow = {.name = record.row->cells[STREAM], .span = record.row->span};
    if (!*flow.name) {
        diag_error(scenario->diag, E_IMPORT_LAYOUT, flow.span, "this row has no `stream`");
        return;
    }
    record.owner = arena_printf(scenario->arena, "stream `%s`", flow.name);
    uint32_t ids[2];
    if (parse_ids(flow.name, ids) == 1) {
        flow.name = arena_printf(scenario->arena, "s%u", ids[0]);
    }
    flow.source = end_in(&record, SRC);
    flow.destination = end_in(&record, DST);
    flow.size_bits = 8 * number_in(&record, SIZE, &size_bytes);
    flow.cycle = number_in(&record, PERIOD, &period_ns);
    flow.deadline = number_in(&record, DEADLINE, &period_ns);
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
    Sheet streams = {.most_rows = MAX_FLOWS};
    Sheet links = {.most_rows = MAX_LINKS};
    bool has_streams = sheet_read(task, stream_columns, "task file", &streams, arena, diag);
    if (sheet_read(topology, link_columns, "topology file", &links, arena, diag)) {
        add_nodes(&scenario, &links);
        for (size_t i = 0; i < links.rows.count; i++) {
            add_link((Record){&scenario, &links, link_columns, &links.rows.items[i], NULL});
        }
        for (size_t i = 0; has_streams && i < streams.rows.count; i++) {
            add_stream((Record){&scenario, &streams, stream_columns, &streams.rows.items[i], NULL});
        }
    }
    VEC_FREE(&streams.rows);
    VEC_FREE(&links.rows);
    return scenario_finish(&scenario);
}
