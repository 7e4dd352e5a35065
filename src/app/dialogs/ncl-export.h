/* The export dialog, with a preview; and copying a figure without it. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_EXPORT (ncl_export_get_type ())
G_DECLARE_FINAL_TYPE (NclExport, ncl_export, NCL, EXPORT, AdwWindow)

/* It hides when closed, and so remembers its settings. */
GtkWindow *ncl_export_new (GtkWindow *parent, NclSession *session);
void ncl_export_present (NclExport *self);

/* Puts the present view on the clipboard as a picture. */
void ncl_export_copy (NclExport *self);
