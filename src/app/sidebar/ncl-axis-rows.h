/* The label, the limits and the scale of each quantity that the present view has on an axis. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_AXIS_ROWS (ncl_axis_rows_get_type ())
G_DECLARE_FINAL_TYPE (NclAxisRows, ncl_axis_rows, NCL, AXIS_ROWS, GtkGrid)

void ncl_axis_rows_bind (NclAxisRows *self, NclSession *session);
