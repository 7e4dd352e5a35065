/* Time series: the selected start's orbit in every pane, on one pair of axes. */
#include "ncl-edges.h"
#include "ncl-series.h"

#include <glib/gi18n.h>
#include <math.h>

/* Iterates are drawn as a plain line unless they are more than this many pixels apart, or rise and
 * fall by more than this many frames in all. */
#define DOTTED_SPACING 7
#define DOTTED_SWINGS 100
/* Of two variables on one axis, one that is this many times smaller is magnified. */
#define DWARFED 20
#define WIDTH 1.5

/* A few of the pane's own shapes along an orbit tell the schemes apart without color. */
static void
mark_orbit (const NclDrawing *self, const NclOrbit *orbit, guint pane)
{
  const NclRect rect = self->frame->rect;
  const guint shown = ncl_drawing_shown_run (self, orbit);
  const double spacing = 70 * self->style->weight;
  double next = rect.x + spacing * (pane + 1) / self->scene->n_panes;

  for (guint k = 0; k < shown && next < rect.x + rect.width; k++) {
    const NclSpot at = ncl_project (&self->projection, ncl_orbit_point (orbit, k));
    if (at.x >= next) {
      ncl_pen_mark (self->pen, NCL_MARK_PANE + pane, at.x, at.y, self->style->schemes[pane]);
      next = at.x + spacing;
    }
  }
}

void
ncl_draw_course (const NclDrawing *self, const NclOrbit *orbit, NclStroke stroke)
{
  const guint shown = MIN (ncl_drawing_shown_length (self, orbit),
                           orbit->n_in_run + (orbit->status != NCL_RUN_OK ? 1 : 0));
  const double begins = self->frame->axes[0].range.lo,
               spacing =
                   ncl_frame_x (self->frame, begins + self->scene->dt.value) - self->frame->rect.x;
  double swings = 0, last = ncl_project (&self->projection, orbit->points).y;

  for (guint k = 1; k < shown && !orbit->continuous && swings <= DOTTED_SWINGS; k++) {
    const double y = ncl_project (&self->projection, ncl_orbit_point (orbit, k)).y;

    swings += MIN (fabs (y - last) / self->frame->rect.height, 1);
    last = y;
  }
  if (spacing > DOTTED_SPACING * self->style->weight || swings > DOTTED_SWINGS)
    ncl_draw_orbits (self, &orbit, 1, stroke.color, stroke.dash);
  else
    ncl_draw_line (self, orbit, shown, stroke);
}

void
ncl_draw_series (const NclDrawing *self, const NclOrbit *orbit, guint pane, NclDash dash)
{
  ncl_draw_course (self, orbit, (NclStroke){ self->style->schemes[pane], WIDTH, dash });
  if (!ncl_scene_is_alone (self->scene))
    mark_orbit (self, orbit, pane);
}

NclOrbit *
ncl_side_series (const NclResults *results, const NclSide *side, guint series)
{
  const NclProblem problem = ncl_results_problem (results, side);

  return ncl_series_along (&problem, series, side->orbits->pdata[results->scene->selected]);
}

NclOrbit *
ncl_pinned_series (const NclResults *results, guint pane, guint series)
{
  const NclResults *pinned = results->pinned;
  const NclModel *model = results->scene->model;

  if (pinned == NULL || pinned->scene->starts->len == 0 || pane >= pinned->scene->n_panes)
    return NULL;

  const int own = series < model->n ? (int)series
                                    : ncl_model_find_series (pinned->scene->model,
                                                             ncl_model_series_name (model, series));
  return own >= 0 ? ncl_side_series (pinned, &pinned->panes[pane], (guint)own) : NULL;
}

/* Draws a series times `factor`, and returns whether a curve leaves the view. */
static gboolean
draw_in_panes (const NclDrawing *panel, guint series, double factor, NclDash dash)
{
  const NclScene *scene = panel->scene;
  NclDrawing self = ncl_drawing_along (panel, 1, 0);
  gboolean leaves = FALSE;

  self.projection.y.origin /= factor;
  self.projection.y.gain *= factor;
  if (ncl_scene_has_scheme (scene) && ncl_scene_shows (scene, NCL_LAYER_TRUTH)) {
    g_autoptr (NclOrbit) truth = ncl_side_series (self.results, &self.results->truth, series);

    ncl_draw_line (&self, truth, ncl_drawing_shown_length (&self, truth),
                   ncl_truth_stroke (self.style));
  }
  for (guint k = 0; k < NCL_MAX_PANES; k++) {
    g_autoptr (NclOrbit) ghost = ncl_pinned_series (self.results, k, series);

    if (ghost != NULL)
      ncl_draw_course (
          &self, ghost,
          (NclStroke){ ncl_color_fade (self.style->schemes[k], 0.45), WIDTH, NCL_DASH_SHORT });
  }
  for (guint k = 0; k < scene->n_panes; k++) {
    g_autoptr (NclOrbit) orbit = ncl_side_series (self.results, &self.results->panes[k], series);

    ncl_draw_series (&self, orbit, k, dash);
    ncl_draw_exit (&self, orbit, self.style->schemes[k]);
    leaves |= ncl_orbit_leaves (orbit, 0, self.frame->axes[1].range);
  }
  return leaves;
}

/* Names a variable above the right end of its true solution, after a sample of its line. Returns
 * how high it stands. */
static double
name_series (const NclDrawing *self, guint variable, double factor, const char *markup,
             NclDash dash, double taken)
{
  const NclFrame *frame = self->frame;
  const NclOrbit *truth = self->results->truth.orbits->pdata[self->scene->selected];
  const double em = self->style->text;
  guint last = truth->length - 1;

  while (last > 0 && ncl_orbit_point (truth, last)[truth->width - 1] > frame->axes[0].range.hi)
    last--;

  const double y = MIN (MAX (ncl_frame_y (frame, factor * ncl_orbit_point (truth, last)[variable]),
                             frame->rect.y + 1.6 * em),
                        frame->rect.y + frame->rect.height);
  NclRect text = ncl_pen_set_text (self->pen, markup, NCL_FONT_MATH, 1.2, 0);

  text.x = frame->rect.x + frame->rect.width - text.width
           - (fabs (y - taken) < 1.5 * em ? 5.5 : 0.5) * em;
  text.y = y - 0.1 * em - text.height;
  ncl_callout_show (self->pen, text, self->style->ink);
  ncl_pen_begin (self->pen, self->style->ink, WIDTH, dash);
  ncl_pen_segment (self->pen, text.x - 1.9 * em, text.y + text.height / 2, text.x - 0.3 * em,
                   text.y + text.height / 2);
  ncl_pen_end (self->pen);
  return y;
}

void
ncl_note_leaving (const NclDrawing *self)
{
  ncl_draw_note (self, _ ("a curve leaves the view"));
}

static void
draw_one (NclDrawing *self, guint series)
{
  const NclScene *scene = self->scene;
  g_autofree char *name = ncl_name_markup (ncl_model_series_label (scene->model, series));

  ncl_drawing_open (self, ncl_time_axis (scene),
                    series < scene->model->n
                        ? ncl_fitted_axis (scene, NCL_FIT_SERIES, series)
                        : (NclAxis){ .range = ncl_scene_series_range (scene, series, FALSE) },
                    NULL, name);
  if (scene->starts->len > 0 && draw_in_panes (self, series, 1, NCL_DASH_NONE)
      && scene->view == NCL_VIEW_TIME)
    ncl_note_leaving (self);
}

static double
size_of (const NclScene *scene, guint variable)
{
  const NclRange extent = ncl_scene_extent (scene, NCL_FIT_SERIES, variable);

  return MAX (-extent.lo, extent.hi);
}

static char *
name_multiple (const NclModel *model, guint variable, double factor)
{
  g_autofree char *name = ncl_name_markup (model->variables[variable].label);

  return factor == 1 ? g_steal_pointer (&name)
                     : g_strdup_printf ("%s %s", ncl_number_pretty (factor, 1).text, name);
}

/* The two variables of the phase plane share an axis. */
static void
draw_both (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const guint *variables = scene->axes;
  NclRange range = NCL_EMPTY_RANGE, domain = range;
  const gboolean is_log = ncl_scene_is_log (scene, NCL_VARIABLE (variables[0]))
                          && ncl_scene_is_log (scene, NCL_VARIABLE (variables[1]));
  double factors[2];

  for (guint k = 0; k < 2; k++) {
    const double ratio = size_of (scene, variables[1 - k]) / size_of (scene, variables[k]);
    const NclRange own = ncl_scene_fitted_range (scene, NCL_FIT_SERIES, variables[k]),
                   allowed = self->results->scopes[0].domain[variables[k]];

    factors[k] = ratio > DWARFED && !is_log ? ncl_number_decade (ratio) : 1;
    range = (NclRange){ MIN (range.lo, factors[k] * own.lo), MAX (range.hi, factors[k] * own.hi) };
    domain = (NclRange){ MIN (domain.lo, factors[k] * allowed.lo),
                         MAX (domain.hi, factors[k] * allowed.hi) };
  }

  g_autofree char *first = name_multiple (scene->model, variables[0], factors[0]),
                  *second = name_multiple (scene->model, variables[1], factors[1]);
  g_autofree char *both = g_strdup_printf ("%s, %s", first, second);
  ncl_drawing_open (self, ncl_time_axis (scene),
                    (NclAxis){ .range = range, .scale = is_log ? NCL_SCALE_LOG : NCL_SCALE_LINEAR },
                    NULL, both);
  ncl_draw_domain (self, 1, domain);
  if (scene->starts->len == 0)
    return;
  draw_in_panes (self, variables[0], factors[0], NCL_DASH_NONE);
  draw_in_panes (self, variables[1], factors[1], NCL_DASH_LONG);
  name_series (self, variables[1], factors[1], second, NCL_DASH_LONG,
               name_series (self, variables[0], factors[0], first, NCL_DASH_NONE, NAN));
}

static void
draw_series (NclDrawing *self)
{
  if (self->panel.variable < 0 && self->scene->model->n > 1)
    draw_both (self);
  else
    draw_one (self, (guint)MAX (self->panel.variable, 0));
}

const NclPanelKind ncl_series_panel = {
  N_ ("Time series"),
  NCL_SPACE_TIME,
  .shows = { NCL_SHOWS_TIME, NCL_SHOWS_PANEL_VARIABLE },
  .needs = { NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .open = draw_series,
};
