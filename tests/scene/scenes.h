/* Scenes and scratch files for tests. */
#pragma once

#include "ncl-scene-format.h"

/* A settled scene for a model's text. */
NclScene *scene_of (const char *model_text);

/* The text of data/version-1.nullcline. Free with g_free(). */
char *version_1_text (void);

/* Compares member by member, without the writer's help. */
void assert_same_scene (const NclScene *a, const NclScene *b);
void assert_range (NclRange range, double lo, double hi);

/* The scene after saving and loading, which must succeed. */
NclScene *reopen (const NclScene *scene);

/* An empty folder for the running test, which is removed when the test ends. */
const char *scratch_folder (void);

/* A path in that folder. Free with g_free(). */
char *scratch_path (const char *name);
