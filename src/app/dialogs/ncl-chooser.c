#include "ncl-chooser.h"

#include "ncl-widgets.h"

#include <glib/gi18n.h>
#include <string.h>

static void
response_cb (GtkNativeDialog *dialog, int response, NclChosen chosen)
{
  g_autoptr (GtkNativeDialog) kept = g_object_ref (dialog);
  GtkWindow *parent = gtk_native_dialog_get_transient_for (dialog);
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog))
                               : NULL;
  g_autofree char *path = file != NULL ? g_file_get_path (file) : NULL;

  if (parent == NULL)
    return;
  g_object_set_data (G_OBJECT (parent), "chooser", NULL);
  if (file != NULL && path == NULL)
    ncl_alert (GTK_WIDGET (parent), _ ("Not a Local File"),
               _ ("Choose a file on this computer or on a mounted drive."));
  if (path == NULL)
    return;

  /* The dialog has asked about replacing only the name as typed, so no other file is replaced. */
  g_autofree char *completed =
      g_strconcat (path, g_object_get_data (G_OBJECT (dialog), "suffix"), NULL);
  const gboolean is_bare = strchr (strrchr (path, G_DIR_SEPARATOR), '.') == NULL;
  chosen (parent, is_bare && !g_file_test (completed, G_FILE_TEST_EXISTS) ? completed : path);
}

static void
show (GtkWindow *parent, GtkFileChooserNative *dialog, const char *suffix, NclChosen chosen)
{
  g_object_set_data_full (G_OBJECT (dialog), "suffix", g_strdup (suffix), g_free);
  g_object_set_data_full (G_OBJECT (parent), "chooser", dialog, g_object_unref);
  g_signal_connect (dialog, "response", G_CALLBACK (response_cb), chosen);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

void
ncl_choose_to_open (GtkWindow *parent, NclChosen chosen)
{
  static const char *const suffixes[] = { "ode", "nullcline", "png", "svg", "dif", "dis" };
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new (_ ("Open"), parent, GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  g_autoptr (GtkFileFilter) ours = gtk_file_filter_new (), all = gtk_file_filter_new ();

  gtk_file_filter_set_name (ours, _ ("Models, scenes and figures"));
  for (guint k = 0; k < G_N_ELEMENTS (suffixes); k++)
    gtk_file_filter_add_suffix (ours, suffixes[k]);
  gtk_file_filter_set_name (all, _ ("All files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (dialog), ours);
  gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (dialog), all);
  show (parent, dialog, NULL, chosen);
}

void
ncl_choose_to_save (GtkWindow *parent, const char *title, const char *name, const char *suffix,
                    NclChosen chosen)
{
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new (title, parent, GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  const char *dot = strrchr (name, '.');
  g_autofree char *stem = g_strndup (name, dot != NULL ? (gsize)(dot - name) : strlen (name));
  g_autofree char *suggestion = g_strconcat (g_strdelimit (stem, "/", '-'), suffix, NULL);

  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (dialog), suggestion);
  show (parent, dialog, suffix, chosen);
}
