/* A scheme as a program of its own, which prints what ncl_csv_write_run() does. */
#pragma once

#include "ncl-results.h"
#include "ncl-script-language.h"

typedef struct {
  const NclResults *results;
  guint pane;
  const double *starts;
  guint n_starts;
  guint64 every;
  const char *formula; /* the update formula as text, for a comment */
} NclScript;

/* The language with this id, or NULL and an error that lists them. */
const NclLanguage *ncl_script_language (const char *id, GError **error);

/* Fails for events, the reference solver and functions that the language lacks. Free with g_free().
 */
char *ncl_script_text (const NclScript *script, const NclLanguage *language, GError **error);
