/* The document: a model with everything that the user has chosen about it. Front ends change a
 * scene and hand copies of it to workers; the same scene always gives the same results. */
#pragma once

#include "ncl-crossings.h"
#include "ncl-figure-settings.h"
#include "ncl-model.h"
#include "ncl-quantity.h"
#include "ncl-registry.h"
#include "ncl-scope.h"

#define NCL_MAX_PANES 4
#define NCL_MAX_THROUGH 64
#define NCL_MAX_SERIES 8
#define NCL_MAX_DRAWN_STEPS 2000000
#define NCL_MAX_STEPS 1e12
/* Keeps a count of steps within 64 bits. */
#define NCL_SCENE_LAST_STEP G_GINT64_CONSTANT (1000000000000000000)

/* A lesson never changes once made; editing one makes another. */
typedef struct {
  char *title;
  GPtrArray *texts;  /* one for each step */
  GPtrArray *scenes; /* of NclScene, without lessons of their own */
} NclLesson;

typedef struct {
  double value;
  NclRange range;
  gboolean presented; /* it stays on screen while presenting */
} NclSlider;

typedef struct {
  char name[48];
} NclSchemeName;

/* The pictures that each have their own ranges of the variables. */
typedef enum { NCL_FIT_STATES, NCL_FIT_SERIES, NCL_FIT_BRANCHES, NCL_N_FITS } NclFit;
#define NCL_ALL_FITS (NCL_BIT (NCL_N_FITS) - 1)

/* What can be chosen to suit a model that does not state it. */
typedef enum {
  NCL_CHOICE_LENGTH = 1 << 0,
  NCL_CHOICE_STEP = 1 << 1,
  NCL_CHOICE_SWEEP = 1 << 2,
  NCL_CHOICE_STARTS = 1 << 3, /* where there is only the origin, which shows nothing */
  NCL_CHOICE_RANGE = 1 << 4,  /* of the sweep, but not what it varies */
} NclChoices;
#define NCL_ALL_CHOICES (NCL_CHOICE_LENGTH | NCL_CHOICE_STEP | NCL_CHOICE_SWEEP | NCL_CHOICE_STARTS)

/* Where the 3D view is seen from, in degrees: round the upright axis, and above the floor. */
typedef struct {
  double azimuth, elevation;
} NclTurn;

struct NclScene {
  NclModel *model;
  char *name;         /* a built-in id, or the name of the model's file */
  char *draft;        /* edited model text that does not read, or has not been read yet; or NULL */
  NclSlider *sliders; /* one for each parameter */
  NclSlider dt;
  NclPhi phi;
  double length; /* of the drawn run: a time, or a number of steps */
  gboolean length_in_steps;
  GArray *starts; /* n doubles each */
  guint selected;
  /* For an ODE in one variable: a value and a time each, through which a solution is drawn. */
  double through[NCL_MAX_THROUGH][2];
  guint n_through;
  NclSchemeName panes[NCL_MAX_PANES];
  guint n_panes;
  /* While the ODE is shown by itself its one pane is the reference, and the others wait here. */
  NclSchemeName shelved[NCL_MAX_PANES];
  guint n_shelved;
  gboolean comparing_is_chosen; /* by the user, so that edits leave it alone; it is not saved */

  NclView view;
  guint64 layers; /* the NCL_BIT() of each that is shown */
  guint axes[2];
  /* What the user has chosen to plot against time, in the model's order; see ncl_scene_series(). */
  guint series[NCL_MAX_SERIES], n_series;
  guint solid_axes[3]; /* of the 3D view: across, into the page and up */
  NclTurn turn;
  NclCut cut;
  NclSweep sweeps[2];
  NclRange box[NCL_MAX_VARIABLES]; /* the sides that the file or the user gave; others are NaN */
  NclDomainChoice domains[NCL_MAX_VARIABLES];
  /* NaN until ncl_scene_settle(), and then fixed until ncl_scene_refit(). The ticket tells which
   * copies of the scene wait for the same fit. */
  NclRange fits[NCL_N_FITS][NCL_MAX_VARIABLES];
  double period_fit; /* likewise with the branches' fit, but never saved; 0 without cycles */
  NclRange aux_fits[NCL_MAX_SERIES]; /* likewise with the series' fit, for those of `series` */
  guint32 fit_ticket;
  /* What the scene had before the user changed anything; it is not saved. */
  struct {
    NclSlider dt;
    double length;
    NclSweep sweep;
    guint starts; /* their digest */
  } suited;
  /* Each zoom is NaN while the view is the default one. */
  NclRange zoom[NCL_MAX_VARIABLES], time_zoom, sweep_zoom[2];
  guint basins_grid; /* cells on a side, or 0 for what suits a picture; it is not saved */
  gint64 playhead;   /* orbits are shown up to this step; −1 for all of them */

  GArray *axis_styles; /* of NclAxisStyle, in the order of their ids */
  NclFigure figure;

  NclScene *pinned; /* an earlier state whose orbits are shown as ghosts, or NULL */
  NclLesson *lesson;
  guint lesson_step;
};

NclLesson *ncl_lesson_new (const char *title);
NclLesson *ncl_lesson_ref (NclLesson *self);
void ncl_lesson_unref (NclLesson *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLesson, ncl_lesson_unref)

/* With the model's own values. */
NclScene *ncl_scene_new (NclModel *model, const char *name);
NclScene *ncl_scene_copy (const NclScene *self);
void ncl_scene_free (NclScene *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclScene, ncl_scene_free)

/* Makes the fits that the present view still lacks. This takes some computing. */
void ncl_scene_settle (NclScene *self);

/* Drops the fits with these NCL_BIT()s; and takes those that a worker has made for a copy. */
void ncl_scene_refit (NclScene *self, guint64 fits);
void ncl_scene_take_fits (NclScene *self, const NclScene *settled);

/* Chooses what is `open`, where the model does not state it and the usual value would make a poor
 * picture. This takes some computing. */
void ncl_scene_suit (NclScene *self, NclChoices open);

/* A side that is NaN is no longer given. */
void ncl_scene_set_side (NclScene *self, guint variable, NclRange side);
void ncl_scene_set_domain (NclScene *self, guint variable, NclDomainChoice choice);
const char *ncl_domain_id (NclDomainChoice choice);
gboolean ncl_domain_find_id (const char *id, NclDomainChoice *choice, GError **error);

/* The scope at the present values, or over the first one or two sweeps. This takes some computing.
 */
NclScope ncl_scene_scope (const NclScene *self, guint n_sweeps);

/* The totals that hold all over one or two sweeps, on the selected start's levels; or NULL if there
 * are none, or if they leave nothing to move. */
NclTotals *ncl_scene_totals (const NclScene *self, const NclScope *scope, const NclSweep *sweeps,
                             guint n_sweeps);

/* The scene for an edited model. What the user had chosen is kept, by name, except where the edit
 * changed that very thing. This takes some computing. */
NclScene *ncl_scene_adopt (const NclScene *self, NclModel *model);

guint ncl_scene_count_starts (const NclScene *self);
guint ncl_scene_digest_starts (const NclScene *self);
double *ncl_scene_start (const NclScene *self, guint index);

/* Whether the starts are neither the model's nor the user's. */
gboolean ncl_scene_has_open_starts (const NclScene *self);

/* The selected start, or the model's own if there is none. */
void ncl_scene_typical_start (const NclScene *self, double *state);

/* Adds a start and selects it. */
gboolean ncl_scene_add_start (NclScene *self, const double *state, GError **error);
void ncl_scene_remove_start (NclScene *self, guint index);

gboolean ncl_scene_add_through (NclScene *self, const double *point, GError **error);
void ncl_scene_remove_through (NclScene *self, guint index);

/* Whether the model is y′ = f(t, y). */
static inline gboolean
ncl_scene_has_slopes (const NclScene *self)
{
  return self->model->n == 1 && !self->model->is_map;
}

/* Replaces the starts by a grid across the view, or across the part of it that is in `domain`. */
void ncl_scene_fill_starts (NclScene *self, guint per_side);
void ncl_scene_fill_domain (NclScene *self, guint per_side, const NclRange *domain);

guint64 ncl_scene_steps (const NclScene *self);
double ncl_scene_duration (const NclScene *self);

/* The parameters' values. Free with g_free(). */
double *ncl_scene_parameters (const NclScene *self);

/* Values for all the model's slots, with those and the step. Free with g_free(). */
double *ncl_scene_values (const NclScene *self);

/* The slider of a parameter, or of the step for NCL_SWEEP_DT. */
NclSlider *ncl_scene_slider (const NclScene *self, int parameter);

/* Refuses steps past the limits. Ends that are NaN pass. */
gboolean ncl_check_step_range (NclRange range, GError **error);

/* Sets a slider's value, widening its range if need be. */
gboolean ncl_scene_set_value (NclScene *self, int parameter, double value, GError **error);
gboolean ncl_scene_set_length (NclScene *self, double length, gboolean in_steps, GError **error);
gboolean ncl_scene_set_panes (NclScene *self, const char *const *names, GError **error);
void ncl_scene_reset_slider (NclScene *self, int parameter);

/* Whether an ODE is shown by itself, with the comparison of schemes off. A map is never so. */
static inline gboolean
ncl_scene_is_alone (const NclScene *self)
{
  return self->n_shelved > 0;
}

/* Whether the step and the choice of schemes are the user's concern. */
static inline gboolean
ncl_scene_compares (const NclScene *self)
{
  return !self->model->is_map && !ncl_scene_is_alone (self);
}

/* Setting the panes turns the comparison on too. */
void ncl_scene_set_comparing (NclScene *self, gboolean comparing);

/* Whether some pane shows anything but the true dynamics. */
gboolean ncl_scene_has_scheme (const NclScene *self);

/* Whether the window should open this model with its schemes: it is of populations, or names its
 * panes or its step. This takes some computing. */
gboolean ncl_scene_invites_comparing (const NclScene *self);

/* Adds a pane with a scheme that is not shown yet, if there is room. */
void ncl_scene_add_pane (NclScene *self);
void ncl_scene_remove_pane (NclScene *self, guint index);
gboolean ncl_scene_check_state (const NclScene *self, const double *state, GError **error);

/* A range to vary a parameter, or the step, over. */
NclSweep ncl_scene_default_sweep (const NclScene *self, int parameter);

/* Sets what the first or the second sweep varies, keeping the two apart. */
void ncl_scene_set_sweep (NclScene *self, guint index, NclSweep sweep);

/* Puts a variable on an axis, swapping the axes if it is on the other. */
void ncl_scene_set_axis (NclScene *self, guint index, guint variable);

void ncl_scene_apply_preset (NclScene *self, const NclPreset *preset);

/* Whether every value that it sets is the present one. */
gboolean ncl_scene_has_preset (const NclScene *self, const NclPreset *preset);

/* The choice of series: ncl-series-choice.c. */

/* Those that are plotted against time, and how many. Until the user chooses, they are variables. */
guint ncl_scene_series (const NclScene *self, guint *series);

/* Adds to the user's choice, which `n_series = 0` empties. */
gboolean ncl_scene_add_series (NclScene *self, const char *name, GError **error);

/* Adds one to those that are plotted, or takes it away. */
gboolean ncl_scene_plot_series (NclScene *self, guint series, gboolean plotted, GError **error);
void ncl_scene_adopt_series (NclScene *self, const NclScene *old);

/* The 3D view and the section: ncl-sights.c. */
void ncl_scene_reset_sights (NclScene *self);
void ncl_scene_adopt_sights (NclScene *self, const NclScene *old);
void ncl_scene_set_solid_axis (NclScene *self, guint index, guint variable);
void ncl_scene_set_turn (NclScene *self, NclTurn turn);

/* Of an ODE's forcing at the present values, or NaN. */
double ncl_scene_period (const NclScene *self);

/* Whether it has one, and no jumps, so that many orbits can be seen once in each period. */
gboolean ncl_scene_has_strobe (const NclScene *self);

/* Drops the fits too. */
void ncl_scene_reset_zoom (NclScene *self);

void ncl_scene_leave_lesson (NclScene *self);

/* Pins the present orbits as ghosts, or drops them. */
void ncl_scene_pin (NclScene *self, gboolean pinned);

static inline gboolean
ncl_scene_shows (const NclScene *self, NclLayer layer)
{
  return (self->layers & NCL_BIT (layer)) != 0;
}

void ncl_scene_show (NclScene *self, NclLayer layer, gboolean shown);

/* Whether orbits can go on after the run, to show where they lead; and whether they do. */
gboolean ncl_scene_allows_later_steps (const NclScene *self);
gboolean ncl_scene_has_later_steps (const NclScene *self);

/* Negative values of a population mean nothing. */
static inline gboolean
ncl_is_population (const NclScope *scope, guint variable)
{
  return scope->domain[variable].lo == 0;
}

/* What a picture is fitted to: as a rule the given side, or else the fit. */
NclRange ncl_scene_extent (const NclScene *self, NclFit fit, guint variable);

/* What is on screen: the zoom, or else that with a margin. */
NclRange ncl_scene_fitted_range (const NclScene *self, NclFit fit, guint variable);

/* What the axis of a series shows when no zoom applies to it. */
NclRange ncl_scene_series_range (const NclScene *self, guint series, gboolean is_log);

/* What is on screen in a phase portrait, and the part of it that is in the variable's domain. */
NclRange ncl_scene_view_range (const NclScene *self, guint variable);
NclRange ncl_scene_meaningful_range (const NclScene *self, guint variable, NclRange domain);
NclRange ncl_scene_time_range (const NclScene *self);
NclSpacing ncl_scene_time_spacing (const NclScene *self);
NclSweep ncl_scene_view_sweep (const NclScene *self, guint index);

/* The part of a range that a logarithmic axis shows: from the decade below `least`, the least
 * positive value that matters, or some decades if that is not known. */
NclRange ncl_range_for_log (NclRange range, double least);

/* The model's text as the editor shows it. */
static inline const char *
ncl_scene_typed_text (const NclScene *self)
{
  return self->draft != NULL ? self->draft : self->model->text;
}

/* The model's title, translated if it is a built-in one, else the scene's name. */
const char *ncl_scene_title (const NclScene *self);

/* A title or text as it is shown: translated, if it is one that ships with the program. */
const char *ncl_content_text (const char *text);
