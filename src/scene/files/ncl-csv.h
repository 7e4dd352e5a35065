/* Runs and tables as CSV. Runs are streamed in constant memory. */
#pragma once

#include "ncl-results.h"

/* How often a run notes its progress. */
#define NCL_STEPS_BETWEEN_NOTES 4096

/* Receives the text piece by piece, and returns FALSE to stop. */
typedef gboolean (*NclSink) (const char *text, gsize length, gpointer data);

/* Appends a field, quoted if it must be, and never read as a formula by a spreadsheet. */
void ncl_csv_text (GString *line, const char *text);

/* Appends a comma unless the line is empty, and the number. */
void ncl_csv_number (GString *line, double value);

/* Appends a line of headings, no two alike. The `count` names keep their spelling, and the headings
 * in the NULL-terminated `before` and `after` give way to them by taking underscores.
 * `after` may be NULL. */
void ncl_csv_header (GString *line, const char *const *before, const char *const *names,
                     guint count, const char *const *after);

/* The same around the model's variables, and its aux quantities if `with_aux`. */
void ncl_csv_model_header (GString *line, const char *const *before, const NclModel *model,
                           gboolean with_aux, const char *const *after);

#define NCL_HEADINGS(...) ((const char *const[]){ __VA_ARGS__, NULL })

typedef struct {
  const NclProblem *problem;
  const double *start;
  guint64 steps, every;
  const char *prefix; /* fields before those of each row, or NULL */
  NclSink sink;
  void (*note_progress) (double share, gpointer data); /* of each further share done; or NULL */
  gpointer data;
  gboolean as_drawn; /* with the bits of the orbits in pictures, which is slower */
} NclCsvRun;

/* Writes every so many rows and always the last. A run that fails stops there, and `last_step` is
 * the step that failed. */
NclRunStatus ncl_csv_write_run (const NclCsvRun *run, guint64 *last_step);

/* Every orbit of the panes, or of one pane, with the scheme and the start's number in front. */
GBytes *ncl_csv_of_orbits (const NclScene *scene, int pane, GError **error);

/* A table is an array of GStrv, the headings first. */
GBytes *ncl_table_to_csv (const GPtrArray *table);
