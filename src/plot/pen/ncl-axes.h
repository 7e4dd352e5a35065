/* Frames with round ticks and named axes. */
#pragma once

#include "ncl-pen.h"

/* Fits a frame into `area`, draws its ticks and names (Pango markup; either may be NULL), and
 * enters it. With `round_circles`, the first axis is widened to the scale of the second. */
void ncl_axes_open (NclPen *pen, NclRect area, NclAxis across, NclAxis up, const char *across_name,
                    const char *up_name, gboolean round_circles);

/* Leaves the frame and draws its border. */
void ncl_axes_close (NclPen *pen);
