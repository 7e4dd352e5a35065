/* The commands that list, show or write whole things. */
#include "ncl-cli-private.h"
#include "ncl-csv.h"
#include "ncl-figure.h"
#include "ncl-lesson.h"
#include "ncl-text.h"
#include "ncl-typeset.h"
#include "ncl-xpp.h"

#include <glib/gi18n.h>

static void
list_shelf (const NclCall *call, NclShelf shelf)
{
  g_auto (GStrv) ids = ncl_builtin_list (shelf);

  for (guint k = 0; ids[k] != NULL; k++) {
    g_autoptr (NclScene) scene = ncl_scene_open_builtin (shelf, ids[k]);

    if (scene->lesson != NULL)
      ncl_call_print (call, "%-26s%s", ids[k], ncl_content_text (scene->lesson->title));
    else
      ncl_call_print (call, "%-22s%s: %s", ids[k], ncl_scene_title (scene),
                      ncl_content_text (scene->model->about));
  }
}

gboolean
ncl_command_models (NclCall *call, GError **error G_GNUC_UNUSED)
{
  list_shelf (call, call->options.figures ? NCL_SHELF_FIGURES : NCL_SHELF_MODELS);
  if (call->options.figures)
    list_shelf (call, NCL_SHELF_LESSONS);
  return TRUE;
}

gboolean
ncl_command_formula (NclCall *call, GError **error)
{
  if (call->options.code != NULL && call->options.latex)
    return ncl_fail (error, _ ("give --code or --latex, not both"));
  if (call->options.code != NULL)
    return ncl_command_script (call, error);
  if (call->options.every != NULL)
    return ncl_fail (error, _ ("--every needs --code"));
  if (!ncl_call_use_one_scheme (call, error))
    return FALSE;

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, 0 });
  g_autoptr (GArray) lines =
      ncl_map_describe (results->panes[0].map, results->panes[0].values, results->scopes[0].box);
  g_autoptr (GPtrArray) equations = call->options.scheme != NULL
                                        ? ncl_equations_of_lines (lines)
                                        : ncl_equations_of_model (call->scene->model);
  g_autofree char *text =
      call->options.latex ? ncl_notation_to_latex (equations) : ncl_notation_to_text (equations);
  ncl_call_print (call, "%s", g_strchomp (text));
  return TRUE;
}

static gboolean
require_output (const NclCall *call, GError **error)
{
  return call->options.output != NULL
         || ncl_fail (error, _ ("name the file to write with -o FILE"));
}

static gboolean
export_table (NclCall *call, GError **error)
{
  const char *refusal = ncl_view_refusal (call->scene, call->scene->view);

  if (refusal != NULL)
    return ncl_fail (error, "%s", refusal);
  ncl_scene_settle (call->scene);

  g_autoptr (NclResults) results = ncl_call_compute (call, ncl_needs_of_view (call->scene));
  g_autoptr (GBytes) contents = ncl_view_csv (results);
  return ncl_write_file (call->options.output, contents, error);
}

gboolean
ncl_command_export (NclCall *call, GError **error)
{
  const NclOptions *options = &call->options;
  NclFormat format = NCL_FORMAT_PNG;

  ncl_call_suit (call);

  g_autofree char *lower = g_ascii_strdown (options->output != NULL ? options->output : "", -1);
  if (g_str_has_suffix (lower, ".csv"))
    return export_table (call, error);
  if (g_str_has_suffix (lower, ".ode"))
    return ncl_call_use_one_scheme (call, error)
           && ncl_xpp_save (call->scene, 0, options->output, FALSE, error);
  if (!require_output (call, error) || !ncl_format_of_path (options->output, &format, error)
      || !ncl_options_apply_figure (options, call->scene, error))
    return FALSE;

  g_autoptr (GBytes) contents = ncl_figure_export (call->scene, format, NULL, error);
  return contents != NULL && ncl_write_file (options->output, contents, error);
}

gboolean
ncl_command_save (NclCall *call, GError **error)
{
  ncl_call_suit (call);
  if (!require_output (call, error)
      || !ncl_options_apply_figure (&call->options, call->scene, error))
    return FALSE;
  ncl_scene_settle (call->scene);
  return ncl_scene_save (call->scene, call->options.output, error);
}
