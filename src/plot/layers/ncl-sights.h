/* The panels that layers put in place of a view's usual ones: the series on one set of axes, the 3D
 * view and the Poincaré sections. */
#pragma once

#include "ncl-drawing.h"

extern const NclPanelKind ncl_together_panel, ncl_solid_panel;

/* NULL if the scene shows no section, or has none. */
const NclPanelKind *ncl_section_panel (const NclScene *scene);
void ncl_remark_on_section (GString *sentence, const NclResults *results, const NclSide *side);

/* Whether one of these shows other variables than the scene's two axes. */
gboolean ncl_phase_hides_axes (const NclScene *scene);

/* The section's points among the states, and their key. */
void ncl_draw_crossings (const NclDrawing *self, NclColor color);
void ncl_explain_crossings (NclLegend *legend, const NclDrawing *self);

/* Says so if a scheme's step is changed to fit the period of the forcing. */
void ncl_remark_on_fitted_step (GString *sentence, const NclScene *scene, const NclSide *side);
