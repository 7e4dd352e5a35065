/* What an axis can show, and how the user wants each such thing shown: its label, its scale and its
 * limits. These go with the quantity, onto whichever axis shows it. */
#pragma once

#include "ncl-model.h"

#define NCL_MAX_LABEL 200 /* in characters, for titles too */
/* What the step is called where a parameter could stand; no parameter can have this name. */
#define NCL_SCENE_STEP_NAME "(dt)"

typedef struct NclScene NclScene;

typedef enum {
  NCL_AXIS_OTHER,
  NCL_AXIS_VARIABLE,
  NCL_AXIS_TIME,
  NCL_AXIS_SWEEP,
  NCL_AXIS_STEP,
  NCL_AXIS_NONE, /* it has no ticks */
} NclAxisKind;

/* The index is that of the variable or the sweep. Anything other is the present view's own, across
 * for 0 and up for 1. */
typedef struct {
  NclAxisKind kind;
  guint index;
} NclQuantity;

#define NCL_VARIABLE(index) ((NclQuantity){ NCL_AXIS_VARIABLE, (index) })
#define NCL_SWEPT(index) ((NclQuantity){ NCL_AXIS_SWEEP, (index) })
#define NCL_TIME ((NclQuantity){ NCL_AXIS_TIME, 0 })

typedef struct {
  char *id;    /* a name in the model, "(t)", "(dt)", or a view's own such as "(error y)" */
  char *label; /* or NULL */
  gboolean log;
  NclRange limits; /* of what the scene has no zoom for, or NaN */
} NclAxisStyle;

/* Of NULL, an empty array. */
GArray *ncl_axis_styles_copy (const GArray *styles);

/* Adds it if need be. The pointer lasts until the next call. */
NclAxisStyle *ncl_axis_styles_get (GArray *styles, const char *id);

/* Refuses a text that is too long or has more than one line. */
gboolean ncl_label_check (const char *text, GError **error);

/* The user's label, or NULL. An empty text takes it away. */
const char *ncl_scene_label (const NclScene *self, NclQuantity quantity);
gboolean ncl_scene_set_label (NclScene *self, NclQuantity quantity, const char *text,
                              GError **error);

/* Only variables, the time and sweeps have the choice. */
gboolean ncl_quantity_can_be_log (NclQuantity quantity);
gboolean ncl_scene_is_log (const NclScene *self, NclQuantity quantity);
void ncl_scene_set_log (NclScene *self, NclQuantity quantity, gboolean log);

/* The same for a variable, a parameter, t or dt by its name, whether or not it is on an axis. */
gboolean ncl_scene_set_log_by_name (NclScene *self, const char *name, gboolean log, GError **error);

/* Where its zoom is kept. Just those that can be logarithmic have one; for the rest it is NULL. */
NclRange *ncl_scene_zoom (const NclScene *self, NclQuantity quantity);

/* The exact ends of the axis; NaN where it is fitted. */
NclRange ncl_scene_limits (const NclScene *self, NclQuantity quantity);
gboolean ncl_scene_set_limits (NclScene *self, NclQuantity quantity, NclRange limits,
                               GError **error);
