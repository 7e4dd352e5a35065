/* Time series: the selected start's orbit in every pane, on one pair of axes. */
#include "ncl-edges.h"

#include <glib/gi18n.h>
#include <math.h>

/* Iterates are drawn as a plain line unless they are more than this many pixels apart, or rise and
 * fall by more than this many frames in all. */
#define DOTTED_SPACING 7
#define DOTTED_SWINGS 100
/* Of two variables on one axis, one that is this many times smaller is magnified. */
#define DWARFED 20

/* A few of the pane's own shapes along an orbit tell the schemes apart without color. */
static void
mark_orbit (const NclDrawing *self, const NclOrbit *orbit, guint pane)
{
  const NclRect rect = self->frame->rect;
  const guint shown = MIN (ncl_drawing_shown_length (self, orbit), orbit->n_in_run);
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

static void
draw_orbit (const NclDrawing *self, const NclOrbit *orbit, NclColor color, NclDash dash)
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
    ncl_draw_orbits (self, &orbit, 1, color, dash);
  else
    ncl_draw_line (self, orbit, shown, (NclStroke){ color, 1.5, dash });
}

void
ncl_draw_series (const NclDrawing *self, const NclOrbit *orbit, guint pane, NclDash dash)
{
  draw_orbit (self, orbit, self->style->schemes[pane], dash);
  if (!ncl_scene_is_alone (self->scene))
    mark_orbit (self, orbit, pane);
}

/* The drawing of a variable times `factor` against time. */
static NclDrawing
magnified (const NclDrawing *panel, guint variable, double factor)
{
  NclDrawing self = ncl_drawing_along (panel, panel->scene->model->n, variable);

  self.projection.y.origin /= factor;
  self.projection.y.gain *= factor;
  return self;
}

static void
draw_variable (const NclDrawing *panel, guint variable, double factor, NclDash dash)
{
  const NclScene *scene = panel->scene;
  const NclDrawing self = magnified (panel, variable, factor);
  const NclResults *pinned = self.results->pinned;
  const NclOrbit *truth = self.results->truth.orbits->pdata[scene->selected];

  if (ncl_scene_has_scheme (scene) && ncl_scene_shows (scene, NCL_LAYER_TRUTH))
    ncl_draw_line (&self, truth, ncl_drawing_shown_length (&self, truth),
                   ncl_truth_stroke (self.style));
  for (guint k = 0; pinned != NULL && pinned->scene->starts->len > 0 && k < pinned->scene->n_panes;
       k++)
    draw_orbit (&self, pinned->panes[k].orbits->pdata[pinned->scene->selected],
                ncl_color_fade (self.style->schemes[k], 0.45), NCL_DASH_SHORT);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclOrbit *orbit = self.results->panes[k].orbits->pdata[scene->selected];

    ncl_draw_series (&self, orbit, k, dash);
    ncl_draw_exit (&self, orbit, self.style->schemes[k]);
  }
}

/* Names a variable above the right end of its true solution. Returns how high it stands. */
static double
name_series (const NclDrawing *self, guint variable, double factor, const char *markup,
             double taken)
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
  ncl_pen_set_text (self->pen, markup, NCL_FONT_MATH, 1.2, 0);
  ncl_pen_show_text (
      self->pen, frame->rect.x + frame->rect.width - (fabs (y - taken) < 1.5 * em ? 3 : 0.5) * em,
      y - 0.1 * em, 1, 1, self->style->ink);
  return y;
}

/* A plot against time has no sentence under it, so it says this itself. */
static void
note_leaving (const NclDrawing *self, guint variable)
{
  const NclFrame *frame = self->frame;
  gboolean leaves = FALSE;

  for (guint k = 0; k < self->scene->n_panes; k++)
    leaves |= ncl_orbit_leaves (self->results->panes[k].orbits->pdata[self->scene->selected],
                                variable, frame->axes[1].range);
  if (leaves)
    ncl_pen_label (self->pen, _ ("a curve leaves the view"),
                   frame->rect.x + 0.5 * self->style->text, frame->rect.y + 0.2 * self->style->text,
                   0, 0, self->style->muted);
}

static void
draw_one (NclDrawing *self, guint variable)
{
  const NclScene *scene = self->scene;

  ncl_drawing_open (self, ncl_time_axis (scene), ncl_fitted_axis (scene, NCL_FIT_SERIES, variable),
                    NULL, NULL);
  if (scene->starts->len == 0)
    return;
  draw_variable (self, variable, 1, NCL_DASH_NONE);
  if (scene->view == NCL_VIEW_TIME)
    note_leaving (self, variable);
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
  NclRange range = { INFINITY, -INFINITY }, domain = range;
  const gboolean is_log = ncl_scene_is_log (scene, NCL_VARIABLE (variables[0]))
                          && ncl_scene_is_log (scene, NCL_VARIABLE (variables[1]));
  double factors[2];

  for (guint k = 0; k < 2; k++) {
    const double ratio = size_of (scene, variables[1 - k]) / size_of (scene, variables[k]);
    const NclRange own = ncl_scene_fitted_range (scene, NCL_FIT_SERIES, variables[k]),
                   allowed = self->results->scopes[0].domain[variables[k]];

    factors[k] = ratio > DWARFED && !is_log ? pow (10, round (log10 (ratio))) : 1;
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
  draw_variable (self, variables[0], factors[0], NCL_DASH_NONE);
  draw_variable (self, variables[1], factors[1], NCL_DASH_LONG);
  name_series (self, variables[1], factors[1], second,
               name_series (self, variables[0], factors[0], first, NAN));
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
