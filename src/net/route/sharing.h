/* sharing.h: counts the copies that cross each cable and bridge on their way to one listener. */
#pragma once

#include "net/route/exposure.h"
#include "net/route/forest.h"

/* Of a cable or bridge. Each field holds only while its stamp is the current one. */
typedef struct {
    uint64_t copies_stamp;
    uint64_t clashes_stamp;
    int32_t copies; /* far below 0 if it is unavoidable */
    int32_t clashes;
} Crossing;

/* A zeroed one with its problem set is ready for sharing_begin. */
typedef struct {
    const Problem *problem;
    Crossing *crossings; /* the nodes, and then the cables */
    uint32_t *cables;    /* by link: the index of its cable's crossing */
    uint64_t copies_stamp;
    uint64_t clashes_stamp;
    NodeId listener;
    int32_t limit;
} Sharing;

/* Starts counting from no copies. The memory of clashes stays. */
void sharing_begin(Sharing *sharing, NodeId listener, const Exposure *exposure);
void sharing_forget_clashes(Sharing *sharing);
void sharing_free(Sharing *sharing);

/* Whether every path to the listener crosses the link's cable. */
bool sharing_is_forced(const Sharing *sharing, LinkId link);

/* Counts the copy's path to the listener. False if that takes something past the limit, which is
 * remembered there as a clash. */
bool sharing_add(Sharing *sharing, const Forest *forest, uint32_t copy);

/* What a further copy meets on a link and at its far end. */
typedef struct {
    int32_t full;   /* how many of the two are at the limit */
    int32_t copies; /* on both together, leaving out the unavoidable */
    int32_t clashes;
} LinkSharing;

LinkSharing sharing_on_link(const Sharing *sharing, LinkId link);
