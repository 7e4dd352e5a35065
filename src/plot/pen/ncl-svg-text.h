/* Text as SVG elements that can be edited, where Cairo would write the outlines of its letters. */
#pragma once

#include "ncl-frame.h"
#include "ncl-style.h"

#include <pango/pangocairo.h>

/* Adds an element for each line of the layout, whose top left corner is at `corner` in the present
 * coordinates of `cr`. A line is held at the share `across` of its width, which is 0, 0.5 or 1, so
 * that it stays in place when it is edited or set in another font. */
void ncl_svg_add_text (GString *svg, cairo_t *cr, PangoLayout *layout, NclSpot corner,
                       double across, NclColor color);
