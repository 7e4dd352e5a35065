/* Shows typeset equations or a legend, as tall as they need at the width that it gets. */
#pragma once

#include "ncl-legend.h"

#include <gtk/gtk.h>

#define NCL_TYPE_TYPESET_VIEW (ncl_typeset_view_get_type ())
G_DECLARE_FINAL_TYPE (NclTypesetView, ncl_typeset_view, NCL, TYPESET_VIEW, GtkWidget)

/* These take over their argument. */
void ncl_typeset_view_set_equations (NclTypesetView *self, GPtrArray *equations);
void ncl_typeset_view_set_legend (NclTypesetView *self, NclLegend *legend);
