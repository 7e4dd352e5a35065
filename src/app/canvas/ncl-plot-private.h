#pragma once

#include "ncl-plot.h"

typedef enum {
  NCL_DRAG_NONE,
  NCL_DRAG_UNDECIDED,
  NCL_DRAG_START,
  NCL_DRAG_THROUGH,
  NCL_DRAG_CURSOR,
  NCL_DRAG_TURN,
  NCL_DRAG_PAN
} NclDrag;

struct _NclPlot {
  GtkWidget parent;
  NclSession *session;
  NclPanel panel;
  cairo_surface_t *image;
  int image_scale;
  NclFrame frame;
  NclStyle style;
  char *description;

  gboolean hovered;
  double pointer[2];   /* on the widget */
  double crosshair[2]; /* in the axes' units; NaN for none */

  NclDrag drag;
  gboolean dragged; /* past the threshold */
  guint through;    /* which of the scene's is dragged */
  double press[2];
  NclFrame pressed_frame;
  NclTurn pressed_turn;
};

void ncl_plot_add_controllers (NclPlot *self);
void ncl_plot_set_pointer (NclPlot *self, gboolean hovered, double x, double y);
