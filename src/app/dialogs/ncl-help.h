/* The manual, the shortcuts and the credits. */
#pragma once

#include <gtk/gtk.h>

/* `page` is the name of a file in docs, without its ending. */
void ncl_help_show_manual (GtkWindow *parent, const char *page);
void ncl_help_show_shortcuts (GtkWindow *parent);
void ncl_help_show_about (GtkWindow *parent);
