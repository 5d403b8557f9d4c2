/* run.h: the state of a trial: a network of queues, and the events that are due in it.
 *
 * Nothing here comes from net/timing.h or net/holds.h: the simulator is to find their mistakes.
 * Times are true times, in whole nanoseconds, unless they are said to be by a node's clock. */
#pragma once

#include "base/heap.h"
#include "base/rng.h"
#include "simulate/gate.h"
#include "simulate/trial.h"

/* Bit/s times ns; aligned as an arena does it. */
typedef Wide Nanobits __attribute__((aligned(8)));

typedef uint32_t FrameId;
typedef struct Stream Stream;
typedef struct Egress Egress;
typedef struct FrameQueue FrameQueue;
typedef struct Branch Branch;

/* The token bucket of an asynchronous shaper, for one copy of one flow at one bridge. */
typedef struct {
    Nanobits lacking; /* of a full bucket */
    Nanos as_of;
} ShaperBucket;

/* One link of one copy's tree. */
struct Branch {
    Stream *stream;
    Egress *port;
    FrameQueue *queue;
    const Branch *parent; /* NULL out of the talker */
    Branch *first_child;
    Branch *sibling;
    Nanos send_time; /* out of the talker: from the phase */
    /* When the last frame of this priority that came the same way was ready here. NULL where
     * processing does not vary. */
    Nanos *last_ready;
    Nanos torn;                /* the origin of the last train that lost a frame here */
    ListenerOutcome *listener; /* at the far end, or NULL */
    Arrivals seen;
    ShaperBucket bucket; /* at the far end */
};

struct Stream {
    const Flow *flow;
    FlowOutcome *outcome;
    Priority priority;
    Nanos phase;
    Branch *branches; /* one for each of the plan's hops */
    Branch *first_root;
    int64_t message; /* with a period: the number of the next, from 0 at the phase */
    /* A token bucket. */
    Nanobits tokens;   /* after the next frame */
    int64_t next_bits; /* the size of that frame */
};

typedef struct {
    Branch *branch; /* NULL for best effort */
    Nanos origin;   /* from which its latency counts */
    int64_t bits;   /* 0 if the flow has a duration */
    Nanos queued;   /* when it entered its queue */
    Nanos longest_stay;
    LinkId stayed_at;
    FrameId next;      /* in its queue, or among the free frames */
    bool is_last;      /* of its train */
    bool is_torn;      /* an earlier frame of its train was lost */
    bool bears_margin; /* the one of its train with which ports are late */
    bool has_stalled;  /* on this port */
} Frame;

/* A credit-based shaper. */
typedef struct {
    int64_t idle_slope; /* 0 if the queue has none */
    Nanobits credit;
    Nanos as_of;
    Nanos sending_until;
} Credit;

struct FrameQueue {
    FrameId head; /* NONE if it is empty */
    FrameId tail;
    uint8_t class_bit; /* 0 for unlisted traffic */
    Gate gate;
    Credit shaper;
};

/* A frame that may be cut, from its first piece until its last. It stays at its queue's head. */
typedef struct {
    FrameQueue *queue; /* NULL if there is none */
    int64_t left;      /* bits, with the piece on the wire */
    int64_t bits;      /* of the piece on the wire; 0 between pieces */
    Nanos start;
} CutFrame;

enum { BEST_EFFORT = PRIORITY_COUNT };

struct Egress {
    const Link *link;
    LinkId id;
    const uint8_t *class_of;
    /* By class, and NULL where no flow uses it; then the unlisted traffic, if there is any. */
    FrameQueue *queues[PRIORITY_COUNT + 1];
    uint8_t express; /* the classes that are never cut: all, unless the port preempts */
    uint8_t waiting; /* the classes that hold a frame */
    Nanos free_at;
    Nanos wake_at;
    CutFrame piece;
    /* By priority: when the far node's asynchronous shaper let the last frame from here go. */
    Nanos last_eligible[PRIORITY_COUNT];
};

/* How a round draws each size, jitter and blocking frame. */
typedef enum { ALL_SLOW, ALL_QUICK, AT_EXTREMES, ANYWHERE, DRAW_MODE_COUNT } DrawMode;

/* The `id` of an event holds its kind above an index. */
typedef enum { EVENT_SEND, EVENT_ARRIVE, EVENT_SERVE } EventKind;
enum { EVENT_INDEX_BITS = 30 };

typedef struct {
    const Trial *trial;
    const Problem *problem;
    Outcome *outcome;
    Stream *streams; /* as Outcome.flows */
    Egress *ports;   /* those that a flow uses */
    uint32_t port_count;
    Nanos *last_ready; /* see Branch */
    size_t last_ready_count;
    /* One round. */
    Rng rng;
    DrawMode draw_mode;
    bool talkers_skip;
    Nanos *clocks; /* by node: the true time at which its clock shows 0 */
    Nanos now;
    Nanos sends_until;
    Nanos blocks_until; /* the end of unlisted traffic, which might else starve a queue for ever */
    Heap events;
    uint32_t sequence;
    VEC(Frame) frames;
    FrameId first_free;
} Run;

static inline bool run_is_overflowing(const Run *run) {
    return run->frames.count > MOST_FRAMES_UNDER_WAY;
}

/* --- network.c --- */

/* Builds streams, ports and the empty outcome in `arena`. */
void network_build(Run *run, Arena *arena);

/* --- events.c --- */

/* Events of one instant happen in the order of their posting, but ports choose last. */
void event_post(Run *run, Nanos time, EventKind kind, uint32_t index);

/* Has the port look at its queues at that time, or sooner. */
void event_wake(Run *run, Egress *port, Nanos time);

/* Moves the other frames. */
FrameId frame_new(Run *run, Frame frame);
void frame_free(Run *run, FrameId frame);

/* A number from 0 to `most`, by the round's draw_mode. */
int64_t draw_up_to(Run *run, int64_t most);

/* --- wire.c --- */

/* For that many bits on the wire, rounded up. */
Nanos wire_time(const Egress *port, int64_t bits);

/* From a frame's first bit to its last, and to the end of the gap after it. */
Nanos wire_receive(const Run *run, const Egress *port, const Frame *frame);
Nanos wire_slot(const Run *run, const Egress *port, const Frame *frame);

/* Takes a frame whose last bit leaves at `end` to the far node, which delivers and forwards it.
 * Its first bit left at `start`, which is NEVER if the far node must wait for all of it. */
void wire_carry(Run *run, FrameId id, Nanos start, Nanos end);

/* --- regulator.c --- */

/* Whether the frames of the branch pass an asynchronous shaper before its port. */
bool regulator_holds(const Branch *branch);

/* When the far node's shaper lets go of a frame that has come along its branch, whole, at
 * `arrival`. To be asked once for each frame, in the order of their arrival. */
Nanos regulator_eligible_time(const Run *run, const Frame *frame, Nanos arrival);

/* --- talker.c --- */

/* For an unscheduled talker to start at. */
Nanos talker_bad_moment(Run *run, Stream *stream);

/* `together` is the instant at which the unscheduled talkers that start together do so. */
void talker_start(Run *run, Stream *stream, Nanos together);
void talker_send(Run *run, Stream *stream);

/* --- port.c --- */

void port_enqueue(Run *run, FrameId id);
void port_serve(Run *run, Egress *port);

/* --- queue.c --- */

void queue_push(Run *run, Egress *port, FrameQueue *queue, FrameId id);
FrameId queue_pop(Run *run, Egress *port, FrameQueue *queue);

/* What is left, from `from` on, of the first opening of its gate that has `needed` left. */
Interval queue_opening(const Run *run, const Egress *port, FrameQueue *queue, Nanos from,
                       Nanos needed);

/* When its shaper lets the frame at its head start. */
Nanos queue_credit_time(Run *run, const Egress *port, FrameQueue *queue);

/* Charges its shaper for nanobits that are on the wire until `until`. */
void queue_charge(Run *run, const Egress *port, FrameQueue *queue, Wide nanobits, Nanos until);

/* --- preempt.c --- */

/* The least time on the wire for a piece of a frame with that many bits left. */
Nanos preempt_least_piece(const Run *run, const Egress *port, int64_t left);

/* Sends as much of the queue's first frame as leaves the wire free by the opening's end. */
void preempt_send_piece(Run *run, Egress *port, FrameQueue *queue, Interval opening);

/* Ends the piece on the wire as soon as it may. */
void preempt_cut(Run *run, Egress *port);

/* When the piece on the wire has left, which is the time to call the second. */
Nanos preempt_piece_end(const Run *run, const Egress *port);
void preempt_end_piece(Run *run, Egress *port);
