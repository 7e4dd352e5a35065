#include "ncl-scene-limits.h"

#include "ncl-json.h"
#include "ncl-lesson.h"

#include <glib/gi18n.h>
#include <string.h>

/* Each takes a hundred bytes once it is parsed. This many hold the longest lesson, with the most
 * starts of the largest model in every step. */
#define MAX_VALUES 3000000

typedef enum { LIST_STARTS, LIST_STEPS, LIST_SCHEMES, LIST_LINES, LIST_OTHER } List;

static const struct {
  const char *key;
  guint most;
} lists[] = {
  [LIST_STARTS] = { "\"starts\"", NCL_MAX_STARTS },
  [LIST_STEPS] = { "\"steps\"", NCL_MAX_LESSON_STEPS },
  [LIST_SCHEMES] = { "\"schemes\"", NCL_MAX_PANES },
  [LIST_LINES] = { "\"text\"", NCL_MAX_TEXT },
  [LIST_OTHER] = { NULL, MAX_VALUES },
};

static List
find_list (const char *key)
{
  List list = 0;

  while (list < LIST_OTHER && !g_str_has_prefix (key, lists[list].key))
    list++;
  return list;
}

static gboolean
refuse (List list, guint line, GError **error)
{
  if (list == LIST_STARTS)
    ncl_fail (error, _ ("the limit is %d starts"), NCL_MAX_STARTS);
  else if (list == LIST_STEPS)
    ncl_fail (error, _ ("a lesson is limited to %d steps"), NCL_MAX_LESSON_STEPS);
  else if (list == LIST_SCHEMES)
    ncl_fail (error, _ ("a scene is limited to %d schemes"), NCL_MAX_PANES);
  else if (list == LIST_LINES)
    ncl_fail (error, _ ("the model is past the size limit of 1 MB"));
  else
    ncl_fail (error, _ ("a scene is limited to %d values in all"), MAX_VALUES);
  g_prefix_error (error, _ ("at line %u, "), line);
  return FALSE;
}

/* The string's last character, or the text's if it never ends. */
static const char *
find_string_end (const char *p)
{
  for (p++; *p != '"' && *p != '\0'; p++)
    p += p[0] == '\\' && p[1] != '\0';
  return *p == '"' ? p : p - 1;
}

gboolean
ncl_scene_check_limits (const char *text, GError **error)
{
  struct {
    List list;
    guint count;
  } open[NCL_JSON_MAX_NESTING + 1] = { { LIST_OTHER, 0 } };
  const char *key = "";
  guint depth = 0, line = 1, n_values = 0;

  for (const char *p = text; *p != '\0'; p++) {
    if (*p == '"') {
      key = p;
      p = find_string_end (p);
    } else if (*p == '[' || *p == '{') {
      if (++depth > NCL_JSON_MAX_NESTING)
        return ncl_fail (error, _ ("at line %u, the brackets are past the limit of %d levels"),
                         line, NCL_JSON_MAX_NESTING);
      open[depth].list = *p == '[' ? find_list (key) : LIST_OTHER;
      open[depth].count = 0;
    } else if ((*p == ']' || *p == '}') && depth > 0) {
      depth--;
    }
    line += *p == '\n';
    /* Every value comes after one of these. */
    if (*p != '[' && *p != '{' && *p != ',')
      continue;
    key = "";
    if (++open[depth].count > lists[open[depth].list].most)
      return refuse (open[depth].list, line, error);
    if (++n_values > MAX_VALUES)
      return refuse (LIST_OTHER, line, error);
  }
  return TRUE;
}
