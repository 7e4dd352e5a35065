/* Figures as files. */
#pragma once

#include "ncl-page.h"

typedef enum { NCL_FORMAT_PNG, NCL_FORMAT_SVG, NCL_FORMAT_PDF } NclFormat;

gboolean ncl_format_of_path (const char *path, NclFormat *format, GError **error);

/* The pixels that a PNG has for a length in the figure's unit. */
double ncl_figure_pixels (const NclFigure *self, double length);

/* Fails with the reason if a page of this figure cannot be written in the format. */
gboolean ncl_figure_check_page (const NclFigure *self, const NclPage *page, NclFormat format,
                                GError **error);

/* Computes the scene in full and returns the contents of its figure's file. PNG and SVG carry the
 * scene. */
GBytes *ncl_figure_export (const NclScene *scene, NclFormat format, GCancellable *cancellable,
                           GError **error);
