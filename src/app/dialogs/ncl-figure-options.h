/* The controls for the settings of a scene's figure. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_FIGURE_OPTIONS (ncl_figure_options_get_type ())
G_DECLARE_FINAL_TYPE (NclFigureOptions, ncl_figure_options, NCL, FIGURE_OPTIONS, GtkGrid)

void ncl_figure_options_bind (NclFigureOptions *self, NclSession *session);

/* Shows the size that is in force where none is typed. */
void ncl_figure_options_suggest (NclFigureOptions *self, double width, double height);
