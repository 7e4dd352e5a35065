/* Curves of bifurcations in a plane of two swept values, and the special points on them. */
#pragma once

#include "ncl-bifurcation.h"

typedef struct {
  double values[2];
  gboolean borders; /* a fixed point is stable on one side of the curve here */
  NclCriticality criticality;
} NclLocusVertex;

typedef enum {
  NCL_LOCUS_END_NATURAL, /* at the border of the plane or the domain, or on another curve */
  NCL_LOCUS_END_CLOSED,
  NCL_LOCUS_END_OUT_OF_BOX, /* its fixed point leaves the search, though not the domain */
  NCL_LOCUS_END_UNFINISHED,
} NclLocusEnd;

/* A bifurcation that could not be followed at all is a curve of one vertex. */
typedef struct {
  NclBifurcationType type;
  gboolean spurious; /* of a false fixed point, and then followed only while it `borders` */
  GArray *vertices;  /* of NclLocusVertex, in order */
  NclLocusEnd ends[2];
} NclLocus;

typedef enum {
  NCL_LANDMARK_CUSP,
  NCL_LANDMARK_BOGDANOV_TAKENS, /* of a map too, where 1 is a double multiplier */
  NCL_LANDMARK_BAUTIN,
} NclLandmarkType;

typedef struct {
  NclLandmarkType type;
  double values[2];
} NclLandmark;

typedef struct {
  NclSweep sweeps[2];
  GArray *curves;    /* of NclLocus */
  GArray *landmarks; /* of NclLandmark */
  gboolean partial;  /* some steady states have no branch, and so no curves */
} NclLoci;

const char *ncl_locus_end_id (NclLocusEnd end);
const char *ncl_landmark_id (NclLandmarkType type);

/* Translated; NULL for an end that needs no remark. */
const char *ncl_locus_end_name (NclLocusEnd end);
const char *ncl_landmark_name (NclLandmarkType type);

NclLoci *ncl_loci_new (const NclSweep *sweeps);
void ncl_loci_free (NclLoci *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLoci, ncl_loci_free)

static inline const NclLocus *
ncl_loci_get (const NclLoci *self, guint index)
{
  return &g_array_index (self->curves, NclLocus, index);
}

static inline const NclLandmark *
ncl_loci_landmark (const NclLoci *self, guint index)
{
  return &g_array_index (self->landmarks, NclLandmark, index);
}

static inline const NclLocusVertex *
ncl_locus_vertex (const NclLocus *self, guint index)
{
  return &g_array_index (self->vertices, NclLocusVertex, index);
}

/* The vertex at end 0 or 1. */
static inline const NclLocusVertex *
ncl_locus_tip (const NclLocus *self, guint end)
{
  return ncl_locus_vertex (self, end * (self->vertices->len - 1));
}

/* What holds between a vertex and the next, if there is one. */
NclLocusVertex ncl_locus_stretch (const NclLocus *self, guint index);
const char *ncl_locus_stretch_name (const NclLocus *self, guint index);

gboolean ncl_loci_have_end (const NclLoci *self, NclLocusEnd end);

/* From a pair of values to the chord between two others, in fractions of the sweeps. */
double ncl_loci_distance (const NclLoci *self, const double *values, const double *from,
                          const double *to);

/* The same to a curve. `stretch` receives the index of the nearest. */
double ncl_loci_distance_to_curve (const NclLoci *self, const double *values, const NclLocus *curve,
                                   guint *stretch);

/* Does nothing if there is one of this type there, as a symmetric model has them in pairs. */
void ncl_loci_add_landmark (NclLoci *self, NclLandmarkType type, const double *values);
