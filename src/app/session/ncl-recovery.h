/* Keeps a copy of unsaved work in the state folder. Each window holds a lock beside its
 * copy, which the system drops however the program ends; a copy without one is left from a crash.
 */
#pragma once

#include "ncl-session.h"

typedef struct NclRecovery NclRecovery;

NclRecovery *ncl_recovery_new (NclSession *session);

/* Removes the copy: the window is closing in good order. */
void ncl_recovery_free (NclRecovery *self);

/* A copy that a crash has left. It is locked until it is freed, so that it is offered only once. */
typedef struct {
  char *path;
  gint64 changed; /* in seconds since 1970 */
  int lock;
} NclOrphan;

/* All of them, the newest first. The array owns them. */
GPtrArray *ncl_recovery_claim_orphans (void);

/* Makes such a copy this window's own, so that there is no moment without one. */
void ncl_recovery_take_over (NclRecovery *self, const char *path);
void ncl_recovery_discard (const char *path);
