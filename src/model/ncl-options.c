/* XPPAUT's @ options, `set` lines and notes. None of them can make a model unreadable. */
#include "ncl-number.h"
#include "ncl-reader-private.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_PRESETS 200

/* The plot that the file asks XPPAUT for. */
typedef struct {
  int axes[3]; /* variables, or −1 for time and aux quantities */
  NclRange window[3];
  NclRange volume[3];
  gboolean solid; /* the view is three-dimensional, so the window is not in the variables' units */
} Plot;

/* Alternating keys and values from "a=1, b = 2 c=3". */
static GStrv
split_items (const char *text)
{
  g_autoptr (GStrvBuilder) items = g_strv_builder_new ();

  for (const char *equals = strchr (text, '='); equals != NULL; equals = strchr (text, '=')) {
    const char *end = equals, *value = equals + 1 + strspn (equals + 1, " \t");

    while (end > text && g_ascii_isspace (end[-1]))
      end--;
    const char *key = end;
    while (key > text && strchr (" \t,;{", key[-1]) == NULL)
      key--;
    text = value + strcspn (value, " \t,;}");
    /* A digit after a comma is a decimal comma: keep it, so that the value is refused. */
    if (text[0] == ',' && g_ascii_isdigit (text[1]))
      text += 1 + strcspn (text + 1, " \t,;}");

    g_autofree char *name = g_strndup (key, (gsize)(end - key));
    g_autofree char *setting = g_strndup (value, (gsize)(text - value));
    g_strv_builder_add_many (items, name, setting, NULL);
  }
  return g_strv_builder_end (items);
}

/* Where the number for a key goes, or NULL. As in XPPAUT, a key need only begin with the name. */
static double *
find_number (NclModel *model, Plot *plot, const char *key)
{
  const char *axis = key[0] != '\0' ? strchr ("xyz", key[0]) : NULL;

  if (axis != NULL) {
    const int i = *axis - 'x';
    double *const places[] = { &plot->window[i].lo, &plot->window[i].hi, &plot->volume[i].lo,
                               &plot->volume[i].hi };
    static const char *const names[] = { "lo", "hi", "min", "max" };
    for (guint k = 0; k < G_N_ELEMENTS (names); k++)
      if (g_str_has_prefix (key + 1, names[k]))
        return places[k];
  }
  if (g_str_equal (key, "dt"))
    return &model->dt;
  if (g_str_equal (key, "t0"))
    return &model->t0;
  return g_str_has_prefix (key, "total") ? &model->total : NULL;
}

static void
apply_option (NclReader *self, Plot *plot, guint line, const char *key, const char *value)
{
  NclModel *model = self->model;
  double *place = find_number (model, plot, key);
  const gboolean is_length = place == &model->dt || place == &model->total;
  double number = 0;

  if (place != NULL) {
    if (!ncl_spec_number (value, &number, NULL) || fabs (number) > NCL_LARGEST_VALUE
        || (is_length && fabs (number) < NCL_SMALLEST_STEP))
      ncl_reader_warn (self, line, _ ("ignored %s=%s, which is not a usable number"), key, value);
    else
      *place = is_length ? fabs (number) : number;
    model->states_dt |= place == &model->dt;
    model->states_total |= place == &model->total;
    if (is_length && number < 0)
      ncl_reader_warn (self, line, _ ("time runs forward here, so the sign of %s was dropped"),
                       key);
  } else if (g_str_equal (key, "axes")) {
    plot->solid = value[0] == '3';
  } else if (key[0] >= 'x' && key[0] <= 'z' && key[1] == 'p' && !g_ascii_isdigit (key[2])) {
    plot->axes[key[0] - 'x'] = ncl_model_find_variable (model, value);
  }
}

static void
apply_plot (NclModel *model, const Plot *plot)
{
  static const NclRange defaults[] = { { 0, 20 }, { -1, 1 }, { NAN, NAN } };
  const gboolean is_plane =
      plot->axes[0] >= 0 && plot->axes[1] >= 0 && plot->axes[0] != plot->axes[1];

  model->axes[0] = is_plane ? (guint)plot->axes[0] : 0;
  model->axes[1] = is_plane ? (guint)plot->axes[1] : MIN (1, model->n - 1);
  for (guint i = 0; i < 3; i++) {
    NclRange range = plot->window[i];

    if (plot->solid || (isnan (range.lo) && isnan (range.hi)))
      range = plot->volume[i];
    if (isnan (range.lo) != isnan (range.hi))
      range = (NclRange){ isnan (range.lo) ? defaults[i].lo : range.lo,
                          isnan (range.hi) ? defaults[i].hi : range.hi };
    if (plot->axes[i] >= 0 && ncl_range_is_usable (range))
      model->variables[plot->axes[i]].box = range;
  }
}

/* s1=NAME, slo1=LOW, shi1=HIGH give a slider's range. */
static void
apply_sliders (NclModel *model, GHashTable *options)
{
  for (guint i = 1; i <= 3; i++) {
    const char digit = (char)('0' + i);
    const char *name = g_hash_table_lookup (options, (const char[]){ 's', digit, '\0' });
    const char *lo = g_hash_table_lookup (options, (const char[]){ 's', 'l', 'o', digit, '\0' });
    const char *hi = g_hash_table_lookup (options, (const char[]){ 's', 'h', 'i', digit, '\0' });
    const int index = name != NULL ? ncl_model_find_parameter (model, name) : -1;
    g_autofree char *range = g_strconcat (lo != NULL ? lo : "0", ":", hi != NULL ? hi : "1", NULL);

    if (index >= 0)
      ncl_spec_range (range, &model->parameters[index].range, NULL);
  }
}

static GArray *
read_assignments (const NclModel *model, const char *text)
{
  GArray *assignments = g_array_new (FALSE, FALSE, sizeof (NclAssignment));
  g_auto (GStrv) items = split_items (text);

  for (guint i = 0; items[i] != NULL; i += 2) {
    const int parameter = ncl_model_find_parameter (model, items[i]),
              variable = ncl_model_find_variable (model, items[i]);
    const gboolean is_dt = g_ascii_strcasecmp (items[i], "dt") == 0,
                   is_total = g_ascii_strcasecmp (items[i], "total") == 0;
    NclAssignment assignment = { 0 };

    if (!ncl_spec_number (items[i + 1], &assignment.value, NULL))
      continue;
    if (variable >= 0 && (parameter < 0 || g_str_equal (items[i], model->variables[variable].name)))
      assignment = (NclAssignment){ NCL_TARGET_VARIABLE, (guint)variable, assignment.value };
    else if (parameter >= 0)
      assignment.index = (guint)parameter;
    else if ((is_dt || is_total) && assignment.value >= NCL_SMALLEST_STEP
             && assignment.value <= NCL_LARGEST_VALUE)
      assignment.target = is_dt ? NCL_TARGET_DT : NCL_TARGET_TOTAL;
    else
      continue;
    g_array_append_val (assignments, assignment);
  }
  return assignments;
}

/* set NAME {a=1}, or " {a=1} TEXT. */
static void
read_preset (NclModel *model, char *text, gboolean is_note)
{
  char *open = strchr (g_strstrip (text), '{');
  char *close = open != NULL && (!is_note || open == text) ? strchr (open, '}') : NULL;
  NclPreset preset = { .is_note = is_note };

  if (close != NULL)
    *open = *close = '\0';
  preset.text = g_strstrip (g_strdup (is_note && close != NULL ? close + 1 : text));
  preset.assignments = read_assignments (model, close != NULL ? open + 1 : "");
  g_array_append_val (model->presets, preset);
}

gboolean
ncl_reader_asks_for_map (const NclReader *self)
{
  gboolean discrete = FALSE;

  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, i);
    if (statement->kind != NCL_STATEMENT_OPTIONS)
      continue;

    g_autofree char *text = g_ascii_strdown (self->code + statement->span.start,
                                             statement->span.end - statement->span.start);
    g_auto (GStrv) items = split_items (text);
    /* XPPAUT also takes "dopri" for discrete, which nobody means. */
    for (guint k = 0; items[k] != NULL; k += 2)
      if (g_str_has_prefix (items[k], "meth"))
        discrete = items[k + 1][0] == 'd' && items[k + 1][1] != 'o' && items[k + 1][1] != 'p';
  }
  return discrete;
}

void
ncl_reader_apply_options (NclReader *self)
{
  const NclRange none = NCL_NO_RANGE;
  NclModel *model = self->model;
  Plot plot = { .axes = { -1, 0, -1 },
                .window = { none, none, none },
                .volume = { none, none, none } };
  g_autoptr (GHashTable) options = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, i);
    g_autofree char *text = ncl_span_text (self->code, statement->span);

    if (statement->kind == NCL_STATEMENT_OPTIONS) {
      g_auto (GStrv) items = split_items (text);
      if (items[0] == NULL && *g_strstrip (text) != '\0')
        ncl_reader_warn (self, statement->line, _ ("ignored this line; write options as @ dt=0.1"));
      for (guint k = 0; items[k] != NULL; k += 2) {
        char *key = g_ascii_strdown (items[k], -1);
        apply_option (self, &plot, statement->line, key, items[k + 1]);
        g_hash_table_insert (options, key, g_strdup (items[k + 1]));
      }
    } else if ((statement->kind == NCL_STATEMENT_SET || statement->kind == NCL_STATEMENT_NOTE)
               && model->presets->len < MAX_PRESETS) {
      read_preset (model, text, statement->kind == NCL_STATEMENT_NOTE);
    }
  }
  apply_plot (model, &plot);
  apply_sliders (model, options);
  if (model->is_map)
    model->dt = 1;

  const double decade = ncl_number_decade (model->dt);
  model->dt_range = (NclRange){ MIN (1e-3, decade / 10), MAX (10, decade * 10) };
}
