/* Frames with round ticks and named axes. */
#pragma once

#include "ncl-pen.h"

/* Fits a frame into `area`, draws its ticks and names (Pango markup; either may be NULL), and
 * enters it. */
void ncl_axes_open (NclPen *pen, NclRect area, NclAxis across, NclAxis up, const char *across_name,
                    const char *up_name);

/* Leaves the frame and draws its border. */
void ncl_axes_close (NclPen *pen);
