/* Text, shaped for drawing. A drag sets the same labels in every picture, so each thread keeps
 * those of its images. */
#pragma once

#include <pango/pangocairo.h>

typedef enum { NCL_FONT_LABEL, NCL_FONT_BOLD, NCL_FONT_MATH } NclFont;

#define NCL_MATH_FAMILY "STIX Two Text,STIX,STIXGeneral,DejaVu Serif,Serif"

typedef struct NclShaper NclShaper;

/* For the surface and the present scale of `cr`, on this thread. */
NclShaper *ncl_shaper_for (cairo_t *cr);
void ncl_shaper_unref (NclShaper *self);

/* A new reference to a layout of Pango markup, which must not be changed. The size is in pixels,
 * and the width in Pango's units, or −1 for one line. */
PangoLayout *ncl_shaper_set (NclShaper *self, const char *markup, NclFont font, double size,
                             int width);
