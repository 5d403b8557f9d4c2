/* format.h: what the writers of the formats share. export.c calls them, and they call this. */
#pragma once

#include "export/export.h"

#include <inttypes.h>

/* A run of ports. Those of one node stand together. */
typedef IdList Ports;

typedef struct {
    const char *name;
    Ports ports;
    NodeId node; /* NONE if it is for all */
} ExportFile;

typedef struct {
    int64_t number;
    const PlanFlow *flow;
    uint32_t copy;
} NumberedStream;

typedef struct Format Format;
typedef struct Forwarding Forwarding;
typedef struct Schedulers Schedulers;
typedef struct LinuxNetwork LinuxNetwork;
typedef struct SwitchSteps SwitchSteps;
typedef struct StreamAnswers StreamAnswers;

struct Export {
    const Format *format;
    const Problem *problem;
    const Plan *plan; /* with identities, in version 2 and beyond TABLES_GATES */
    ExportOptions options;
    Gates gates;
    Arena *arena;
    Ports ports;                   /* all that are exported */
    const GateList **lists;        /* by link, if the format has gate lists */
    const char **interfaces;       /* by link; set by the format */
    const char **node_names;       /* by node, where the format has names of its own */
    const NumberedStream *streams; /* for tsnkit, with rising numbers */
    size_t stream_count;
    const PlanShapers **shapers; /* by link, NULL where there are none */
    IdList *flows_at; /* by node: the held flows, or for qdj the answers, with an end there */
    const StreamAnswers *answers; /* for qdj */
    Forwarding *forwarding;       /* for YANG */
    const Schedulers *schedulers; /* for YANG, by node; NULL if it sets no asynchronous shaper */
    const LinuxNetwork *network;  /* for linux */
    const SwitchSteps *steps;     /* for a switch-over */
    bool is_first_step;           /* of one: it adds to what runs, and takes nothing away */
    const Plan *interim;  /* in its last step: the plan of the first, with the spare VLANs */
    const Plan *replaced; /* also there: the old plan */
    const ExportFile *files;
    size_t file_count;
};

struct Format {
    const char *name;
    const char *ending;
    bool has_gate_lists;
    bool is_for_devices;
    bool is_for_stations; /* it speaks of flows, and of no port */
    bool has_tables;
    bool has_talkers;    /* it also sets up the applications that send */
    int64_t max_entries; /* 0 for no limit */
    const char *max_entries_help;
    Nanos max_cycle;           /* 0 for no limit */
    int64_t min_interval_bits; /* holds on links that have a rate */
    const char *const *parts;  /* the names of its files, ended by NULL, if it always has several */
    /* Whether it sets a port that has no windows, or an installed schedule. NULL for never. */
    bool (*takes_idle_port)(const Export *export, LinkId port);
    /* Whether a node with none of the ports has a file all the same. NULL for never. */
    bool (*takes_idle_node)(const Export *export, NodeId node);
    /* Runs once the lists are built; reports what the format cannot hold. */
    void (*prepare)(Export *export, Diag *diag);
    void (*write)(const Export *export, size_t file, Out *out);
};

/* Sets `files` for `ports`. */
void export_list_files(Export *export);

/* Reports and returns false past GATES_MAX_ALL_WINDOWS. */
bool export_check_size(int64_t windows, Diag *diag);

/* Takes the ports of the next node off the front of `rest`, which is not empty. */
Ports export_next_node(const Export *export, Ports *rest);

static inline NodeId export_owner(const Export *export, LinkId port) {
    return export->problem->links[port].from;
}

/* The port's name in messages and comments. */
static inline const char *export_label(const Export *export, LinkId port) {
    return link_label(export->problem, port, export->arena);
}

typedef struct {
    int64_t of_class[PRIORITY_COUNT]; /* bit/s; 0 for a class that is not shaped */
    bool has_any;
} ClassSlopes;

ClassSlopes export_slopes(const Export *export, LinkId port);

/* The priorities of the flows that the port's bridge shapes asynchronously for it. */
static inline PrioritySet export_asynchronous(const Export *export, LinkId port) {
    bool is_bridge = export->problem->nodes[export_owner(export, port)].is_bridge;
    PrioritySet shaped = export->problem->links[port].asynchronous_shaped;
    return is_bridge ? shaped & export->gates.ports[port].unscheduled : 0;
}

/* How many of the spec's flows the plan leaves out. */
uint32_t export_missing_flows(const Export *export);

/* Comment lines, led by `#`, that say what the file holds and whether flows are missing. */
void export_write_heading(const Export *export, const char *what, Out *out);

/* The name of a flow whose window runs across the end of the port's list, or NULL. */
const char *export_wrapped_flow(const Export *export, LinkId port);

/* Gives each port its `interface`, or a name that is made up, unique in the network and valid on
 * Linux. Warns of those among `used`. */
void interfaces_name(Export *export, Ports used, Diag *diag);

/* The port's place among the links out of its node, from 0. */
uint32_t interfaces_position(const Export *export, LinkId port);

enum { LONGEST_LINUX_INTERFACE = 15 };
