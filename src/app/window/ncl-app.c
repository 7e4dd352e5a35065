#include "ncl-app.h"

#include "ncl-open.h"
#include "ncl-ui-resources.h"
#include "ncl-window.h"

#include <glib/gi18n.h>

static const struct {
  const char *action;
  const char *keys[3];
} accelerators[] = {
  { "win.new", { "<Control>n" } },
  { "win.open", { "<Control>o" } },
  { "win.save", { "<Control>s" } },
  { "win.save-as", { "<Control><Shift>s" } },
  { "win.gallery", { "<Control>g" } },
  { "win.export", { "<Control>e" } },
  { "win.copy", { "<Control><Shift>c" } },
  { "win.undo", { "<Control>z" } },
  { "win.redo", { "<Control><Shift>z", "<Control>y" } },
  { "win.edit", { "F4" } },
  { "win.present", { "F5", "F11" } },
  { "win.switch-focus", { "F6" } },
  { "win.sidebar", { "F9" } },
  { "win.play", { "<Control>space" } },
  { "win.step(1)", { "<Control>period" } },
  { "win.step(-1)", { "<Control>comma" } },
  { "win.stop", { "<Control>b" } },
  { "win.pin", { "<Control>p" } },
  { "win.reset-zoom", { "<Control>0" } },
  { "win.table", { "<Control>t" } },
  { "win.add-pane", { "<Control>d" } },
  { "win.lesson-next", { "<Alt>Right" } },
  { "win.lesson-back", { "<Alt>Left" } },
  { "win.lesson-add", { "<Control>l" } },
  { "win.help", { "F1" } },
  { "win.shortcuts", { "<Control>question" } },
  { "window.close", { "<Control>w", "<Control>q" } },
};

static void
activate_cb (GtkApplication *application, const NclScene *scene)
{
  if (gtk_application_get_active_window (application) != NULL)
    return;
  for (guint k = 0; k < G_N_ELEMENTS (accelerators); k++)
    gtk_application_set_accels_for_action (application, accelerators[k].action,
                                           accelerators[k].keys);
  /* Alt and a digit chooses the tab in that place. */
  for (guint view = 0, digit = 1; view < NCL_N_VIEWS && digit <= 9; view++)
    if (ncl_view_tab (view) == view) {
      g_autofree char *action = g_strconcat ("win.view::", ncl_view_id (view), NULL),
                      *key = g_strdup_printf ("<Alt>%u", digit++);
      gtk_application_set_accels_for_action (application, action, (const char *[]){ key, NULL });
    }
  gtk_window_set_default_icon_name (NCL_APP_ID);
  gtk_window_present (GTK_WINDOW (
      ncl_window_new (application, scene, g_object_get_data (G_OBJECT (application), "path"))));
}

/* The plots are drawn by the processor anyway, and without a graphics card GTK's other renderer
 * starts later, takes more memory and shows fewer frames. Even unused, its driver takes 50 MB. */
static void
choose_renderer (void)
{
  g_setenv ("GSK_RENDERER", "cairo", FALSE);
  if (g_str_equal (g_getenv ("GSK_RENDERER"), "cairo") && gtk_get_minor_version () < 16)
    g_setenv ("GDK_DEBUG", "gl-disable", FALSE);
}

AdwApplication *
ncl_app_new (NclScene *scene, const char *path)
{
  /* Each launch is its own process, so that two models can be open side by side. */
  AdwApplication *application = adw_application_new (NCL_APP_ID, G_APPLICATION_NON_UNIQUE);

  choose_renderer ();
  g_resources_register (ncl_ui_get_resource ());
  if (scene == NULL)
    scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, NCL_DEFAULT_MODEL);
  g_object_set_data_full (G_OBJECT (application), "scene", scene, (GDestroyNotify)ncl_scene_free);
  g_object_set_data_full (G_OBJECT (application), "path", g_strdup (path), g_free);
  g_signal_connect (application, "activate", G_CALLBACK (activate_cb), scene);
  return application;
}

int
ncl_app_run (NclScene *scene, const char *path)
{
  g_set_prgname ("nullcline");
  g_set_application_name (_ ("Nullcline"));

  g_autoptr (AdwApplication) application = ncl_app_new (scene, path);
  if (!gtk_init_check ()) {
    g_printerr ("nullcline: %s\n",
                _ ("cannot open a display; the commands in “nullcline --help” need none"));
    return 1;
  }
  return g_application_run (G_APPLICATION (application), 0, NULL);
}
