/* An entry for a number, which takes a decimal comma or point, or a formula such as pi/4. It emits
 * "entered" with the value on Enter or on losing the focus; other text gets a message and is
 * undone. */
#pragma once

#include <gtk/gtk.h>

#define NCL_TYPE_NUMBER_ENTRY (ncl_number_entry_get_type ())
G_DECLARE_FINAL_TYPE (NclNumberEntry, ncl_number_entry, NCL, NUMBER_ENTRY, GtkEntry)

/* Lets the entry be empty, which stands for NaN, and then show `placeholder` instead. */
void ncl_number_entry_allow_empty (NclNumberEntry *self, const char *placeholder);

void ncl_number_entry_set (NclNumberEntry *self, double value);
double ncl_number_entry_get (NclNumberEntry *self);
