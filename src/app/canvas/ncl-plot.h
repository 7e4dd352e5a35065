/* One panel on screen. It shows the worker's image, and turns the pointer and the keys into changes
 * of the scene. It emits "resized" when it needs a new image, and "pointed" when the pointer moves.
 */
#pragma once

#include "ncl-picture.h"
#include "ncl-session.h"

#include <gtk/gtk.h>

#define NCL_TYPE_PLOT (ncl_plot_get_type ())
G_DECLARE_FINAL_TYPE (NclPlot, ncl_plot, NCL, PLOT, GtkWidget)

GtkWidget *ncl_plot_new (NclSession *session, NclPanel panel);

void ncl_plot_show (NclPlot *self, const NclPicture *picture, guint index);

/* Where the data are in the image on screen, or NULL before there is one. */
const NclFrame *ncl_plot_frame (NclPlot *self);

/* Marks where the pointer is in `other`, along the axes that the two plots share. */
void ncl_plot_follow_pointer (NclPlot *self, NclPlot *other);
