/* A model as its file declares it. It never changes once read, so threads share it freely. */
#pragma once

#include "ncl-syntax.h"

#include <math.h>

#define NCL_MAX_TEXT (1u << 20)
/* Of that text in UTF-32. */
#define NCL_MAX_MODEL_FILE ((gsize)4 * NCL_MAX_TEXT)
#define NCL_MAX_VARIABLES 64
#define NCL_MAX_PARAMETERS 1000
#define NCL_MAX_STARTS 400
#define NCL_MAX_EVENTS 64
/* Distinct operations in the equations and their derivatives, once functions are inlined. */
#define NCL_MAX_OPERATIONS 100000
/* Limits on steps, times and starts, and on parameters and ranges, that keep their products finite.
 */
#define NCL_SMALLEST_STEP 1e-30
#define NCL_LARGEST_VALUE 1e30
#define NCL_LEAST_LIMIT 1e12
#define NCL_LARGEST_PARAMETER 1e100

typedef struct {
  double lo, hi;
} NclRange;

/* One that is not given. */
#define NCL_NO_RANGE ((NclRange){ NAN, NAN })
/* One that holds nothing until it is widened, and one that holds everything. */
#define NCL_EMPTY_RANGE ((NclRange){ INFINITY, -INFINITY })
#define NCL_WHOLE_LINE ((NclRange){ -INFINITY, INFINITY })

typedef struct {
  char *name;
  char *label; /* for display; "_" starts a subscript */
  double initial;
  NclRange box; /* NaN where the file gives none */
  NclSyntax *formula;
  guint order; /* it is this derivative of the variable that many places before it, unless 0 */
} NclVariable;

typedef struct {
  char *name;
  char *label;
  double value;
  NclRange range;
  gboolean constant; /* declared with `number`: it gets no slider */
} NclParameter;

typedef struct {
  char *name;
  NclExpr value;
} NclAux;

/* A function or named quantity, for display. */
typedef struct {
  NclSyntax *left, *right;
} NclDefinition;

/* An empty array of NclDefinition that owns its trees. */
GArray *ncl_definitions_new (void);

/* A step that the file supplies. */
typedef struct {
  char *name;
  GArray *next;        /* an NclExpr for each variable; new values stand in the other slots */
  GPtrArray *formulas; /* an NclSyntax for each variable */
} NclOwnScheme;

/* A `global` line: the state jumps when a condition passes through zero. */
typedef struct {
  int direction;     /* 1 for upward, −1 for downward, and 0 for either */
  gboolean at_start; /* being zero at the first time counts too */
  NclExpr condition;
  NclExpr after[NCL_MAX_VARIABLES]; /* the new state, from the old one */
  /* As they were written. */
  int sign;
  NclSyntax *formula;
  GArray *assignments; /* of NclDefinition */
} NclEvent;

typedef enum {
  NCL_TARGET_PARAMETER,
  NCL_TARGET_VARIABLE,
  NCL_TARGET_DT,
  NCL_TARGET_TOTAL
} NclTarget;

typedef struct {
  NclTarget target;
  guint index;
  double value;
} NclAssignment;

/* A `set` line or a note. */
typedef struct {
  char *text;
  gboolean is_note;
  GArray *assignments;
} NclPreset;

typedef struct {
  guint line;
  char *message;
} NclWarning;

/* An empty array of NclWarning that owns its messages. */
GArray *ncl_warnings_new (void);

typedef enum { NCL_PHI_AUTO, NCL_PHI_DT, NCL_PHI_MICKENS, NCL_PHI_EXP } NclPhiKind;

/* The denominator of the nonstandard schemes. */
typedef struct {
  NclPhiKind kind;
  int parameter; /* whose value is the rate, or −1 */
  double rate;
} NclPhi;

#define NCL_SWEEP_DT (-1)

/* A parameter, or the step, and the range over which it is varied. */
typedef struct {
  int parameter;
  NclRange range;
  gboolean log; /* its samples are evenly spaced in the logarithm */
} NclSweep;

typedef struct {
  char *text;
  char *title, *about, *source; /* each may be NULL */

  char *independent; /* the x of dy/dx, or NULL where the time is t */

  guint n; /* the number of variables */
  NclVariable *variables;
  NclParameter *parameters;
  guint n_parameters;
  NclAux *aux;
  guint n_aux;

  NclGraph *graph;
  NclExpr *rates;    /* the right-hand sides; for a map, the next state */
  NclExpr *jacobian; /* of the rates, row by row */
  NclExpr *exact;    /* the solution from the state in the other slots at t0, or NULL */
  gboolean is_map;
  gboolean autonomous; /* neither the rates nor the events depend on the time */

  GArray *definitions; /* of NclDefinition */
  GArray *quantities;  /* of NclAux: the named quantities among those, sharing their names */
  GArray *schemes;     /* of NclOwnScheme */
  GArray *events;      /* of NclEvent */
  GArray *presets;     /* of NclPreset */
  GArray *warnings;    /* of NclWarning */
  NclMend mend;        /* of `text`, for the first warning that has one; its text may be NULL */

  /* How the file would like to be shown at first. */
  GArray *starts; /* further starts, n doubles each */
  GStrv panes;    /* scheme names, or NULL */
  guint panes_line;
  NclPhi phi;
  NclSweep sweeps[2];
  guint n_sweeps;
  guint axes[2];
  double dt, total, t0;
  gboolean states_dt, states_total, states_start; /* rather than leave them at their usual values */
  NclRange dt_range;
} NclModel;

/* `text` is UTF-8 with LF line ends. An error is located in it. */
NclModel *ncl_model_parse (const char *text, GError **error);
NclModel *ncl_model_ref (NclModel *self);
void ncl_model_unref (NclModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclModel, ncl_model_unref)

static inline gboolean
ncl_model_has_events (const NclModel *self)
{
  return self->events->len > 0;
}

/* The input slots of a model's expressions. Variable i is slot i. */
static inline guint
ncl_slot_time (const NclModel *self)
{
  return self->n;
}

static inline guint
ncl_slot_step (const NclModel *self)
{
  return self->n + 1;
}

/* A second state: the new one in an implicit scheme, the first one in an exact solution. */
static inline guint
ncl_slot_other (const NclModel *self, guint variable)
{
  return self->n + 2 + variable;
}

/* The q of the denominator (1 − e^(−qh))/q. */
static inline guint
ncl_slot_rate (const NclModel *self)
{
  return 2 * self->n + 2;
}

/* The steady state that a scheme is built around, or 0. */
static inline guint
ncl_slot_anchor (const NclModel *self)
{
  return 2 * self->n + 3;
}

static inline guint
ncl_slot_parameter (const NclModel *self, guint index)
{
  return 2 * self->n + 4 + index;
}

/* The model's scales follow, which no expression reads. They are 1, 1 and NCL_LEAST_LIMIT until
 * they have been measured. First, how large each variable typically gets. */
static inline guint
ncl_slot_size (const NclModel *self, guint variable)
{
  return ncl_slot_parameter (self, self->n_parameters) + variable;
}

/* The time in which the state typically changes by its size, to within a factor of twenty. */
static inline guint
ncl_slot_time_scale (const NclModel *self)
{
  return ncl_slot_size (self, self->n);
}

/* A value past this one has blown up. */
static inline guint
ncl_slot_limit (const NclModel *self)
{
  return ncl_slot_time_scale (self) + 1;
}

static inline guint
ncl_slot_count (const NclModel *self)
{
  return ncl_slot_limit (self) + 1;
}

/* Values for all slots, with the file's own where `parameters` is NULL. Free with g_free(). */
double *ncl_model_values (const NclModel *self, const double *parameters, double dt);
double *ncl_model_copy_values (const NclModel *self, const double *values);

/* An exact match wins; otherwise the only match ignoring case; otherwise −1. A variable that
 * is a derivative is also found as x'. */
int ncl_model_find_variable (const NclModel *self, const char *name);
int ncl_model_find_parameter (const NclModel *self, const char *name);

const char *ncl_model_parameter_name (const NclModel *self, guint i);

/* A model's series are what can be plotted against time: its variables, and then its `aux`
 * quantities. */
static inline guint
ncl_model_count_series (const NclModel *self)
{
  return self->n + self->n_aux;
}

const char *ncl_model_series_name (const NclModel *self, guint series);
const char *ncl_model_series_label (const NclModel *self, guint series);
int ncl_model_find_series (const NclModel *self, const char *name);

/* What the time is called where it is shown: t, the n of a map, or the x of dy/dx. */
const char *ncl_model_time_label (const NclModel *self);

/* The display label of a variable, a parameter or the time with this name, else the name. */
const char *ncl_model_label (const NclModel *self, const char *name);

/* (e^(rh) − 1)/r, and the factor e^(rh) into `growth` unless that is NULL. Both stop growing near
 * 1e150, keeping their ratio, so that a huge rh does not overflow. */
NclExpr ncl_denominator (NclGraph *graph, NclExpr r, NclExpr h, NclExpr *growth);

/* The denominator φ of the slots for the step and the rate. */
NclExpr ncl_model_phi (const NclModel *self, NclGraph *graph);

/* A slider range that suits `value`. */
NclRange ncl_range_around (double value);

static inline double
ncl_range_width (NclRange range)
{
  return range.hi - range.lo;
}

static inline double
ncl_range_at (NclRange range, double fraction)
{
  return fraction == 1 ? range.hi : range.lo + fraction * (range.hi - range.lo);
}

static inline gboolean
ncl_range_has (NclRange range, double value)
{
  return value >= range.lo && value <= range.hi;
}

/* The least range that holds both. An end that is NaN gives way. */
static inline NclRange
ncl_range_join (NclRange a, NclRange b)
{
  return (NclRange){ fmin (a.lo, b.lo), fmax (a.hi, b.hi) };
}

/* How far the farther end is from `value`, and from zero. */
static inline double
ncl_range_reach (NclRange range, double value)
{
  return fmax (range.hi - value, value - range.lo);
}

static inline double
ncl_range_magnitude (NclRange range)
{
  return fmax (fabs (range.lo), fabs (range.hi));
}

/* The larger move of the two ends. */
static inline double
ncl_range_shift (NclRange a, NclRange b)
{
  return MAX (fabs (a.lo - b.lo), fabs (a.hi - b.hi));
}

/* Ends that are NaN count as equal. */
gboolean ncl_range_equal (NclRange a, NclRange b);

/* Whether the range is in order, and neither too wide nor too narrow to compute with. */
gboolean ncl_range_is_usable (NclRange range);
