/* parts.h: the generated parts of the page. */
#pragma once

#include "base/json.h"
#include "calculus/network/bounds.h"
#include "plan/gates/gates.h"
#include "report/layout.h"
#include "schedule/engine.h"

static inline JsonWriter page_begin_json(Out *out) {
    JsonWriter json = json_begin(out, JSON_ROW);
    json.is_tight = true;
    return json;
}

/* Opens an object of a list, with its name. */
static inline void page_open_item(JsonWriter *json, const char *name) {
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", name);
}

/* The page's scripts expect no key where there is no value: for NULL and for UNLIMITED. */
static inline void page_put_text(JsonWriter *json, const char *key, const char *text) {
    if (text) {
        json_put_text(json, key, text);
    }
}

static inline void page_put_number(JsonWriter *json, const char *key, int64_t value) {
    if (value != UNLIMITED) {
        json_put_int(json, key, value);
    }
}

/* The JSON that assets/core.js reads. Reports and returns false if a gate list cannot be built for
 * a reason other than its size. */
bool report_write_data(const Gates *gates, const GateOptions *options, const Bounds *bounds,
                       const Layout *layout, Out *out, Diag *diag);

/* Its `links`, each with its port's gate list; it fails in the same way. */
bool report_write_links(const Gates *gates, const GateOptions *options, JsonWriter *json,
                        Diag *diag);

/* The JSON that assets/failures.js reads, from a fixed effort. */
void report_write_failures(const Job *job, const Plan *plan, Out *out);

/* A section with a timeline of each chain; nothing if the spec has none. */
void report_write_chains(const Problem *problem, const Plan *plan, Out *out);

/* A section with the bounds of the unscheduled flows; nothing if the plan has none. */
void report_write_bounds(const Bounds *bounds, Out *out);

/* A section with the bounds and plot of each element; nothing if the spec has none. */
void report_write_elements(const Gates *gates, Out *out);
