/* What the kinds of panel share. Each kind is one function and a row in ncl-panel.c. */
#pragma once

#include "ncl-axes.h"
#include "ncl-panel.h"

typedef struct {
  NclPen *pen;
  const NclStyle *style;
  const NclResults *results;
  const NclScene *scene;
  const NclSide *side;
  NclPanel panel;
  NclRect area;
  NclColor color; /* of the pane */
} NclDrawing;

/* Which coordinates of a stored point go across and up. */
typedef struct {
  guint across, up;
} NclProjection;

NclAxis ncl_variable_axis (const NclScene *scene, guint variable);
NclAxis ncl_time_axis (const NclScene *scene);
NclAxis ncl_sweep_axis (const NclScene *scene, guint index);
NclAxis ncl_step_axis (const NclScene *scene);

/* The upright line at a slider's value. */
void ncl_draw_cursor (const NclDrawing *self, double value);

/* Opens the frame and tints the negative side of populations. An axis that is a variable, the time,
 * a sweep or the step names itself, unless a name is given. */
void ncl_drawing_open (const NclDrawing *self, NclAxis across, NclAxis up, const char *across_name,
                       const char *up_name);

static inline gboolean
ncl_drawing_shows (const NclDrawing *self, NclLayer layer)
{
  return ncl_layer_is_drawn (self->scene, layer);
}

/* The number of an orbit's points up to the playhead. */
guint ncl_drawing_shown_length (const NclDrawing *self, const NclOrbit *orbit);

/* These go between ncl_pen_begin() and ncl_pen_end(). */
void ncl_trace_points (NclPen *pen, const double *points, guint count, guint width,
                       NclProjection projection);
void ncl_trace_curves (NclPen *pen, const NclCurves *curves, NclProjection projection);

void ncl_draw_solutions (const NclDrawing *self, const GPtrArray *orbits, NclProjection projection,
                         NclColor color, double width, NclDash dash);

/* Iterates as dots, joined for as long as that stays legible; solution curves as lines. */
void ncl_draw_orbits (const NclDrawing *self, const NclOrbit *const *orbits, guint count,
                      NclProjection projection, NclColor color, NclDash dash);

/* The true solutions, the pinned ghosts and the pane's own orbits, with stars where they blow up.
 */
void ncl_draw_pane_orbits (const NclDrawing *self, NclProjection projection);
void ncl_draw_exit (const NclDrawing *self, const NclOrbit *orbit, NclProjection projection,
                    NclColor color);

NclMark ncl_mark_of_point (const NclPoint *point);

/* Marks the steady states and the pane's false fixed points. A coordinate of the projection that is
 * past the variables is drawn at `elsewhere`. */
void ncl_draw_points (const NclDrawing *self, NclProjection projection, double elsewhere);
void ncl_draw_starts (const NclDrawing *self, NclProjection projection, double elsewhere);

/* Nullclines and separatrices, and cycles, as far as they are switched on. */
void ncl_draw_landmarks (const NclDrawing *self);
void ncl_draw_cycles (const NclDrawing *self);
void ncl_draw_plane_contents (const NclDrawing *self);
void ncl_draw_solutions_contents (const NclDrawing *self);

/* For sweep values at which all starts blow up, or only some. */
NclColor ncl_blow_up_color (const NclStyle *style, gboolean all);
NclColor ncl_scheme_nullcline_color (const NclStyle *style, guint variable);
NclColor ncl_attractor_color (const NclStyle *style, const NclAttractor *attractor);
NclColor ncl_outcome_color (const NclStyle *style, NclOutcome outcome);

void ncl_draw_plane (const NclDrawing *self);
void ncl_draw_solutions_panel (const NclDrawing *self);
void ncl_draw_rate (const NclDrawing *self);
void ncl_draw_cobweb (const NclDrawing *self);
void ncl_draw_series (const NclDrawing *self);
void ncl_draw_stability (const NclDrawing *self);
void ncl_draw_circle (const NclDrawing *self);
void ncl_draw_error (const NclDrawing *self);
void ncl_draw_convergence (const NclDrawing *self);
void ncl_draw_diagram (const NclDrawing *self);
void ncl_draw_lyapunov (const NclDrawing *self);
void ncl_draw_basins (const NclDrawing *self);
void ncl_draw_regimes (const NclDrawing *self);
