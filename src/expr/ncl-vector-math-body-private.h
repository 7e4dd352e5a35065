/* One NclVectorMath, included once for each instruction set. Define NAME, TARGET (its attributes),
 * VECTOR (what SLEEF takes), WIDTH (the lanes in that) and UNIT (SLEEF's name for the set) first.
 */

/* sleef.h declares only what the whole file is compiled for. */
#define DECLARE_UNARY(op, name, error) TARGET VECTOR SLEEF (name, error) (VECTOR);
#define DECLARE_BINARY(op, name, error) TARGET VECTOR SLEEF (name, error) (VECTOR, VECTOR);
EACH_FUNCTION (DECLARE_UNARY, DECLARE_BINARY)
DECLARE_UNARY (EXPREL, expm1, u10)

TARGET gboolean
NAME (NclOp op, const double *a, const double *b, double *out, gsize count)
{
  const VECTOR *x = (gconstpointer)a, *y = (gconstpointer)b;
  VECTOR *results = (gpointer)out;
  const gsize n_vectors = (count + WIDTH - 1) / WIDTH;

  switch (op) {
    EACH_FUNCTION (UNARY_CASE, BINARY_CASE)
  case NCL_OP_COSH: /* SLEEF's own takes a third longer */
    for (gsize v = 0; v < n_vectors; v++)
      results[v] = SLEEF (exp, u10) (x[v]);
    for (gsize v = 0; v < n_vectors; v++)
      results[v] = 0.5 * results[v] + 0.5 / results[v];
    break;
    CASE (EXPREL, SLEEF (expm1, u10) (x[v]) / x[v])
  default:
    return FALSE;
  }
  /* It neither overflows nor carries extra digits, so its special values are right. */
  if (op == NCL_OP_TANH)
    return TRUE;
#if WIDTH > 1
  typedef gint64 Mask __attribute__ ((vector_size (sizeof (VECTOR))));
  Mask ordinary = ~(Mask){ 0 };
  gint64 all_are_ordinary = -1;

  for (gsize v = 0; v < n_vectors; v++)
    ordinary &= IS_ORDINARY ((VECTOR)((Mask)results[v] & G_MAXINT64));
  for (gsize k = 0; k < WIDTH; k++)
    all_are_ordinary &= ordinary[k];
  if (all_are_ordinary != 0)
    return TRUE;
#endif
  take_special_values (op, a, b, out, count);
  return TRUE;
}

#undef DECLARE_UNARY
#undef DECLARE_BINARY
#undef NAME
#undef TARGET
#undef VECTOR
#undef WIDTH
#undef UNIT
