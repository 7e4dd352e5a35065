#include "ncl-lesson-bar.h"

#include "ncl-lesson.h"
#include "ncl-prose-label.h"
#include "ncl-scene-format.h"

#include <glib/gi18n.h>

struct _NclLessonBar {
  GtkBox parent;
  NclSession *session;
  gboolean syncing;

  GtkLabel *heading;
  NclProseLabel *text;
  GtkToggleButton *edit_button;
  GtkWidget *changed;
  GtkEditable *title_entry;
  GtkTextView *text_view;
  GtkTextBuffer *buffer;
};

G_DEFINE_FINAL_TYPE (NclLessonBar, ncl_lesson_bar, GTK_TYPE_BOX)

static void
set_label (GtkLabel *label, const char *text)
{
  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_text (label, text);
}

/* A change may be meant for this step or for the next, so the author is asked. */
static void
sync_changed_cb (NclLessonBar *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const gboolean changed = gtk_toggle_button_get_active (self->edit_button) && scene->lesson != NULL
                           && !ncl_scene_is_as_step (scene);

  if (!changed)
    ncl_widget_release_focus (self->changed);
  gtk_widget_set_visible (self->changed, changed);
}

static void
sync_cb (NclLessonBar *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const NclLesson *lesson = scene->lesson;

  if (lesson == NULL)
    ncl_widget_release_focus (GTK_WIDGET (self));
  gtk_widget_set_visible (GTK_WIDGET (self), lesson != NULL);
  if (lesson == NULL) {
    gtk_toggle_button_set_active (self->edit_button, FALSE);
    return;
  }

  const char *title = ncl_content_text (lesson->title),
             *text = ncl_content_text (lesson->texts->pdata[scene->lesson_step]);
  g_autofree char *count =
      g_strdup_printf (_ ("Step %u of %u"), scene->lesson_step + 1, lesson->texts->len);
  g_autofree char *heading =
                      g_strconcat (title, title[0] != '\0' && lesson->texts->len > 1 ? " · " : "",
                                   title[0] == '\0' || lesson->texts->len > 1 ? count : "", NULL),
                  *typed = NULL;
  set_label (self->heading, heading);
  ncl_prose_label_set_text (self->text, text);
  if (self->syncing)
    return;
  self->syncing = TRUE;
  g_object_get (self->buffer, "text", &typed, NULL);
  if (!g_str_equal (typed, text))
    gtk_text_buffer_set_text (self->buffer, text, -1);
  if (!g_str_equal (gtk_editable_get_text (self->title_entry), title))
    gtk_editable_set_text (self->title_entry, title);
  self->syncing = FALSE;
}

static void
typed_cb (NclLessonBar *self, GObject *source)
{
  NclScene *scene = self->session != NULL ? ncl_session_scene (self->session) : NULL;
  g_autofree char *text = NULL;

  if (self->syncing || scene == NULL || scene->lesson == NULL)
    return;
  g_object_get (source, "text", &text, NULL);
  if (GTK_IS_TEXT_BUFFER (source))
    ncl_scene_set_step_text (scene, text);
  else
    ncl_scene_set_lesson_title (scene, text);
  self->syncing = TRUE;
  ncl_session_changed (self->session);
  self->syncing = FALSE;
}

static void
keep_state_cb (NclLessonBar *self)
{
  ncl_scene_set_step_state (ncl_session_scene (self->session));
  ncl_session_changed (self->session);
  ncl_session_record (self->session);
  ncl_session_tell (self->session, _ ("This step now shows the present state"));
}

static void
move_earlier_cb (NclLessonBar *self)
{
  ncl_scene_move_step (ncl_session_scene (self->session), -1);
  ncl_session_changed (self->session);
}

static void
move_later_cb (NclLessonBar *self)
{
  ncl_scene_move_step (ncl_session_scene (self->session), 1);
  ncl_session_changed (self->session);
}

static void
remove_cb (NclLessonBar *self)
{
  NclScene *scene = ncl_session_scene (self->session);

  ncl_scene_remove_step (scene);
  ncl_session_replace (self->session, scene->lesson != NULL
                                          ? ncl_scene_go_to_step (scene, scene->lesson_step)
                                          : ncl_scene_copy (scene));
}

static void
ncl_lesson_bar_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  ncl_snapshot_with_text (widget, ncl_lesson_bar_parent_class,
                          GTK_SCROLLABLE (NCL_LESSON_BAR (widget)->text_view), snapshot);
}

static void
ncl_lesson_bar_class_init (NclLessonBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (NCL_TYPE_PROSE_LABEL);
  widget_class->snapshot = ncl_lesson_bar_snapshot;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("lesson-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, heading);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, text);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, edit_button);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, title_entry);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, text_view);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, buffer);
  gtk_widget_class_bind_template_child (widget_class, NclLessonBar, changed);
  gtk_widget_class_bind_template_callback (widget_class, sync_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, typed_cb);
  gtk_widget_class_bind_template_callback (widget_class, keep_state_cb);
  gtk_widget_class_bind_template_callback (widget_class, move_earlier_cb);
  gtk_widget_class_bind_template_callback (widget_class, move_later_cb);
  gtk_widget_class_bind_template_callback (widget_class, remove_cb);
}

static void
ncl_lesson_bar_init (NclLessonBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ncl_lesson_bar_bind (NclLessonBar *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  /* Not on every change: the notice would move the plots under a drag. */
  ncl_follow (session, "recorded", G_CALLBACK (sync_changed_cb), self);
}

void
ncl_lesson_bar_edit (NclLessonBar *self)
{
  gtk_toggle_button_set_active (self->edit_button, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->text_view));
}
