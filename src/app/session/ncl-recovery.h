/* Keeps a copy of unsaved work in the state folder. Each running program holds a lock beside its
 * copy, which the system drops however the program ends; a copy without one is left from a crash.
 */
#pragma once

#include "ncl-session.h"

typedef struct NclRecovery NclRecovery;

NclRecovery *ncl_recovery_new (NclSession *session);

/* Removes the copy: the window is closing in good order. */
void ncl_recovery_free (NclRecovery *self);

/* The path of the newest copy that a crash has left, or NULL. Free with g_free(). */
char *ncl_recovery_find_orphan (void);

/* Makes such a copy this program's own, so that there is no moment without one. */
void ncl_recovery_take_over (NclRecovery *self, const char *path);
void ncl_recovery_discard (const char *path);
