/* Buttons that play and single-step the iterates of all panes; it also plays a slider through its
 * range. */
#pragma once

#include "ncl-widgets.h"

#define NCL_TYPE_PLAYER (ncl_player_get_type ())
G_DECLARE_FINAL_TYPE (NclPlayer, ncl_player, NCL, PLAYER, GtkBox)

void ncl_player_bind (NclPlayer *self, NclSession *session);

/* Pauses whatever is playing, or else plays the iterates. */
void ncl_player_toggle (NclPlayer *self);
void ncl_player_step (NclPlayer *self, int steps);

/* Stops, and shows whole orbits again. */
void ncl_player_stop (NclPlayer *self);
void ncl_player_play_slider (NclPlayer *self, int parameter);
