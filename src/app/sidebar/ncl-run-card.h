/* The step, the denominator φ and the length of the run. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_RUN_CARD (ncl_run_card_get_type ())
G_DECLARE_FINAL_TYPE (NclRunCard, ncl_run_card, NCL, RUN_CARD, GtkBox)

void ncl_run_card_bind (NclRunCard *self, NclSession *session);
