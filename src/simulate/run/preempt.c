/* preempt.c: frames that leave in pieces (IEEE 802.1Qbu and 802.3br).
 *
 * Each piece has its own preamble and gap, and each but the last a checksum. The port looks ahead,
 * so that a piece is off the wire when its gate shuts. */
#include "simulate/run/run.h"

/* A byte that is begun counts as whole. */
enum { LEAST_SENT_BITS = 60 * 8, LEAST_LEFT_BITS = 63 * 8 + 1, CHECKSUM_BITS = 4 * 8 };

static int64_t bits_on_wire(const Run *run, int64_t bits, int64_t left) {
    return run->problem->preamble_bits + bits + (bits < left ? CHECKSUM_BITS : 0) +
           run->problem->gap_bits;
}

static int64_t bits_within(const Egress *port, Nanos time) {
    return (int64_t)((Wide)time * port->link->rate / NANOS_PER_SECOND);
}

Nanos preempt_least_piece(const Run *run, const Egress *port, int64_t left) {
    int64_t bits = left >= LEAST_SENT_BITS + LEAST_LEFT_BITS ? LEAST_SENT_BITS : left;
    return wire_time(port, bits_on_wire(run, bits, left));
}

static void set_length(Run *run, Egress *port, int64_t bits) {
    CutFrame *piece = &port->piece;
    int64_t charged = piece->bits ? bits_on_wire(run, piece->bits, piece->left) : 0;
    int64_t total = bits_on_wire(run, bits, piece->left);
    piece->bits = bits;
    port->free_at = piece->start + wire_time(port, total);
    queue_charge(run, port, piece->queue, (Wide)(total - charged) * NANOS_PER_SECOND,
                 port->free_at);
}

/* The far node has the frame before the gap is over. */
static Nanos last_bit(const Run *run, const Egress *port) {
    return port->piece.start + wire_time(port, run->problem->preamble_bits + port->piece.bits);
}

void preempt_send_piece(Run *run, Egress *port, FrameQueue *queue, Interval opening) {
    CutFrame *piece = &port->piece;
    int64_t left = piece->queue ? piece->left : run->frames.items[queue->head].bits;
    *piece = (CutFrame){.queue = queue, .left = left, .start = opening.start};
    int64_t bits = left;
    Nanos room = opening.end - opening.start;
    if (wire_time(port, bits_on_wire(run, left, left)) > room) {
        bits = min64(bits_within(port, room) - bits_on_wire(run, 0, left), left - LEAST_LEFT_BITS);
        bits -= bits % 8;
    }
    set_length(run, port, bits);
}

void preempt_cut(Run *run, Egress *port) {
    const CutFrame *piece = &port->piece;
    int64_t sent = bits_within(port, run->now - piece->start) + 1 - run->problem->preamble_bits;
    int64_t bits = max64(LEAST_SENT_BITS, round_up(sent, 8));
    if (bits < piece->bits && bits <= piece->left - LEAST_LEFT_BITS) {
        set_length(run, port, bits);
    }
}

Nanos preempt_piece_end(const Run *run, const Egress *port) {
    return port->piece.bits == port->piece.left ? last_bit(run, port) : port->free_at;
}

void preempt_end_piece(Run *run, Egress *port) {
    CutFrame *piece = &port->piece;
    piece->left -= piece->bits;
    piece->bits = 0;
    if (piece->left > 0) {
        return;
    }
    FrameId id = queue_pop(run, port, piece->queue);
    piece->queue = NULL;
    if (run->frames.items[id].branch) {
        wire_carry(run, id, NEVER, run->now);
    } else {
        frame_free(run, id);
    }
}
