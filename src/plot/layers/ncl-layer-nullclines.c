/* The nullclines of the true dynamics, and those of one step of a scheme. */
#include "ncl-drawing.h"
#include "ncl-name.h"

#include <glib/gi18n.h>

static NclStroke
true_stroke (const NclStyle *style, guint variable)
{
  /* Without a color, a solid line would pass for an orbit. */
  const NclDash first = style->monochrome ? NCL_DASH_WIDE : NCL_DASH_NONE;

  return (NclStroke){ style->nullclines[variable], style->monochrome ? 1.3 : 1.8,
                      variable == 0 ? first : NCL_DASH_LONG };
}

static NclStroke
scheme_stroke (const NclStyle *style, guint variable)
{
  return (NclStroke){ ncl_color_mix (style->nullclines[variable], style->ink, 0.35), 2.6,
                      NCL_DASH_SHORT };
}

static void
draw_true (const NclDrawing *self)
{
  for (guint i = 0; i < 2; i++)
    ncl_draw_curves (self, self->results->truth.nullclines[i], true_stroke (self->style, i));
}

static void
draw_scheme (const NclDrawing *self)
{
  for (guint i = 0; i < 2 && !ncl_map_is_truth (self->side->map); i++)
    ncl_draw_curves (self, self->side->nullclines[i], scheme_stroke (self->style, i));
}

static void
explain_true (NclLegend *legend, const NclDrawing *self)
{
  for (guint i = 0; i < 2; i++) {
    g_autofree char *name = ncl_name_plain (self->scene->model->variables[i].label);
    ncl_legend_add (legend, (NclKey){ .stroke = true_stroke (self->style, i) },
                    self->scene->model->is_map ? "Δ%s = 0" : "%s′ = 0", name);
  }
}

static void
explain_scheme (NclLegend *legend, const NclDrawing *self)
{
  for (guint i = 0; i < 2; i++) {
    g_autofree char *name = ncl_name_plain (self->scene->model->variables[i].label);
    ncl_legend_add (
        legend, (NclKey){ .stroke = scheme_stroke (self->style, i) },
        /* Translators: a variable's name; the curve on which one step leaves it unchanged */
        _ ("scheme’s Δ%s = 0"), name);
  }
}

const NclLayerDescriptor ncl_nullclines_layer = {
  N_ ("Nullclines"),
  N_ ("The curves on which one variable stands still"),
  .views = NCL_BIT (NCL_VIEW_PHASE) | NCL_BIT (NCL_VIEW_BASINS) | NCL_BIT (NCL_VIEW_BIFURCATION),
  .models = NCL_FOR_PLANES | NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (NULLCLINE_0) | NCL_NEED (NULLCLINE_1),
  .draw[NCL_AT_CURVES] = draw_true,
  .explain = explain_true,
};

const NclLayerDescriptor ncl_map_nullclines_layer = {
  N_ ("Scheme’s nullclines"),
  N_ ("The curves on which one step leaves a variable unchanged"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_PLANES | NCL_FOR_SCHEMES | NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_STATES,
  .needs.panes = NCL_NEED (NULLCLINE_0) | NCL_NEED (NULLCLINE_1),
  .draw[NCL_AT_CURVES] = draw_scheme,
  .explain = explain_scheme,
};
