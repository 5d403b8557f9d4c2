/* flat.h: what the parts of the flat writer share. */
#pragma once

#include "base/out.h"
#include "base/text.h"
#include "lang/attribute_table.h"
#include "net/problem.h"

/* --- body.c --- */

/* A declaration's attributes; the braces appear with the first. */
typedef struct {
    Out *out;
    bool open;
} Body;

/* Writes `name = `; the caller writes the value. */
void body_begin(Body *body, AttributeId id);
void body_put(Body *body, AttributeId id, const char *value);
void body_put_unless(Body *body, AttributeId id, Shown (*show)(int64_t), int64_t value,
                     int64_t usual);

/* The word of that index, unless it is the first, which is the default. */
void body_put_choice(Body *body, AttributeId id, unsigned index);

/* As a list, the highest first. */
void body_put_priorities(Body *body, AttributeId id, PrioritySet priorities);

/* Unless it is 0. */
void body_put_mac(Body *body, uint64_t mac);
void body_end(Body *body);

void flat_write_string(const char *text, Out *out);
Shown show_count(int64_t count);

/* `name` may be NULL. */
void flat_write_arrow(const Problem *problem, const char *name, NodeId from, const char *arrow,
                      NodeId to, Out *out);

/* --- link.c, flow.c, element.c and ties.c --- */

/* Whether one `<->` can declare these two opposite links. */
bool flat_links_are_alike(const Link *a, const Link *b);

/* `back` is the opposite link if one statement declares both, and else NULL. */
void flat_write_link(const Problem *problem, const Link *link, const Link *back, Out *out);
void flat_write_flow(const Problem *problem, uint32_t id, Out *out);
void flat_write_schedule(const Problem *problem, uint32_t id, Out *out);
void flat_write_element(const Problem *problem, uint32_t id, Out *out);
void flat_write_task(const Problem *problem, uint32_t id, Out *out);
void flat_write_chain(const Problem *problem, uint32_t id, Out *out);
void flat_write_arrival(const Arrival *arrival, Out *out);
