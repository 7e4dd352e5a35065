/* File dialogs. */
#pragma once

#include <gtk/gtk.h>

typedef void (*NclChosen) (GtkWindow *parent, const char *path);
typedef void (*NclChosenFiles) (GtkWindow *parent, const GSList *files);

/* These call `chosen` unless the dialog is cancelled or the parent has gone. */
void ncl_choose_to_open (GtkWindow *parent, NclChosenFiles chosen);

/* A name without `suffix` gets it. */
void ncl_choose_to_save (GtkWindow *parent, const char *title, const char *name, const char *suffix,
                         NclChosen chosen);

/* The path of a file; or NULL, and the user has been told why. Free with g_free(). */
char *ncl_local_path (GtkWindow *parent, GFile *file);
