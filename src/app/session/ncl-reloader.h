/* Follows the edits that another program makes to the session's model file. They come in as typing
 * does: the sliders stay, and Undo goes back. The "conflict" signal says that an edit was held back
 * because it would replace text that was typed in the window. */
#pragma once

#include "ncl-session.h"

#define NCL_TYPE_RELOADER (ncl_reloader_get_type ())
G_DECLARE_FINAL_TYPE (NclReloader, ncl_reloader, NCL, RELOADER, GObject)

NclReloader *ncl_reloader_new (NclSession *session);

/* Stops the work in progress too. */
void ncl_reloader_free (NclReloader *self);

/* Looks at the file soon. The system does not report every change, as on a network drive. */
void ncl_reloader_check (NclReloader *self);

/* Takes the file's text in, whatever has been typed. */
void ncl_reloader_reload (NclReloader *self);
