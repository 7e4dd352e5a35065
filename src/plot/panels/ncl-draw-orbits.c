/* Orbits, as every kind of panel draws them. */
#include "ncl-edges.h"

#include <glib/gi18n.h>
#include <math.h>

/* Iterates closer than this many pixels are always joined. */
#define SHORT_JUMP 10
/* Longer jumps are joined until their lines add up to this many frame widths, over all the orbits.
 * After that the dots stand alone, or a chaotic orbit would be a smear. */
#define JUMP_ALLOWANCE 40
#define LEAST_JUMP_ALLOWANCE 2.5
/* This many orbits against time are joined throughout, if each step has a pixel of its own. */
#define FEW_ORBITS 8
/* A solution curve in a pane, and one that is the subject of the picture. */
#define CURVE_WIDTH 1.8
#define BOLD_WIDTH 2.4
/* In space the turns of an orbit lie behind one another. */
#define SOLID_WIDTH 1.3
#define DOT_RADIUS 1.7
/* A run of few steps gets larger dots. */
#define FEW_STEPS 80
#define LARGE_DOT_RADIUS 2.5
/* In pixels: an iterate this near the last one would not show. */
#define LEAST_JUMP 0.4
/* The last steps of an orbit that blows up are always joined, to show its way out. */
#define EXIT_STEPS 12
/* In steps: allows for rounding in the time of the step at the playhead. */
#define PLAYHEAD_SLACK 1e-6
#define UNCERTAIN_SHADE 0.6
/* More dotted lines than this would be a smear. */
#define MAX_JUMPS_DRAWN 200

void
ncl_trace_points (const NclDrawing *self, const double *points, guint count, guint width)
{
  for (const double *point = points; point < points + (gsize)count * width; point += width) {
    const NclSpot at = ncl_project (&self->projection, point);
    ncl_pen_to (self->pen, at.x, at.y);
  }
  ncl_pen_lift (self->pen);
}

static guint
jump_at (const NclOrbit *orbit, guint index)
{
  return orbit->jumps != NULL && index < orbit->jumps->len
             ? g_array_index (orbit->jumps, guint, index)
             : G_MAXUINT;
}

void
ncl_trace_orbit (const NclDrawing *self, const NclOrbit *orbit, guint first, guint end)
{
  for (guint k = 0; first < end; k++) {
    const guint stop = MIN (jump_at (orbit, k), end);

    if (stop > first)
      ncl_trace_points (self, ncl_orbit_point (orbit, first), stop - first, orbit->width);
    first = MAX (first, stop);
  }
}

static NclStroke
jump_stroke (NclColor color)
{
  return (NclStroke){ color, 1.2, NCL_DASH_SHORT };
}

static void
draw_jumps (const NclDrawing *self, const NclOrbit *orbit, guint length, NclColor color)
{
  const NclStroke stroke = jump_stroke (color);

  if (orbit->jumps == NULL)
    return;
  ncl_pen_begin_stroke (self->pen, stroke);
  for (guint k = 0; jump_at (orbit, k) < length && k < MAX_JUMPS_DRAWN; k++)
    ncl_trace_points (self, ncl_orbit_point (orbit, jump_at (orbit, k) - 1), 2, orbit->width);
  ncl_pen_end (self->pen);
}

void
ncl_draw_curves (const NclDrawing *self, const NclCurves *curves, NclStroke stroke)
{
  ncl_pen_begin_stroke (self->pen, stroke);
  for (guint c = 0; curves != NULL && c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *points = ncl_curves_get (curves, c, &count);

    ncl_trace_points (self, points, count, curves->width);
  }
  ncl_pen_end (self->pen);
}

guint
ncl_drawing_shown_length (const NclDrawing *self, const NclOrbit *orbit)
{
  const NclScene *scene = self->scene;
  const double until =
      scene->model->t0 + ((double)scene->playhead + PLAYHEAD_SLACK) * scene->dt.value;
  guint low = 1, high = orbit->length;

  while (scene->playhead >= 0 && low < high) {
    const guint middle = (low + high) / 2;
    if (ncl_orbit_point (orbit, middle)[orbit->width - 1] <= until)
      low = middle + 1;
    else
      high = middle;
  }
  return high;
}

guint
ncl_drawing_shown_run (const NclDrawing *self, const NclOrbit *orbit)
{
  const guint shown = ncl_drawing_shown_length (self, orbit);

  return MIN (shown, orbit->n_in_run);
}

/* How many of an orbit's first `length` points can be trusted. */
static guint
count_trusted (const NclDrawing *self, const NclOrbit *orbit, guint length)
{
  const double t0 = self->scene->model->t0;

  while (length > 1
         && fabs (ncl_orbit_point (orbit, length - 1)[orbit->width - 1] - t0)
                > fabs (orbit->trusted_until - t0))
    length--;
  return length;
}

static NclStroke
faded (NclStroke stroke)
{
  return (NclStroke){ ncl_color_fade (stroke.color, UNCERTAIN_SHADE), fmax (stroke.width / 2, 1),
                      NCL_DASH_SHORT };
}

/* Draws the jumps of an orbit, and its part that cannot be trusted. */
static void
draw_asides (const NclDrawing *self, const NclOrbit *orbit, guint length, NclStroke stroke)
{
  const guint trusted = count_trusted (self, orbit, length);
  const NclStroke faint = faded (stroke);

  draw_jumps (self, orbit, MIN (length, orbit->n_in_run), stroke.color);
  if (trusted == length)
    return;
  ncl_pen_begin_stroke (self->pen, faint);
  ncl_trace_orbit (self, orbit, trusted - 1, length);
  ncl_pen_end (self->pen);
}

static void
trace_trusted (const NclDrawing *self, const NclOrbit *orbit, guint length)
{
  ncl_trace_orbit (self, orbit, 0, count_trusted (self, orbit, length));
}

void
ncl_draw_line (const NclDrawing *self, const NclOrbit *orbit, guint length, NclStroke stroke)
{
  draw_asides (self, orbit, length, stroke);
  ncl_pen_begin_stroke (self->pen, stroke);
  trace_trusted (self, orbit, length);
  ncl_pen_end (self->pen);
}

void
ncl_draw_solutions (const NclDrawing *self, const GPtrArray *orbits, NclStroke stroke)
{
  for (guint k = 0; k < orbits->len; k++)
    draw_asides (self, orbits->pdata[k], ncl_drawing_shown_length (self, orbits->pdata[k]), stroke);
  ncl_pen_begin_stroke (self->pen, stroke);
  for (guint k = 0; k < orbits->len; k++)
    trace_trusted (self, orbits->pdata[k], ncl_drawing_shown_length (self, orbits->pdata[k]));
  ncl_pen_end (self->pen);
}

NclStroke
ncl_truth_stroke (const NclStyle *style)
{
  return (NclStroke){ style->truth, 4.5, NCL_DASH_NONE };
}

static gboolean
is_against_time (const NclDrawing *self)
{
  return self->frame->axes[0].kind == NCL_AXIS_TIME;
}

/* Joins iterates until their lines have used up `allowance`, in pixels, and returns what is left.
 */
static double
trace_iterates (const NclDrawing *self, const NclOrbit *orbit, guint first, guint end,
                double allowance)
{
  NclPen *pen = self->pen;
  const NclProjection projection = self->projection;
  const double diagonal = pen->frame.rect.width + pen->frame.rect.height;
  const gboolean fails = orbit->status != NCL_RUN_OK;
  const gboolean few = orbit->n_in_run <= FEW_STEPS && !fails && first == 0;
  const double radius = few ? LARGE_DOT_RADIUS : DOT_RADIUS;
  NclSpot last = ncl_project (&projection, ncl_orbit_point (orbit, first));

  ncl_pen_lift (pen);
  ncl_pen_to (pen, last.x, last.y);
  ncl_pen_dot (pen, last.x, last.y, radius);
  for (guint k = first + 1, next_event = 0; k < end; k++) {
    const NclSpot at = ncl_project (&projection, ncl_orbit_point (orbit, k));
    const double stride = fabs (at.x - last.x) + fabs (at.y - last.y);

    while (jump_at (orbit, next_event) < k)
      next_event++;
    if (stride < LEAST_JUMP)
      continue;
    if (stride > DOT_RADIUS && ncl_rect_has (&pen->frame.rect, at.x, at.y, 0) && allowance > 0)
      allowance -= stride > SHORT_JUMP ? MIN (stride, diagonal) : stride / 8;
    if (jump_at (orbit, next_event) != k
        && (allowance > 0 || stride <= DOT_RADIUS || (fails && k + EXIT_STEPS > orbit->length))) {
      if (!pen->line.has_last)
        ncl_pen_to (pen, last.x, last.y);
      ncl_pen_to (pen, at.x, at.y);
    } else if (pen->line.has_last) {
      ncl_pen_lift (pen);
    }
    ncl_pen_dot (pen, at.x, at.y, radius);
    last = at;
  }
  return allowance;
}

/* Against time an orbit is joined throughout or not at all, as a change of style midway would look
 * like a change of regime. In the plane, a map's chords would be no part of its orbit. */
static double
allow_chords (const NclDrawing *self, const NclOrbit *orbit, guint count)
{
  const double width = self->frame->rect.width,
               allowance =
                   width
                   * MAX ((double)JUMP_ALLOWANCE / count, count < 50 ? LEAST_JUMP_ALLOWANCE : 1);
  double climbed = 0, last = ncl_project (&self->projection, orbit->points).y;

  if (!is_against_time (self))
    return self->scene->model->is_map ? 0 : allowance;
  if (count <= FEW_ORBITS && orbit->n_in_run < width)
    return INFINITY;
  for (guint k = 1; k < orbit->n_in_run && climbed < allowance; k++) {
    const double y = ncl_project (&self->projection, ncl_orbit_point (orbit, k)).y;

    climbed += fmin (fabs (y - last), self->frame->rect.height);
    last = y;
  }
  return climbed < allowance ? INFINITY : 0;
}

void
ncl_draw_orbits (const NclDrawing *self, const NclOrbit *const *orbits, guint count, NclColor color,
                 NclDash dash)
{
  const gboolean is_map = self->scene->model->is_map;
  g_autofree double *allowances = g_new0 (double, count + 1);

  if (count == 0)
    return;

  const double flat = ncl_scene_is_alone (self->scene) ? BOLD_WIDTH : CURVE_WIDTH,
               curve = self->projection.is_solid ? SOLID_WIDTH : flat;
  const NclStroke stroke = { color, orbits[0]->continuous ? curve : 1, dash };
  for (guint k = 0; k < count; k++)
    draw_asides (self, orbits[k], ncl_drawing_shown_length (self, orbits[k]), stroke);
  ncl_pen_begin (self->pen, color, stroke.width, dash);
  for (guint k = 0; k < count; k++) {
    const NclOrbit *orbit = orbits[k];
    const guint shown = ncl_drawing_shown_length (self, orbit);

    if (orbit->continuous)
      trace_trusted (self, orbit, shown);
    else
      allowances[k] = trace_iterates (self, orbit, 0, MIN (shown, orbit->n_in_run),
                                      allow_chords (self, orbit, count));
  }
  ncl_pen_end (self->pen);

  /* The steps after the run are fainter; a map's less so, as they show its attractor. */
  ncl_pen_begin (self->pen, ncl_color_fade (color, is_map ? 0.6 : 0.4), 1, dash);
  for (guint k = 0; k < count && !is_against_time (self); k++) {
    const guint shown = ncl_drawing_shown_length (self, orbits[k]);

    if (!orbits[k]->continuous && shown > orbits[k]->n_in_run)
      trace_iterates (self, orbits[k], orbits[k]->n_in_run - 1, shown, allowances[k]);
  }
  ncl_pen_end (self->pen);
}

void
ncl_draw_exit (const NclDrawing *self, const NclOrbit *orbit, NclColor color)
{
  const NclRect *rect = &self->frame->rect;
  const double inset = MIN (7 * self->style->weight, MIN (rect->width, rect->height) / 3);

  ncl_draw_orbit_leaving (self, orbit, color);
  if (!ncl_orbit_has_failed (orbit))
    return;
  for (guint k = orbit->length; k-- > 0;) {
    const guint next = MIN (k + 1, orbit->length - 1);
    const NclSpot in = ncl_project (&self->projection, ncl_orbit_point (orbit, k)),
                  out = ncl_project (&self->projection, ncl_orbit_point (orbit, next));
    double from[] = { in.x, in.y }, to[] = { out.x, out.y };

    if (!ncl_rect_has (rect, in.x, in.y, 0))
      continue;

    /* Running past the end of a time axis is no blow-up. */
    const gboolean outlasts = is_against_time (self) && out.x > rect->x + rect->width + 1;
    if (next < ncl_drawing_shown_length (self, orbit) && !outlasts
        && ncl_rect_clip (rect, 0, from, to))
      ncl_pen_mark (self->pen, NCL_MARK_STAR,
                    CLAMP (to[0], rect->x + inset, rect->x + rect->width - inset),
                    CLAMP (to[1], rect->y + inset, rect->y + rect->height - inset), color);
    return;
  }
}

void
ncl_draw_pane_orbits (const NclDrawing *self)
{
  const NclResults *pinned = self->results->pinned;
  const GPtrArray *orbits = self->side->orbits;

  if (ncl_drawing_shows_truth (self))
    ncl_draw_solutions (self, self->results->truth.orbits, ncl_truth_stroke (self->style));
  if (pinned != NULL && self->panel.pane >= 0 && self->panel.pane < (int)pinned->scene->n_panes) {
    const GPtrArray *ghosts = pinned->panes[self->panel.pane].orbits;
    ncl_draw_orbits (self, (const NclOrbit *const *)ghosts->pdata, ghosts->len,
                     ncl_color_fade (self->style->muted, 0.55), NCL_DASH_SHORT);
  }
  ncl_draw_orbits (self, (const NclOrbit *const *)orbits->pdata, orbits->len, self->color,
                   NCL_DASH_NONE);
  for (guint k = 0; k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];
    const NclSpot head = ncl_project (
        &self->projection, ncl_orbit_point (orbit, ncl_drawing_shown_length (self, orbit) - 1));

    ncl_draw_exit (self, orbit, self->color);
    if (self->scene->playhead > 0)
      ncl_pen_mark (self->pen, NCL_MARK_STABLE, head.x, head.y, self->color);
  }
}

static void
explain_pane (NclLegend *legend, const NclDrawing *self, guint pane)
{
  if (ncl_scene_is_alone (self->scene))
    ncl_legend_line (legend, self->style->schemes[pane], BOLD_WIDTH, NCL_DASH_NONE,
                     _ ("true solution"));
  else
    ncl_legend_add (legend,
                    (NclKey){ { self->style->schemes[pane], 1.4, NCL_DASH_NONE },
                              NCL_MARK_PANE + pane,
                              .marked = TRUE },
                    "%s", self->results->panes[pane].map->title);
}

static void
explain_orbits (NclLegend *legend, const NclDrawing *self, gboolean names_panes)
{
  const NclScene *scene = self->scene;
  const gboolean has_orbits = ncl_view_has_orbits (scene),
                 shows_solution =
                     !scene->model->autonomous || (scene->starts->len > 0 && has_orbits);
  gboolean blows_up = FALSE, breaks_down = FALSE;

  if (has_orbits && ncl_scene_has_scheme (scene) && ncl_scene_shows (scene, NCL_LAYER_TRUTH))
    ncl_legend_add (legend, (NclKey){ .stroke = ncl_truth_stroke (self->style) },
                    _ ("true solution"));
  if (has_orbits && isfinite (ncl_trusted_until (self->results)))
    ncl_legend_add (legend,
                    (NclKey){ .stroke = faded (ncl_scene_has_scheme (scene)
                                                   ? ncl_truth_stroke (self->style)
                                                   : (NclStroke){ self->style->schemes[0],
                                                                  BOLD_WIDTH, NCL_DASH_NONE }) },
                    _ ("uncertain past %s = %s"), ncl_model_time_label (scene->model),
                    ncl_number_pretty (ncl_trusted_until (self->results), 3).text);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclSide *side = &self->results->panes[k];
    if (self->panel.pane != NCL_PANE_ALL && self->panel.pane != (int)k)
      continue;
    if (names_panes && (!ncl_scene_is_alone (scene) || shows_solution))
      explain_pane (legend, self, k);
    for (guint j = 0; side->orbits != NULL && j < side->orbits->len; j++) {
      const NclRunStatus status = ((const NclOrbit *)side->orbits->pdata[j])->status;

      blows_up |= status == NCL_RUN_DIVERGED;
      breaks_down |= status == NCL_RUN_UNDEFINED || status == NCL_RUN_NO_CONVERGENCE;
    }
  }
  if (has_orbits && ncl_model_has_events (scene->model))
    ncl_legend_add (legend, (NclKey){ .stroke = jump_stroke (self->style->ink) }, _ ("jump"));
  if (self->results->pinned != NULL)
    ncl_legend_line (legend, self->style->muted, 1.5, NCL_DASH_SHORT, _ ("pinned"));
  if (blows_up && !breaks_down && ncl_scene_is_alone (scene))
    ncl_legend_mark (legend, NCL_MARK_STAR, self->style->muted, _ ("grows without bound"));
  else if (blows_up || breaks_down)
    ncl_legend_mark (legend, NCL_MARK_STAR, self->style->muted,
                     breaks_down ? _ ("breaks down") : _ ("blows up"));
}

void
ncl_explain_schemes (NclLegend *legend, const NclDrawing *self)
{
  explain_orbits (legend, self, TRUE);
}

void
ncl_explain_runs (NclLegend *legend, const NclDrawing *self)
{
  explain_orbits (legend, self, FALSE);
}
