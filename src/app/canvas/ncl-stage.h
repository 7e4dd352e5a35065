/* The plots of the present view, laid out in rows, and the worker that draws them. It emits
 * "picture" with each NclPicture that it shows. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_STAGE (ncl_stage_get_type ())
G_DECLARE_FINAL_TYPE (NclStage, ncl_stage, NCL, STAGE, GtkWidget)

void ncl_stage_bind (NclStage *self, NclSession *session);

/* Asks for a new picture although the scene is the same. */
void ncl_stage_redraw (NclStage *self);

/* The widget of a panel, or NULL. */
GtkWidget *ncl_stage_plot (NclStage *self, guint index);

/* Whether the picture on screen is the final one for the present scene. */
gboolean ncl_stage_is_settled (NclStage *self);
