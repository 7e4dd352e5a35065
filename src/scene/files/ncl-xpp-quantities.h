/* Finds a model's named quantities in its graph, so that a written file can keep their names. */
#pragma once

#include "ncl-model.h"

/* From NclExpr to a name that the model owns. A quantity that is only a number or another name is
 * left out, and so is one whose formula is not in the graph as it is shown. */
GHashTable *ncl_xpp_find_quantities (const NclModel *model);
