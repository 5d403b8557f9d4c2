/* answers.h: what a plan tells the stations of each stream, in the terms of IEEE 802.1Qdj. */
#pragma once

#include "export/format.h"
#include "net/stream_request.h"

/* From the standard's table of failure codes. */
typedef enum {
    STREAM_FAILURE_NONE = 0,
    STREAM_FAILURE_BANDWIDTH = 1,
    STREAM_FAILURE_LATENCY = 21,
} FailureCode;

typedef struct {
    const Flow *flow;
    const StreamRequest *request; /* made up if the flow has none */
    const PlanFlow *held;         /* NULL if it failed */
    FailureCode failure;
    bool has_windows;
    /* By the flow's listeners: from the start of the interval if it has windows, and else from when
     * a frame is sent. UNLIMITED where nothing is proved. */
    const Nanos *latencies;
} StreamAnswer;

struct StreamAnswers {
    StreamAnswer *items; /* sorted by domain and CUC */
    uint32_t count;
};

/* Sets Export.answers, and Export.flows_at to indices into those. */
void answers_prepare(Export *export, Diag *diag);

/* When the talker is to send that copy, within its interval. */
Nanos answer_offset(const StreamAnswer *answer, uint32_t copy);
