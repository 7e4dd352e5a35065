#include "ncl-error.h"

#include <string.h>

typedef NclErrorPlace NclErrorPrivate;

static void
ncl_error_private_init (NclErrorPrivate *place)
{
  memset (place, 0, sizeof *place);
}

static void
ncl_error_private_copy (const NclErrorPrivate *from, NclErrorPrivate *to)
{
  *to = *from;
  to->missing = g_strdupv (from->missing);
  for (guint i = 0; i < NCL_MAX_MENDS; i++)
    to->mends[i].text = g_strdup (from->mends[i].text);
}

static void
ncl_error_private_clear (NclErrorPrivate *place)
{
  g_strfreev (place->missing);
  for (guint i = 0; i < NCL_MAX_MENDS; i++)
    g_free (place->mends[i].text);
}

G_DEFINE_EXTENDED_ERROR (NclError, ncl_error)

NclErrorPlace *
ncl_error_place (const GError *error)
{
  return error != NULL && error->domain == NCL_ERROR ? ncl_error_get_private (error) : NULL;
}

gboolean
ncl_fail (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (NCL_ERROR, NCL_ERROR_INPUT, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
ncl_fail_at (GError **error, NclSpan span, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  GError *made = g_error_new_valist (NCL_ERROR, NCL_ERROR_INPUT, format, arguments);
  va_end (arguments);
  *ncl_error_place (made) = (NclErrorPlace){ .known = TRUE, .span = span };
  g_propagate_error (error, made);
  return FALSE;
}

void
ncl_error_offer (GError **error, NclSpan span, const char *text)
{
  NclErrorPlace *place = error != NULL ? ncl_error_place (*error) : NULL;

  for (guint i = 0; place != NULL && i < NCL_MAX_MENDS; i++)
    if (place->mends[i].text == NULL) {
      place->mends[i] = (NclMend){ span, g_strdup (text) };
      return;
    }
}

void
ncl_error_locate (GError *error, const char *text)
{
  NclErrorPlace *place = ncl_error_place (error);

  if (place == NULL || !place->known)
    return;
  place->line = place->column = 1;
  for (const char *p = text; *p != '\0' && p < text + place->span.start; p = g_utf8_next_char (p)) {
    place->line += *p == '\n';
    place->column = *p == '\n' ? 1 : place->column + 1;
  }
}

char *
ncl_error_describe (const GError *error, const char *file)
{
  const NclErrorPlace *place = ncl_error_place (error);

  if (place == NULL || place->line == 0)
    return g_strdup (error->message);
  return g_strdup_printf ("%s:%u:%u: %s", file, place->line, place->column, error->message);
}
