/* Shares independent tasks among the processor's cores. */
#pragma once

#include <glib.h>

typedef void (*NclTask) (guint index, gpointer data);

/* Calls `task` for each index below `count` and returns when all have ended. The calling thread
 * takes part, so calls may nest. NULLCLINE_THREADS limits the number of threads. */
void ncl_parallel_for (guint count, NclTask task, gpointer data);

/* Has the allocator keep large blocks for reuse. Each picture frees and needs again megabytes, and
 * fresh pages from the system would cost more than the drawing. Call it once, at the start. */
void ncl_memory_retain (void);
