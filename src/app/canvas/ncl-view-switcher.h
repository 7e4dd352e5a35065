/* Choosing the view. Both controls act through the window's "view" action. */
#pragma once

#include "ncl-widgets.h"

GtkWidget *ncl_view_menu_new (NclSession *session);

/* Tabs, which give way to the menu where they do not fit. */
GtkWidget *ncl_view_switcher_new (NclSession *session);
