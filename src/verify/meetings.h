/* meetings.h: finds the recurring holds on one link that ever overlap. */
#pragma once

#include "verify/verifier.h"

typedef VEC(Reservation) ReservationVec;

static inline Reservations sorted_reservations(LinkId link, ReservationVec *holds) {
    sort_reservations(holds->items, holds->count);
    return (Reservations){link, holds->items, holds->count};
}

/* `comer` starts while `holder` lasts. */
typedef void MeetingReport(Verifier *verifier, LinkId link, const Reservation *holder,
                           const Reservation *comer);

typedef struct {
    Verifier *verifier;
    MeetingReport *report;
    Reservations all;
    bool has_others; /* then `all` may meet each other, but none of `others` */
    Reservations others;
} Meetings;

/* Reports at least one meeting if there is any. It may give up with an error instead. */
void find_meetings(const Meetings *meetings);

/* The same without a limit, in a time that grows with reservations times different cycles. */
void find_meetings_by_cycle(const Meetings *meetings);

/* The first instant of a meeting. */
Shown show_meeting_time(const Reservation *holder, const Reservation *comer);
