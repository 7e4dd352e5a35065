#include "ncl-chooser.h"

#include "ncl-widgets.h"

#include <glib/gi18n.h>
#include <string.h>

char *
ncl_local_path (GtkWindow *parent, GFile *file)
{
  char *path = g_file_get_path (file);

  if (path == NULL)
    ncl_alert (GTK_WIDGET (parent), _ ("Not a Local File"),
               _ ("Choose a file on this computer or on a mounted drive."));
  return path;
}

/* Returns the parent if there is a choice to act on. The caller must hold the dialog. */
static GtkWindow *
dismiss (GtkNativeDialog *dialog, int response)
{
  GtkWindow *parent = gtk_native_dialog_get_transient_for (dialog);

  if (parent != NULL)
    g_object_set_data (G_OBJECT (parent), "chooser", NULL);
  return response == GTK_RESPONSE_ACCEPT ? parent : NULL;
}

static void
open_response_cb (GtkNativeDialog *dialog, int response, NclChosenFiles chosen)
{
  g_autoptr (GtkNativeDialog) kept = g_object_ref (dialog);
  GtkWindow *parent = dismiss (dialog, response);
  g_autoslist (GFile) files = NULL;

  if (parent == NULL)
    return;

  g_autoptr (GListModel) choice = gtk_file_chooser_get_files (GTK_FILE_CHOOSER (dialog));
  for (guint k = g_list_model_get_n_items (choice); k-- > 0;)
    files = g_slist_prepend (files, g_list_model_get_item (choice, k));
  chosen (parent, files);
}

static void
save_response_cb (GtkNativeDialog *dialog, int response, NclChosen chosen)
{
  g_autoptr (GtkNativeDialog) kept = g_object_ref (dialog);
  GtkWindow *parent = dismiss (dialog, response);
  g_autoptr (GFile) file =
      parent != NULL ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog)) : NULL;
  g_autofree char *path = file != NULL ? ncl_local_path (parent, file) : NULL;

  if (path == NULL)
    return;

  /* The dialog has asked about replacing only the name as typed, so no other file is replaced. */
  g_autofree char *completed =
      g_strconcat (path, g_object_get_data (G_OBJECT (dialog), "suffix"), NULL);
  const gboolean is_bare = strchr (strrchr (path, G_DIR_SEPARATOR), '.') == NULL;
  chosen (parent, is_bare && !g_file_test (completed, G_FILE_TEST_EXISTS) ? completed : path);
}

static void
show (GtkWindow *parent, GtkFileChooserNative *dialog)
{
  g_object_set_data_full (G_OBJECT (parent), "chooser", dialog, g_object_unref);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

void
ncl_choose_to_open (GtkWindow *parent, NclChosenFiles chosen)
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
  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (open_response_cb), chosen);
  show (parent, dialog);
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
  g_object_set_data_full (G_OBJECT (dialog), "suffix", g_strdup (suffix), g_free);
  g_signal_connect (dialog, "response", G_CALLBACK (save_response_cb), chosen);
  show (parent, dialog);
}
