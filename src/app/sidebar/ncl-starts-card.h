/* The selected start and the box, as numbers, and buttons for the starts. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_STARTS_CARD (ncl_starts_card_get_type ())
G_DECLARE_FINAL_TYPE (NclStartsCard, ncl_starts_card, NCL, STARTS_CARD, GtkBox)

void ncl_starts_card_bind (NclStartsCard *self, NclSession *session);
