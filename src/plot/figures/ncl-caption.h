/* A figure's caption: the equations, and a line with the values, the schemes and the start. */
#pragma once

#include "ncl-pen.h"
#include "ncl-results.h"

/* The line alone. Free with g_free(). */
char *ncl_caption_text (const NclResults *results, int pane);

/* Sets the caption from the top of the area and returns its height; draws if `draw`. */
double ncl_caption_set (NclPen *pen, const NclResults *results, int pane, NclRect area,
                        gboolean draw);
