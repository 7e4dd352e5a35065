#include "ncl-player.h"

#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>

/* A run or a slider's range takes this long to play, but a short run is no slower than the second.
 */
#define PLAY_SECONDS 10.0
#define LEAST_STEPS_PER_SECOND 2.5

struct _NclPlayer {
  GtkBox parent;
  NclSession *session;
  guint tick;
  gint64 last_frame;
  gboolean plays_slider;
  int parameter;
  double progress; /* through the run or the range */
  double last_set; /* a different value means that the user has taken over */

  GtkButton *play_button;
  GtkWidget *stop_button;
  GtkLabel *counter;
};

G_DEFINE_FINAL_TYPE (NclPlayer, ncl_player, GTK_TYPE_BOX)

static double
count_steps (const NclScene *scene)
{
  return (double)CLAMP (ncl_scene_steps (scene), 1, NCL_MAX_DRAWN_STEPS);
}

static void
sync_cb (NclPlayer *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const char *icon =
      self->tick != 0 ? "media-playback-pause-symbolic" : "media-playback-start-symbolic";

  if (g_strcmp0 (icon, gtk_button_get_icon_name (self->play_button)) != 0) {
    gtk_button_set_icon_name (self->play_button, icon);
    ncl_widget_name (GTK_WIDGET (self->play_button), TRUE, "%s",
                     self->tick != 0 ? _ ("Pause") : _ ("Play the Steps"));
  }
  gtk_widget_set_visible (GTK_WIDGET (self->counter), scene->playhead >= 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->play_button),
                            self->tick != 0 || ncl_view_has_orbits (scene));
  gtk_widget_set_sensitive (self->stop_button, scene->playhead >= 0 || self->tick != 0);
  if (scene->playhead >= 0) {
    const double time = scene->model->t0 + (double)scene->playhead * scene->dt.value;
    g_autofree char *text =
        ncl_scene_is_alone (scene)
            ? g_strconcat (ncl_model_time_label (scene->model), " = ",
                           ncl_number_pretty (time, 4).text, NULL)
            : g_strconcat ("n = ", ncl_number_plain ((double)scene->playhead, 12).text, NULL);
    gtk_label_set_text (self->counter, text);
  }
}

static void
pause_playing (NclPlayer *self)
{
  if (self->tick == 0)
    return;
  gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
  self->tick = 0;
  sync_cb (self);
}

static double
present_value (const NclPlayer *self, const NclScene *scene)
{
  if (!self->plays_slider)
    return (double)scene->playhead;
  return self->parameter < (int)scene->model->n_parameters
             ? ncl_scene_slider (scene, self->parameter)->value
             : NAN;
}

static void
show_progress (NclPlayer *self, NclScene *scene)
{
  if (self->plays_slider) {
    const NclRange range = ncl_scene_slider (scene, self->parameter)->range;
    const double value = self->parameter == NCL_SWEEP_DT
                             ? range.lo * pow (range.hi / range.lo, self->progress)
                             : ncl_range_at (range, self->progress);

    ncl_scene_set_value (scene, self->parameter,
                         CLAMP (ncl_number_round (value, 5), range.lo, range.hi), NULL);
  } else {
    scene->playhead = (gint64)(self->progress * count_steps (scene));
  }
  if (present_value (self, scene) == self->last_set)
    return;
  self->last_set = present_value (self, scene);
  ncl_session_changed (self->session);
}

static gboolean
tick_cb (GtkWidget *widget, GdkFrameClock *clock, gpointer data G_GNUC_UNUSED)
{
  NclPlayer *self = NCL_PLAYER (widget);
  NclScene *scene = ncl_session_scene (self->session);
  const gint64 now = gdk_frame_clock_get_frame_time (clock);
  const double seconds = self->plays_slider
                             ? PLAY_SECONDS
                             : MIN (PLAY_SECONDS, count_steps (scene) / LEAST_STEPS_PER_SECOND);
  const gboolean undisturbed = present_value (self, scene) == self->last_set;

  if (self->last_frame != 0)
    self->progress =
        MIN (self->progress + (double)(now - self->last_frame) / G_USEC_PER_SEC / seconds, 1);
  self->last_frame = now;
  if (undisturbed)
    show_progress (self, scene);
  if (undisturbed && self->progress < 1)
    return G_SOURCE_CONTINUE;
  self->tick = 0;
  sync_cb (self);
  return G_SOURCE_REMOVE;
}

static void
play (NclPlayer *self, double from)
{
  self->progress = from;
  self->last_frame = 0;
  self->last_set = NAN;
  self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), tick_cb, NULL, NULL);
  show_progress (self, ncl_session_scene (self->session));
}

void
ncl_player_toggle (NclPlayer *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const double reached = ((double)scene->playhead + 0.01) / count_steps (scene);

  if (self->tick != 0 || !ncl_view_has_orbits (scene)) {
    pause_playing (self);
    return;
  }
  self->plays_slider = FALSE;
  play (self, reached > 0 && reached < 1 ? reached : 0);
}

void
ncl_player_play_slider (NclPlayer *self, int parameter)
{
  pause_playing (self);
  self->plays_slider = TRUE;
  self->parameter = parameter;
  if (parameter >= NCL_SWEEP_DT && !isnan (present_value (self, ncl_session_scene (self->session))))
    play (self, 0);
}

void
ncl_player_step (NclPlayer *self, int steps)
{
  NclScene *scene = ncl_session_scene (self->session);
  const gint64 last = (gint64)count_steps (scene), end = steps > 0 ? 0 : last;
  const gint64 from = scene->playhead >= 0 ? scene->playhead : end;

  pause_playing (self);
  scene->playhead = CLAMP (from + steps, 0, last);
  ncl_session_changed (self->session);
}

void
ncl_player_stop (NclPlayer *self)
{
  pause_playing (self);
  ncl_session_scene (self->session)->playhead = -1;
  ncl_session_changed (self->session);
}

static void
ncl_player_class_init (NclPlayerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("player.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclPlayer, play_button);
  gtk_widget_class_bind_template_child (widget_class, NclPlayer, stop_button);
  gtk_widget_class_bind_template_child (widget_class, NclPlayer, counter);
}

static void
ncl_player_init (NclPlayer *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ncl_player_bind (NclPlayer *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
}
