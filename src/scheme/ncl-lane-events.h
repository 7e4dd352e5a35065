/* Events for the lanes of a stepper. A scheme's step is cut where the condition, taken to change
 * evenly, is zero; after the jump the scheme takes what is left of it, as in XPPAUT. A map jumps at
 * the end of its step, and the adaptive map shortens its steps until they end at the event. */
#pragma once

#include "ncl-stepper.h"

typedef struct NclLaneEvents NclLaneEvents;

/* `single` is a one-lane stepper that ignores events, with the step among its slow slots; it is
 * taken over. The other arguments are those of the stepper. */
NclLaneEvents *ncl_lane_events_new (const NclMap *map, const double *values, const guint *slow,
                                    guint n_slow, gboolean block, NclStepper *single);
void ncl_lane_events_free (NclLaneEvents *self);

void ncl_lane_events_set_slow (NclLaneEvents *self, guint lane, const double *values);
void ncl_lane_events_reset (NclLaneEvents *self, guint lane);

/* These go before and after each step of the stepper's states. */
void ncl_lane_events_begin (NclLaneEvents *self, double *states, guint n_lanes);
void ncl_lane_events_end (NclLaneEvents *self, double *states, guint n_lanes);

const NclJumpLog *ncl_lane_events_log (const NclLaneEvents *self, guint lane);
