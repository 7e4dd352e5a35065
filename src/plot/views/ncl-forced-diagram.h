/* What the Bifurcations view shows of a periodically forced model: an orbit diagram alone. */
#pragma once

#include "ncl-drawing.h"

/* Why the stroboscopic map cannot stand in for this scene's model, or NULL if it can or need not.
 */
const char *ncl_refuse_strobe (const NclScene *scene);

extern const NclPanelKind ncl_forced_diagram_panel;
void ncl_summarize_forced_diagram (GString *sentence, const NclResults *results,
                                   const NclSide *side);

/* Opens a frame of the first variable against the sweep, with or without forcing. */
void ncl_open_diagram (NclDrawing *self);
