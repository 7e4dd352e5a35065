/* The document: a model with everything that the user has chosen about it. Front ends change a
 * scene and hand copies of it to workers; the same scene always gives the same results. */
#pragma once

#include "ncl-model.h"
#include "ncl-registry.h"
#include "ncl-scope.h"

#define NCL_MAX_PANES 4
/* In place of a pane's index. */
#define NCL_PANE_TRUTH (-1)
#define NCL_PANE_ALL (-2)
#define NCL_MAX_DRAWN_STEPS 2000000

typedef struct NclScene NclScene;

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
  NclSchemeName panes[NCL_MAX_PANES];
  guint n_panes;

  NclView view;
  guint64 layers; /* the NCL_BIT() of each that is shown */
  guint axes[2];
  NclSweep sweeps[2];
  NclRange box[NCL_MAX_VARIABLES]; /* NaN until ncl_scene_settle() */
  gboolean box_chosen;             /* by the user, rather than guessed */
  NclDomainChoice domains[NCL_MAX_VARIABLES];
  /* Each zoom is NaN while the view is the default one. */
  NclRange zoom[NCL_MAX_VARIABLES], time_zoom, sweep_zoom[2];
  guint basins_grid; /* cells on a side, or 0 for what suits a picture; it is not saved */
  gint64 playhead;   /* orbits are shown up to this step; −1 for all of them */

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

/* Chooses the sides of the box that the model leaves open. This takes some computing. */
void ncl_scene_settle (NclScene *self);

/* The sides of the box that the file or the user gave; the others are NaN. */
void ncl_scene_given_box (const NclScene *self, NclRange *given);

/* The scope at the present values, or over the first one or two sweeps. This takes some computing.
 */
NclScope ncl_scene_scope (const NclScene *self, guint n_sweeps);

/* A settled scene for an edited model. What the user had chosen is kept, by name, except where the
 * edit changed that very thing. */
NclScene *ncl_scene_adopt (const NclScene *self, NclModel *model);

guint ncl_scene_count_starts (const NclScene *self);
double *ncl_scene_start (const NclScene *self, guint index);

/* The selected start, or the model's own if there is none. */
void ncl_scene_typical_start (const NclScene *self, double *state);

/* Adds a start and selects it. */
gboolean ncl_scene_add_start (NclScene *self, const double *state, GError **error);
void ncl_scene_remove_start (NclScene *self, guint index);

/* Replaces the starts by a grid across the visible part of the box. */
void ncl_scene_fill_starts (NclScene *self, guint per_side);

guint64 ncl_scene_steps (const NclScene *self);
double ncl_scene_duration (const NclScene *self);

/* The parameters' values. Free with g_free(). */
double *ncl_scene_parameters (const NclScene *self);

/* The slider of a parameter, or of the step for NCL_SWEEP_DT. */
NclSlider *ncl_scene_slider (const NclScene *self, int parameter);

/* Sets a slider's value, widening its range if need be. */
gboolean ncl_scene_set_value (NclScene *self, int parameter, double value, GError **error);
gboolean ncl_scene_set_length (NclScene *self, double length, gboolean in_steps, GError **error);
gboolean ncl_scene_set_panes (NclScene *self, const char *const *names, GError **error);
void ncl_scene_reset_slider (NclScene *self, int parameter);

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

void ncl_scene_reset_zoom (NclScene *self);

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

/* A variable whose box starts at zero is a population: negative values mean nothing. */
gboolean ncl_scene_is_population (const NclScene *self, guint variable);

/* What is on screen: the zoom, or else the box with a margin. */
NclRange ncl_scene_view_range (const NclScene *self, guint variable);
NclRange ncl_scene_time_range (const NclScene *self);
NclSweep ncl_scene_view_sweep (const NclScene *self, guint index);

/* The model's title, translated if it is a built-in one, else the scene's name. */
const char *ncl_scene_title (const NclScene *self);

/* A title or text as it is shown: translated, if it is one that ships with the program. */
const char *ncl_content_text (const char *text);
