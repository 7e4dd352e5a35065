#include "ncl-app.h"

#include "ncl-ui-resources.h"
#include "ncl-window.h"

#include <glib/gi18n.h>

static const struct {
  const char *action;
  const char *keys[3];
} accelerators[] = {
  { "win.new", { "<Control>n" } },
  { "win.new-window", { "<Control><Shift>n" } },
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
  { "win.portrait", { "F7" } },
  { "win.reset-zoom", { "<Control>0" } },
  { "win.table", { "<Control>t" } },
  { "win.add-pane", { "<Control>d" } },
  { "win.compare", { "<Control>m" } },
  { "win.lesson-next", { "<Alt>Right" } },
  { "win.lesson-back", { "<Alt>Left" } },
  { "win.lesson-add", { "<Control>l" } },
  { "win.help", { "F1" } },
  { "win.shortcuts", { "<Control>question" } },
  { "window.close", { "<Control>w" } },
  { "win.quit", { "<Control>q" } },
};

static void
activate_cb (GtkApplication *application)
{
  g_autoptr (GPtrArray) documents = g_object_steal_data (G_OBJECT (application), "documents");

  if (documents == NULL)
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
  /* The first is opened last, so that it is in front. */
  for (guint k = documents->len; k-- > 1;)
    ncl_window_new (application, documents->pdata[k]);
  ncl_window_offer_recovery (ncl_window_new (application, documents->pdata[0]));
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
ncl_app_new (GPtrArray *documents)
{
  /* Each launch is its own process, so that it has its own folder and language. */
  AdwApplication *application = adw_application_new (NCL_APP_ID, G_APPLICATION_NON_UNIQUE);

  choose_renderer ();
  g_resources_register (ncl_ui_get_resource ());
  g_object_set_data_full (G_OBJECT (application), "documents", documents,
                          (GDestroyNotify)g_ptr_array_unref);
  g_signal_connect (application, "activate", G_CALLBACK (activate_cb), NULL);
  return application;
}

static void
welcome_cb (GtkApplication *application)
{
  GtkWindow *window = gtk_application_get_active_window (application);

  if (NCL_IS_WINDOW (window))
    ncl_window_welcome (NCL_WINDOW (window));
}

int
ncl_app_run (GPtrArray *documents)
{
  g_set_prgname ("nullcline");
  g_set_application_name (_ ("Nullcline"));

  g_autoptr (AdwApplication) application = ncl_app_new (documents);
  if (!gtk_init_check ()) {
    g_printerr ("nullcline: %s\n",
                _ ("cannot open a display; the commands in “nullcline --help” need none"));
    return 1;
  }
  g_signal_connect_after (application, "activate", G_CALLBACK (welcome_cb), NULL);
  return g_application_run (G_APPLICATION (application), 0, NULL);
}
