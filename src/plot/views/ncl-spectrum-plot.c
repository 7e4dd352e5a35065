#include "ncl-spectrum-plot.h"

#include "ncl-callouts.h"
#include "ncl-stability.h"

#include <glib/gi18n.h>

/* Points within this many pixels share a label. */
#define CLUSTER 14
/* Critical steps this close, relative to their size, differ only by rounding. */
#define SAME_STEP 1e-6
/* The share of its color that a steady state keeps as it recedes; and that its number keeps. */
#define RECEDED 0.38
#define RECEDED_NUMBER 0.7

gboolean
ncl_sets_critical_step (const NclSide *side, guint index)
{
  guint count = 0;

  return side->stability != NULL && index < ncl_curves_count (side->stability)
         && ncl_curves_get (side->stability, index, &count)[NCL_STABILITY_CRITICAL]
                <= *side->critical_step * (1 + SAME_STEP);
}

static gboolean
has_decider (const NclResults *results, const NclSide *side)
{
  for (guint k = 0; k < results->truth.equilibria->points->len; k++)
    if (ncl_sets_critical_step (side, k))
      return TRUE;
  return FALSE;
}

gboolean
ncl_state_recedes (const NclDrawing *drawing, guint index)
{
  const NclResults *results = drawing->results;
  gboolean recedes = FALSE;

  if (has_decider (results, drawing->side))
    return !ncl_sets_critical_step (drawing->side, index);
  for (guint pane = 0; pane < drawing->scene->n_panes; pane++) {
    if (ncl_sets_critical_step (&results->panes[pane], index))
      return FALSE;
    recedes |= has_decider (results, &results->panes[pane]);
  }
  return recedes;
}

/* Pale grays cannot be told apart, so in black and white the shade says only what recedes. */
static NclColor
color_of (const NclDrawing *drawing, guint index, double share_if_receding)
{
  const NclStyle *style = drawing->style;
  const NclColor hue = style->monochrome ? style->ink : style->hues[index % NCL_N_HUES];

  return ncl_state_recedes (drawing, index) ? ncl_color_mix (style->paper, hue, share_if_receding)
                                            : hue;
}

NclColor
ncl_state_color (const NclDrawing *drawing, guint index)
{
  return color_of (drawing, index, RECEDED);
}

void
ncl_add_state_number (GString *markup, const NclDrawing *drawing, guint index)
{
  g_autofree char *number = ncl_colored_markup (ncl_number_plain (index + 1, 3).text,
                                                color_of (drawing, index, RECEDED_NUMBER));

  if (markup->len > 0)
    g_string_append (markup, ", ");
  g_string_append_printf (markup, ncl_state_recedes (drawing, index) ? "%s" : "<b>%s</b>", number);
}

void
ncl_explain_state_numbers (NclLegend *legend, const NclDrawing *drawing)
{
  const NclPoints *equilibria = drawing->results->truth.equilibria;
  gboolean any_recedes = FALSE;

  for (guint k = 0; k < MIN (equilibria->points->len, NCL_N_HUES); k++) {
    g_autofree char *state =
        ncl_word_state (drawing->scene->model, ncl_points_get (equilibria, k)->state);
    ncl_legend_add (legend, (NclKey){ .stroke = { color_of (drawing, k, 1), 3, NCL_DASH_NONE } },
                    "%u: %s", k + 1, state);
    any_recedes |= ncl_state_recedes (drawing, k);
  }
  if (any_recedes)
    ncl_legend_line (legend, ncl_color_mix (drawing->style->paper, drawing->style->ink, RECEDED), 1,
                     NCL_DASH_NONE, _ ("pale: does not set the critical step"));
}

/* A value out of view is brought to the border. Returns whether it has a place at all. */
static gboolean
find_place (const NclDrawing *self, NclComplex value, double *place, gboolean *in_view)
{
  const NclFrame *frame = self->frame;
  double middle[] = { ncl_frame_x (frame, 0), ncl_frame_y (frame, 0) };

  place[0] = ncl_frame_x (frame, value.re);
  place[1] = ncl_frame_y (frame, value.im);
  *in_view = ncl_rect_has (&frame->rect, place[0], place[1], 0);
  return *in_view
         || (fabs (place[0]) + fabs (place[1]) < NCL_FAR_AWAY
             && ncl_rect_clip (&frame->rect, -10 * self->style->weight, middle, place));
}

/* Points that lie close together, and a bit for each steady state among them. */
typedef struct {
  double place[2];
  guint owners;
} Cluster;

static void
join_cluster (GArray *clusters, const double *place, guint owner, double reach)
{
  for (guint k = 0; k < clusters->len; k++) {
    Cluster *cluster = &g_array_index (clusters, Cluster, k);

    if (hypot (cluster->place[0] - place[0], cluster->place[1] - place[1]) < reach) {
      cluster->owners |= 1u << owner;
      return;
    }
  }
  g_array_append_vals (clusters, &(Cluster){ { place[0], place[1] }, 1u << owner }, 1);
}

static void
draw_point (const NclDrawing *self, const NclSpectrumPoint *point, GArray *clusters)
{
  const NclFrame *frame = self->frame;
  const NclColor color =
      point->owner >= 0 ? ncl_state_color (self, (guint)point->owner) : self->style->ink;
  gboolean in_view = FALSE;
  double place[2];

  if (!find_place (self, point->value, place, &in_view))
    return;
  if (clusters != NULL && point->owner >= 0 && point->owner < NCL_N_HUES)
    join_cluster (clusters, place, (guint)point->owner, CLUSTER * self->style->weight);
  if (in_view) {
    ncl_pen_mark (self->pen, point->mark, place[0], place[1], color);
    return;
  }
  ncl_pen_begin (self->pen, color, 2, NCL_DASH_NONE);
  ncl_pen_arrow (self->pen, place[0], place[1], place[0] - ncl_frame_x (frame, 0),
                 place[1] - ncl_frame_y (frame, 0), 14 * self->style->weight);
  ncl_pen_end (self->pen);
}

static void
number_clusters (const NclDrawing *self, const GArray *clusters)
{
  NclCallouts callouts = { .count = 0 };

  for (guint k = 0; k < clusters->len; k++) {
    const Cluster *cluster = &g_array_index (clusters, Cluster, k);
    g_autoptr (GString) markup = g_string_new (NULL);

    for (guint owner = 0; owner < NCL_N_HUES; owner++)
      if ((cluster->owners >> owner & 1) != 0)
        ncl_add_state_number (markup, self, owner);
    ncl_callouts_place (&callouts, self->pen, markup->str, cluster->place[0], cluster->place[1],
                        self->style->ink);
  }
}

/* Points that recede go underneath and have no numbers, which would crowd out the others'. */
void
ncl_draw_spectrum (const NclDrawing *drawing, const GArray *points)
{
  g_autoptr (GArray) clusters = g_array_new (FALSE, FALSE, sizeof (Cluster));

  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < points->len; k++) {
      const NclSpectrumPoint *point = &g_array_index (points, NclSpectrumPoint, k);
      const gboolean recedes =
          point->owner >= 0 && ncl_state_recedes (drawing, (guint)point->owner);

      if (recedes == (pass == 0))
        draw_point (drawing, point, recedes ? NULL : clusters);
    }
  number_clusters (drawing, clusters);
}

void
ncl_draw_multipliers (const NclDrawing *drawing)
{
  NclPen *pen = drawing->pen;
  const NclPoints *fixed = drawing->side->verdict->fixed_points;
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (NclSpectrumPoint));

  for (guint k = 0; k < 2; k++)
    ncl_pen_rule (pen, k, 0, drawing->style->field, 1, NCL_DASH_NONE);
  ncl_pen_begin (pen, drawing->style->ink, 1.3, NCL_DASH_NONE);
  for (guint degrees = 0; degrees <= 360; degrees++)
    ncl_pen_to (pen, ncl_frame_x (&pen->frame, cos (degrees * G_PI / 180)),
                ncl_frame_y (&pen->frame, sin (degrees * G_PI / 180)));
  ncl_pen_end (pen);
  for (guint k = 0; k < fixed->points->len; k++)
    for (guint i = 0; i < fixed->n; i++) {
      const NclPoint *owner = ncl_points_get (fixed, k);
      NclSpectrumPoint point = { owner->spectrum[i], NCL_MARK_SPURIOUS, owner->equilibrium };

      if (owner->equilibrium >= 0)
        point.mark = ncl_modulus (point.value) < 1 ? NCL_MARK_STABLE : NCL_MARK_UNSTABLE;
      g_array_append_val (points, point);
    }
  ncl_draw_spectrum (drawing, points);
}
