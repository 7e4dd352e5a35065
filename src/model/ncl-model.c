#include "ncl-model.h"

#include "ncl-number.h"
#include "ncl-reader-private.h"

#include <math.h>
#include <string.h>

/* e to this power is about 1e150, whose square is still finite. */
#define LARGEST_EXPONENT 345
/* A value past this, or below its inverse, would give a slider a range that is not usable. */
#define LARGEST_SLIDER_VALUE 1e90
/* As a share of its ends: in a narrower range, neighboring pixels would be all but the same number.
 */
#define LEAST_WIDTH 1e-11

static void
clear_definition (gpointer data)
{
  const NclDefinition *definition = data;

  ncl_syntax_free (definition->left);
  ncl_syntax_free (definition->right);
}

static void
clear_scheme (gpointer data)
{
  const NclOwnScheme *scheme = data;

  g_free (scheme->name);
  g_array_unref (scheme->next);
  g_ptr_array_unref (scheme->formulas);
}

static void
clear_event (gpointer data)
{
  const NclEvent *event = data;

  ncl_syntax_free (event->formula);
  g_array_unref (event->assignments);
}

static void
clear_preset (gpointer data)
{
  const NclPreset *preset = data;

  g_free (preset->text);
  g_array_unref (preset->assignments);
}

static void
clear_warning (gpointer data)
{
  g_free (((NclWarning *)data)->message);
}

static GArray *
new_array (guint element_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, TRUE, element_size);

  g_array_set_clear_func (array, clear);
  return array;
}

GArray *
ncl_definitions_new (void)
{
  return new_array (sizeof (NclDefinition), clear_definition);
}

GArray *
ncl_warnings_new (void)
{
  return new_array (sizeof (NclWarning), clear_warning);
}

NclModel *
ncl_model_new_empty (const char *text)
{
  NclModel *self = g_atomic_rc_box_new0 (NclModel);

  self->text = g_strdup (text);
  self->graph = ncl_graph_new ();
  self->autonomous = TRUE;
  self->definitions = ncl_definitions_new ();
  self->quantities = new_array (sizeof (NclAux), NULL);
  self->schemes = new_array (sizeof (NclOwnScheme), clear_scheme);
  self->events = new_array (sizeof (NclEvent), clear_event);
  self->presets = new_array (sizeof (NclPreset), clear_preset);
  self->warnings = ncl_warnings_new ();
  self->starts = new_array (sizeof (double), NULL);
  self->phi.parameter = -1;
  /* XPPAUT's defaults. */
  self->dt = 0.05;
  self->total = 20;
  return self;
}

static void
clear_model (gpointer data)
{
  const NclModel *self = data;

  for (guint i = 0; i < self->n; i++) {
    g_free (self->variables[i].name);
    g_free (self->variables[i].label);
    ncl_syntax_free (self->variables[i].formula);
  }
  for (guint i = 0; i < self->n_parameters; i++) {
    g_free (self->parameters[i].name);
    g_free (self->parameters[i].label);
  }
  for (guint i = 0; i < self->n_aux; i++)
    g_free (self->aux[i].name);
  g_free (self->variables);
  g_free (self->parameters);
  g_free (self->aux);
  g_free (self->text);
  g_free (self->independent);
  g_free (self->mend.text);
  g_free (self->title);
  g_free (self->about);
  g_free (self->source);
  g_free (self->rates);
  g_free (self->jacobian);
  g_free (self->exact);
  g_strfreev (self->panes);
  ncl_graph_free (self->graph);
  g_array_unref (self->definitions);
  g_array_unref (self->quantities);
  g_array_unref (self->schemes);
  g_array_unref (self->events);
  g_array_unref (self->presets);
  g_array_unref (self->warnings);
  g_array_unref (self->starts);
}

NclModel *
ncl_model_ref (NclModel *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
ncl_model_unref (NclModel *self)
{
  g_atomic_rc_box_release_full (self, clear_model);
}

double *
ncl_model_values (const NclModel *self, const double *parameters, double dt)
{
  double *values = g_new0 (double, ncl_slot_count (self));

  values[ncl_slot_time (self)] = self->t0;
  values[ncl_slot_step (self)] = dt;
  for (guint i = 0; i < self->n; i++)
    values[ncl_slot_size (self, i)] = 1;
  values[ncl_slot_time_scale (self)] = 1;
  values[ncl_slot_limit (self)] = NCL_LEAST_LIMIT;
  for (guint i = 0; i < self->n_parameters; i++)
    values[ncl_slot_parameter (self, i)] =
        parameters != NULL ? parameters[i] : self->parameters[i].value;
  return values;
}

double *
ncl_model_copy_values (const NclModel *self, const double *values)
{
  return g_memdup2 (values, ncl_slot_count (self) * sizeof *values);
}

const char *
ncl_model_parameter_name (const NclModel *self, guint i)
{
  return self->parameters[i].name;
}

static int
find (const NclModel *self, const char *name, guint count,
      const char *(*name_of) (const NclModel *, guint))
{
  int found = -1;
  guint matches = 0;

  for (guint i = 0; i < count; i++)
    if (strcmp (name, name_of (self, i)) == 0)
      return (int)i;
  for (guint i = 0; i < count; i++)
    if (g_ascii_strcasecmp (name, name_of (self, i)) == 0) {
      found = (int)i;
      matches++;
    }
  return matches == 1 ? found : -1;
}

int
ncl_model_find_variable (const NclModel *self, const char *name)
{
  const gsize length = strcspn (name, "'"), order = strspn (name + length, "'");
  g_autofree char *stem = g_strndup (name, name[length + order] == '\0' ? length : strlen (name));
  const int index = find (self, stem, self->n, ncl_model_series_name);

  if (index < 0 || order == 0)
    return index;
  return (gsize)index + order < self->n && self->variables[(gsize)index + order].order == order
             ? index + (int)order
             : -1;
}

int
ncl_model_find_parameter (const NclModel *self, const char *name)
{
  return find (self, name, self->n_parameters, ncl_model_parameter_name);
}

const char *
ncl_model_series_name (const NclModel *self, guint series)
{
  return series < self->n ? self->variables[series].name : self->aux[series - self->n].name;
}

const char *
ncl_model_series_label (const NclModel *self, guint series)
{
  return series < self->n ? self->variables[series].label : self->aux[series - self->n].name;
}

int
ncl_model_find_series (const NclModel *self, const char *name)
{
  const int index = find (self, name, ncl_model_count_series (self), ncl_model_series_name);

  return index >= 0 ? index : ncl_model_find_variable (self, name);
}

const char *
ncl_model_time_label (const NclModel *self)
{
  return self->is_map ? "n" : self->independent != NULL ? self->independent : "t";
}

const char *
ncl_model_label (const NclModel *self, const char *name)
{
  for (guint i = 0; i < self->n; i++)
    if (strcmp (name, self->variables[i].name) == 0)
      return self->variables[i].label;
  for (guint i = 0; i < self->n_parameters; i++)
    if (strcmp (name, self->parameters[i].name) == 0)
      return self->parameters[i].label;
  return self->independent != NULL && g_str_equal (name, "t") ? self->independent : name;
}

NclExpr
ncl_denominator (NclGraph *graph, NclExpr r, NclExpr h, NclExpr *growth)
{
  const NclExpr limit = ncl_const (graph, LARGEST_EXPONENT);
  const NclExpr step =
      ncl_select (graph, ncl_binary (graph, NCL_OP_LT, limit, ncl_mul (graph, r, h)),
                  ncl_div (graph, limit, r), h);
  const NclExpr exponent = ncl_mul (graph, r, step);

  if (growth != NULL)
    *growth = ncl_unary (graph, NCL_OP_EXP, exponent);
  return ncl_mul (graph, step, ncl_unary (graph, NCL_OP_EXPREL, exponent));
}

NclExpr
ncl_model_phi (const NclModel *self, NclGraph *graph)
{
  const NclExpr step = ncl_input (graph, ncl_slot_step (self));

  return ncl_denominator (graph, ncl_neg (graph, ncl_input (graph, ncl_slot_rate (self))), step,
                          NULL);
}

NclRange
ncl_range_around (double value)
{
  if (!(fabs (value) > 1 / LARGEST_SLIDER_VALUE && fabs (value) < LARGEST_SLIDER_VALUE))
    return (NclRange){ -1, 1 };

  const double reach = ncl_number_nice (2 * fabs (value));
  return (NclRange){ value < 0 ? -reach : 0, reach };
}

static gboolean
same_number (double a, double b)
{
  return a == b || (isnan (a) && isnan (b));
}

gboolean
ncl_range_equal (NclRange a, NclRange b)
{
  return same_number (a.lo, b.lo) && same_number (a.hi, b.hi);
}

gboolean
ncl_range_is_usable (NclRange range)
{
  const double size = MAX (fabs (range.lo), fabs (range.hi));

  return range.lo < range.hi && size <= NCL_LARGEST_PARAMETER
         && ncl_range_width (range) >= MAX (1 / NCL_LARGEST_PARAMETER, LEAST_WIDTH * size);
}
