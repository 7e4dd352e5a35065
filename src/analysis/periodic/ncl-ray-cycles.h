/* Cycles in the plane, from the return map of a ray that leaves a steady state. */
#pragma once

#include "ncl-section.h"

typedef struct {
  double radius, period;
} NclRayCycle;

/* An array of NclRayCycle: those that attract in the section's direction of time. One may be listed
 * twice. `precise` is a second solver for the section's problem, which a draft
 * does without. */
GArray *ncl_ray_cycles_find (NclSection *section, NclFlow *precise);

/* The same for one that crosses the ray near `radius`, as well as a draft finds it. */
gboolean ncl_ray_cycle_find_near (NclSection *section, double radius, NclRayCycle *cycle);
