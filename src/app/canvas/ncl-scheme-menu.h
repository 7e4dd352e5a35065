/* The list of a drop-down of schemes: grouped by kind, with a line on what each keeps. */
#pragma once

#include "ncl-model.h"

#include <gtk/gtk.h>

void ncl_scheme_menu_attach (GtkDropDown *drop_down);

/* Offers the schemes of ncl_scheme_list(), in its order. Without a `selected` one it is empty. */
void ncl_scheme_menu_set (GtkDropDown *drop_down, const NclModel *model, const char *selected);
