/* The benchmark's sections and what they share. docs/performance.md gives the method. */
#pragma once

#include "ncl-layout.h"

void bench_frames (void);
void bench_models (void);
void bench_bare (void);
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
