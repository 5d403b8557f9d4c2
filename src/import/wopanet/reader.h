/* reader.h: what the parts of the WOPANet importer share. */
#pragma once

#include "import/leaf.h"
#include "import/scenario.h"

/* The priorities that `Low` and `High` become. */
enum { PRIORITY_LOW = 2, PRIORITY_HIGH = 3 };

/* What a station or switch says of its ports. */
typedef struct {
    int64_t rate; /* 0 if it does not say */
    bool has_priorities;
    PrioritySet sent; /* the priorities of the flows that leave it */
} PortDefaults;

typedef struct {
    DocReader doc;
    Scenario scenario;
    int64_t rate;              /* the network's, or 0 */
    int64_t overhead_bits;     /* of each frame */
    VEC(PortDefaults) devices; /* by node */
} Wopanet;

/* Each in the unit that a bare number has. */
typedef enum { IN_MILLISECONDS, IN_MICROSECONDS, IN_BYTES, IN_BITS_PER_SECOND } BareUnit;

/* An attribute in ns, bits or bit/s; `fallback` if it is absent, and after an error. */
int64_t wopanet_quantity(Wopanet *reader, const DocNode *element, const char *name, BareUnit bare,
                         int64_t fallback);

/* The attribute; or reports that it is missing, and returns NULL. */
const DocNode *wopanet_need(Wopanet *reader, const DocNode *element, const char *name);

/* The node that the attribute names; NONE after an error. */
NodeId wopanet_node(Wopanet *reader, const DocNode *element, const char *name);

/* The same without a report. `attribute` may be NULL. */
NodeId wopanet_find_node(Wopanet *reader, const DocNode *attribute);

/* Reports that a spec has nothing like the attribute's value. */
void wopanet_refuse(Wopanet *reader, const DocNode *attribute, const char *help);

/* Makes the element the owner in messages, and warns of attributes that are not `known`. Refuses
 * those by which other tools give curves. Returns its name, or NULL. */
const char *wopanet_begin(Wopanet *reader, const DocNode *element, const char *known);

/* Whether the attribute is absent or has that value, in any case. */
bool wopanet_is(const DocNode *attribute, const char *value);

void wopanet_add_flow(Wopanet *reader, const DocNode *element);
