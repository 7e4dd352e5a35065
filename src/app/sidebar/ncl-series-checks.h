/* The check boxes that choose what is plotted against time. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_SERIES_CHECKS (ncl_series_checks_get_type ())
G_DECLARE_FINAL_TYPE (NclSeriesChecks, ncl_series_checks, NCL, SERIES_CHECKS, AdwBin)

/* Shows them if the session's scene has a use for them, and says whether it has. */
gboolean ncl_series_checks_sync (NclSeriesChecks *self, NclSession *session);
