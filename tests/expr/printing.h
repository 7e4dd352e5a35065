/* Syntax trees as text, for round trips through the parser and for messages. */
#pragma once

#include "ncl-syntax.h"

/* Text that parses back to the same tree. Free with g_free(). */
char *syntax_to_text (const NclSyntax *self);
