/* Draws one panel of a layout, for the screen and for every export; and what panels share. */
#pragma once

#include "ncl-axes.h"
#include "ncl-callouts.h"
#include "ncl-layout.h"

/* In pixels: how near the pointer must be to a mark for its tooltip. */
#define NCL_HOVER_RADIUS 12

/* For a legend there is no pen, frame or projection, and for a tooltip no pen or style. */
struct NclDrawing {
  NclPen *pen;
  const NclStyle *style;
  const NclResults *results;
  const NclScene *scene;
  const NclSide *side;
  NclPanel panel;
  NclRect area;
  NclColor color; /* of the pane */
  const NclFrame *frame;
  NclProjection projection;
  NclCallouts *callouts; /* the labels of all the layers, which keep clear of each other */
};

/* Draws on whatever is in `area` already, and returns where the data went. */
NclFrame ncl_panel_draw (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area);

/* A small picture of the true dynamics, without axes, from the results for the phase view. */
void ncl_thumbnail_draw (NclPen *pen, const NclResults *results, NclRect area);

/* What lies under the pointer, or NULL. The results may be for another view. Free with g_free(). */
char *ncl_panel_describe (const NclResults *results, NclPanel panel, const NclFrame *frame,
                          NclSpot pointer);

/* It lists only what is drawn. */
NclLegend *ncl_legend_of_layout (const NclResults *results, const NclLayout *layout,
                                 const NclStyle *style);

NclAxis ncl_variable_axis (const NclScene *scene, guint variable);
NclAxis ncl_fitted_axis (const NclScene *scene, NclFit fit, guint variable);
NclAxis ncl_time_axis (const NclScene *scene);
NclAxis ncl_sweep_axis (const NclScene *scene, guint index);
NclAxis ncl_step_axis (const NclScene *scene);

/* Opens the frame, projects onto its axes and tints what is outside the domain. An axis that
 * is a variable, the time, a sweep or the step names itself, unless a name is given. The user's
 * labels and limits come before all. */
void ncl_drawing_open (NclDrawing *self, NclAxis across, NclAxis up, const char *across_name,
                       const char *up_name);

/* Tints the values of an axis that lie outside a domain. */
void ncl_draw_domain (const NclDrawing *self, guint axis, NclRange domain);

/* The same drawing, showing other coordinates of the points. */
NclDrawing ncl_drawing_along (const NclDrawing *self, guint across, guint up);

/* The upright line at a slider's value. */
void ncl_draw_cursor (const NclDrawing *self, int parameter);

/* Puts plain text beside a place, if the other labels leave room, and says whether. */
gboolean ncl_draw_name (const NclDrawing *self, const char *text, NclSpot at, NclColor color);

/* A faint remark in the frame's top left corner. */
void ncl_draw_note (const NclDrawing *self, const char *text);

/* Whether the true dynamics go under a pane's own. */
static inline gboolean
ncl_drawing_shows_truth (const NclDrawing *self)
{
  return ncl_scene_shows (self->scene, NCL_LAYER_TRUTH) && !ncl_map_is_truth (self->side->map);
}

/* Orbits and curves: ncl-draw-orbits.c. */

/* The number of an orbit's points up to the playhead; and of those, the ones in its run. */
guint ncl_drawing_shown_length (const NclDrawing *self, const NclOrbit *orbit);
guint ncl_drawing_shown_run (const NclDrawing *self, const NclOrbit *orbit);

/* Goes between ncl_pen_begin() and ncl_pen_end(). */
void ncl_trace_points (const NclDrawing *self, const double *points, guint count, guint width);
void ncl_draw_curves (const NclDrawing *self, const NclCurves *curves, NclStroke stroke);

/* The same for the points of an orbit from `first` up to `end`, with gaps where it jumps. */
void ncl_trace_orbit (const NclDrawing *self, const NclOrbit *orbit, guint first, guint end);

/* These dot the jumps, and fade a solution where it can no longer be trusted. */
void ncl_draw_line (const NclDrawing *self, const NclOrbit *orbit, guint length, NclStroke stroke);
void ncl_draw_solutions (const NclDrawing *self, const GPtrArray *orbits, NclStroke stroke);
NclStroke ncl_truth_stroke (const NclStyle *style);

/* Iterates as dots, joined for as long as that stays legible; solution curves as lines. */
void ncl_draw_orbits (const NclDrawing *self, const NclOrbit *const *orbits, guint count,
                      NclColor color, NclDash dash);

/* Where an orbit leaves the frame: a star if it blows up, and else an arrow. */
void ncl_draw_exit (const NclDrawing *self, const NclOrbit *orbit, NclColor color);

/* The true solutions, the pinned ghosts and the pane's own orbits. */
void ncl_draw_pane_orbits (const NclDrawing *self);
void ncl_explain_schemes (NclLegend *legend, const NclDrawing *self);

/* The same, for a picture in which colors do not stand for the panes. */
void ncl_explain_runs (NclLegend *legend, const NclDrawing *self);

/* Steady states and starts: ncl-draw-points.c. Along an axis of time or the like, they are drawn at
 * `last`. */

NclMark ncl_mark_of_point (const NclPoint *point);
void ncl_draw_points (const NclDrawing *self, double last);
void ncl_draw_starts (const NclDrawing *self, double last);
void ncl_explain_points (NclLegend *legend, const NclDrawing *self);
void ncl_explain_orbits_and_points (NclLegend *legend, const NclDrawing *self);
char *ncl_describe_point (const NclDrawing *self, NclSpot pointer);

/* A scheme's own bifurcations of cycles: ncl-draw-cycle-shifts.c. */

void ncl_draw_cycle_shifts (const NclDrawing *self);
void ncl_explain_cycle_shifts (NclLegend *legend, const NclDrawing *self);

/* The panels that several views have: ncl-panel-NAME.c. */

extern const NclPanelKind ncl_plane_panel, ncl_solutions_panel, ncl_rate_panel, ncl_series_panel;

/* The trace and the determinant of the Jacobian at each steady state in the plane. */
extern const NclPanelKind ncl_trace_panel;

/* The period of the ODE's cycles against the swept value. */
extern const NclPanelKind ncl_period_panel;

/* An invariant against time. The panel's `variable` says which. */
extern const NclPanelKind ncl_drift_panel;

/* Against time: ncl-panel-series.c. */

/* A series along the selected start's orbit in some results, as points of its value and the time.
 */
NclOrbit *ncl_side_series (const NclResults *results, const NclSide *side, guint series);

/* The same for the ghost in a pane, or NULL if it has none. */
NclOrbit *ncl_pinned_series (const NclResults *results, guint pane, guint series);

/* Iterates that lie close are drawn as a line, too. */
void ncl_draw_course (const NclDrawing *self, const NclOrbit *orbit, NclStroke stroke);

/* The same in a pane's color, with its marks. */
void ncl_draw_series (const NclDrawing *self, const NclOrbit *orbit, guint pane, NclDash dash);

/* A plot against time has no sentence on this, so it says it itself. */
void ncl_note_leaving (const NclDrawing *self);
