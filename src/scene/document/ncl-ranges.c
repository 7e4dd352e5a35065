/* What the axes of a scene's plots show. */
#include "ncl-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#define VIEW_MARGIN 0.08
#define LOG_VIEW_MARGIN 0.03
/* A logarithmic axis reaches down to this share of its top unless something lies lower, and in any
 * case no further than the second: what decays for ever would dwarf the rest. */
#define USUAL_DEPTH 1e-3
#define GREATEST_DEPTH 1e-12
/* As a share of the starting time: how long the axis of an empty run must be to stay usable. */
#define LEAST_TIME_AXIS 1e-6

void
ncl_scene_refit (NclScene *self, guint64 fits)
{
  for (NclFit fit = 0; fit < NCL_N_FITS; fit++)
    for (guint i = 0; i < NCL_MAX_VARIABLES && (fits & NCL_BIT (fit)) != 0; i++)
      self->fits[fit][i] = NCL_NO_RANGE;
  if ((fits & NCL_BIT (NCL_FIT_BRANCHES)) != 0)
    self->period_fit = NAN;
  for (guint k = 0; k < NCL_MAX_SERIES && (fits & NCL_BIT (NCL_FIT_SERIES)) != 0; k++)
    self->aux_fits[k] = NCL_NO_RANGE;
  self->fit_ticket = g_random_int ();
}

void
ncl_scene_take_fits (NclScene *self, const NclScene *settled)
{
  if (self->model != settled->model || self->fit_ticket != settled->fit_ticket)
    return;
  for (NclFit fit = 0; fit < NCL_N_FITS; fit++)
    for (guint i = 0; i < self->model->n; i++)
      if (isnan (self->fits[fit][i].lo))
        self->fits[fit][i] = settled->fits[fit][i];
  if (isnan (self->period_fit))
    self->period_fit = settled->period_fit;
  for (guint k = 0; k < NCL_MAX_SERIES; k++)
    if (isnan (self->aux_fits[k].lo))
      self->aux_fits[k] = settled->aux_fits[k];
}

void
ncl_scene_reset_zoom (NclScene *self)
{
  for (guint i = 0; i < NCL_MAX_VARIABLES; i++)
    self->zoom[i] = NCL_NO_RANGE;
  self->time_zoom = self->sweep_zoom[0] = self->sweep_zoom[1] = NCL_NO_RANGE;
  for (guint k = 0; k < self->axis_styles->len; k++)
    g_array_index (self->axis_styles, NclAxisStyle, k).limits = NCL_NO_RANGE;
  ncl_scene_refit (self, NCL_ALL_FITS);
}

void
ncl_scene_set_side (NclScene *self, guint variable, NclRange side)
{
  self->box[variable] = side;
  self->zoom[variable] = NCL_NO_RANGE;
  ncl_scene_refit (self, NCL_ALL_FITS);
}

void
ncl_scene_set_domain (NclScene *self, guint variable, NclDomainChoice choice)
{
  self->domains[variable] = choice;
  ncl_scene_refit (self, NCL_ALL_FITS);
}

static const char *const domain_ids[] = { [NCL_DOMAIN_AUTO] = "auto",
                                          [NCL_DOMAIN_ANY] = "any",
                                          [NCL_DOMAIN_POSITIVE] = "population",
                                          [NCL_DOMAIN_PROPORTION] = "proportion",
                                          NULL };

const char *
ncl_domain_id (NclDomainChoice choice)
{
  return domain_ids[choice];
}

gboolean
ncl_domain_find_id (const char *id, NclDomainChoice *choice, GError **error)
{
  for (NclDomainChoice each = 0; domain_ids[each] != NULL; each++)
    if (g_str_equal (id, domain_ids[each])) {
      *choice = each;
      return TRUE;
    }

  g_autofree char *known = g_strjoinv (", ", (GStrv)domain_ids);
  return ncl_fail (error, _ ("unknown domain “%s”; choose from %s"), id, known);
}

NclRange
ncl_range_for_log (NclRange range, double least)
{
  const double top = range.hi > 0 ? range.hi : 1,
               bottom = least < top ? fmax (least, GREATEST_DEPTH * top) : USUAL_DEPTH * top;

  return range.lo > 0 ? range : (NclRange){ pow (10, floor (log10 (bottom))), top };
}

static NclRange
plain_extent (const NclScene *self, NclFit fit, guint variable)
{
  const NclRange choices[] = { fit == NCL_FIT_SERIES ? self->fits[fit][variable] : NCL_NO_RANGE,
                               self->box[variable], self->fits[fit][variable],
                               self->fits[NCL_FIT_STATES][variable] };

  for (guint k = 0; k < G_N_ELEMENTS (choices); k++)
    if (!isnan (choices[k].lo))
      return choices[k];
  return ncl_range_around (self->model->variables[variable].initial);
}

NclRange
ncl_scene_extent (const NclScene *self, NclFit fit, guint variable)
{
  const NclRange extent = plain_extent (self, fit, variable);
  const double least = self->fits[fit][variable].lo;

  if (extent.lo > 0 || !ncl_scene_is_log (self, NCL_VARIABLE (variable)))
    return extent;
  return ncl_range_for_log (extent, least > 0 ? least : INFINITY);
}

static NclRange
with_margin (NclSpacing span)
{
  const double margin = span.log ? LOG_VIEW_MARGIN : VIEW_MARGIN;

  return (NclRange){ ncl_spacing_at (span, -margin), ncl_spacing_at (span, 1 + margin) };
}

NclRange
ncl_scene_fitted_range (const NclScene *self, NclFit fit, guint variable)
{
  const NclSpacing span = { ncl_scene_extent (self, fit, variable),
                            ncl_scene_is_log (self, NCL_VARIABLE (variable)) };
  const NclRange zoom = self->zoom[variable];

  if (isnan (zoom.lo))
    return with_margin (span);
  return span.log ? ncl_range_for_log (zoom, span.range.lo) : zoom;
}

NclRange
ncl_scene_series_range (const NclScene *self, guint series, gboolean is_log)
{
  NclRange extent = series < self->model->n ? ncl_scene_extent (self, NCL_FIT_SERIES, series)
                                            : (NclRange){ 0, 1 };

  for (guint k = 0; k < self->n_series && series >= self->model->n; k++)
    if (self->series[k] == series && !isnan (self->aux_fits[k].lo))
      extent = self->aux_fits[k];
  return with_margin (
      (NclSpacing){ is_log ? ncl_range_for_log (extent, INFINITY) : extent, is_log });
}

NclRange
ncl_scene_view_range (const NclScene *self, guint variable)
{
  return ncl_scene_fitted_range (self, NCL_FIT_STATES, variable);
}

NclRange
ncl_scene_meaningful_range (const NclScene *self, guint variable, NclRange domain)
{
  const NclRange view = ncl_scene_view_range (self, variable),
                 part = { MAX (view.lo, domain.lo), MIN (view.hi, domain.hi) };

  return ncl_range_is_usable (part) ? part : ncl_scene_extent (self, NCL_FIT_STATES, variable);
}

static NclRange
plain_time_range (const NclScene *self)
{
  const NclRange run = { self->model->t0, self->model->t0 + ncl_scene_duration (self) };

  if (!isnan (self->time_zoom.lo))
    return self->time_zoom;
  return ncl_range_is_usable (run)
             ? run
             : (NclRange){ run.lo, run.lo + MAX (self->dt.value, LEAST_TIME_AXIS * fabs (run.lo)) };
}

NclRange
ncl_scene_time_range (const NclScene *self)
{
  const NclRange range = plain_time_range (self);

  return ncl_scene_is_log (self, NCL_TIME) ? ncl_range_for_log (range, self->dt.value) : range;
}

NclSpacing
ncl_scene_time_spacing (const NclScene *self)
{
  return (NclSpacing){ ncl_scene_time_range (self), ncl_scene_is_log (self, NCL_TIME) };
}

NclSweep
ncl_scene_view_sweep (const NclScene *self, guint index)
{
  const int parameter = self->sweeps[index].parameter;
  const NclRange range =
      isnan (self->sweep_zoom[index].lo) ? self->sweeps[index].range : self->sweep_zoom[index];

  if (!ncl_scene_is_log (self, NCL_SWEPT (index)))
    return (NclSweep){ parameter, range, FALSE };

  const double stated = parameter == NCL_SWEEP_DT ? 0 : self->model->parameters[parameter].value;
  return (NclSweep){ parameter,
                     ncl_range_for_log (
                         range, stated > 0 && stated < USUAL_DEPTH * range.hi ? stated : INFINITY),
                     TRUE };
}
