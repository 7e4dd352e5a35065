/* The scale under the step's slider, with a tick where each pane's scheme first gets the stability
 * of a steady state wrong. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_STEP_TICKS (ncl_step_ticks_get_type ())
G_DECLARE_FINAL_TYPE (NclStepTicks, ncl_step_ticks, NCL, STEP_TICKS, GtkDrawingArea)

/* The slider must live as long. It gets the ticks in words as its accessible description. */
GtkWidget *ncl_step_ticks_new (NclSession *session, GtkRange *slider, int height);
