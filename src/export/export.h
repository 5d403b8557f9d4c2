/* export.h: a valid plan as configuration for devices and simulators.
 * export_prepare finds every fault, so that writing cannot fail half way. */
#pragma once

#include "plan/gates/gates.h"

/* The words of --format, in order. */
typedef enum {
    EXPORT_TAPRIO,
    EXPORT_YANG,
    EXPORT_INET,
    EXPORT_TSNKIT,
    EXPORT_CSV,
    EXPORT_XML,
    EXPORT_YANG_PATCH,
    EXPORT_LINUX,
    EXPORT_QDJ
} ExportFormat;

/* The words of --tables, in order. The first is `gates` for a version 1 plan, else `bridge`. */
typedef enum { TABLES_AUTO, TABLES_GATES, TABLES_BRIDGE, TABLES_ALL } ExportTables;

typedef struct {
    ExportFormat format;
    NodeId node;      /* only its ports; NONE for all, as tsnkit needs */
    bool by_node;     /* a file for each node */
    bool prefers_xml; /* in a format that may be JSON or XML */
    /* The rest is for formats with gate lists. */
    GateOptions gates;
    bool has_min_interval; /* else the format's own minimum holds */
    int64_t max_entries;   /* 0 for the format's own limit */
    Nanos base_time;
    ExportTables tables;
    const bool *ran_lists; /* in a switch-over, by link: it has an old list to end; else NULL */
} ExportOptions;

typedef struct Export Export;

bool export_has_gate_lists(ExportFormat format);
bool export_is_for_devices(ExportFormat format);
bool export_has_tables(ExportFormat format);

/* "json", of the files that `by_node` gives; NULL for a format with files of its own. */
const char *export_ending(ExportFormat format);

/* Reports and returns NULL if the format cannot hold the plan, which must have passed verify_plan.
 * The result lives as long as `arena`. */
Export *export_prepare(const Problem *problem, const Plan *plan, const ExportOptions *options,
                       Arena *arena, Diag *diag);

/* Whether an error that waits in `diag` says that a device could not run the plan. */
bool export_fails_on_device(const Diag *diag);

/* The options of its gate lists, with those that the format adds. */
const GateOptions *export_gate_options(const Export *export);

/* Five for tsnkit; else one, or with `by_node` one for each node that has a window. */
size_t export_file_count(const Export *export);

/* "sw1.json" with `by_node`, "GCL.csv" for tsnkit, else NULL. */
const char *export_file_name(const Export *export, size_t file);

void export_write_file(const Export *export, size_t file, Out *out);
