#include "simulate/run/run.h"

void event_post(Run *run, Nanos time, EventKind kind, uint32_t index) {
    uint32_t tie = kind == EVENT_SERVE ? UINT32_MAX : run->sequence++ & INT32_MAX;
    heap_push(&run->events,
              (HeapItem){min64(time, NEVER), tie, (uint32_t)kind << EVENT_INDEX_BITS | index});
}

void event_wake(Run *run, Egress *port, Nanos time) {
    if (time < port->wake_at) {
        port->wake_at = time;
        event_post(run, time, EVENT_SERVE, (uint32_t)(port - run->ports));
    }
}

FrameId frame_new(Run *run, Frame frame) {
    FrameId id = run->first_free;
    if (id == NONE) {
        VEC_PUSH(&run->frames, frame);
        return (FrameId)run->frames.count - 1;
    }
    run->first_free = run->frames.items[id].next;
    run->frames.items[id] = frame;
    return id;
}

void frame_free(Run *run, FrameId frame) {
    run->frames.items[frame].next = run->first_free;
    run->first_free = frame;
}

int64_t draw_up_to(Run *run, int64_t most) {
    if (most == 0 || run->draw_mode == ALL_QUICK) {
        return 0;
    }
    if (run->draw_mode == ALL_SLOW) {
        return most;
    }
    uint64_t choice = rng_below(&run->rng, run->draw_mode == ANYWHERE ? 4 : 2);
    return choice < 2 ? (int64_t)choice * most : (int64_t)rng_below(&run->rng, (uint64_t)most + 1);
}
