/* The series of a pane on one set of time axes, each in a color of its own. */
#include "ncl-edges.h"
#include "ncl-name.h"

#include <glib/gi18n.h>
#include <math.h>

#define WIDTH 2.2
/* The places across the frame at which a curve's name is tried. */
#define N_PLACES 12

G_STATIC_ASSERT (NCL_MAX_SERIES <= NCL_N_HUES);

/* Without color, the names on the curves and the dashes tell them apart. */
static NclStroke
stroke_of (const NclStyle *style, guint place)
{
  static const NclDash dashes[] = { NCL_DASH_NONE, NCL_DASH_LONG, NCL_DASH_WIDE };

  return (NclStroke){ style->hues[place], WIDTH,
                      dashes[style->monochrome ? place % G_N_ELEMENTS (dashes) : 0] };
}

static void
open_together (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  guint series[NCL_MAX_SERIES];
  const guint count = ncl_scene_series (scene, series), n = scene->model->n;
  g_autoptr (GString) names = g_string_new (NULL);
  NclRange range = NCL_EMPTY_RANGE, domain = range;
  gboolean is_log = FALSE;

  for (guint k = 0; k < count; k++)
    is_log |= series[k] < n && ncl_scene_is_log (scene, NCL_VARIABLE (series[k]));
  for (guint k = 0; k < count; k++) {
    g_autofree char *name = ncl_name_markup (ncl_model_series_label (scene->model, series[k]));
    const NclRange own = ncl_scene_series_range (scene, series[k], is_log);

    g_string_append_printf (names, k > 0 ? ", %s" : "%s", name);
    range = ncl_range_join (range, own);
    domain = ncl_range_join (domain, series[k] < n ? self->results->scopes[0].domain[series[k]]
                                                   : NCL_WHOLE_LINE);
  }
  ncl_drawing_open (self, ncl_time_axis (scene),
                    (NclAxis){ .range = range, .scale = is_log ? NCL_SCALE_LOG : NCL_SCALE_LINEAR },
                    NULL, names->str);
  ncl_draw_domain (self, 1, domain);
}

/* Where a curve first passes each of the places; NaN where it does not. */
static void
sample_curve (const NclDrawing *self, const NclOrbit *orbit, NclSpot *spots)
{
  const NclRect rect = self->frame->rect;
  const guint shown = ncl_drawing_shown_run (self, orbit);

  for (guint place = 0, k = 1; place < N_PLACES; place++) {
    const double x = rect.x + rect.width * (place + 0.5) / N_PLACES;

    while (k < shown && !(ncl_project (&self->projection, ncl_orbit_point (orbit, k)).x >= x))
      k++;
    spots[place] = (NclSpot){ x, NAN };
    if (k < shown) {
      const NclSpot from = ncl_project (&self->projection, ncl_orbit_point (orbit, k - 1)),
                    to = ncl_project (&self->projection, ncl_orbit_point (orbit, k));

      spots[place].y = from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x);
    }
  }
}

/* A curve is named where it is farthest from the others. */
static void
name_curve (const NclDrawing *self, guint series, NclSpot (*spots)[N_PLACES], guint own,
            guint count)
{
  g_autofree char *name = ncl_name_plain (ncl_model_series_label (self->scene->model, series)),
                  *markup = g_markup_printf_escaped ("<b><i>%s</i></b>", name);
  NclSpot best = { NAN, NAN };
  double widest = -1;

  for (guint place = 0; place < N_PLACES; place++) {
    const NclSpot at = spots[own][place];
    double room = INFINITY;

    for (guint k = 0; k < count; k++)
      if (k != own)
        room = fmin (room, fabs (spots[k][place].y - at.y));
    if (room > widest && ncl_rect_has (&self->frame->rect, at.x, at.y, 0)) {
      widest = room;
      best = at;
    }
  }
  ncl_callouts_place (self->callouts, self->pen, markup, best.x, best.y,
                      ncl_color_mix (self->style->hues[own], self->style->ink, 0.25));
}

static void
draw_behind (const NclDrawing *self, guint series, NclStroke stroke)
{
  g_autoptr (NclOrbit) ghost = ncl_pinned_series (self->results, (guint)self->panel.pane, series);

  if (ncl_drawing_shows_truth (self)) {
    g_autoptr (NclOrbit) truth = ncl_side_series (self->results, &self->results->truth, series);

    ncl_draw_line (self, truth, ncl_drawing_shown_length (self, truth),
                   ncl_truth_stroke (self->style));
  }
  if (ghost != NULL)
    ncl_draw_course (self, ghost,
                     (NclStroke){ ncl_color_fade (stroke.color, 0.5), 1.5, NCL_DASH_SHORT });
}

static void
draw_together (const NclDrawing *panel)
{
  const NclDrawing self = ncl_drawing_along (panel, 1, 0);
  guint series[NCL_MAX_SERIES];
  const guint count = self.scene->starts->len > 0 ? ncl_scene_series (self.scene, series) : 0;
  NclSpot spots[NCL_MAX_SERIES][N_PLACES];
  gboolean leaves = FALSE;

  self.pen->crowding = ncl_crowding_new (self.frame->rect);

  for (guint k = 0; k < count; k++)
    draw_behind (&self, series[k], stroke_of (self.style, k));
  for (guint k = 0; k < count; k++) {
    g_autoptr (NclOrbit) orbit = ncl_side_series (self.results, self.side, series[k]);

    ncl_draw_course (&self, orbit, stroke_of (self.style, k));
    ncl_draw_exit (&self, orbit, self.style->hues[k]);
    sample_curve (&self, orbit, spots[k]);
    leaves |= ncl_orbit_leaves (orbit, 0, self.frame->axes[1].range);
  }
  for (guint k = 0; k < count; k++)
    name_curve (&self, series[k], spots, k, count);
  g_clear_pointer (&self.pen->crowding, ncl_crowding_free);
  if (leaves)
    ncl_note_leaving (&self);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  guint series[NCL_MAX_SERIES];

  for (guint k = 0, count = ncl_scene_series (self->scene, series); k < count; k++) {
    g_autofree char *name = ncl_name_plain (ncl_model_series_label (self->scene->model, series[k]));

    ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style, k) }, "%s", name);
  }
}

const NclPanelKind ncl_together_panel = {
  N_ ("Time series"),
  .shows = { NCL_SHOWS_TIME, NCL_SHOWS_OWN },
  .needs = { NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .open = open_together,
  .draw[NCL_AT_CURVES] = draw_together,
  .explain = explain,
};

static gboolean
has_several (const NclScene *scene)
{
  return ncl_model_count_series (scene->model) > 1;
}

const NclLayerDescriptor ncl_together_layer = {
  N_ ("On one set of axes"),
  N_ ("All the chosen quantities in one plot, each in its own color"),
  .views = NCL_BIT (NCL_VIEW_TIME),
  .applies = has_several,
};
