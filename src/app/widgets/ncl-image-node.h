/* Shows a Cairo image in a widget at the least cost for each frame. */
#pragma once

#include <gtk/gtk.h>

/* The image has `scale` pixels for each of the widget's, and must not change afterward. */
void ncl_snapshot_append_image (GtkSnapshot *snapshot, cairo_surface_t *image, int scale);
