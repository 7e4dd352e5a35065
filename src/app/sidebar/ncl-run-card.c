#include "ncl-run-card.h"

#include "ncl-number-entry.h"
#include "ncl-number.h"
#include "ncl-slider-row.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>
#include <math.h>

struct _NclRunCard {
  GtkBox parent;
  NclSession *session;
  gboolean syncing;

  GtkWidget *compare_row, *step_row, *phi_row;
  GtkDropDown *phi_kind, *unit;
  NclNumberEntry *rate, *length;
};

G_DEFINE_FINAL_TYPE (NclRunCard, ncl_run_card, GTK_TYPE_BOX)

/* The q that "automatic" has chosen, or 0. */
static double
automatic_rate (NclRunCard *self)
{
  const NclResults *results = ncl_session_results (self->session);

  for (guint k = 0; results != NULL && k < results->scene->n_panes; k++)
    if (!isnan (results->panes[k].tuning.q))
      return ncl_number_round (results->panes[k].tuning.q, 4);
  return 0;
}

static void
sync_phi_cb (NclRunCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const NclResults *results = ncl_session_results (self->session);
  const NclPhi phi = scene->phi;
  const double rate = phi.parameter >= 0 ? scene->sliders[phi.parameter].value : phi.rate;
  gboolean used = results == NULL;

  for (guint k = 0; results != NULL && k < results->scene->n_panes; k++)
    used |= results->panes[k].map->uses_phi;
  gtk_widget_set_visible (self->phi_row, used && ncl_scene_compares (scene));
  gtk_widget_set_sensitive (GTK_WIDGET (self->rate), phi.kind != NCL_PHI_DT);
  ncl_number_entry_set (self->rate, phi.kind == NCL_PHI_AUTO ? automatic_rate (self) : rate);
}

/* After the four kinds comes the model's own choice, if its rate is a parameter. */
static void
sync_cb (NclRunCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const NclPhi tied = scene->phi.parameter >= 0 ? scene->phi : scene->model->phi;
  g_autofree char *name =
      tied.parameter >= 0 ? ncl_word_slider (scene->model, tied.parameter) : NULL;
  g_autofree char *own = NULL;

  if (name != NULL)
    own = g_strdup_printf (tied.kind == NCL_PHI_EXP ? "(exp(%sΔt) − 1)/%s" : "(1 − exp(−%sΔt))/%s",
                           name, name);
  self->syncing = TRUE;
  ncl_drop_down_set (self->phi_kind,
                     (const char *[]){ _ ("automatic q"), "Δt", "(1 − exp(−qΔt))/q",
                                       "(exp(qΔt) − 1)/q", own, NULL },
                     scene->phi.parameter >= 0 ? NCL_PHI_EXP + 1 : scene->phi.kind);
  gtk_drop_down_set_selected (self->unit, scene->length_in_steps ? 1 : 0);
  self->syncing = FALSE;
  ncl_number_entry_set (self->length,
                        ncl_scene_is_alone (scene) ? ncl_scene_duration (scene) : scene->length);
  gtk_widget_set_visible (self->compare_row, !scene->model->is_map);
  gtk_widget_set_visible (GTK_WIDGET (self->unit), !ncl_scene_is_alone (scene));
  gtk_widget_set_visible (self->step_row, ncl_scene_compares (scene));
  gtk_widget_set_sensitive (GTK_WIDGET (self->unit), !scene->model->is_map);
  sync_phi_cb (self);
}

static void
phi_kind_cb (NclRunCard *self)
{
  if (self->syncing || self->session == NULL)
    return;

  NclScene *scene = ncl_session_scene (self->session);
  const guint choice = gtk_drop_down_get_selected (self->phi_kind);
  const double shown = ncl_number_entry_get (self->rate), rate = shown != 0 ? shown : 1;
  const NclPhi chosen = { choice, -1, choice < NCL_PHI_MICKENS ? 0 : rate };
  scene->phi = choice > NCL_PHI_EXP ? scene->model->phi : chosen;
  ncl_session_changed (self->session);
}

static void
rate_cb (NclRunCard *self, double rate)
{
  NclScene *scene = ncl_session_scene (self->session);

  scene->phi = (NclPhi){ MAX (scene->phi.kind, NCL_PHI_MICKENS), -1, rate };
  ncl_session_changed (self->session);
}

static void
set_length (NclRunCard *self, double length, gboolean in_steps)
{
  NclScene *scene = ncl_session_scene (self->session);
  GError *error = NULL;

  if ((in_steps ? length : length / scene->dt.value) > NCL_MAX_DRAWN_STEPS)
    ncl_fail (&error, _ ("a drawn run is limited to %d steps"), NCL_MAX_DRAWN_STEPS);
  else if (ncl_scene_set_length (scene, length, in_steps, &error))
    scene->time_zoom = NCL_NO_RANGE;
  ncl_session_conclude (self->session, error);
}

static void
length_cb (NclRunCard *self, double length)
{
  const NclScene *scene = ncl_session_scene (self->session);

  set_length (self, length, scene->length_in_steps && !ncl_scene_is_alone (scene));
}

static void
unit_cb (NclRunCard *self)
{
  if (self->syncing || self->session == NULL)
    return;

  const NclScene *scene = ncl_session_scene (self->session);
  const gboolean in_steps = gtk_drop_down_get_selected (self->unit) == 1;
  set_length (self,
              in_steps ? (double)MIN (ncl_scene_steps (scene), NCL_MAX_DRAWN_STEPS)
                       : ncl_number_round (ncl_scene_duration (scene), 4),
              in_steps);
}

static void
ncl_run_card_class_init (NclRunCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (NCL_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("run-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, compare_row);
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, phi_row);
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, phi_kind);
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, unit);
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, rate);
  gtk_widget_class_bind_template_child (widget_class, NclRunCard, length);
  gtk_widget_class_bind_template_callback (widget_class, phi_kind_cb);
  gtk_widget_class_bind_template_callback (widget_class, rate_cb);
  gtk_widget_class_bind_template_callback (widget_class, length_cb);
  gtk_widget_class_bind_template_callback (widget_class, unit_cb);
}

static void
ncl_run_card_init (NclRunCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  ncl_drop_down_let_shrink (self->phi_kind);
}

void
ncl_run_card_bind (NclRunCard *self, NclSession *session)
{
  self->session = session;
  self->step_row = ncl_slider_row_new (session, NCL_SWEEP_DT, NULL);
  gtk_box_insert_child_after (GTK_BOX (self), self->step_row, self->compare_row);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  ncl_follow (session, "drawn", G_CALLBACK (sync_phi_cb), self);
}
