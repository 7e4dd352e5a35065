#include "ncl-locus.h"

#include <glib/gi18n.h>

/* In fractions of the sweeps, which is well above the error of locating one. */
#define SAME_LANDMARK 1e-5

typedef struct {
  const char *id, *name;
} Names;

static const Names ends[] = {
  [NCL_LOCUS_END_NATURAL] = { "natural", NULL },
  [NCL_LOCUS_END_CLOSED] = { "closed", NULL },
  [NCL_LOCUS_END_OUT_OF_BOX] = { "leaves-box", N_ ("its steady state leaves the box") },
  [NCL_LOCUS_END_UNFINISHED] = { "unfinished", N_ ("could not be followed further") },
};

static const Names landmarks[] = {
  [NCL_LANDMARK_CUSP] = { "cusp", N_ ("cusp") },
  [NCL_LANDMARK_BOGDANOV_TAKENS] = { "bogdanov-takens", N_ ("Bogdanov–Takens") },
  [NCL_LANDMARK_BAUTIN] = { "bautin", N_ ("Bautin") },
};

const char *
ncl_locus_end_id (NclLocusEnd end)
{
  return ends[end].id;
}

const char *
ncl_locus_end_name (NclLocusEnd end)
{
  return ends[end].name != NULL ? _ (ends[end].name) : NULL;
}

const char *
ncl_landmark_id (NclLandmarkType type)
{
  return landmarks[type].id;
}

const char *
ncl_landmark_name (NclLandmarkType type)
{
  return _ (landmarks[type].name);
}

static void
clear_curve (gpointer curve)
{
  g_array_unref (((NclLocus *)curve)->vertices);
}

NclLoci *
ncl_loci_new (const NclSweep *sweeps)
{
  NclLoci *self = g_new (NclLoci, 1);

  *self = (NclLoci){ { sweeps[0], sweeps[1] },
                     g_array_new (FALSE, FALSE, sizeof (NclLocus)),
                     g_array_new (FALSE, FALSE, sizeof (NclLandmark)),
                     FALSE };
  g_array_set_clear_func (self->curves, clear_curve);
  return self;
}

void
ncl_loci_free (NclLoci *self)
{
  g_array_unref (self->curves);
  g_array_unref (self->landmarks);
  g_free (self);
}

static const NclLocusVertex *
vertex_after (const NclLocus *self, guint index)
{
  return ncl_locus_vertex (self, MIN (index + 1, self->vertices->len - 1));
}

NclLocusVertex
ncl_locus_stretch (const NclLocus *self, guint index)
{
  NclLocusVertex stretch = *ncl_locus_vertex (self, index);

  stretch.borders |= vertex_after (self, index)->borders;
  if (stretch.criticality == NCL_CRITICALITY_DEGENERATE)
    stretch.criticality = vertex_after (self, index)->criticality;
  return stretch;
}

const char *
ncl_locus_stretch_name (const NclLocus *self, guint index)
{
  return ncl_bifurcation_full_name (&(NclBifurcation){
      .type = self->type, .criticality = ncl_locus_stretch (self, index).criticality });
}

gboolean
ncl_loci_have_end (const NclLoci *self, NclLocusEnd end)
{
  for (guint k = 0; k < 2 * self->curves->len; k++)
    if (ncl_loci_get (self, k / 2)->ends[k % 2] == end)
      return TRUE;
  return FALSE;
}

double
ncl_loci_distance (const NclLoci *self, const double *values, const double *from, const double *to)
{
  double chord[2], offset[2];

  for (guint k = 0; k < 2; k++) {
    const NclSpacing span = ncl_spacing_of_sweep (self->sweeps[k]);
    const double origin = ncl_spacing_fraction (span, from[k]);

    chord[k] = ncl_spacing_fraction (span, to[k]) - origin;
    offset[k] = ncl_spacing_fraction (span, values[k]) - origin;
  }

  const double along =
      (offset[0] * chord[0] + offset[1] * chord[1]) / (chord[0] * chord[0] + chord[1] * chord[1]);
  /* A chord without length gives 0/0, which fmax() takes for its start. */
  const double share = fmin (fmax (along, 0), 1);
  return hypot (offset[0] - share * chord[0], offset[1] - share * chord[1]);
}

double
ncl_loci_distance_to_curve (const NclLoci *self, const double *values, const NclLocus *curve,
                            guint *stretch)
{
  double least = INFINITY;

  for (guint k = 0; k < curve->vertices->len; k++) {
    const double distance = ncl_loci_distance (self, values, ncl_locus_vertex (curve, k)->values,
                                               vertex_after (curve, k)->values);
    if (distance < least) {
      least = distance;
      *stretch = k;
    }
  }
  return least;
}

void
ncl_loci_add_landmark (NclLoci *self, NclLandmarkType type, const double *values)
{
  const NclLandmark found = { type, { values[0], values[1] } };

  for (guint k = 0; k < self->landmarks->len; k++) {
    const NclLandmark *other = ncl_loci_landmark (self, k);

    if (other->type == type
        && ncl_loci_distance (self, values, other->values, other->values) < SAME_LANDMARK)
      return;
  }
  g_array_append_val (self->landmarks, found);
}
