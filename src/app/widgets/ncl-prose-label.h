/* A few lines of wrapped text, whose mathematics between dollar signs is typeset. */
#pragma once

#include <gtk/gtk.h>

#define NCL_TYPE_PROSE_LABEL (ncl_prose_label_get_type ())
G_DECLARE_FINAL_TYPE (NclProseLabel, ncl_prose_label, NCL, PROSE_LABEL, GtkWidget)

void ncl_prose_label_set_text (NclProseLabel *self, const char *text);
