/* The model's text. The plots follow as it is typed; while it does not read, the last good model
 * stays and the fault is underlined. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_EDITOR (ncl_editor_get_type ())
G_DECLARE_FINAL_TYPE (NclEditor, ncl_editor, NCL, EDITOR, GtkBox)

GtkWidget *ncl_editor_new (NclSession *session);
