/* format.h: what export.c and the writers of the formats share. */
#pragma once

#include "export/export.h"

#include <inttypes.h>

/* A run of ports. Each has a window, and those of one node stand together. */
typedef IdList Ports;

typedef struct {
    const char *name;
    Ports ports;
} ExportFile;

struct Export {
    const Problem *problem;
    const Plan *plan;
    ExportOptions options;
    Gates gates;
    Arena *arena;
    Ports ports;             /* all that are exported */
    const GateList **lists;  /* by link, if the format has gate lists */
    const char **interfaces; /* by link; set by the format */
    const char **node_names; /* by node, where the format has names of its own */
    const char **flow_names; /* the same, by flow of the spec */
    const ExportFile *files;
    size_t file_count;
};

typedef struct {
    const char *name;
    const char *ending;
    bool has_gate_lists;
    int64_t max_entries; /* 0 for no limit */
    const char *max_entries_help;
    Nanos max_cycle;           /* 0 for no limit */
    int64_t min_interval_bits; /* holds on links that have a rate */
    const char *const *parts;  /* the names of its files, ended by NULL, if it always has several */
    /* Runs once the lists are built; reports what the format cannot hold. */
    void (*prepare)(Export *export, Diag *diag);
    void (*write)(const Export *export, size_t file, Out *out);
} Format;

extern const Format taprio_format, yang_format, inet_format, tsnkit_format, csv_format;

/* Sets `lists` for `ports`, shortened to the format's limits where that is safe, or reports. */
void export_build_lists(Export *export, const Format *format, Diag *diag);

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

/* Comment lines, led by `#`, that say what the file holds and whether flows are missing. */
void export_write_heading(const Export *export, const char *what, Out *out);

/* The name of a flow whose window runs across the end of the port's cycle, or NULL. */
const char *export_wrapped_flow(const Export *export, LinkId port);

/* Gives each port its `interface`, or a name that is made up, unique in the network and valid on
 * Linux. Warns of those. */
void interfaces_name(Export *export, Diag *diag);

/* The port's place among the links out of its node, from 0. */
uint32_t interfaces_position(const Export *export, LinkId port);

enum { LONGEST_LINUX_INTERFACE = 15 };
