/* What stands above a pane: its scheme menu, its formula, and buttons to add and close panes. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_PANE_HEAD (ncl_pane_head_get_type ())
G_DECLARE_FINAL_TYPE (NclPaneHead, ncl_pane_head, NCL, PANE_HEAD, GtkBox)

GtkWidget *ncl_pane_head_new (NclSession *session, int pane);
