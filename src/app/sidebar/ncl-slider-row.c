#include "ncl-slider-row.h"

#include "ncl-number-entry.h"
#include "ncl-number.h"
#include "ncl-pen.h"
#include "ncl-slider-menu.h"
#include "ncl-step-ticks.h"

#include <glib/gi18n.h>
#include <math.h>

/* A value from the slider has this many digits beyond those that its range needs. */
#define SLIDER_DIGITS 3

/* So many sliders fit under the equations on a projector. */
#define FIRST_PRESENTED 6

struct _NclSliderRow {
  GtkGrid parent;
  NclSession *session;
  int parameter;
  gboolean syncing;
  double position; /* where the knob was last put */

  GtkLabel *label;
  GtkRange *scale;
  NclNumberEntry *entry;
  GtkMenuButton *menu;
};

G_DEFINE_FINAL_TYPE (NclSliderRow, ncl_slider_row, GTK_TYPE_GRID)

static gboolean
is_step (const NclSliderRow *self)
{
  return self->parameter == NCL_SWEEP_DT;
}

static double
position_of (const NclSliderRow *self, double value)
{
  return is_step (self) ? log10 (value)
                        : CLAMP (value, -NCL_LARGEST_PARAMETER, NCL_LARGEST_PARAMETER);
}

static void
sync_cb (NclSliderRow *self)
{
  const NclSlider *slider = ncl_session_slider (self->session, self->parameter);

  if (slider == NULL)
    return;

  GtkAdjustment *adjustment = gtk_range_get_adjustment (self->scale);
  const double lo = position_of (self, slider->range.lo), hi = position_of (self, slider->range.hi);
  const gboolean moved = ncl_number_entry_get (self->entry) != slider->value;

  /* While the knob is being dragged it stays under the pointer, not at the rounded value. */
  if (!self->syncing
      && (moved || gtk_adjustment_get_lower (adjustment) != lo
          || gtk_adjustment_get_upper (adjustment) != hi
          || gtk_adjustment_get_value (adjustment) != self->position)) {
    self->syncing = TRUE;
    gtk_adjustment_configure (adjustment, position_of (self, slider->value), lo, hi,
                              (hi - lo) / (is_step (self) ? 400 : 100), (hi - lo) / 10, 0);
    self->position = gtk_adjustment_get_value (adjustment);
    self->syncing = FALSE;
  }
  ncl_number_entry_set (self->entry, slider->value);
  if (moved)
    gtk_accessible_update_property (GTK_ACCESSIBLE (self->scale),
                                    GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                    ncl_number_pretty (slider->value, 6).text, -1);
}

static void
moved_cb (NclSliderRow *self)
{
  const NclSlider *slider =
      self->syncing ? NULL : ncl_session_slider (self->session, self->parameter);

  if (slider == NULL)
    return;

  const double position = self->position = gtk_range_get_value (self->scale),
               exact = is_step (self) ? pow (10, position) : position;
  const double unit = pow (10, floor (log10 (MIN (ncl_range_width (slider->range),
                                                  is_step (self) ? 10 * exact : INFINITY)))
                                   - SLIDER_DIGITS);
  const double value = ncl_number_round (unit * round (exact / unit), 14);

  ncl_scene_set_value (ncl_session_scene (self->session), self->parameter,
                       CLAMP (value, slider->range.lo, slider->range.hi), NULL);
  self->syncing = TRUE;
  ncl_session_changed (self->session);
  self->syncing = FALSE;
}

static void
entered_cb (NclSliderRow *self, double value)
{
  GError *error = NULL;

  if (ncl_session_slider (self->session, self->parameter) == NULL)
    return;
  self->position = NAN;
  ncl_scene_set_value (ncl_session_scene (self->session), self->parameter, value, &error);
  ncl_session_conclude (self->session, error);
}

/* The wheel scrolls the sidebar rather than changing whichever slider passes under the pointer. */
static void
ignore_wheel (GtkWidget *scale)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (scale);

  for (guint k = 0; k < g_list_model_get_n_items (controllers); k++) {
    g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, k);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
      gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
  }
}

static void
make_menu_cb (GtkMenuButton *button, gpointer data)
{
  NclSliderRow *self = data;

  if (gtk_menu_button_get_popover (button) == NULL)
    gtk_menu_button_set_popover (button, ncl_slider_menu_new (self->session, self->parameter));
}

static void
ncl_slider_row_class_init (NclSliderRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (NCL_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("slider-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclSliderRow, label);
  gtk_widget_class_bind_template_child (widget_class, NclSliderRow, scale);
  gtk_widget_class_bind_template_child (widget_class, NclSliderRow, entry);
  gtk_widget_class_bind_template_child (widget_class, NclSliderRow, menu);
  gtk_widget_class_bind_template_callback (widget_class, moved_cb);
  gtk_widget_class_bind_template_callback (widget_class, entered_cb);
}

static void
ncl_slider_row_init (NclSliderRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->position = NAN;
  ignore_wheel (GTK_WIDGET (self->scale));
  gtk_menu_button_set_create_popup_func (self->menu, make_menu_cb, self, NULL);
}

/* The step's slider gets a line to itself, with the ticks below. */
static void
arrange_for_step (NclSliderRow *self, gboolean presented)
{
  GtkLayoutChild *place = gtk_layout_manager_get_layout_child (
      gtk_widget_get_layout_manager (GTK_WIDGET (self)), GTK_WIDGET (self->scale));

  g_object_set (place, "row", 1, "column", 0, "column-span", 4, NULL);
  gtk_label_set_text (self->label, _ ("Time step Δt"));
  gtk_widget_set_css_classes (GTK_WIDGET (self->label), (const char *[]){ "heading", NULL });
  g_object_set (self->label, "hexpand", TRUE, "max-width-chars", -1, NULL);
  gtk_grid_attach (GTK_GRID (self),
                   ncl_step_ticks_new (self->session, self->scale, presented ? 32 : 22), 0, 2, 4,
                   1);
}

GtkWidget *
ncl_slider_row_new (NclSession *session, int parameter, GtkSizeGroup *labels)
{
  NclSliderRow *self = g_object_new (NCL_TYPE_SLIDER_ROW, NULL);
  const NclModel *model = ncl_session_scene (session)->model;
  g_autofree char *markup =
      ncl_name_markup (parameter == NCL_SWEEP_DT ? "Δt" : model->parameters[parameter].label);
  const char *name =
      parameter == NCL_SWEEP_DT ? _ ("Time step Δt") : model->parameters[parameter].name;

  self->session = session;
  self->parameter = parameter;
  gtk_label_set_markup (self->label, markup);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->label), name);
  ncl_widget_name (GTK_WIDGET (self->scale), FALSE, "%s", name);
  ncl_widget_name (GTK_WIDGET (self->entry), FALSE, _ ("Value of %s"), name);
  ncl_widget_name (GTK_WIDGET (self->menu), TRUE, _ ("Range and options of %s"), name);
  if (labels != NULL && !is_step (self))
    gtk_size_group_add_widget (labels, GTK_WIDGET (self->label));
  if (is_step (self))
    arrange_for_step (self, labels != NULL);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  return GTK_WIDGET (self);
}

/* Where no parameter is marked, those that the view varies matter, and the first few. A lesson
 * shows just what its author marked. */
static gboolean
is_presented (const NclScene *scene, int parameter)
{
  gboolean is_chosen = scene->lesson != NULL, is_swept = FALSE;
  guint place = 0;

  for (int i = 0; i < (int)scene->model->n_parameters; i++) {
    is_chosen |= scene->sliders[i].presented;
    place += i < parameter && !scene->model->parameters[i].constant;
  }
  for (guint k = 0; k < ncl_views[scene->view]->n_sweeps; k++)
    is_swept |= scene->sweeps[k].parameter == parameter;
  return is_chosen ? scene->sliders[parameter].presented : is_swept || place < FIRST_PRESENTED;
}

static gboolean
is_listed (const NclScene *scene, int parameter, gboolean presented)
{
  if (parameter == NCL_SWEEP_DT)
    return presented && scene->dt.presented && ncl_scene_compares (scene);
  return !scene->model->parameters[parameter].constant
         && (!presented || is_presented (scene, parameter));
}

void
ncl_slider_rows_fill (GtkBox *box, NclSession *session, gboolean presented)
{
  const NclScene *scene = ncl_session_scene (session);
  g_autoptr (GString) wanted = g_string_new (NULL);

  for (int i = NCL_SWEEP_DT; i < (int)scene->model->n_parameters; i++)
    if (is_listed (scene, i, presented))
      g_string_append_printf (wanted, "%d %s %s\n", i,
                              i >= 0 ? scene->model->parameters[i].name : "",
                              i >= 0 ? scene->model->parameters[i].label : "");
  if (g_strcmp0 (wanted->str, g_object_get_data (G_OBJECT (box), "rows")) == 0)
    return;

  g_autoptr (GtkSizeGroup) labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  g_object_set_data_full (G_OBJECT (box), "rows", g_strdup (wanted->str), g_free);
  ncl_remove_children (box);
  for (int i = NCL_SWEEP_DT; i < (int)scene->model->n_parameters; i++)
    if (is_listed (scene, i, presented))
      gtk_box_append (box, ncl_slider_row_new (session, i, labels));
}
