/* The model's named sets of values, as buttons, among the notes that its file has for the user. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_PRESETS_CARD (ncl_presets_card_get_type ())
G_DECLARE_FINAL_TYPE (NclPresetsCard, ncl_presets_card, NCL, PRESETS_CARD, GtkBox)

void ncl_presets_card_bind (NclPresetsCard *self, NclSession *session);
