/* The one error domain, whose errors can point at the text at fault. */
#pragma once

#include <glib.h>

#define NCL_ERROR (ncl_error_quark ())

typedef enum {
  NCL_ERROR_INPUT, /* the user's text or values are wrong */
  NCL_ERROR_FILE,  /* a file could not be read or written */
} NclErrorCode;

/* Byte offsets into a text; `end` is exclusive. */
typedef struct {
  guint start;
  guint end;
} NclSpan;

/* Text to put in the place of a span. */
typedef struct {
  NclSpan span;
  char *text;
} NclMend;

#define NCL_MAX_MENDS 2

typedef struct {
  gboolean known;
  NclSpan span;
  guint line;                   /* from 1; 0 until ncl_error_locate() has run */
  guint column;                 /* from 1, in characters */
  gboolean unknown_name;        /* the span is a name that nothing defines */
  GStrv missing;                /* then, the parameters that would define every such name */
  NclMend mends[NCL_MAX_MENDS]; /* each would be one reading of the text; the unused have no text */
} NclErrorPlace;

GQuark ncl_error_quark (void);

/* The place stored in an NCL_ERROR; NULL for other domains. */
NclErrorPlace *ncl_error_place (const GError *error);

/* Both set an NCL_ERROR_INPUT and return FALSE, so that callers can return the call. */
gboolean ncl_fail (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean ncl_fail_at (GError **error, NclSpan span, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Adds a mend to the error that has just been set, if the caller wanted one. */
void ncl_error_offer (GError **error, NclSpan span, const char *text);

/* Fills in the line and column from the UTF-8 `text` that the span refers to. */
void ncl_error_locate (GError *error, const char *text);

/* "FILE:LINE:COLUMN: message" for a located error, else the message. Free with g_free(). */
char *ncl_error_describe (const GError *error, const char *file);
