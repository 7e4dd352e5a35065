#include "ncl-slider-menu.h"

#include "ncl-number-entry.h"

#include <glib/gi18n.h>

struct _NclSliderMenu {
  GtkPopover parent;
  NclSession *session;
  int parameter;

  NclNumberEntry *low, *high;
  GtkCheckButton *presented;
};

G_DEFINE_FINAL_TYPE (NclSliderMenu, ncl_slider_menu, GTK_TYPE_POPOVER)

gboolean
ncl_check_typed_range (NclRange range, gboolean is_step, GError **error)
{
  if (range.lo >= range.hi)
    return ncl_fail (error, _ ("a range must run from a lower to a higher value"));
  if (is_step && !ncl_check_step_range (range, error))
    return FALSE;
  return ncl_range_is_usable (range)
         || ncl_fail (error, _ ("that range is too narrow, or past the limit of 1e100"));
}

static void
sync_cb (NclSliderMenu *self)
{
  const NclSlider *slider = ncl_session_slider (self->session, self->parameter);

  if (slider == NULL)
    return;
  ncl_number_entry_set (self->low, slider->range.lo);
  ncl_number_entry_set (self->high, slider->range.hi);
  gtk_check_button_set_active (self->presented, slider->presented);
}

static void
range_cb (NclSliderMenu *self)
{
  const NclRange range = { ncl_number_entry_get (self->low), ncl_number_entry_get (self->high) };
  NclSlider *slider = ncl_session_slider (self->session, self->parameter);
  GError *error = NULL;

  if (slider != NULL && ncl_check_typed_range (range, self->parameter == NCL_SWEEP_DT, &error))
    *slider = (NclSlider){ CLAMP (slider->value, range.lo, range.hi), range, slider->presented };
  ncl_session_conclude (self->session, error);
}

static void
presented_cb (NclSliderMenu *self)
{
  NclSlider *slider = ncl_session_slider (self->session, self->parameter);

  if (slider == NULL || slider->presented == gtk_check_button_get_active (self->presented))
    return;
  slider->presented = !slider->presented;
  ncl_session_changed (self->session);
}

static void
reset_cb (NclSliderMenu *self)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  ncl_scene_reset_slider (ncl_session_scene (self->session), self->parameter);
  ncl_session_changed (self->session);
}

static void
play_cb (NclSliderMenu *self)
{
  gtk_popover_popdown (GTK_POPOVER (self));
  gtk_widget_activate_action (GTK_WIDGET (self), "win.play-slider", "i", self->parameter);
}

static void
ncl_slider_menu_class_init (NclSliderMenuClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("slider-menu.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclSliderMenu, low);
  gtk_widget_class_bind_template_child (widget_class, NclSliderMenu, high);
  gtk_widget_class_bind_template_child (widget_class, NclSliderMenu, presented);
  gtk_widget_class_bind_template_callback (widget_class, range_cb);
  gtk_widget_class_bind_template_callback (widget_class, presented_cb);
  gtk_widget_class_bind_template_callback (widget_class, reset_cb);
  gtk_widget_class_bind_template_callback (widget_class, play_cb);
}

static void
ncl_slider_menu_init (NclSliderMenu *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
ncl_slider_menu_new (NclSession *session, int parameter)
{
  NclSliderMenu *self = g_object_new (NCL_TYPE_SLIDER_MENU, NULL);

  self->session = session;
  self->parameter = parameter;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  return GTK_WIDGET (self);
}
