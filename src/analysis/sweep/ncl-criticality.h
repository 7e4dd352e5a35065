/* Whether the cycle that a Hopf point gives rise to attracts or repels, by the sign of the first
 * Lyapunov coefficient (Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4). */
#pragma once

#include "ncl-family.h"

typedef enum {
  NCL_CRITICALITY_NONE, /* of anything but a Hopf point */
  NCL_CRITICALITY_SUPER,
  NCL_CRITICALITY_SUB,
  NCL_CRITICALITY_DEGENERATE, /* the coefficient has no value, or none that differs from zero */
} NclCriticality;

/* NULL for NCL_CRITICALITY_NONE. */
const char *ncl_criticality_id (NclCriticality criticality);

/* The second and third derivatives of the rates of a family, which must outlive it. */
typedef struct NclHopfForm NclHopfForm;

NclHopfForm *ncl_hopf_form_new (NclFamily *family);
void ncl_hopf_form_free (NclHopfForm *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclHopfForm, ncl_hopf_form_free)

/* Moves the family to a place, which is a state followed by the swept values, where `eigenvalue` is
 * on the imaginary axis. `units` are the lengths against which the place was located. Unless NULL,
 * `value` receives the coefficient, for an amplitude in boxes and a time in radians. */
NclCriticality ncl_hopf_form_judge (NclHopfForm *self, const double *place, const NclRange *units,
                                    NclComplex eigenvalue, double *value);
