/* A slider's range, its reset, playing it, and whether it stays while presenting. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_SLIDER_MENU (ncl_slider_menu_get_type ())
G_DECLARE_FINAL_TYPE (NclSliderMenu, ncl_slider_menu, NCL, SLIDER_MENU, GtkPopover)

GtkWidget *ncl_slider_menu_new (NclSession *session, int parameter);

/* Checks a range that the user typed, for a parameter or for the step. */
gboolean ncl_check_typed_range (NclRange range, gboolean is_step, GError **error);
