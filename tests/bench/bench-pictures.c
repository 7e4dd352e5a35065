/* Every picture of every built-in model, as scenes to drag. */
#include "bench.h"
#include "ncl-open.h"

#include <math.h>

const BenchPicture bench_pictures[BENCH_N_PICTURES] = {
  { "phase", NCL_VIEW_PHASE, NCL_N_LAYERS, 0 },
  { "portrait", NCL_VIEW_PHASE, NCL_LAYER_SEPARATRICES,
    NCL_BIT (NCL_LAYER_SEPARATRICES) | NCL_BIT (NCL_LAYER_BACKWARD) | NCL_BIT (NCL_LAYER_ARROWS)
        | NCL_BIT (NCL_LAYER_CYCLES) | NCL_BIT (NCL_LAYER_EIGENVECTORS)
        | NCL_BIT (NCL_LAYER_TRACE_DETERMINANT) },
  { "3d", NCL_VIEW_PHASE, NCL_LAYER_3D, NCL_BIT (NCL_LAYER_3D) },
  { "section", NCL_VIEW_PHASE, NCL_LAYER_SECTION, NCL_BIT (NCL_LAYER_SECTION) },
  { "time", NCL_VIEW_TIME, NCL_N_LAYERS, 0 },
  { "together", NCL_VIEW_TIME, NCL_LAYER_TOGETHER, NCL_BIT (NCL_LAYER_TOGETHER) },
  { "cobweb", NCL_VIEW_COBWEB, NCL_N_LAYERS, 0 },
  { "stability", NCL_VIEW_STABILITY, NCL_N_LAYERS, 0 },
  { "accuracy", NCL_VIEW_ACCURACY, NCL_N_LAYERS, 0 },
  { "bifurcation", NCL_VIEW_BIFURCATION, NCL_N_LAYERS, 0 },
  { "basins", NCL_VIEW_BASINS, NCL_N_LAYERS, 0 },
  { "regimes", NCL_VIEW_REGIMES, NCL_N_LAYERS, 0 },
};

gboolean
bench_is_chosen (const char *name)
{
  const char *pattern = g_getenv ("NULLCLINE_BENCH_CASE");

  return pattern == NULL || g_regex_match_simple (pattern, name, 0, 0);
}

NclScene *
bench_picture_scene (const char *id, const BenchPicture *picture, gboolean bare)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);

  scene->view = picture->view;
  scene->layers |= picture->layers;
  if (ncl_view_refusal (scene, scene->view) != NULL
      || (picture->needed != NCL_N_LAYERS && !ncl_layer_applies (scene, picture->needed)))
    return NULL;
  for (guint i = 0; i < scene->model->n && bare; i++)
    scene->box[i] = (NclRange){ NAN, NAN };
  ncl_scene_settle (scene);
  return g_steal_pointer (&scene);
}

NclSweep
bench_drag_of (const NclScene *scene)
{
  int parameter = scene->sweeps[0].parameter;

  for (int i = 0; i < (int)scene->model->n_parameters; i++)
    if (!scene->model->parameters[i].constant && i != scene->sweeps[0].parameter
        && i != scene->sweeps[1].parameter)
      parameter = i;

  const double value = ncl_scene_slider (scene, parameter)->value,
               reach = value != 0 ? 0.15 * fabs (value) : 0.1;
  return (NclSweep){ parameter, { value - reach, value + reach }, FALSE };
}
