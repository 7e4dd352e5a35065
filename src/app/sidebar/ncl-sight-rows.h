/* The rows that choose the variables of the 3D view and the Poincaré section. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_SIGHT_ROWS (ncl_sight_rows_get_type ())
G_DECLARE_FINAL_TYPE (NclSightRows, ncl_sight_rows, NCL, SIGHT_ROWS, GtkGrid)

/* Shows the rows that the session's scene has a use for, and says whether there are any. */
gboolean ncl_sight_rows_sync (NclSightRows *self, NclSession *session);
