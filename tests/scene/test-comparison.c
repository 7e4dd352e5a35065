/* The switch between comparing schemes and showing the ODE by itself. */
#include "ncl-scene-format.h"

#include <string.h>

#define PENDULUM "x'=y\ny'=-a*sin(x)-b*y\npar a=1,b=0.1\ninit x=1\n"
#define PREDATORS "x'=x*(1-y)\ny'=y*(x-1)\ninit x=1,y=2\n"

static NclScene *
scene_of (const char *text)
{
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  return ncl_scene_new (model, "typed");
}

static NclScene *
edit (const NclScene *scene, const char *text)
{
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  return ncl_scene_adopt (scene, model);
}

static void
test_invitation (void)
{
  static const struct {
    const char *text;
    gboolean invites;
  } cases[] = { { PENDULUM, FALSE },
                { PREDATORS, TRUE },
                { "r'=r*(1-r^2)\nq'=1\ninit r=0.5", FALSE },
                { "y'=t-y\ninit y=1", FALSE },
                { "y'=-2*t*y\ninit y=1", FALSE },
                { "n'=n*(1+0.5*sin(t)-n)\ninit n=1", TRUE },
                { PENDULUM "@ dt=0.1", TRUE },
                { PENDULUM "#: panes rk4", TRUE } };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++) {
    g_autoptr (NclScene) scene = scene_of (cases[k].text);

    g_assert_true (ncl_scene_compares (scene));
    g_assert_cmpint (ncl_scene_invites_comparing (scene), ==, cases[k].invites);
  }
}

static void
test_saving (void)
{
  g_autoptr (NclScene) scene = scene_of (PENDULUM "#: panes rk4,heun,euler");
  g_autofree char *before = ncl_scene_to_text (scene);

  g_assert_null (strstr (before, "\"compare\""));
  ncl_scene_pin (scene, TRUE);
  ncl_scene_set_comparing (scene, FALSE);

  g_autofree char *text = ncl_scene_to_text (scene);
  g_autoptr (NclScene) read = ncl_scene_from_text (text, NULL);
  g_assert_true (ncl_scene_equal (scene, read));
  g_assert_false (ncl_scene_has_scheme (read));
  g_assert_false (ncl_scene_has_scheme (read->pinned));
  g_assert_cmpint (read->sweeps[1].parameter, ==, 1);
  ncl_scene_set_comparing (read, TRUE);
  g_assert_cmpuint (read->n_panes, ==, 3);
  g_assert_cmpstr (read->panes[0].name, ==, "rk4");
  g_assert_cmpuint (read->pinned->n_panes, ==, 3);
}

static void
test_editing (void)
{
  g_autoptr (NclScene) first = scene_of (PREDATORS);
  g_autoptr (NclScene) swinging = edit (first, PENDULUM);
  g_autoptr (NclScene) back = edit (swinging, PREDATORS);

  g_assert_true (ncl_scene_is_alone (swinging));
  g_assert_cmpuint (back->n_panes, ==, 2);

  ncl_scene_set_comparing (swinging, TRUE);
  g_autoptr (NclScene) commented = edit (swinging, PENDULUM "# A remark");
  g_assert_true (ncl_scene_compares (commented));

  first->comparing_is_chosen = TRUE;
  g_autoptr (NclScene) chosen = edit (first, PENDULUM);
  g_assert_true (ncl_scene_compares (chosen));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/comparison/invitation", test_invitation);
  g_test_add_func ("/comparison/saving", test_saving);
  g_test_add_func ("/comparison/editing", test_editing);
  return g_test_run ();
}
