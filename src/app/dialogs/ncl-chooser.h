/* File dialogs. */
#pragma once

#include <gtk/gtk.h>

typedef void (*NclChosen) (GtkWindow *parent, const char *path);

/* These call `chosen` unless the dialog is cancelled or the parent has gone. */
void ncl_choose_to_open (GtkWindow *parent, NclChosen chosen);

/* A name without `suffix` gets it. */
void ncl_choose_to_save (GtkWindow *parent, const char *title, const char *name, const char *suffix,
                         NclChosen chosen);
