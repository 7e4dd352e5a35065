/* Frames with round ticks and named axes. */
#pragma once

#include "ncl-pen.h"

/* In sizes of the text: an axis's name, and the room on the right of a frame. */
#define NCL_AXIS_NAME_SIZE 1.25
#define NCL_RIGHT_MARGIN 0.7

#define NCL_MAX_TICKS 24

typedef struct {
  guint count;
  double values[NCL_MAX_TICKS];
  int digits;
} NclTicks;

/* `room` is how many labels would fit. */
NclTicks ncl_axis_ticks (const NclAxis *axis, double room);

/* Fits a frame into `area`, draws its ticks and names (Pango markup; either may be NULL), and
 * enters it. */
void ncl_axes_open (NclPen *pen, NclRect area, NclAxis across, NclAxis up, const char *across_name,
                    const char *up_name);

/* Leaves the frame and draws its border. */
void ncl_axes_close (NclPen *pen);
