/* Time series: the selected start's orbit in every pane, on one pair of axes. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

/* Iterates are drawn as a plain line unless they are more than this many pixels apart, or rise and
 * fall by more than this many frames in all. */
#define DOTTED_SPACING 7
#define DOTTED_SWINGS 100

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

static void
draw_variable (const NclDrawing *panel, guint variable, NclDash dash)
{
  const NclScene *scene = panel->scene;
  const NclDrawing self = ncl_drawing_along (panel, scene->model->n, variable);
  const NclResults *pinned = self.results->pinned;
  const NclOrbit *truth = self.results->truth.orbits->pdata[scene->selected];

  if (!scene->model->is_map && ncl_scene_shows (scene, NCL_LAYER_TRUTH))
    ncl_draw_line (&self, truth, ncl_drawing_shown_length (&self, truth),
                   ncl_truth_stroke (self.style));
  for (guint k = 0; pinned != NULL && pinned->scene->starts->len > 0 && k < pinned->scene->n_panes;
       k++)
    draw_orbit (&self, pinned->panes[k].orbits->pdata[pinned->scene->selected],
                ncl_color_fade (self.style->schemes[k], 0.45), NCL_DASH_SHORT);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclOrbit *orbit = self.results->panes[k].orbits->pdata[scene->selected];

    draw_orbit (&self, orbit, self.style->schemes[k], dash);
    mark_orbit (&self, orbit, k);
    ncl_draw_exit (&self, orbit, self.style->schemes[k]);
  }
}

/* Names a variable above the right end of its true solution. Returns how high it stands. */
static double
name_series (const NclDrawing *self, guint variable, const char *markup, double taken)
{
  const NclFrame *frame = self->frame;
  const NclOrbit *truth = self->results->truth.orbits->pdata[self->scene->selected];
  const double em = self->style->text;
  guint last = truth->length - 1;

  while (last > 0 && ncl_orbit_point (truth, last)[truth->width - 1] > frame->axes[0].range.hi)
    last--;

  const double y = MIN (
      MAX (ncl_frame_y (frame, ncl_orbit_point (truth, last)[variable]), frame->rect.y + 1.6 * em),
      frame->rect.y + frame->rect.height);
  ncl_pen_set_text (self->pen, markup, NCL_FONT_MATH, 1.2, 0);
  ncl_pen_show_text (
      self->pen, frame->rect.x + frame->rect.width - (fabs (y - taken) < 1.5 * em ? 3 : 0.5) * em,
      y - 0.1 * em, 1, 1, self->style->ink);
  return y;
}

static void
draw_series (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const gboolean shared = self->panel.variable < 0 && scene->model->n > 1;
  const guint variables[] = { self->panel.variable >= 0 ? (guint)self->panel.variable
                                                        : scene->axes[0],
                              scene->axes[1] };
  NclAxis up = ncl_variable_axis (scene, variables[0]);
  g_autofree char *first = ncl_name_markup (scene->model->variables[variables[0]].label),
                  *second = ncl_name_markup (scene->model->variables[variables[1]].label);
  g_autofree char *both = g_strdup_printf ("%s, %s", first, second);

  if (shared) {
    const NclRange other = ncl_scene_view_range (scene, variables[1]);
    up = (NclAxis){ .range = { MIN (up.range.lo, other.lo), MAX (up.range.hi, other.hi) } };
  }
  ncl_drawing_open (self, ncl_time_axis (scene), up, NULL, shared ? both : NULL);
  if (shared && ncl_scene_is_population (scene, variables[0])
      && ncl_scene_is_population (scene, variables[1]))
    ncl_pen_band (self->pen, 1, (NclRange){ up.range.lo, 0 }, self->style->negative);
  for (guint k = 0; k < (shared ? 2u : 1u) && scene->starts->len > 0; k++)
    draw_variable (self, variables[k], k == 0 ? NCL_DASH_NONE : NCL_DASH_LONG);
  if (shared && scene->starts->len > 0)
    name_series (self, variables[1], second, name_series (self, variables[0], first, NAN));
}

const NclPanelKind ncl_series_panel = {
  N_ ("Time series"),
  NCL_SPACE_TIME,
  .needs = { NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .open = draw_series,
};
