#include "ncl-step-ticks.h"

#include "ncl-callouts.h"
#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TEXT_SIZE 0.85
#define GAP 6

struct _NclStepTicks {
  GtkDrawingArea parent;
  NclSession *session;
  GtkRange *slider;
  double limits[NCL_MAX_PANES];
  NclRange range;
};

G_DEFINE_FINAL_TYPE (NclStepTicks, ncl_step_ticks, GTK_TYPE_DRAWING_AREA)

typedef struct {
  double x;
  guint pane;
} Tick;

static int
compare_ticks (const void *a, const void *b)
{
  const Tick *first = a, *second = b;

  return first->x != second->x ? (first->x > second->x) - (first->x < second->x)
                               : (int)first->pane - (int)second->pane;
}

/* From left to right. Returns their number. */
static guint
place_ticks (NclStepTicks *self, Tick *ticks)
{
  const NclAxis axis = { .range = self->range, .scale = NCL_SCALE_LOG };
  double left = 0, unused = 0;
  GdkRectangle trough;
  guint count = 0;

  gtk_range_get_range_rect (self->slider, &trough);
  gtk_widget_translate_coordinates (GTK_WIDGET (self->slider), GTK_WIDGET (self), trough.x, 0,
                                    &left, &unused);
  for (guint k = 0; k < NCL_MAX_PANES; k++)
    if (self->limits[k] <= self->range.hi)
      ticks[count++] =
          (Tick){ left + trough.width * MAX (ncl_axis_fraction (&axis, self->limits[k]), 0), k };
  qsort (ticks, count, sizeof *ticks, compare_ticks);
  return count;
}

/* One label for the ticks, naming their schemes in the same order. Returns its width. */
static double
set_label (NclPen *pen, const NclResults *results, const Tick *ticks, guint count)
{
  g_autoptr (GString) markup = g_string_new (NULL);

  for (guint k = 0; k < count; k++) {
    const char *title = results->panes[ticks[k].pane].map->title;
    /* Translators: a scheme's name; "Euler limit" marks the longest step that it gets right */
    g_autofree char *text = count == 1 ? g_strdup_printf (_ ("%s limit"), title) : g_strdup (title);
    g_autofree char *colored = ncl_colored_markup (text, pen->style->schemes[ticks[k].pane]);

    g_string_append_printf (markup, k > 0 ? ", %s" : "%s", colored);
  }
  return ncl_pen_set_text (pen, markup->str, NCL_FONT_LABEL, TEXT_SIZE, 0).width;
}

/* Sets that label, and returns where it goes. */
static NclRange
center_label (NclPen *pen, const NclResults *results, const Tick *ticks, guint count, NclRange room)
{
  const double width = set_label (pen, results, ticks, count),
               start = MAX (MIN ((ticks[0].x + ticks[count - 1].x - width) / 2, room.hi - width),
                            room.lo);

  return (NclRange){ start, start + width };
}

/* Ticks whose labels would touch share one. */
static void
draw_labels (NclPen *pen, const NclResults *results, const Tick *ticks, guint count, NclRange room,
             int bottom)
{
  for (guint first = 0, end = 1; first < count; first = end++) {
    while (end < count
           && center_label (pen, results, ticks + first, end - first, room).hi + GAP
                  > center_label (pen, results, ticks + end, count - end, room).lo)
      end++;

    const NclRange place = center_label (pen, results, ticks + first, end - first, room);
    if (place.hi <= room.hi + 0.5)
      ncl_pen_show_text (pen, place.lo, bottom, 0, 1, pen->style->muted);
    room.lo = place.hi + GAP;
  }
}

static void
draw_cb (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data G_GNUC_UNUSED)
{
  NclStepTicks *self = NCL_STEP_TICKS (area);
  const NclResults *results = ncl_session_results (self->session);
  const NclStyle style = ncl_widget_style (GTK_WIDGET (area));
  double ends[2];
  Tick ticks[NCL_MAX_PANES];
  g_auto (NclPen) pen;

  ncl_pen_init (&pen, cr, &style);
  if (results == NULL)
    return;
  for (guint k = 0; k < 2; k++) {
    const NclNumberText end = ncl_number_pretty (k == 0 ? self->range.lo : self->range.hi, 3);

    ends[k] = ncl_pen_set_text (&pen, end.text, NCL_FONT_LABEL, TEXT_SIZE, 0).width + GAP;
    ncl_pen_show_text (&pen, k == 0 ? 0 : width, height, k, 1, style.muted);
  }

  const guint count = place_ticks (self, ticks);
  for (guint k = 0; k < count; k++) {
    ncl_set_color (cr, style.schemes[ticks[k].pane]);
    cairo_rectangle (cr, round (ticks[k].x) - 1, 0, 2, 0.55 * style.text);
    cairo_fill (cr);
  }
  draw_labels (&pen, results, ticks, count, (NclRange){ ends[0], width - ends[1] }, height);
}

static void
sync_cb (NclStepTicks *self)
{
  const NclResults *results = ncl_session_results (self->session);
  g_autoptr (GString) words = g_string_new (NULL);
  double limits[NCL_MAX_PANES];

  if (results == NULL)
    return;
  for (guint k = 0; k < NCL_MAX_PANES; k++) {
    limits[k] = k < results->scene->n_panes ? *results->panes[k].critical_step : NAN;
    if (isnan (limits[k]))
      continue;
    g_string_append (words, words->len > 0 ? "\n" : "");
    g_string_append_printf (words, _ ("%s gets the stability of a steady state wrong from Δt = %s"),
                            results->panes[k].map->title, ncl_number_pretty (limits[k], 5).text);
  }

  const char *tooltip = words->len > 0 ? words->str : NULL;
  if (g_strcmp0 (tooltip, gtk_widget_get_tooltip_text (GTK_WIDGET (self))) == 0
      && memcmp (&self->range, &results->scene->dt.range, sizeof (NclRange)) == 0
      && memcmp (limits, self->limits, sizeof limits) == 0)
    return;
  memcpy (self->limits, limits, sizeof limits);
  self->range = results->scene->dt.range;
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), tooltip);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->slider),
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, words->str, -1);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
ncl_step_ticks_class_init (NclStepTicksClass *class)
{
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (class), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
ncl_step_ticks_init (NclStepTicks *self)
{
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw_cb, NULL, NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify",
                           G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}

GtkWidget *
ncl_step_ticks_new (NclSession *session, GtkRange *slider, int height)
{
  NclStepTicks *self = g_object_new (NCL_TYPE_STEP_TICKS, "content-height", height, NULL);

  self->session = session;
  self->slider = slider;
  ncl_follow (session, "drawn", G_CALLBACK (sync_cb), self);
  return GTK_WIDGET (self);
}
