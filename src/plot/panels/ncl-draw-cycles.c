#include "ncl-draw-cycles.h"

#include "ncl-cycle-words.h"

#include <glib/gi18n.h>

/* More of one type would crowd the plot. The table names them all. */
#define MOST_NAMES_OF_A_TYPE 2

/* In black and white, the steady states have the ink to themselves. */
NclColor
ncl_cycle_color (const NclStyle *style)
{
  return style->nullclines[style->monochrome ? 1 : 0];
}

NclKey
ncl_cycle_key (const NclCycle *cycle, NclColor color)
{
  if (!cycle->orbit->continuous)
    return (NclKey){ { .color = color },
                     cycle->stable ? NCL_MARK_STABLE : NCL_MARK_UNSTABLE,
                     .marked = TRUE };
  return (NclKey){ .stroke = { color, cycle->stable ? 2.6 : 1.5,
                               cycle->stable ? NCL_DASH_NONE : NCL_DASH_LONG } };
}

void
ncl_draw_cycles (const NclDrawing *self, const GArray *cycles)
{
  const NclColor color = self->style->ink;
  for (guint k = 0; k < cycles->len; k++) {
    const NclCycle *cycle = &g_array_index (cycles, NclCycle, k);
    const NclKey key = ncl_cycle_key (cycle, color);

    if (!key.marked)
      ncl_draw_line (self, cycle->orbit, cycle->orbit->length, key.stroke);
    for (guint j = 1; key.marked && j < cycle->orbit->length; j++) {
      const NclSpot at = ncl_project (&self->projection, ncl_orbit_point (cycle->orbit, j));

      ncl_pen_mark (self->pen, key.mark, at.x, at.y, color);
    }
  }
}

guint
ncl_cycle_count_strands (const NclCyclePoint *point)
{
  return ncl_loop_is_flow (point->loop) ? 2 : point->loop->count;
}

NclSpot
ncl_cycle_place_value (const NclDrawing *self, const NclCyclePoint *point, guint strand)
{
  const guint n = self->scene->model->n;
  double state[NCL_MAX_VARIABLES];

  if (!ncl_loop_is_flow (point->loop))
    ncl_cycle_state (self->side->cycle_branches, point, strand, state);
  for (guint i = 0; i < n && ncl_loop_is_flow (point->loop); i++)
    state[i] = strand == 0 ? point->extent[i].hi : point->extent[i].lo;
  return ncl_project_state (&self->projection, state, n, point->value);
}

/* A map's unstable orbits have many strands, which would hide the orbit diagram. */
static NclStroke
stroke_of (const NclStyle *style, const NclCycleBranch *branch, gboolean stable)
{
  const gboolean is_flow = ncl_loop_is_flow (ncl_cycle_tip (branch, 0)->loop);

  if (stable)
    return (NclStroke){ ncl_cycle_color (style), 2.8, NCL_DASH_NONE };
  return (NclStroke){ ncl_cycle_color (style), is_flow ? 1.6 : 0.9, NCL_DASH_LONG };
}

static gboolean
is_stable_before (const NclCycleBranch *branch, guint index)
{
  return ncl_cycle_point (branch, index - 1)->stable && ncl_cycle_point (branch, index)->stable;
}

void
ncl_draw_cycle_stretches (const NclDrawing *self, const NclCycleBranch *branch, gboolean stable,
                          NclCyclePlacer place, guint strand)
{
  const NclStroke stroke = stroke_of (self->style, branch, stable);

  ncl_pen_begin_stroke (self->pen, stroke);
  for (guint k = 1; k < branch->points->len; k++) {
    if (is_stable_before (branch, k) != stable) {
      ncl_pen_lift (self->pen);
      continue;
    }
    for (guint end = self->pen->line.has_last ? k : k - 1; end <= k; end++) {
      const NclSpot at = place (self, ncl_cycle_point (branch, end), strand);

      ncl_pen_to (self->pen, at.x, at.y);
    }
  }
  ncl_pen_end (self->pen);
}

static NclSpot
place_top (const NclDrawing *self, const NclCyclePoint *point, NclCyclePlacer place)
{
  NclSpot top = place (self, point, 0);

  for (guint strand = 1; strand < ncl_cycle_count_strands (point); strand++) {
    const NclSpot at = place (self, point, strand);

    top = at.y < top.y ? at : top;
  }
  return top;
}

void
ncl_draw_cycle_marks (const NclDrawing *self, const NclCycleBranches *cycles, NclCyclePlacer place)
{
  const NclColor color = ncl_cycle_color (self->style);

  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclSpot at = place_top (self, ncl_cycle_bifurcation (cycles, k)->point, place);

    ncl_pen_mark (self->pen, NCL_MARK_BIFURCATION, at.x, at.y, color);
  }
  for (guint k = 0; k < 2 * cycles->branches->len && !cycles->is_draft; k++) {
    const NclCycleBranch *branch = ncl_cycle_branch (cycles, k / 2);
    const NclSpot at = place_top (self, ncl_cycle_tip (branch, k % 2), place);

    if (branch->ends[k % 2] == NCL_END_UNFINISHED)
      ncl_pen_mark (self->pen, NCL_MARK_SPURIOUS, at.x, at.y, self->style->ink);
  }
}

/* Those of stable cycles have the first claim on the room. The doublings of a cascade crowd
 * together, and share the first one's name. */
void
ncl_draw_cycle_names (const NclDrawing *self, const NclCycleBranches *cycles, NclCyclePlacer place)
{
  guint counts[NCL_CYCLE_SNIC + 1] = { [NCL_CYCLE_DOUBLING] = MOST_NAMES_OF_A_TYPE - 1 };

  for (gboolean stable = TRUE; stable >= FALSE; stable--)
    for (guint k = 0; k < cycles->bifurcations->len; k++) {
      const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);
      const NclSpot at = place_top (self, found->point, place);

      if (found->point->stable == stable && counts[found->type] < MOST_NAMES_OF_A_TYPE)
        counts[found->type] +=
            ncl_draw_name (self, ncl_cycle_bifurcation_name (found->type), at, self->style->ink)
                ? 1
                : 0;
    }
}

void
ncl_explain_cycle_branches (NclLegend *legend, const NclDrawing *self,
                            const NclCycleBranches *cycles)
{
  static const char *const names[2][2] = {
    { N_ ("unstable periodic orbit"), N_ ("stable periodic orbit") },
    { N_ ("unstable cycle"), N_ ("stable cycle") },
  };

  for (guint c = 0; c < cycles->branches->len; c++) {
    const NclCycleBranch *branch = ncl_cycle_branch (cycles, c);
    const char *const *own = names[ncl_loop_is_flow (ncl_cycle_tip (branch, 0)->loop) ? 1 : 0];
    gboolean seen[2] = { FALSE, FALSE };

    for (guint k = 1; k < branch->points->len; k++)
      seen[is_stable_before (branch, k)] = TRUE;
    for (gboolean stable = TRUE; stable >= FALSE; stable--)
      if (seen[stable])
        ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style, branch, stable) }, "%s",
                        _ (own[stable]));
    if (!cycles->is_draft
        && (branch->ends[0] == NCL_END_UNFINISHED || branch->ends[1] == NCL_END_UNFINISHED))
      ncl_legend_mark (legend, NCL_MARK_SPURIOUS, self->style->ink,
                       _ ("could not be followed further"));
  }
  if (cycles->bifurcations->len > 0)
    ncl_legend_mark (legend, NCL_MARK_BIFURCATION, self->style->ink, _ ("bifurcation"));
}

char *
ncl_describe_cycle_bifurcation (const NclDrawing *self, const NclCycleBranches *cycles,
                                NclCyclePlacer place, NclSpot pointer)
{
  const NclCycleBifurcation *nearest = NULL;
  double least = NCL_HOVER_RADIUS;

  for (guint k = 0; cycles != NULL && k < cycles->bifurcations->len; k++) {
    const NclSpot at = place_top (self, ncl_cycle_bifurcation (cycles, k)->point, place);
    const double distance = hypot (at.x - pointer.x, at.y - pointer.y);

    if (distance < least) {
      least = distance;
      nearest = ncl_cycle_bifurcation (cycles, k);
    }
  }
  return nearest != NULL ? ncl_word_cycle_bifurcation (self->scene, nearest) : NULL;
}
