#include "ncl-verdict-bar.h"

struct _NclVerdictBar {
  AdwBin parent;
  NclSession *session;
  int pane;

  GtkWidget *button, *popover;
  GtkImage *icon;
  GtkInscription *sentence;
  GtkLabel *heading, *evidence;
};

G_DEFINE_FINAL_TYPE (NclVerdictBar, ncl_verdict_bar, ADW_TYPE_BIN)

static const struct {
  const char *style, *icon;
} tones[] = {
  [NCL_TONE_GOOD] = { "good", "emblem-ok-symbolic" },
  [NCL_TONE_NEUTRAL] = { "neutral", "dialog-information-symbolic" },
  [NCL_TONE_BAD] = { "bad", "dialog-warning-symbolic" },
};

static void
show_evidence_cb (NclVerdictBar *self)
{
  const NclResults *results = ncl_session_results (self->session);

  if (!gtk_widget_get_visible (self->popover) || results == NULL
      || self->pane >= (int)results->scene->n_panes)
    return;

  g_autofree char *evidence = ncl_word_evidence (results, self->pane),
                  *bound = ncl_word_bind (evidence);
  gtk_label_set_text (self->heading, gtk_inscription_get_text (self->sentence));
  gtk_label_set_text (self->evidence, bound);
}

static void
ncl_verdict_bar_class_init (NclVerdictBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("verdict-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, button);
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, popover);
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, icon);
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, sentence);
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, heading);
  gtk_widget_class_bind_template_child (widget_class, NclVerdictBar, evidence);
  gtk_widget_class_bind_template_callback (widget_class, show_evidence_cb);
}

static void
ncl_verdict_bar_init (NclVerdictBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  /* A menu button centers its content in a box of its own. */
  gtk_widget_set_halign (
      gtk_widget_get_parent (gtk_menu_button_get_child (GTK_MENU_BUTTON (self->button))),
      GTK_ALIGN_FILL);
}

GtkWidget *
ncl_verdict_bar_new (NclSession *session, int pane)
{
  NclVerdictBar *self = g_object_new (NCL_TYPE_VERDICT_BAR, NULL);

  self->session = session;
  self->pane = pane;

  ncl_follow (session, "drawn", G_CALLBACK (show_evidence_cb), self);
  return GTK_WIDGET (self);
}

void
ncl_verdict_bar_fit (NclVerdictBar *self, double ems)
{
  gtk_inscription_set_min_lines (self->sentence, 2 + (ems < 24) + (ems < 18));
}

void
ncl_verdict_bar_show (NclVerdictBar *self, const NclSummary *summary)
{
  if (!gtk_widget_has_css_class (GTK_WIDGET (self), tones[summary->tone].style)) {
    gtk_widget_set_css_classes (GTK_WIDGET (self),
                                (const char *[]){ "verdict", tones[summary->tone].style, NULL });
    gtk_image_set_from_icon_name (self->icon, tones[summary->tone].icon);
  }

  g_autofree char *bound = ncl_word_bind (summary->sentence);
  if (g_strcmp0 (bound, gtk_inscription_get_text (self->sentence)) == 0)
    return;
  gtk_inscription_set_text (self->sentence, bound);
  ncl_widget_name (self->button, FALSE, "%s", summary->sentence);
}
