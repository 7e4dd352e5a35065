/* The short notations that annotations, the command line and scenes share. */
#pragma once

#include "ncl-model.h"

/* A constant formula such as 0.5 or pi/2, with a finite value. */
gboolean ncl_spec_number (const char *text, double *value, GError **error);

/* LO:HI */
gboolean ncl_spec_range (const char *text, NclRange *range, GError **error);

/* These change only the entries that they name, and may have changed some when they fail. */
gboolean ncl_spec_parameters (const NclModel *model, const char *text, double *values,
                              GError **error); /* a=1,b=2 */
gboolean ncl_spec_state (const NclModel *model, const char *text, double *state,
                         GError **error); /* x=1,y=2 */
gboolean ncl_spec_box (const NclModel *model, const char *text, NclRange *box,
                       GError **error); /* x=0:1,y=0:2 */

/* NAME=LO:HI, where the name may be dt. */
gboolean ncl_spec_sweep (const NclModel *model, const char *text, NclSweep *sweep, GError **error);

/* auto, dt, mickens:RATE or exp:RATE, where the rate is a number or a parameter. */
gboolean ncl_spec_phi (const NclModel *model, const char *text, NclPhi *phi, GError **error);
char *ncl_spec_phi_text (const NclModel *model, NclPhi phi);

/* The index of a name, or −1 with an error that lists the model's names. */
int ncl_spec_variable (const NclModel *model, const char *name, GError **error);
int ncl_spec_series (const NclModel *model, const char *name, GError **error);
int ncl_spec_parameter (const NclModel *model, const char *name, GError **error);
