/* address_book.h: whether bridges can forward flows that share an address and a VLAN.
 *
 * A bridge has one set of ports for each address and VLAN, and sends a frame to all of them but the
 * one at which it came in. So copies may share that entry as long as it gives each its own ports.
 */
#pragma once

#include "plan/plan.h"

/* Two copies, of one flow or of two, that a bridge would have to tell apart. */
typedef struct {
    NodeId bridge;
    FlowId flows[2]; /* the one that was in the book first, and the other */
    uint16_t vlan;   /* as bridges look it up */
} AddressClash;

typedef struct AddressBook AddressBook;

AddressBook *address_book_new(const Problem *problem);
void address_book_free(AddressBook *book);

/* `flow` is from identity_given, and its hops are valid trees. On a clash it returns false, and
 * the book is as before. */
bool address_book_add(AddressBook *book, const PlanFlow *flow, AddressClash *clash);

/* The flows that have a copy with the address and VLAN of another copy, rising. It goes by the
 * spec, and where that is silent by `plan`, which may be NULL. Lives as long as `arena`. */
IdList address_sharers(const Problem *problem, const Plan *plan, Arena *arena);

/* For a plan whose routes are valid. */
bool address_find_clash(const Problem *problem, const Plan *plan, AddressClash *clash);

/* An error, to which the caller adds its help. */
void address_report_clash(const Problem *problem, const AddressClash *clash, Diag *diag);
