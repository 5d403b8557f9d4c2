#include "import/wopanet/reader.h"

#include "import/codes.h"
#include "import/entry.h"

#include <strings.h>

typedef struct {
    const char *name;
    int64_t scale;
} Unit;

/* Each list ends with no name. */
static const Unit time_units[] = {{"ns", 1},       {"us", 1000},      {"\u00b5s", 1000},
                                  {"ms", 1000000}, {"s", 1000000000}, {0}};
static const Unit size_units[] = {{"b", 1}, {"bit", 1}, {"B", 8}, {"kB", 8000}, {0}};
static const Unit rate_units[] = {{"bps", 1},        {"kbps", 1000},       {"Kbps", 1000},
                                  {"Mbps", 1000000}, {"Gbps", 1000000000}, {0}};

static const struct {
    FieldRange measure;
    const Unit *units;
} quantities[] = {
    [IN_MILLISECONDS] = {{1000000, 0, MAX_TIME, "ns"}, time_units},
    [IN_MICROSECONDS] = {{1000, 0, MAX_TIME, "ns"}, time_units},
    [IN_BYTES] = {{8, 0, MAX_BITS / 2, "bits"}, size_units},
    [IN_BITS_PER_SECOND] = {{1, 1, MAX_RATE, "bit/s"}, rate_units},
};

int64_t wopanet_quantity(Wopanet *reader, const DocNode *element, const char *name, BareUnit bare,
                         int64_t fallback) {
    const DocNode *attribute = doc_attribute(element, name);
    if (!attribute) {
        return fallback;
    }
    DocNode leaf = *attribute;
    FieldRange measure = quantities[bare].measure;
    char digits[MOST_NUMERAL_BYTES + 1];
    Text rest = numeral_split(text_of(leaf.text), digits);
    for (const Unit *unit = quantities[bare].units; *digits && unit->name; unit++) {
        if (text_is(rest, unit->name)) {
            measure.scale = unit->scale;
            leaf.text = digits;
        }
    }
    return leaf_number(&reader->doc, &leaf, &measure, fallback);
}

const DocNode *wopanet_need(Wopanet *reader, const DocNode *element, const char *name) {
    const DocNode *attribute = doc_attribute(element, name);
    if (!attribute) {
        diag_error(reader->doc.diag, E_IMPORT_LAYOUT, element->span, "%s has no `%s`",
                   reader->doc.owner, name);
    }
    return attribute;
}

NodeId wopanet_find_node(Wopanet *reader, const DocNode *attribute) {
    return attribute
               ? scenario_node(&reader->scenario, entry_name(attribute->text, reader->doc.arena))
               : NONE;
}

NodeId wopanet_node(Wopanet *reader, const DocNode *element, const char *name) {
    const DocNode *attribute = wopanet_need(reader, element, name);
    NodeId node = wopanet_find_node(reader, attribute);
    if (attribute && node == NONE) {
        scenario_refuse_node(&reader->scenario, attribute->text, reader->doc.owner,
                             attribute->span);
    }
    return node;
}

void wopanet_refuse(Wopanet *reader, const DocNode *attribute, const char *help) {
    diag_error(reader->doc.diag, E_IMPORT_UNSUPPORTED, attribute->span,
               "`%s` of %s is `%.80s`, which the importer cannot express", attribute->name,
               reader->doc.owner, attribute->text);
    diag_help(reader->doc.diag, "%s", help);
}

const char *wopanet_begin(Wopanet *reader, const DocNode *element, const char *known) {
    static const char *const curves[] = {"arrival-curve", "lb-burst", "lb-rate", "service-rate",
                                         "service-latency"};
    const DocNode *name = doc_attribute(element, "name");
    reader->doc.owner =
        name ? arena_printf(reader->doc.arena, "%s `%.80s`", element->name, name->text)
             : arena_printf(reader->doc.arena, "this %s", element->name);
    const DocNode *curve = NULL;
    for (size_t i = 0; i < COUNT_OF(curves) && !curve; i++) {
        curve = doc_attribute(element, curves[i]);
    }
    if (curve) {
        wopanet_refuse(reader, curve,
                       "it reads flows with a `period` and links with a rate; for curves, write "
                       "a spec with `arrival` or with elements");
    } else {
        nodes_warn_of_others(&reader->doc, element->first_attribute, known);
    }
    return name ? entry_name(name->text, reader->doc.arena) : NULL;
}

bool wopanet_is(const DocNode *attribute, const char *value) {
    return !attribute || strcasecmp(attribute->text, value) == 0;
}
