/* The LaTeX commands that formulas may be pasted with. */
#pragma once

#include <glib.h>

typedef enum {
  NCL_COMMAND_UNKNOWN,
  NCL_COMMAND_BLANK,  /* spacing and sizes */
  NCL_COMMAND_SIGN,   /* stands for the one character `meaning` */
  NCL_COMMAND_NAME,   /* a Greek letter or a function, typed as `meaning`, or as itself if NULL */
  NCL_COMMAND_FONT,   /* its argument is a name */
  NCL_COMMAND_ACCENT, /* the same, with the combining mark or the primes `meaning` */
} NclCommandKind;

typedef struct {
  NclCommandKind kind;
  const char *meaning;
  guint length; /* with the backslash */
} NclCommand;

/* `text` is at a backslash, and has `room` bytes. */
NclCommand ncl_command_read (const char *text, guint room);

/* A name without its LaTeX: \tau_{\mathrm{Na}} gives tau_Na, and \dot{x} gives x'. An index keeps
 * its braces, as in x_{n+1}. Free with g_free(). */
char *ncl_command_strip (const char *text, guint length);
