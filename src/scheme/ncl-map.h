/* A scheme turns a model into a map from one state to the next. Maps never change once built,
 * and hold no values: those travel beside them, in an array indexed by the model's slots. */
#pragma once

#include "ncl-linalg.h"
#include "ncl-totals.h"

#define NCL_REFERENCE "reference"

typedef enum {
  NCL_MAP_EXPLICIT, /* `next` is the new state */
  NCL_MAP_IMPLICIT, /* `next` is zero when the other slots hold the new state */
  NCL_MAP_FLOW,     /* the ODE itself, solved over one step */
} NclMapKind;

typedef struct NclScheme NclScheme;

typedef struct {
  NclModel *model;
  const NclScheme *scheme;
  char *name;
  char *title; /* translated */
  NclMapKind kind;
  gboolean uses_phi;
  gboolean needs_equilibria; /* see ncl_map_tune() */
  gboolean linear;           /* implicit, but solved by one Newton step */
  NclGraph *graph;           /* extends the model's */
  NclExpr
      next[NCL_MAX_VARIABLES + 2]; /* followed by the new time, and if `adaptive` the new step */
  gboolean adaptive;
  gboolean consistent; /* every steady state of the model is a fixed point, by construction */
  gboolean timed;      /* the step depends on the time */
  NclExpr balance[NCL_MAX_VARIABLES]; /* zero exactly at the fixed points */
} NclMap;

/* The names of the schemes for a model, its own included; none for a map. Free with g_strfreev().
 */
GStrv ncl_scheme_list (const NclModel *model);

/* A translated title and one line about the scheme. The title may be `name` itself. */
const char *ncl_scheme_title (const NclModel *model, const char *name);
const char *ncl_scheme_about (const NclModel *model, const char *name);

/* For a menu in the order of the list: the translated heading of the kind that begins with this
 * scheme, or NULL; and what the scheme is built to keep. */
const char *ncl_scheme_heading (const char *name);
const char *ncl_scheme_keeps (const NclModel *model, const char *name);

gboolean ncl_scheme_check (const NclModel *model, const char *name, GError **error);

/* NCL_REFERENCE gives the true dynamics of any model: the ODE's flow, or the map itself. */
NclMap *ncl_map_new (NclModel *model, const char *scheme, GError **error);

/* Follows the ODE with steps of its own choosing, to plotting accuracy, but in blocks of lanes as
 * fast as any scheme. `box` and `time` give the scales. It keeps to the levels of `totals`, which
 * may be NULL. */
NclMap *ncl_map_new_adaptive (NclModel *model, const NclRange *box, double time,
                              const NclTotals *totals);

NclMap *ncl_map_ref (NclMap *self);
void ncl_map_unref (NclMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclMap, ncl_map_unref)

/* About how many simple operations one step takes in each lane of a block, for budgeting work.
 * Without `values`, every power counts as a whole one. */
guint ncl_map_cost (const NclMap *self, const double *values);

/* Whether some rate has no value where all the variables are zero, as xy/(x + y) has none. */
gboolean ncl_model_is_singular_at_zero (const NclModel *model);

gboolean ncl_map_is_truth (const NclMap *self);

/* Whether it solves the ODE itself, so that its spectra are eigenvalues rather than multipliers. */
static inline gboolean
ncl_map_is_continuous (const NclMap *self)
{
  return self->kind == NCL_MAP_FLOW || self->adaptive;
}

/* Whether the fixed points are, by algebra, the zeros of the model's rates. */
gboolean ncl_map_keeps_equilibria (const NclMap *self);

/* What a scheme may know about a steady state of the ODE. Real parts that are zero are exactly so.
 */
typedef struct {
  const double *state;
  const NclComplex *eigenvalues;
} NclLinearization;

typedef struct {
  double phi;      /* the denominator; the step where there is none */
  double q;        /* of (1 − e^(−qh))/q, or NaN for the other kinds */
  double q_least;  /* the Q that keeps every steady state's stability, or NaN */
  gboolean capped; /* an automatic q was held below Q, so its guarantee has lapsed */
} NclTuning;

/* Whether ncl_map_tune() looks at the equilibria. */
gboolean ncl_map_needs_equilibria (const NclMap *self, NclPhi phi);

/* Fills the rate and anchor slots of `values` from its parameters and the steady states. */
NclTuning ncl_map_tune (const NclMap *self, NclPhi phi, const NclLinearization *equilibria,
                        guint n_equilibria, double *values);

/* The update formula as an array of NclDefinition, with gains and losses marked by their signs
 * over `box`. Names are display labels. The caller owns the array. */
GArray *ncl_map_describe (const NclMap *self, const double *values, const NclRange *box);

/* Whether the step is built to keep positive states positive, and no term in `box` breaks that. */
typedef enum { NCL_PROMISE_NONE, NCL_PROMISE_HOLDS, NCL_PROMISE_BROKEN } NclPromise;

NclPromise ncl_map_promises_positivity (const NclMap *self, const double *values,
                                        const NclRange *box);
