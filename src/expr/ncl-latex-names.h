/* The names of some equations in LaTeX. Different names can look alike: alpha and α, x1 and x_1,
 * or a parameter x_n and the variable x at step n. All but the first then get a number on top. */
#pragma once

#include "ncl-notation.h"

typedef struct NclLatexNames NclLatexNames;

NclLatexNames *ncl_latex_names_new (const GPtrArray *equations);
void ncl_latex_names_free (NclLatexNames *self);

/* `leaf` is a name in those equations. */
void ncl_latex_names_append (NclLatexNames *self, GString *out, const NclNotation *leaf);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLatexNames, ncl_latex_names_free)
