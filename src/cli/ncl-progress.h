/* One line on a terminal that shows a command at work. Every function takes NULL for no line, and
 * may be called from any thread. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct NclProgress NclProgress;

/* The line appears on `err` after a short delay. Returns NULL unless that is a terminal. */
NclProgress *ncl_progress_new (FILE *err);

/* Erases the line. */
void ncl_progress_free (NclProgress *self);

/* Says that a further share of the work is done. Until the first call only the time is shown. */
void ncl_progress_add (NclProgress *self, double share);

/* As fwrite(). If the text may reach the terminal, the line makes way and waits out its delay
 * again. */
gboolean ncl_progress_write (NclProgress *self, FILE *file, const char *text, gsize length);
