/* The orbit diagram of a periodically forced model, whose iterates are a period apart. */
#pragma once

#include "ncl-diagram.h"

/* As ncl_diagram_plan() and ncl_diagram_new(), but `discard` and `keep` count periods. An orbit
 * that fails or cannot be followed has no values. The result has two entries for each start: in
 * each column all the iterates come first, and then the extents between them. */
NclDiagramSpec ncl_strobe_diagram_plan (const NclProblem *problem, NclSweep sweep);
NclDiagram *ncl_strobe_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec);
