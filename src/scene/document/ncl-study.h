/* A scene's true dynamics at the present values, for the choices that take computing. */
#pragma once

#include "ncl-scene.h"

typedef struct {
  NclScope scope;
  NclMap *map;
  double *values;
  NclProblem truth;
} NclStudy;

/* Its scope holds over so many of the scene's sweeps. */
void ncl_study_init (NclStudy *self, const NclScene *scene, guint n_sweeps);
void ncl_study_clear (NclStudy *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclStudy, ncl_study_clear)
