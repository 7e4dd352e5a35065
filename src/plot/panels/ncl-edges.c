#include "ncl-edges.h"

#include <glib/gi18n.h>
#include <math.h>

/* In pixels: the length and half the width of an arrowhead, and how far inside the frame its tip
 * and a mark lie. */
#define ARROW_LENGTH 10
#define ARROW_WING 6
#define ARROW_INSET 3
#define MARK_INSET 22
/* As shares of a side or the sweep: a branch that ends this near to one's end has ended there. */
#define AT_END 0.01

static NclSpot
bring_inside (const NclDrawing *self, NclSpot place, double inset)
{
  const NclRect rect = self->frame->rect;
  const double room = MIN (inset * self->style->weight, MIN (rect.width, rect.height) / 3);

  return (NclSpot){ CLAMP (place.x, rect.x + room, rect.x + rect.width - room),
                    CLAMP (place.y, rect.y + room, rect.y + rect.height - room) };
}

static void
draw_arrow (const NclDrawing *self, NclSpot place, NclSpot heading, NclColor color)
{
  const NclSpot at = bring_inside (self, place, ARROW_INSET);
  const double unit = self->style->weight / hypot (heading.x, heading.y), dx = unit * heading.x,
               dy = unit * heading.y;

  ncl_pen_begin (self->pen, color, 2.4, NCL_DASH_NONE);
  for (int wing = -ARROW_WING; wing <= ARROW_WING; wing += 2 * ARROW_WING)
    ncl_pen_segment (self->pen, at.x, at.y, at.x - ARROW_LENGTH * dx - wing * dy,
                     at.y - ARROW_LENGTH * dy + wing * dx);
  ncl_pen_end (self->pen);
}

static gboolean
is_inside (const NclDrawing *self, NclSpot place)
{
  return ncl_rect_has (&self->frame->rect, place.x, place.y, 0.5);
}

void
ncl_draw_beyond (const NclDrawing *self, NclMark mark, NclSpot place, NclColor color)
{
  const NclSpot edge = bring_inside (self, place, 0), at = bring_inside (self, place, MARK_INSET);

  if (is_inside (self, place) || !(fabs (place.x) + fabs (place.y) < NCL_FAR_AWAY))
    return;
  draw_arrow (self, place, (NclSpot){ place.x - edge.x, place.y - edge.y }, color);
  ncl_pen_mark (self->pen, mark, place.x == edge.x ? edge.x : at.x,
                place.y == edge.y ? edge.y : at.y, ncl_color_fade (color, 0.55));
}

/* Whether a point that is out of view is the nearest of those whose marks would overlap. */
static gboolean
is_foremost (const NclDrawing *self, const NclPoints *points, NclSpot own, double last)
{
  const NclSpot at = bring_inside (self, own, 0);

  for (guint k = 0; k < points->points->len; k++) {
    const NclSpot other =
        ncl_project_state (&self->projection, ncl_points_get (points, k)->state, points->n, last);
    const NclSpot edge = bring_inside (self, other, 0);

    if (!is_inside (self, other)
        && hypot (edge.x - at.x, edge.y - at.y) < MARK_INSET * self->style->weight
        && hypot (other.x - edge.x, other.y - edge.y) < hypot (own.x - at.x, own.y - at.y))
      return FALSE;
  }
  return TRUE;
}

void
ncl_draw_points_beyond (const NclDrawing *self, const NclPoints *points, double last)
{
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    const NclSpot place = ncl_project_state (&self->projection, point->state, points->n, last),
                  at = bring_inside (self, place, MARK_INSET);

    if (is_inside (self, place) || !is_foremost (self, points, place, last))
      continue;

    g_autofree char *state = ncl_word_state (self->scene->model, point->state);
    ncl_draw_beyond (self, ncl_mark_of_point (point), place, self->style->ink);
    ncl_draw_name (self, state, at, self->style->muted);
  }
}

/* An arrow where the line from `inside` to `outside` leaves the frame, or else at its end. */
static void
draw_leaving (const NclDrawing *self, NclSpot inside, NclSpot outside, NclColor color)
{
  double from[] = { inside.x, inside.y }, to[] = { outside.x, outside.y };

  if (fabs (outside.x) + fabs (outside.y) < NCL_FAR_AWAY
      && ncl_rect_clip (&self->frame->rect, 0, from, to))
    draw_arrow (self, (NclSpot){ to[0], to[1] },
                (NclSpot){ outside.x - inside.x, outside.y - inside.y }, color);
}

void
ncl_draw_orbit_leaving (const NclDrawing *self, const NclOrbit *orbit, NclColor color)
{
  const guint shown = ncl_drawing_shown_run (self, orbit);
  const NclRect rect = self->frame->rect;
  NclSpot last = ncl_project (&self->projection, orbit->points);

  for (guint k = 1; k < shown && !ncl_orbit_has_failed (orbit); k++) {
    const NclSpot at = ncl_project (&self->projection, ncl_orbit_point (orbit, k));

    /* Running past the end of a time axis is no leaving. */
    if (self->frame->axes[0].kind == NCL_AXIS_TIME && at.x > rect.x + rect.width)
      return;
    if (is_inside (self, last) && !is_inside (self, at)) {
      draw_leaving (self, last, at, color);
      return;
    }
    last = at;
  }
}

gboolean
ncl_orbit_leaves (const NclOrbit *orbit, guint variable, NclRange range)
{
  for (guint k = 0; k < orbit->n_in_run && !ncl_orbit_has_failed (orbit); k++)
    if (!ncl_range_has (range, ncl_orbit_point (orbit, k)[variable]))
      return TRUE;
  return FALSE;
}

/* A branch that goes on where states mean nothing is not missed. */
static gboolean
is_meaningful (const NclResults *results, const double *point)
{
  const guint n = results->scene->model->n;

  return point[n + NCL_BRANCH_SPURIOUS] == 0
         && ncl_box_within (results->scopes[0].domain, n, point);
}

static gboolean
is_cut_at (const NclResults *results, const double *end)
{
  const NclScene *scene = results->scene;
  const NclSpacing sweep = ncl_spacing_of_sweep (ncl_scene_view_sweep (scene, 0));
  const double value = end[scene->model->n + NCL_BRANCH_VALUE];

  if (value < ncl_spacing_at (sweep, AT_END) || value > ncl_spacing_at (sweep, 1 - AT_END)
      || !is_meaningful (results, end))
    return FALSE;
  for (guint i = 0; i < scene->model->n; i++) {
    const NclRange side = results->scopes[1].search[i], domain = results->scopes[0].domain[i];

    if (!isfinite (ncl_range_width (side)))
      continue;
    if ((side.lo > domain.lo && end[i] < ncl_range_at (side, AT_END))
        || (side.hi < domain.hi && end[i] > ncl_range_at (side, 1 - AT_END)))
      return TRUE;
  }
  return FALSE;
}

gboolean
ncl_branches_are_cut (const NclResults *results, const NclBranches *branches)
{
  for (guint c = 0; c < ncl_curves_count (branches->curves); c++) {
    guint count = 0;
    const double *first = ncl_curves_get (branches->curves, c, &count);

    if (is_cut_at (results, first)
        || is_cut_at (results, first + (gsize)(count - 1) * branches->curves->width))
      return TRUE;
  }
  return FALSE;
}

/* Marks the step of a branch from `near` to `far`, if that takes it up or down out of the frame, or
 * to where the box cuts it. */
static void
mark_step (const NclDrawing *self, const double *near, const double *far, gboolean is_end)
{
  const NclSpot from = ncl_project (&self->projection, near),
                to = ncl_project (&self->projection, far);
  const gboolean leaves = !ncl_range_has (self->frame->axes[1].range, far[self->projection.up])
                          && is_meaningful (self->results, far);

  if (is_inside (self, from) && (leaves || (is_end && is_cut_at (self->results, far))))
    draw_leaving (self, from, to, self->style->ink);
}

void
ncl_draw_branches_leaving (const NclDrawing *self)
{
  const NclCurves *curves = self->side->branches->curves;

  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, point += curves->width) {
      mark_step (self, point, point + curves->width, k + 1 == count);
      mark_step (self, point + curves->width, point, k == 1);
    }
  }
}

static gboolean
view_has (const NclScene *scene, const guint *variables, guint count, const double *state)
{
  for (const guint *i = variables; i < variables + count; i++)
    if (!ncl_range_has (ncl_scene_view_range (scene, *i), state[*i]))
      return FALSE;
  return TRUE;
}

gboolean
ncl_solid_has (const NclScene *scene, const double *state)
{
  return view_has (scene, scene->solid_axes, 3, state);
}

static guint
count_leaving (const NclScene *scene, const GPtrArray *orbits, const guint *variables, guint count)
{
  guint n_leaving = 0;

  for (guint k = 0; orbits != NULL && k < orbits->len; k++) {
    gboolean leaves = FALSE;

    for (const guint *i = variables; i < variables + count && !leaves; i++)
      leaves = ncl_orbit_leaves (orbits->pdata[k], *i, ncl_scene_view_range (scene, *i));
    n_leaving += leaves;
  }
  return n_leaving;
}

static void
remark_on_hidden_points (GString *sentence, const NclResults *results, const guint *variables,
                         guint n_variables)
{
  const NclPoints *points = results->truth.equilibria;
  guint count = 0;

  for (guint k = 0; k < points->points->len; k++)
    count += !view_has (results->scene, variables, n_variables, ncl_points_get (points, k)->state);
  if (!ncl_scene_shows (results->scene, NCL_LAYER_STEADY_STATES))
    return;
  if (results->scopes[0].repeats)
    ncl_word_add_clause (sentence, _ ("more steady states lie out of view"));
  else if (count > 0)
    ncl_word_add_clause (sentence,
                         g_dngettext (NULL, "%u steady state is out of view",
                                      "%u steady states are out of view", count),
                         count);
}

void
ncl_remark_on_states (GString *sentence, const NclResults *results, const NclSide *side)
{
  const guint count = count_leaving (results->scene, side->orbits, results->scene->axes, 2);

  if (count > 0)
    ncl_word_add_clause (
        sentence, g_dngettext (NULL, "%u orbit leaves the view", "%u orbits leave the view", count),
        count);
  remark_on_hidden_points (sentence, results, results->scene->axes, 2);
}

void
ncl_remark_on_solid (GString *sentence, const NclResults *results, const NclSide *side)
{
  const guint count = count_leaving (results->scene, side->orbits, results->scene->solid_axes, 3);

  if (count > 0)
    ncl_word_add_clause (
        sentence, g_dngettext (NULL, "%u orbit leaves the box", "%u orbits leave the box", count),
        count);
  remark_on_hidden_points (sentence, results, results->scene->solid_axes, 3);
}

void
ncl_remark_on_branches (GString *sentence, const NclResults *results, const NclSide *side)
{
  const guint variable = results->scene->axes[0];
  const NclRange view = ncl_scene_fitted_range (results->scene, NCL_FIT_BRANCHES, variable);
  const NclCurves *curves = side->branches->curves;
  const GArray *bifurcations = side->branches->bifurcations;
  gboolean leaves = FALSE;
  guint hidden = 0;

  for (guint k = 0; k < curves->points->len; k += curves->width) {
    const double *point = &g_array_index (curves->points, double, k);

    leaves |= !ncl_range_has (view, point[variable]) && is_meaningful (results, point);
  }
  for (guint k = 0; k < bifurcations->len; k++)
    hidden +=
        !ncl_range_has (view, g_array_index (bifurcations, NclBifurcation, k).state[variable]);
  if (ncl_branches_are_cut (results, side->branches))
    ncl_word_add_clause (sentence, _ ("a branch leaves the box, and is not followed further"));
  else if (leaves)
    ncl_word_add_clause (sentence, _ ("a branch leaves the view"));
  if (hidden > 0)
    ncl_word_add_clause (sentence,
                         g_dngettext (NULL, "%u bifurcation is out of view",
                                      "%u bifurcations are out of view", hidden),
                         hidden);
}
