/* The equations and every control over the scene. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_SIDEBAR (ncl_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (NclSidebar, ncl_sidebar, NCL, SIDEBAR, AdwBin)

void ncl_sidebar_bind (NclSidebar *self, NclSession *session);
