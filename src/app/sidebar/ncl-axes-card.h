/* What is on the axes: the values that a diagram varies, and the variables that are shown. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_AXES_CARD (ncl_axes_card_get_type ())
G_DECLARE_FINAL_TYPE (NclAxesCard, ncl_axes_card, NCL, AXES_CARD, GtkGrid)

void ncl_axes_card_bind (NclAxesCard *self, NclSession *session);
