/* The phase plane: two variables against each other. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

static void
open_plane (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_variable_axis (self->scene, self->scene->axes[0]),
                    ncl_variable_axis (self->scene, self->scene->axes[1]), NULL, NULL);
}

static void
draw_marks (const NclDrawing *self)
{
  ncl_draw_starts (self, 0);
  ncl_draw_points (self, 0);
}

const NclPanelKind ncl_plane_panel = {
  N_ ("Phase plane"),
  NCL_SPACE_STATES,
  .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_SECOND_VARIABLE },
  .has_starts = TRUE,
  .needs = { NCL_NEED (VISIBLE) | NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .open = open_plane,
  .draw = { [NCL_AT_CURVES] = ncl_draw_pane_orbits, [NCL_AT_FRONT] = draw_marks },
};
