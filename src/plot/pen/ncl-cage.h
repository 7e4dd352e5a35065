/* The box of a 3D view, with its ticks and names. */
#pragma once

#include "ncl-pen.h"

/* Enters a frame in `area` that has this solid, and draws the far walls of its box. The names are
 * Pango markup. */
void ncl_cage_open (NclPen *pen, NclRect area, const NclSolid *solid, char *const *names);
