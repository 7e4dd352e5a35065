#include "ncl-axis-rows.h"

#include "ncl-name.h"
#include "ncl-number-entry.h"
#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>

/* The Time view has the most: the time and its series. */
#define MAX_ROWS (1 + NCL_MAX_SERIES)
#define SHOWN_DIGITS 4

typedef struct {
  NclAxisRows *rows;
  NclQuantity quantity;
  NclRange shown_limits;
  GtkWidget *name, *label, *log;
  NclNumberEntry *ends[2];
} Row;

struct _NclAxisRows {
  GtkGrid parent;
  NclSession *session;
  gboolean syncing;
  Row rows[MAX_ROWS];
  guint n_rows; /* that have been needed so far */
};

G_DEFINE_FINAL_TYPE (NclAxisRows, ncl_axis_rows, GTK_TYPE_GRID)

static guint
list_quantities (const NclScene *scene, NclQuantity *list)
{
  const NclLayout layout = ncl_layout_new (scene);
  guint count = 0;

  for (guint k = 0; k < 2 * layout.n_panels && count < MAX_ROWS; k++) {
    const NclQuantity quantity = ncl_panel_quantity (scene, layout.panels[k / 2], k % 2);
    gboolean is_new = quantity.kind != NCL_AXIS_NONE;

    for (guint j = 0; j < count; j++)
      is_new &= list[j].kind != quantity.kind || list[j].index != quantity.index;
    if (is_new)
      list[count++] = quantity;
  }
  return count;
}

static char *
name_quantity (const NclScene *scene, NclQuantity quantity)
{
  if (quantity.kind == NCL_AXIS_VARIABLE)
    return ncl_name_plain (scene->model->variables[quantity.index].label);
  if (quantity.kind == NCL_AXIS_TIME)
    return ncl_name_plain (ncl_model_time_label (scene->model));
  if (quantity.kind == NCL_AXIS_OTHER)
    return g_strdup (quantity.index == 0 ? _ ("Across") : _ ("Up"));
  return ncl_word_slider (scene->model, quantity.kind == NCL_AXIS_SWEEP
                                            ? scene->sweeps[quantity.index].parameter
                                            : NCL_SWEEP_DT);
}

/* What the axis shows now; NaN for a view's own, which only its drawing knows. */
static NclRange
present_range (const NclScene *scene, NclQuantity quantity)
{
  const NclFit fits[NCL_N_VIEWS] = {
    [NCL_VIEW_TIME] = NCL_FIT_SERIES, [NCL_VIEW_BIFURCATION] = NCL_FIT_BRANCHES
  };

  if (quantity.kind == NCL_AXIS_VARIABLE)
    return ncl_scene_fitted_range (scene, fits[scene->view], quantity.index);
  if (quantity.kind == NCL_AXIS_TIME)
    return ncl_scene_time_range (scene);
  if (quantity.kind == NCL_AXIS_SWEEP)
    return ncl_scene_view_sweep (scene, quantity.index).range;
  return quantity.kind == NCL_AXIS_STEP ? scene->dt.range : NCL_NO_RANGE;
}

static void
sync_ends (Row *row, const NclScene *scene)
{
  const NclRange limits = ncl_scene_limits (scene, row->quantity),
                 present = present_range (scene, row->quantity);

  for (guint end = 0; end < 2; end++) {
    const double value = end == 0 ? present.lo : present.hi;

    ncl_number_entry_allow_empty (
        row->ends[end], isnan (value) ? _ ("auto") : ncl_number_plain (value, SHOWN_DIGITS).text);
    /* One end that has been typed waits for the other. */
    if (!isnan (limits.lo) || !isnan (row->shown_limits.lo))
      ncl_number_entry_set (row->ends[end], end == 0 ? limits.lo : limits.hi);
  }
  row->shown_limits = limits;
}

static void
sync_row (Row *row, const NclScene *scene, NclQuantity quantity)
{
  g_autofree char *name = name_quantity (scene, quantity);
  const char *label = ncl_scene_label (scene, quantity);

  row->quantity = quantity;
  if (!g_str_equal (name, gtk_label_get_text (GTK_LABEL (row->name)))) {
    gtk_label_set_text (GTK_LABEL (row->name), name);
    ncl_widget_name (row->label, FALSE, _ ("Axis label of %s"), name);
    ncl_widget_name (row->log, TRUE, _ ("Logarithmic axis for %s"), name);
    ncl_widget_name (GTK_WIDGET (row->ends[0]), TRUE, _ ("Low end of the axis of %s"), name);
    ncl_widget_name (GTK_WIDGET (row->ends[1]), TRUE, _ ("High end of the axis of %s"), name);
    row->shown_limits.lo = 0;
  }
  if (!g_str_equal (label != NULL ? label : "", gtk_editable_get_text (GTK_EDITABLE (row->label))))
    gtk_editable_set_text (GTK_EDITABLE (row->label), label != NULL ? label : "");
  gtk_check_button_set_active (GTK_CHECK_BUTTON (row->log), ncl_scene_is_log (scene, quantity));
  sync_ends (row, scene);
}

static void add_row (NclAxisRows *self, Row *row, int line);

static void
sync_cb (NclAxisRows *self)
{
  NclQuantity quantities[MAX_ROWS];

  if (self->session == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const NclScene *scene = ncl_session_scene (self->session);
  const guint count = list_quantities (scene, quantities);
  self->syncing = TRUE;
  for (; self->n_rows < count; self->n_rows++)
    add_row (self, &self->rows[self->n_rows], 2 * (int)self->n_rows);
  for (guint k = 0; k < self->n_rows; k++) {
    Row *row = &self->rows[k];
    GtkWidget *const widgets[] = { row->name, row->label, GTK_WIDGET (row->ends[0]),
                                   GTK_WIDGET (row->ends[1]) };

    row->quantity.kind = NCL_AXIS_NONE;
    if (k < count)
      sync_row (row, scene, quantities[k]);
    for (guint j = 0; j < G_N_ELEMENTS (widgets); j++)
      gtk_widget_set_visible (widgets[j], k < count);
    gtk_widget_set_visible (row->log, ncl_quantity_can_be_log (row->quantity));
  }
  self->syncing = FALSE;
}

/* The scene, unless the row is just being filled in or is out of use. */
static NclScene *
scene_to_edit (const Row *row)
{
  return row->rows->syncing || row->quantity.kind == NCL_AXIS_NONE
                 || !gtk_widget_get_mapped (row->label)
             ? NULL
             : ncl_session_scene (row->rows->session);
}

static void
label_changed_cb (Row *row)
{
  NclScene *scene = scene_to_edit (row);
  GError *error = NULL;

  if (scene == NULL)
    return;
  ncl_scene_set_label (scene, row->quantity, gtk_editable_get_text (GTK_EDITABLE (row->label)),
                       &error);
  ncl_session_conclude (row->rows->session, error);
}

static void
log_toggled_cb (Row *row)
{
  NclScene *scene = scene_to_edit (row);

  if (scene == NULL)
    return;
  ncl_scene_set_log (scene, row->quantity,
                     gtk_check_button_get_active (GTK_CHECK_BUTTON (row->log)));
  ncl_session_changed (row->rows->session);
}

/* Emptying either end has the axis fitted again. */
static void
end_entered_cb (Row *row, double value)
{
  NclScene *scene = scene_to_edit (row);
  GError *error = NULL;

  if (scene == NULL)
    return;

  const NclRange present = present_range (scene, row->quantity);
  NclRange limits = { ncl_number_entry_get (row->ends[0]), ncl_number_entry_get (row->ends[1]) };
  if (isnan (limits.lo))
    limits.lo = ncl_number_round (present.lo, SHOWN_DIGITS);
  if (isnan (limits.hi))
    limits.hi = ncl_number_round (present.hi, SHOWN_DIGITS);
  if (isnan (value))
    limits = NCL_NO_RANGE;
  else if (isnan (limits.lo + limits.hi))
    return;
  ncl_scene_set_limits (scene, row->quantity, limits, &error);
  ncl_session_conclude (row->rows->session, error);
}

static void
ncl_axis_rows_dispose (GObject *object)
{
  NCL_AXIS_ROWS (object)->syncing = TRUE;
  NCL_AXIS_ROWS (object)->session = NULL;
  G_OBJECT_CLASS (ncl_axis_rows_parent_class)->dispose (object);
}

static void
ncl_axis_rows_class_init (NclAxisRowsClass *class)
{
  G_OBJECT_CLASS (class)->dispose = ncl_axis_rows_dispose;
}

static void
add_row (NclAxisRows *self, Row *row, int line)
{
  GtkGrid *grid = GTK_GRID (self);

  *row = (Row){ .rows = self,
                .quantity.kind = NCL_AXIS_NONE,
                .name = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                                      PANGO_ELLIPSIZE_END, "max-width-chars", 7, NULL),
                .label = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", _ ("Label"), "hexpand",
                                       TRUE, "max-length", NCL_MAX_LABEL, "width-chars", 8, NULL),
                /* Translators: short for "logarithmic" */
                .log = gtk_check_button_new_with_label (_ ("Log")) };
  gtk_widget_set_margin_top (row->label, line > 0 ? 6 : 0);
  gtk_grid_attach (grid, row->name, 0, line, 1, 1);
  gtk_grid_attach (grid, row->label, 1, line, 3, 1);
  for (guint end = 0; end < 2; end++) {
    row->ends[end] = g_object_new (NCL_TYPE_NUMBER_ENTRY, "hexpand", TRUE, NULL);
    gtk_grid_attach (grid, GTK_WIDGET (row->ends[end]), 1 + (int)end, line + 1, 1, 1);
    g_signal_connect_swapped (row->ends[end], "entered", G_CALLBACK (end_entered_cb), row);
  }
  gtk_grid_attach (grid, row->log, 3, line + 1, 1, 1);
  g_signal_connect_swapped (row->label, "changed", G_CALLBACK (label_changed_cb), row);
  g_signal_connect_swapped (row->log, "toggled", G_CALLBACK (log_toggled_cb), row);
}

static void
ncl_axis_rows_init (NclAxisRows *self)
{
  gtk_grid_set_column_spacing (GTK_GRID (self), 6);
  gtk_grid_set_row_spacing (GTK_GRID (self), 3);
  g_signal_connect_after (self, "map", G_CALLBACK (sync_cb), NULL);
}

/* Each step of a drag ends in a picture, and a layout can be costly. */
static void
changed_cb (NclAxisRows *self)
{
  if (self->session != NULL && !ncl_session_is_held (self->session))
    sync_cb (self);
}

void
ncl_axis_rows_bind (NclAxisRows *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (changed_cb), self);
  ncl_follow (session, "drawn", G_CALLBACK (sync_cb), self);
}
