/* The benchmark's sections and what they share. docs/performance.md gives the method. */
#pragma once

#include "ncl-layout.h"

void bench_frames (void);
void bench_live (void);
void bench_loaded (void);
void bench_bare (void);
void bench_sharpening (void);
void bench_growth (void);
void bench_throughput (void);
void bench_cycles (void);
void bench_ring (void);
void bench_window (void);
void bench_endurance (void);

/* Seconds on the wall clock, and of this process's CPU time. */
double bench_now (void);
double bench_cpu (void);

/* Runs a program in a folder, and returns the seconds of CPU time that it took. */
double bench_spawn (const char *folder, const char *const *argv);

/* With the files in it. */
void bench_remove_folder (const char *folder);

/* Sorts an array of doubles and returns the value that this share of them does not exceed. */
double bench_quantile (GArray *samples, double share);

void bench_report (const char *name, double value, const char *unit, const char *target);

/* A settled scene for a built-in model, with Euler beside NSFD. */
NclScene *bench_scene (const char *id, NclView view);

/* The mutualism model with 24 starts of 2000 steps. */
NclScene *bench_crowded_scene (void);

/* A view with further layers, of which `needed` must apply unless it is NCL_N_LAYERS. */
typedef struct {
  const char *name;
  NclView view;
  NclLayer needed;
  guint64 layers;
} BenchPicture;

#define BENCH_N_PICTURES 12
extern const BenchPicture bench_pictures[BENCH_N_PICTURES];

/* With the model's own panes and starts, and without its box if `bare`; or NULL if the model has no
 * such picture. */
NclScene *bench_picture_scene (const char *id, const BenchPicture *picture, gboolean bare);

/* The last parameter that is not swept, by 15% each way. */
NclSweep bench_drag_of (const NclScene *scene);

/* For profiling, NULLCLINE_BENCH_CASE picks the cases whose names match it. */
gboolean bench_is_chosen (const char *name);
