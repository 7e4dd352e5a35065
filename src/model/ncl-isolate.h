/* Solves an equation for a name in which it is linear. */
#pragma once

#include "ncl-syntax.h"

/* Takes over both sides. The terms keep their order and their form. */
NclSyntax *ncl_isolate (NclSyntax *left, NclSyntax *right, const char *name, GError **error);
