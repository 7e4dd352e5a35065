#pragma once

#include "ncl-cli.h"
#include "ncl-csv-sweeps.h"
#include "ncl-json.h"
#include "ncl-layout.h"
#include "ncl-progress.h"

/* The options as they were typed; NULL or FALSE when absent. */
typedef struct {
  GStrv set, init, box, domain, vary, show, hide, log, linear, limits;
  char *scheme, *dt, *phi, *steps, *time, *axes, *plot, *view;
  char *every, *columns, *discard, *keep, *grid, *output, *size, *pane, *step, *code;
  char *dpi, *font_size, *title, *labels[2], *ends[2];
  gboolean json, csv, latex, figures, version, help;
  gboolean cycles;
  gboolean compare[2];                                                    /* off, and on */
  gboolean caption[2], verdicts[2], legend[2], letters[2], monochrome[2]; /* off, and on */
} NclOptions;

/* The groups of options that a command takes. */
typedef enum {
  NCL_TAKES_SCENE = 1 << 0,
  NCL_TAKES_VIEW = 1 << 1,
  NCL_TAKES_EVERY = 1 << 2,
  NCL_TAKES_JSON = 1 << 3,
  NCL_TAKES_COLUMNS = 1 << 4,
  NCL_TAKES_GRID = 1 << 5,
  NCL_TAKES_OUTPUT = 1 << 6,
  NCL_TAKES_FIGURE = 1 << 7,
  NCL_TAKES_NOTATION = 1 << 8,
  NCL_TAKES_SHELF = 1 << 9,
  NCL_TAKES_CSV = 1 << 10,
  NCL_TAKES_CYCLES = 1 << 11,
  NCL_TAKES_LOG = 1 << 12,
} NclTakes;

typedef struct {
  NclOptions options;
  NclScene *scene;
  NclSource source;
  FILE *out, *err;
  NclProgress *progress; /* or NULL. All writing goes through it */
} NclCall;

/* Adds the options to a context, and later frees what parsing stored. */
void ncl_options_add (NclOptions *self, GOptionContext *context, NclTakes takes);
void ncl_options_clear (NclOptions *self);
gboolean ncl_options_apply (const NclOptions *self, NclScene **scene, GError **error);

/* Those that say how the figure looks: ncl-cli-figure.c. They come after all the others. */
gboolean ncl_options_apply_figure (const NclOptions *self, NclScene *scene, GError **error);

/* Names the option in an error, and returns FALSE. */
gboolean ncl_options_blame (const char *name, GError **error);

/* A whole number from `least` to `most`; `count` keeps its value if `text` is NULL. */
gboolean ncl_options_count (const char *name, const char *text, double least, double most,
                            guint64 *count, GError **error);

/* Leaves one pane in the scene: the scheme that was asked for, else the true dynamics. */
gboolean ncl_call_use_one_scheme (NclCall *self, GError **error);

/* Gives a bare model the run that the window would, as far as the options leave that open. */
void ncl_call_suit (NclCall *self);

/* Computes the scene in full. Parts that depend on the view need it settled first. */
NclResults *ncl_call_compute (NclCall *self, NclNeeds needs);

/* Fails with the reason if the model does not allow this view. */
gboolean ncl_call_require (const NclCall *self, NclView view, GError **error);

/* Writes the text and empties it. */
void ncl_call_flush (const NclCall *self, GString *text);
void ncl_call_print (const NclCall *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Ends the builder's outermost object, and prints it. */
void ncl_call_print_json (const NclCall *self, JsonBuilder *builder);
void ncl_call_print_csv (const NclCall *self, const NclSweepCsv *kind, const NclSide *side);
void ncl_call_note (const NclCall *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

gboolean ncl_command_models (NclCall *call, GError **error);
gboolean ncl_command_run (NclCall *call, GError **error);
gboolean ncl_command_errors (NclCall *call, GError **error);
gboolean ncl_command_nullclines (NclCall *call, GError **error);
gboolean ncl_command_orbits (NclCall *call, GError **error);
gboolean ncl_command_analyze (NclCall *call, GError **error);
gboolean ncl_command_bifurcate (NclCall *call, GError **error);
gboolean ncl_command_curves (NclCall *call, GError **error);
gboolean ncl_command_basins (NclCall *call, GError **error);
gboolean ncl_command_formula (NclCall *call, GError **error);
gboolean ncl_command_script (NclCall *call, GError **error); /* formula --code */
gboolean ncl_command_export (NclCall *call, GError **error);
gboolean ncl_command_save (NclCall *call, GError **error);
