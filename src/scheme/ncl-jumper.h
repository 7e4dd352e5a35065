/* Watches a model's events, and makes the state jump at them. A state here is the variables and
 * then the time, and a set of events has a bit for each. One thread at a time. */
#pragma once

#include "ncl-model.h"
#include "ncl-program.h"

typedef struct NclJumper NclJumper;

/* An event's condition at one state. */
typedef struct {
  double value, speed;
  double slack; /* its rounding error */
  double width; /* of the layer in which a bounce can come to rest, or 0 */
} NclReading;

/* A stepper's lane reads the same bits alone as in a block. */
typedef enum { NCL_WATCHING_FLOW, NCL_WATCHING_LANE, NCL_WATCHING_BLOCK } NclWatching;

/* `layer` is as in NclHolding. The slots in `slow` may differ from lane to lane. */
NclJumper *ncl_jumper_new (const NclModel *model, const double *values, double layer,
                           const guint *slow, guint n_slow, NclWatching watching);
void ncl_jumper_free (NclJumper *self);

/* Takes a lane's slow slots from `values`. */
void ncl_jumper_set_slow (NclJumper *self, guint lane, const double *values);

/* Reads each event at states that are laid out as a stepper's. `readings` goes lane by lane. */
void ncl_jumper_read (NclJumper *self, const double *states, guint n_lanes, NclReading *readings);

/* The events that happen at the model's first time, from the readings there. */
guint64 ncl_jumper_find_initial (const NclJumper *self, const NclReading *readings);

/* For a step of fixed length: the events that come first within it, if the conditions are taken to
 * change evenly, and in `fraction` when. Those in `ignored` do not count. */
guint64 ncl_jumper_find_first (const NclJumper *self, const NclReading *before,
                               const NclReading *after, guint64 ignored, double *fraction);

/* For a solver that chooses its steps: 1 if a step of this length will do, or else the share of it
 * to take instead, so that it follows each condition and ends within `precision` of itself past the
 * first event. `events` receives those at its end. A negative step goes back in time. */
double ncl_jumper_check_step (const NclJumper *self, const NclReading *before,
                              const NclReading *after, double step, double precision,
                              guint64 *events);

/* Applies the events in order, and then any whose condition that takes through zero. A bounce ends
 * on its surface, and lies there if it is spent. Returns those that leave their condition as it
 * was. */
guint64 ncl_jumper_jump (NclJumper *self, guint lane, guint64 events, double *state);

/* For a step of fixed length: lays the state on any surface that it has been pressed through,
 * having started on it or bounced off it in `bounced`. */
void ncl_jumper_rest (NclJumper *self, guint lane, const NclReading *before,
                      const NclReading *after, guint64 bounced, double *state);

/* What an orbit's jumps have been so far. Zero it at the start. */
typedef struct {
  guint64 count;
  gboolean repeats;         /* the latest go through the same states over and over */
  guint64 anchored, period; /* the count at the anchor, and between the last two visits to it */
  double anchor[NCL_MAX_VARIABLES];
} NclJumpLog;

void ncl_jumper_log (const NclJumper *self, NclJumpLog *log, const double *state);
