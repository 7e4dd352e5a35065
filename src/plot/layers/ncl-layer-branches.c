/* Branches of steady states, and their bifurcations. */
#include "ncl-edges.h"

#include <glib/gi18n.h>

/* Every branch is neutral at a bifurcation, but for less than this share of the sweep. */
#define LEAST_NEUTRAL_SHARE 1e-3

static const struct {
  double width;
  NclDash dash;
  const char *name;
} looks[] = {
  [NCL_STABLE] = { 3.4, NCL_DASH_NONE, N_ ("stable branch") },
  [NCL_NEUTRAL] = { 2.2, NCL_DASH_SHORT, N_ ("neutral branch") },
  [NCL_UNSTABLE] = { 1.4, NCL_DASH_LONG, N_ ("unstable branch") },
};

/* Of the stretch between two points of a branch. */
static NclStability
stability_between (const double *a, const double *b, guint n)
{
  if (a[n + NCL_BRANCH_STABLE] != 0 && b[n + NCL_BRANCH_STABLE] != 0)
    return NCL_STABLE;
  return a[n + NCL_BRANCH_NEUTRAL] != 0 && b[n + NCL_BRANCH_NEUTRAL] != 0 ? NCL_NEUTRAL
                                                                          : NCL_UNSTABLE;
}

/* How much of the sweep the stretches of one kind cover, all branches together. */
static double
span_of_stretches (const NclCurves *curves, guint n, NclStability stability)
{
  double span = 0;

  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width)
      if (stability_between (a, a + curves->width, n) == stability)
        span += fabs (a[curves->width + n + NCL_BRANCH_VALUE] - a[n + NCL_BRANCH_VALUE]);
  }
  return span;
}

/* The stretches of the branches that are of one kind. */
static void
draw_stretches (const NclDrawing *self, NclStability stability, gboolean spurious)
{
  const guint n = self->scene->model->n;
  const NclCurves *curves = self->side->branches->curves;

  ncl_pen_begin (self->pen, spurious ? self->style->nullclines[1] : self->style->ink,
                 looks[stability].width, looks[stability].dash);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width) {
      const double *b = a + curves->width;
      const gboolean is_spurious =
          a[n + NCL_BRANCH_SPURIOUS] != 0 || b[n + NCL_BRANCH_SPURIOUS] != 0;
      const NclSpot from = ncl_project (&self->projection, a),
                    to = ncl_project (&self->projection, b);

      if (stability_between (a, b, n) != stability || is_spurious != spurious) {
        ncl_pen_lift (self->pen);
        continue;
      }
      if (!self->pen->line.has_last)
        ncl_pen_to (self->pen, from.x, from.y);
      ncl_pen_to (self->pen, to.x, to.y);
    }
    ncl_pen_lift (self->pen);
  }
  ncl_pen_end (self->pen);
}

static void
draw_branches (const NclDrawing *self)
{
  for (gboolean spurious = TRUE; spurious >= FALSE; spurious--)
    for (int stability = NCL_UNSTABLE; stability >= NCL_STABLE; stability--)
      draw_stretches (self, (NclStability)stability, spurious);
  ncl_draw_branches_leaving (self);
}

static void
draw_bifurcations (const NclDrawing *self)
{
  const GArray *bifurcations = self->side->branches->bifurcations;

  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < bifurcations->len; k++) {
      const NclBifurcation *found = &g_array_index (bifurcations, NclBifurcation, k);
      const NclSpot at =
          ncl_project_state (&self->projection, found->state, self->scene->model->n, found->value);
      const NclColor color = found->artifact ? self->style->bad : self->style->ink;

      if (pass == 1) {
        const NclMark mark = found->artifact ? NCL_MARK_ARTIFACT : NCL_MARK_BIFURCATION;

        ncl_pen_mark (self->pen, mark, at.x, at.y, color);
        ncl_draw_beyond (self, mark, at, color);
      } else {
        ncl_draw_name (self, ncl_bifurcation_full_name (found), at, color);
      }
    }
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclStyle *style = self->style;
  const NclBranches *branches = self->side->branches;
  const gboolean has_neutral =
      span_of_stretches (branches->curves, self->scene->model->n, NCL_NEUTRAL)
      > LEAST_NEUTRAL_SHARE * ncl_range_width (ncl_scene_view_sweep (self->scene, 0).range);

  for (NclStability each = NCL_STABLE; each <= NCL_UNSTABLE; each++)
    if (each != NCL_NEUTRAL || has_neutral)
      ncl_legend_line (legend, style->ink, looks[each].width, looks[each].dash,
                       _ (looks[each].name));
  if (ncl_branches_have_spurious (branches))
    ncl_legend_line (legend, style->nullclines[1], 2, NCL_DASH_NONE, _ ("false fixed points"));
  for (guint k = 0; k < branches->bifurcations->len; k++)
    if (g_array_index (branches->bifurcations, NclBifurcation, k).artifact)
      ncl_legend_mark (legend, NCL_MARK_ARTIFACT, style->bad, _ ("the scheme’s artifact"));
    else
      ncl_legend_mark (legend, NCL_MARK_BIFURCATION, style->ink, _ ("bifurcation"));
}

const NclLayerDescriptor ncl_branches_layer = {
  N_ ("Branches"),
  N_ ("Steady states and their bifurcations"),
  .views = NCL_BIT (NCL_VIEW_BIFURCATION),
  .models = NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_SWEEP,
  .needs.panes = NCL_NEED (BRANCHES),
  .draw = { [NCL_AT_CURVES] = draw_branches, [NCL_AT_LABELS] = draw_bifurcations },
  .explain = explain,
};
