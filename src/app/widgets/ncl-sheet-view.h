/* Shows typeset equations or a legend, as tall as they need at the width that it gets. */
#pragma once

#include "ncl-legend.h"

#include <gtk/gtk.h>

#define NCL_TYPE_SHEET_VIEW (ncl_sheet_view_get_type ())
G_DECLARE_FINAL_TYPE (NclSheetView, ncl_sheet_view, NCL, SHEET_VIEW, GtkWidget)

/* These take over their argument. */
void ncl_sheet_view_set_equations (NclSheetView *self, GPtrArray *equations);
void ncl_sheet_view_set_legend (NclSheetView *self, NclLegend *legend);
