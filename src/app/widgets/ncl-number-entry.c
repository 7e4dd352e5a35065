#include "ncl-number-entry.h"

#include "ncl-number.h"
#include "ncl-spec.h"

#include <math.h>
#include <string.h>

#define DIGITS 7
#define LEAST_WIDTH 8

struct _NclNumberEntry {
  GtkEntry parent;
  double value;
  gboolean may_be_empty;
};

G_DEFINE_FINAL_TYPE (NclNumberEntry, ncl_number_entry, GTK_TYPE_ENTRY)

static guint entered_signal;

static NclNumberText
text_of (const NclNumberEntry *self)
{
  return self->may_be_empty && isnan (self->value) ? (NclNumberText){ "" }
                                                   : ncl_number_plain (self->value, DIGITS);
}

static gboolean
shows_value (NclNumberEntry *self)
{
  return g_str_equal (gtk_editable_get_text (GTK_EDITABLE (self)), text_of (self).text);
}

static void
set_width (NclNumberEntry *self, int characters)
{
  gtk_editable_set_width_chars (GTK_EDITABLE (self), characters);
  gtk_editable_set_max_width_chars (GTK_EDITABLE (self), characters);
}

/* The entry widens for a long number, since a clipped one would read as another. It never
 * narrows again, or the slider beside it would jitter under a drag. */
static void
show_value (NclNumberEntry *self)
{
  set_width (self, MAX ((int)strlen (text_of (self).text),
                        gtk_editable_get_width_chars (GTK_EDITABLE (self))));
  if (!shows_value (self))
    gtk_editable_set_text (GTK_EDITABLE (self), text_of (self).text);
}

static void
commit_cb (NclNumberEntry *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self));
  g_autoptr (GError) error = NULL;
  double value = NAN;

  if (shows_value (self))
    return;
  if ((self->may_be_empty && text[0] == '\0') || ncl_number_parse (text, &value)
      || ncl_spec_number (text, &value, &error)) {
    self->value = value;
    show_value (self);
    g_signal_emit (self, entered_signal, 0, value);
    return;
  }
  show_value (self);
  if (!gtk_widget_activate_action (GTK_WIDGET (self), "win.tell", "s", error->message))
    gtk_widget_error_bell (GTK_WIDGET (self));
}

static void
ncl_number_entry_class_init (NclNumberEntryClass *class G_GNUC_UNUSED)
{
  entered_signal = g_signal_new ("entered", NCL_TYPE_NUMBER_ENTRY, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_DOUBLE);
}

static void
ncl_number_entry_init (NclNumberEntry *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();

  set_width (self, LEAST_WIDTH);
  gtk_editable_set_alignment (GTK_EDITABLE (self), 0.5F);
  gtk_editable_set_enable_undo (GTK_EDITABLE (self), FALSE);
  gtk_widget_set_valign (GTK_WIDGET (self), GTK_ALIGN_CENTER);
  gtk_widget_add_css_class (GTK_WIDGET (self), "number");
  g_signal_connect (self, "activate", G_CALLBACK (commit_cb), NULL);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (commit_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), focus);
}

void
ncl_number_entry_allow_empty (NclNumberEntry *self, const char *placeholder)
{
  if (!self->may_be_empty)
    self->value = NAN;
  self->may_be_empty = TRUE;
  if (g_strcmp0 (placeholder, gtk_entry_get_placeholder_text (GTK_ENTRY (self))) != 0)
    gtk_entry_set_placeholder_text (GTK_ENTRY (self), placeholder);
}

void
ncl_number_entry_set (NclNumberEntry *self, double value)
{
  /* What the user is typing stays until the value really changes. */
  if ((value == self->value || (isnan (value) && isnan (self->value)))
      && (self->may_be_empty || gtk_entry_get_text_length (GTK_ENTRY (self)) > 0))
    return;
  self->value = value;
  show_value (self);
}

double
ncl_number_entry_get (NclNumberEntry *self)
{
  return self->value;
}
