/* The slider of one parameter, or the logarithmic one of the step, with an exact entry and a menu
 * for its range. The step's has ticks where each pane's scheme fails. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_SLIDER_ROW (ncl_slider_row_get_type ())
G_DECLARE_FINAL_TYPE (NclSliderRow, ncl_slider_row, NCL, SLIDER_ROW, GtkGrid)

/* The rows that share `labels` line up. */
GtkWidget *ncl_slider_row_new (NclSession *session, int parameter, GtkSizeGroup *labels);

/* Fills a box with a row for each slider, or for each presented one, unless it has them already. */
void ncl_slider_rows_fill (GtkBox *box, NclSession *session, gboolean presented);
