/* Poincaré sections: the points themselves, or each value of one variable against the last. */
#include "ncl-name.h"
#include "ncl-sights.h"

#include <glib/gi18n.h>

/* An orbit's first points are drawn faintly, as it may still be on its way: this many, or half. */
#define EARLY_POINTS 20
#define EARLY_SHADE 0.3
#define DOT_RADIUS 1.1
#define TRUE_DOT_RADIUS 2.2
/* The last points are larger, or a cycle's few would be lost to the eye. */
#define LAST_POINTS 16
#define LAST_DOT_RADIUS 3
/* An orbit is on a cycle, to look at, if it comes back to within this many pixels. */
#define SAME_SPOT 0.1
/* A return map shows at least this share of the variable's view, and a margin of the second. */
#define LEAST_SPAN 0.1
#define MARGIN 0.08

static gboolean
is_return_map (const NclScene *scene)
{
  const NclModel *model = scene->model;

  return model->autonomous ? scene->cut.kind == NCL_CUT_MAXIMA || model->n == 2 : model->n == 1;
}

static guint
returning_variable (const NclScene *scene)
{
  if (!scene->model->autonomous)
    return 0;
  return scene->cut.kind == NCL_CUT_MAXIMA ? scene->cut.variable : 1 - scene->cut.variable;
}

static guint
count_early (const NclOrbit *orbit)
{
  return MIN (EARLY_POINTS, orbit->length / 2);
}

/* A variable that is constant on the section gives its axis to another. */
static guint
shown_variable (const NclScene *scene, guint axis)
{
  guint i = 0;

  if (!scene->model->autonomous || scene->axes[axis] != scene->cut.variable)
    return scene->axes[axis];
  while (i == scene->axes[0] || i == scene->axes[1])
    i++;
  return i;
}

/* NaN for the first point of a return map, which has none before it. */
static NclSpot
place (const NclDrawing *self, const NclOrbit *orbit, guint k)
{
  if (self->frame->axes[0].kind != NCL_AXIS_OTHER)
    return ncl_project (&self->projection, ncl_orbit_point (orbit, k));

  const guint i = returning_variable (self->scene);
  const NclDrawing pairs = ncl_drawing_along (self, 0, 1);
  return ncl_project (
      &pairs.projection,
      (double[]){ k > 0 ? ncl_orbit_point (orbit, k - 1)[i] : NAN, ncl_orbit_point (orbit, k)[i] });
}

static void
dot_points (const NclDrawing *self, const NclOrbit *orbit, guint first, guint end, double radius)
{
  for (guint k = first; k < end; k++) {
    const NclSpot at = place (self, orbit, k);

    ncl_pen_dot (self->pen, at.x, at.y, radius);
  }
}

/* How many of the last points make up a cycle, to look at; or 0. */
static guint
count_repeating (const NclDrawing *self, const NclOrbit *orbit)
{
  for (guint count = 1; count <= LAST_POINTS && 2 * count <= orbit->length; count++) {
    gboolean repeats = TRUE;

    for (guint k = orbit->length - count; k < orbit->length; k++) {
      const NclSpot a = place (self, orbit, k), b = place (self, orbit, k - count);

      repeats &= hypot (a.x - b.x, a.y - b.y) < SAME_SPOT;
    }
    if (repeats)
      return count;
  }
  return 0;
}

static void
draw_dots (const NclDrawing *self, const GPtrArray *orbits, NclColor color, double radius)
{
  for (guint k = 0; orbits != NULL && k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];

    ncl_pen_begin (self->pen, ncl_color_fade (color, EARLY_SHADE), 1, NCL_DASH_NONE);
    dot_points (self, orbit, 0, count_early (orbit), TRUE_DOT_RADIUS);
    ncl_pen_end (self->pen);
    ncl_pen_begin (self->pen, color, 1, NCL_DASH_NONE);
    dot_points (self, orbit, count_early (orbit), orbit->length, radius);
    ncl_pen_end (self->pen);
    ncl_pen_begin (self->pen, color, 1, NCL_DASH_NONE);
    dot_points (self, orbit, orbit->length - count_repeating (self, orbit), orbit->length,
                LAST_DOT_RADIUS + radius - DOT_RADIUS);
    ncl_pen_end (self->pen);
  }
}

void
ncl_draw_crossings (const NclDrawing *self, NclColor color)
{
  draw_dots (self, self->side->crossings, color, DOT_RADIUS);
}

static void
draw (const NclDrawing *self)
{
  if (ncl_drawing_shows_truth (self))
    draw_dots (self, self->results->truth.crossings, self->style->truth, TRUE_DOT_RADIUS);
  ncl_draw_crossings (self, self->color);
  if (self->panel.kind->has_starts)
    ncl_draw_starts (self, 0);
}

static void
open_points (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_variable_axis (self->scene, shown_variable (self->scene, 0)),
                    ncl_variable_axis (self->scene, shown_variable (self->scene, 1)), NULL, NULL);
}

static void
include_late_values (NclRange *range, const NclSide *side, guint variable)
{
  for (guint k = 0; side->crossings != NULL && k < side->crossings->len; k++) {
    const NclOrbit *orbit = side->crossings->pdata[k];
    const gboolean fails = ncl_orbit_has_failed (orbit);

    for (guint j = count_early (orbit); j < orbit->length && !fails; j++)
      ncl_box_include (range, 1, ncl_orbit_point (orbit, j) + variable);
  }
}

/* One range serves all the panes, so that they can be compared. */
static NclRange
return_range (const NclResults *results, guint variable)
{
  const NclRange view = ncl_scene_view_range (results->scene, variable);
  NclRange range = NCL_EMPTY_RANGE;

  for (int pane = NCL_PANE_TRUTH; pane < (int)results->scene->n_panes; pane++)
    include_late_values (&range, ncl_results_side (results, pane), variable);
  if (range.lo > range.hi)
    return view;

  const double half =
      (0.5 + MARGIN) * fmax (ncl_range_width (range), LEAST_SPAN * ncl_range_width (view));
  return (NclRange){ ncl_range_at (range, 0.5) - half, ncl_range_at (range, 0.5) + half };
}

static void
open_return_map (NclDrawing *self)
{
  const guint i = returning_variable (self->scene);
  const NclAxis axis = { .range = return_range (self->results, i) };
  g_autofree char *name = ncl_name_markup (self->scene->model->variables[i].label);
  g_autofree char *across = g_strconcat (name, "(<i>k</i>)", NULL),
                  *up = g_strconcat (name, "(<i>k</i> + 1)", NULL);

  ncl_drawing_open (self, axis, axis, across, up);

  const NclRange ends = self->frame->axes[0].range;
  const NclDrawing pairs = ncl_drawing_along (self, 0, 1);
  ncl_pen_begin (self->pen, self->style->frame, 1, NCL_DASH_LONG);
  ncl_trace_points (&pairs, (double[]){ ends.lo, ends.lo, ends.hi, ends.hi }, 2, 2);
  ncl_pen_end (self->pen);
}

void
ncl_explain_crossings (NclLegend *legend, const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclColor flat = ncl_style_pane (self->style, scene->n_panes == 1 ? 0 : NCL_PANE_ALL),
                 color = self->panel.kind == &ncl_solid_panel ? self->style->ink : flat;
  const NclKey key = { { .color = color }, NCL_MARK_PANE, .marked = TRUE }, early = {
    { .color = ncl_color_fade (color, EARLY_SHADE) }, NCL_MARK_PANE, .marked = TRUE
  };
  g_autofree char *name = ncl_name_plain (scene->model->variables[scene->cut.variable].label);

  if (ncl_section_panel (scene) == NULL)
    return;
  if (!scene->model->autonomous)
    ncl_legend_add (legend, key, _ ("once in each period, %s"),
                    ncl_number_pretty (ncl_scene_period (scene), 4).text);
  else if (scene->cut.kind == NCL_CUT_MAXIMA)
    ncl_legend_add (legend, key, _ ("maxima of %s"), name);
  else
    ncl_legend_add (legend, key,
                    scene->cut.kind == NCL_CUT_RISING ? _ ("%s rises through %s")
                                                      : _ ("%s falls through %s"),
                    name, ncl_number_pretty (scene->cut.level, 6).text);
  ncl_legend_add (legend, early, _ ("the first points"));
}

static NclNeeds
need_truth (const NclScene *scene)
{
  return (NclNeeds){ ncl_scene_shows (scene, NCL_LAYER_TRUTH) ? NCL_NEED (CROSSINGS) : 0, 0 };
}

#define SECTION_PANEL                                                                              \
  .needs.panes = NCL_NEED (CROSSINGS), .more_needs = need_truth, .draw[NCL_AT_CURVES] = draw,      \
  .explain = ncl_explain_crossings

static const NclPanelKind strobe_panel = {
  N_ ("Poincaré section"), .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_SECOND_VARIABLE },
  .has_starts = TRUE,      .open = open_points,
  SECTION_PANEL,
};
static const NclPanelKind cut_panel = { N_ ("Poincaré section"), .open = open_points,
                                        SECTION_PANEL };
static const NclPanelKind return_panel = { N_ ("Return map"), .open = open_return_map,
                                           SECTION_PANEL };

const NclPanelKind *
ncl_section_panel (const NclScene *scene)
{
  if (!ncl_layer_is_drawn (scene, NCL_LAYER_SECTION)
      || (!scene->model->autonomous && isnan (ncl_scene_period (scene))))
    return NULL;
  if (is_return_map (scene))
    return &return_panel;
  return scene->model->autonomous ? &cut_panel : &strobe_panel;
}

gboolean
ncl_phase_hides_axes (const NclScene *scene)
{
  return ncl_layer_is_drawn (scene, NCL_LAYER_3D) || ncl_section_panel (scene) == &return_panel;
}

void
ncl_remark_on_fitted_step (GString *sentence, const NclScene *scene, const NclSide *side)
{
  const double period = ncl_scene_period (scene),
               step = period / ncl_steps_per_period (period, scene->dt.value);

  if (!ncl_map_is_truth (side->map) && fabs (step - scene->dt.value) > NCL_ROUNDING * step)
    ncl_word_add_clause (sentence, _ ("sampled with Δt = %s, which divides the period"),
                         ncl_number_pretty (step, 4).text);
}

static gboolean
is_in_view (const NclScene *scene, const double *point)
{
  for (guint axis = 0; axis < 2; axis++) {
    const guint i = shown_variable (scene, axis);

    if (!ncl_range_has (ncl_scene_view_range (scene, i), point[i]))
      return FALSE;
  }
  return TRUE;
}

void
ncl_remark_on_section (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclScene *scene = results->scene;
  const gboolean has_view = !is_return_map (scene) && !ncl_layer_is_drawn (scene, NCL_LAYER_3D);
  guint most = 0, hidden = 0;

  if (ncl_section_panel (scene) == NULL) {
    ncl_word_add_clause (sentence, _ ("there is no section, as no period of the forcing is found"));
    return;
  }
  if (side->crossings == NULL)
    return;
  for (guint k = 0; k < side->crossings->len; k++) {
    const NclOrbit *orbit = side->crossings->pdata[k];

    most = MAX (most, orbit->length);
    for (guint j = 0; j < orbit->length && has_view; j++)
      hidden += !is_in_view (scene, ncl_orbit_point (orbit, j));
  }
  if (most < 2 && results->final)
    ncl_word_add_clause (sentence, _ ("no orbit is seen to return to the section"));
  if (hidden > 0)
    ncl_word_add_clause (
        sentence,
        g_dngettext (NULL, "%u point is out of view", "%u points are out of view", hidden), hidden);
  ncl_remark_on_fitted_step (sentence, scene, side);
}

static gboolean
can_return (const NclScene *scene)
{
  return scene->model->n > 1 || !scene->model->autonomous;
}

const NclLayerDescriptor ncl_section_layer = {
  N_ ("Poincaré section"),
  N_ ("A long orbit, seen once in each period of the forcing, at its maxima or on a plane"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_ODES,
  .applies = can_return,
};
