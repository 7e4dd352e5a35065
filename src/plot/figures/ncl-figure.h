/* Figures for export: the plots of a view on white, with titles, a legend and perhaps a caption. */
#pragma once

#include "ncl-layout.h"

#include <cairo.h>

#define NCL_SMALLEST_FIGURE 100
#define NCL_LARGEST_FIGURE 8000

typedef enum { NCL_FORMAT_PNG, NCL_FORMAT_SVG, NCL_FORMAT_PDF } NclFormat;

typedef struct {
  int width, height; /* in pixels; in a PDF a pixel is 1/96 inch */
  int pane;          /* one pane, or NCL_PANE_ALL */
  gboolean caption;  /* with the equations, schemes and values */
  gboolean verdicts;
} NclFigure;

/* A figure of a size that suits the scene's view. */
NclFigure ncl_figure_default (const NclScene *scene, int pane, gboolean caption);

gboolean ncl_format_of_path (const char *path, NclFormat *format, GError **error);

/* The results must have the needs of their scene's view. */
void ncl_figure_draw (const NclFigure *self, const NclResults *results, cairo_t *cr);

/* Computes the scene in full and returns the file's contents. PNG and SVG carry the scene. */
GBytes *ncl_figure_export (const NclFigure *self, const NclScene *scene, NclFormat format,
                           GCancellable *cancellable, GError **error);
