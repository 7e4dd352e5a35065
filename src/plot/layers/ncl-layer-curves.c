/* The curves of bifurcations over a regime map, and the special points on them. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

/* A rim of paper keeps a line legible over any color or texture. */
#define RIM 2.2
/* Where the fixed point is unstable on both sides, a curve is this much fainter and thinner. */
#define FAINT 0.55
/* In sizes of the text: a shorter curve gets no label, which would hide it. */
#define LABELED_LENGTH 5

static const struct {
  double width;
  NclDash dash;
} looks[] = {
  [NCL_BIFURCATION_FOLD] = { 1.7, NCL_DASH_NONE },
  [NCL_BIFURCATION_TRANSCRITICAL] = { 1.7, NCL_DASH_LONG },
  [NCL_BIFURCATION_PITCHFORK] = { 1.7, NCL_DASH_WIDE },
  [NCL_BIFURCATION_HOPF] = { 2.8, NCL_DASH_NONE },
  [NCL_BIFURCATION_FLIP] = { 2.6, NCL_DASH_SHORT },
  [NCL_BIFURCATION_NEIMARK_SACKER] = { 2.8, NCL_DASH_WIDE },
};

static const NclDash hopf_dashes[] = { [NCL_CRITICALITY_SUPER] = NCL_DASH_NONE,
                                       [NCL_CRITICALITY_SUB] = NCL_DASH_LONG,
                                       [NCL_CRITICALITY_DEGENERATE] = NCL_DASH_SHORT };

static const NclMark end_marks[] = {
  [NCL_LOCUS_END_OUT_OF_BOX] = NCL_MARK_START, [NCL_LOCUS_END_UNFINISHED] = NCL_MARK_SPURIOUS
};

static NclColor
color_of (const NclStyle *style, const NclLocus *curve)
{
  if (curve->spurious)
    return style->nullclines[1];
  if (curve->type == NCL_BIFURCATION_FLIP)
    return style->bad;
  return ncl_bifurcation_oscillates (curve->type) && !style->monochrome ? style->schemes[2]
                                                                        : style->ink;
}

static NclStroke
stroke_of (const NclStyle *style, const NclLocus *curve, NclLocusVertex stretch)
{
  const double strength = stretch.borders ? 1 : FAINT;

  return (NclStroke){ ncl_color_fade (color_of (style, curve), strength),
                      strength * looks[curve->type].width,
                      stretch.criticality != NCL_CRITICALITY_NONE ? hopf_dashes[stretch.criticality]
                                                                  : looks[curve->type].dash };
}

static NclSpot
spot_of (const NclDrawing *self, const double *values)
{
  return (NclSpot){ ncl_frame_x (self->frame, values[0]), ncl_frame_y (self->frame, values[1]) };
}

/* The vertex up to which a curve looks as it does after the vertex `first`. */
static guint
end_of_run (const NclLocus *curve, guint first)
{
  const NclLocusVertex look = ncl_locus_stretch (curve, first);
  guint last = first + 1;

  while (last + 1 < curve->vertices->len && ncl_locus_stretch (curve, last).borders == look.borders
         && ncl_locus_stretch (curve, last).criticality == look.criticality)
    last++;
  return last;
}

static void
draw_run (const NclDrawing *self, const NclLocus *curve, guint first, guint last, NclStroke stroke)
{
  ncl_pen_begin_stroke (self->pen, stroke);
  for (guint k = first; k <= last; k++) {
    const NclSpot at = spot_of (self, ncl_locus_vertex (curve, k)->values);

    ncl_pen_to (self->pen, at.x, at.y);
  }
  ncl_pen_end (self->pen);
}

static void
draw_curves (const NclDrawing *self)
{
  const NclLoci *loci = self->side->loci;

  for (gboolean rims = TRUE; rims >= FALSE; rims--)
    for (guint c = 0; c < loci->curves->len; c++) {
      const NclLocus *curve = ncl_loci_get (loci, c);

      for (guint first = 0, last = 0; first + 1 < curve->vertices->len; first = last) {
        const NclLocusVertex stretch = ncl_locus_stretch (curve, first);
        const NclStroke stroke = stroke_of (self->style, curve, stretch);
        const NclColor paper = ncl_color_fade (self->style->paper, stretch.borders ? 1 : FAINT);

        last = end_of_run (curve, first);
        draw_run (self, curve, first, last,
                  rims ? (NclStroke){ paper, stroke.width + RIM, NCL_DASH_NONE } : stroke);
      }
    }
}

/* The length on the page of the stretch after a vertex, if it borders a stable state. */
static double
bold_length (const NclDrawing *self, const NclLocus *curve, guint index)
{
  const NclSpot from = spot_of (self, ncl_locus_vertex (curve, index)->values),
                to = spot_of (self, ncl_locus_vertex (curve, index + 1)->values);

  return ncl_locus_stretch (curve, index).borders ? hypot (to.x - from.x, to.y - from.y) : 0;
}

/* A third of the way along, as a symmetric curve has its special point in the middle. */
static void
label_curve (const NclDrawing *self, const NclLocus *curve)
{
  double length = 0, passed = 0;

  for (guint k = 0; k + 1 < curve->vertices->len; k++)
    length += bold_length (self, curve, k);
  for (guint k = 0; k + 1 < curve->vertices->len && length > LABELED_LENGTH * self->style->text;
       k++) {
    passed += bold_length (self, curve, k);
    if (passed > length / 3 && ncl_locus_stretch (curve, k).borders
        && ncl_draw_name (self, ncl_bifurcation_name (curve->type),
                          spot_of (self, ncl_locus_vertex (curve, k)->values),
                          color_of (self->style, curve)))
      return;
  }
}

static void
mark (const NclDrawing *self, NclMark shape, const double *values)
{
  const NclSpot at = spot_of (self, values);

  ncl_pen_mark (self->pen, shape, at.x, at.y, self->style->ink);
}

static void
draw_labels (const NclDrawing *self)
{
  const NclLoci *loci = self->side->loci;

  for (guint k = 0; k < loci->landmarks->len; k++)
    ncl_draw_name (self, ncl_landmark_name (ncl_loci_landmark (loci, k)->type),
                   spot_of (self, ncl_loci_landmark (loci, k)->values), self->style->ink);
  for (guint c = 0; c < loci->curves->len; c++)
    if (!ncl_loci_get (loci, c)->spurious)
      label_curve (self, ncl_loci_get (loci, c));
  for (guint k = 0; k < 2 * loci->curves->len; k++) {
    const NclLocus *curve = ncl_loci_get (loci, k / 2);

    if (ncl_locus_end_name (curve->ends[k % 2]) != NULL)
      mark (self, end_marks[curve->ends[k % 2]], ncl_locus_tip (curve, k % 2)->values);
  }
  for (guint k = 0; k < loci->landmarks->len; k++)
    mark (self, NCL_MARK_BIFURCATION, ncl_loci_landmark (loci, k)->values);
}

static void
add_key (NclLegend *legend, const NclStyle *style, NclLocus curve, NclLocusVertex stretch,
         const char *name)
{
  ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (style, &curve, stretch) }, "%s", name);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclLoci *loci = self->side->loci;
  gboolean has_faint = FALSE, has_spurious = FALSE;

  for (guint c = 0; c < loci->curves->len; c++) {
    const NclLocus *curve = ncl_loci_get (loci, c);

    has_spurious |= curve->spurious;
    for (guint k = 0; k + 1 < curve->vertices->len; k = end_of_run (curve, k)) {
      NclLocusVertex stretch = ncl_locus_stretch (curve, k);

      has_faint |= !stretch.borders;
      stretch.borders = TRUE;
      add_key (legend, self->style, (NclLocus){ .type = curve->type }, stretch,
               ncl_locus_stretch_name (curve, k));
    }
  }
  if (has_faint)
    add_key (legend, self->style, (NclLocus){ .spurious = FALSE },
             (NclLocusVertex){ .borders = FALSE }, _ ("unstable on both sides"));
  if (has_spurious)
    add_key (legend, self->style, (NclLocus){ .spurious = TRUE },
             (NclLocusVertex){ .borders = TRUE }, _ ("bifurcation of a false fixed point"));
  for (NclLocusEnd end = NCL_LOCUS_END_OUT_OF_BOX; end <= NCL_LOCUS_END_UNFINISHED; end++)
    if (ncl_loci_have_end (loci, end))
      ncl_legend_mark (legend, end_marks[end], self->style->ink, ncl_locus_end_name (end));
}

const NclLayerDescriptor ncl_curves_layer = {
  N_ ("Bifurcation curves"),
  N_ ("Where steady states appear or change their stability"),
  .views = NCL_BIT (NCL_VIEW_REGIMES),
  .space = NCL_SPACE_TWO_SWEEPS,
  .needs.panes = NCL_NEED (LOCI),
  .draw = { [NCL_AT_CURVES] = draw_curves, [NCL_AT_LABELS] = draw_labels },
  .explain = explain,
};
