#include "ncl-figure-options.h"

#include "ncl-number-entry.h"
#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>

/* The menu of sizes has the presets between these two. */
#define SIZE_TO_SUIT 0
#define SIZE_CUSTOM (NCL_N_PRESETS + 1)
#define CONVERTED_DIGITS 4

static const struct {
  const char *label;
  glong offset;
} switches[] = {
  { N_ ("Legend"), G_STRUCT_OFFSET (NclFigure, legend) },
  { N_ ("Verdicts"), G_STRUCT_OFFSET (NclFigure, verdicts) },
  { N_ ("Panel letters"), G_STRUCT_OFFSET (NclFigure, letters) },
  { N_ ("Black and white"), G_STRUCT_OFFSET (NclFigure, monochrome) },
  { N_ ("Caption with equations and values"), G_STRUCT_OFFSET (NclFigure, caption) },
};

struct _NclFigureOptions {
  GtkGrid parent;
  NclSession *session;
  gboolean syncing;
  double suggested[2];

  GtkDropDown *preset, *unit;
  NclNumberEntry *width, *height, *dpi, *font_size;
  GtkEditable *title;
  GtkGrid *switches;
  GtkWidget *checks[G_N_ELEMENTS (switches)];
};

G_DEFINE_FINAL_TYPE (NclFigureOptions, ncl_figure_options, GTK_TYPE_GRID)

/* An empty entry and the figure's 0 both stand for a value that is left open. */
static void
show_number (NclNumberEntry *entry, double value, double in_force)
{
  ncl_number_entry_allow_empty (
      entry, in_force > 0 ? ncl_number_plain (in_force, CONVERTED_DIGITS).text : _ ("auto"));
  ncl_number_entry_set (entry, value > 0 ? value : NAN);
}

static double
number_in (NclNumberEntry *entry)
{
  return isnan (ncl_number_entry_get (entry)) ? 0 : ncl_number_entry_get (entry);
}

static guint
place_of_size (const NclFigure *figure)
{
  for (NclFigurePreset preset = 0; preset < NCL_N_PRESETS; preset++)
    if (ncl_figure_has_preset (figure, preset))
      return preset + 1;
  return figure->width == 0 ? SIZE_TO_SUIT : SIZE_CUSTOM;
}

static void
sync_cb (NclFigureOptions *self)
{
  if (self->session == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const NclFigure *figure = &ncl_session_scene (self->session)->figure;
  self->syncing = TRUE;
  gtk_drop_down_set_selected (self->preset, place_of_size (figure));
  gtk_drop_down_set_selected (self->unit, figure->unit);
  show_number (self->width, figure->width, self->suggested[0]);
  show_number (self->height, figure->height, self->suggested[1]);
  show_number (self->dpi, figure->dpi, ncl_figure_dpi (figure));
  show_number (self->font_size, figure->font_size, ncl_figure_font_size (figure));
  if (!g_str_equal (figure->title, gtk_editable_get_text (self->title)))
    gtk_editable_set_text (self->title, figure->title);
  for (guint k = 0; k < G_N_ELEMENTS (switches); k++)
    gtk_check_button_set_active (GTK_CHECK_BUTTON (self->checks[k]),
                                 G_STRUCT_MEMBER (gboolean, figure, switches[k].offset));
  self->syncing = FALSE;
}

/* NULL while the controls are being filled in. */
static NclFigure *
figure_to_edit (const NclFigureOptions *self)
{
  return self->syncing || self->session == NULL ? NULL : &ncl_session_scene (self->session)->figure;
}

/* A value that is refused is put back. */
static void
conclude (NclFigureOptions *self, GError *error)
{
  ncl_session_conclude (self->session, error);
  sync_cb (self);
}

static void
preset_chosen_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);
  const guint place = gtk_drop_down_get_selected (self->preset);

  if (figure == NULL)
    return;
  if (place == SIZE_TO_SUIT) {
    ncl_figure_set_size (figure, 0, 0, NCL_UNIT_PIXEL, NULL);
    figure->dpi = figure->font_size = 0;
  } else if (place == SIZE_CUSTOM) {
    ncl_figure_set_size (figure, self->suggested[0], self->suggested[1], figure->unit, NULL);
  } else {
    ncl_figure_apply_preset (figure, place - 1);
  }
  conclude (self, NULL);
}

static void
size_entered_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);
  GError *error = NULL;

  if (figure == NULL)
    return;

  const double height = number_in (self->height), typed = number_in (self->width),
               width = typed == 0 && height != 0 ? self->suggested[0] : typed;
  ncl_figure_set_size (figure, width, height, width == 0 ? NCL_UNIT_PIXEL : figure->unit, &error);
  conclude (self, error);
}

/* The figure keeps its size. One that had none starts from the width of a page. */
static void
unit_chosen_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);
  GError *error = NULL;

  if (figure == NULL)
    return;

  NclFigure before = *figure;
  if (before.width == 0)
    ncl_figure_apply_preset (&before, NCL_PRESET_TWO_COLUMNS);

  NclFigure after = before;
  after.unit = gtk_drop_down_get_selected (self->unit);
  after.dpi = after.unit == NCL_UNIT_PIXEL ? ncl_figure_dpi (&before) : after.dpi;
  after.font_size = ncl_figure_font_size (&before);

  const double factor = ncl_figure_inches_per_unit (&before) / ncl_figure_inches_per_unit (&after);
  const int digits = CONVERTED_DIGITS;
  const double width = ncl_number_round (factor * before.width, digits),
               height = ncl_number_round (factor * before.height, digits);
  if (after.unit == NCL_UNIT_PIXEL
          ? ncl_figure_set_size (&after, round (width), round (height), after.unit, &error)
          : ncl_figure_set_size (&after, width, height, after.unit, &error))
    *figure = after;
  conclude (self, error);
}

static void
type_entered_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);
  GError *error = NULL;

  if (figure == NULL)
    return;
  if (ncl_figure_set_dpi (figure, number_in (self->dpi), &error))
    ncl_figure_set_font_size (figure, number_in (self->font_size), &error);
  conclude (self, error);
}

static void
title_changed_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);
  GError *error = NULL;

  if (figure == NULL)
    return;
  ncl_figure_set_title (figure, gtk_editable_get_text (self->title), &error);
  ncl_session_conclude (self->session, error);
}

static void
switch_toggled_cb (NclFigureOptions *self)
{
  NclFigure *figure = figure_to_edit (self);

  if (figure == NULL)
    return;
  for (guint k = 0; k < G_N_ELEMENTS (switches); k++)
    G_STRUCT_MEMBER (gboolean, figure, switches[k].offset) =
        gtk_check_button_get_active (GTK_CHECK_BUTTON (self->checks[k]));
  conclude (self, NULL);
}

static void
ncl_figure_options_dispose (GObject *object)
{
  NCL_FIGURE_OPTIONS (object)->session = NULL;
  G_OBJECT_CLASS (ncl_figure_options_parent_class)->dispose (object);
}

static void
ncl_figure_options_class_init (NclFigureOptionsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = ncl_figure_options_dispose;
  g_type_ensure (NCL_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("figure-options.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, preset);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, unit);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, width);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, height);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, dpi);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, font_size);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, title);
  gtk_widget_class_bind_template_child (widget_class, NclFigureOptions, switches);
  gtk_widget_class_bind_template_callback (widget_class, preset_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, size_entered_cb);
  gtk_widget_class_bind_template_callback (widget_class, unit_chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, type_entered_cb);
  gtk_widget_class_bind_template_callback (widget_class, title_changed_cb);
}

static void
ncl_figure_options_init (NclFigureOptions *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_entry_set_max_length (GTK_ENTRY (self->title), NCL_MAX_LABEL);
  g_signal_connect_after (self, "map", G_CALLBACK (sync_cb), NULL);
  for (guint k = 0; k < G_N_ELEMENTS (switches); k++) {
    self->checks[k] = gtk_check_button_new_with_label (_ (switches[k].label));
    gtk_grid_attach (self->switches, self->checks[k], (int)k % 2, (int)k / 2,
                     k + 1 == G_N_ELEMENTS (switches) ? 2 : 1, 1);
    g_signal_connect_swapped (self->checks[k], "toggled", G_CALLBACK (switch_toggled_cb), self);
  }
}

void
ncl_figure_options_bind (NclFigureOptions *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
}

void
ncl_figure_options_suggest (NclFigureOptions *self, double width, double height)
{
  self->suggested[0] = width;
  self->suggested[1] = height;
  sync_cb (self);
}
