/* What leaves the view or a given box: its marks at the edge, and the words that say so. */
#pragma once

#include "ncl-drawing.h"

/* A mark just inside the frame, with an arrow toward a place that is outside it. Does nothing for
 * a place in the frame. */
void ncl_draw_beyond (const NclDrawing *self, NclMark mark, NclSpot place, NclColor color);

/* The same for steady states, each with its coordinates so that it is not taken to be there. */
void ncl_draw_points_beyond (const NclDrawing *self, const NclPoints *points, double last);

/* An arrow where an orbit first leaves in its run. One that fails has a star instead. */
void ncl_draw_orbit_leaving (const NclDrawing *self, const NclOrbit *orbit, NclColor color);
void ncl_draw_branches_leaving (const NclDrawing *self);

/* Whether a branch of steady states ends at a given side of the box, before the sweep does. */
gboolean ncl_branches_are_cut (const NclResults *results, const NclBranches *branches);

/* Clauses on what is out of view, for a phase portrait, the 3D view and a bifurcation diagram. */
void ncl_remark_on_states (GString *sentence, const NclResults *results, const NclSide *side);
void ncl_remark_on_solid (GString *sentence, const NclResults *results, const NclSide *side);
void ncl_remark_on_branches (GString *sentence, const NclResults *results, const NclSide *side);

/* For a plot against time, which has no sentence: whether a curve leaves `range`. */
gboolean ncl_orbit_leaves (const NclOrbit *orbit, guint variable, NclRange range);

/* Whether a state is in the 3D view. */
gboolean ncl_solid_has (const NclScene *scene, const double *state);
