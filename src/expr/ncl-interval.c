#include "ncl-interval.h"

#include "ncl-special.h"

/* Where an exponential would underflow it stays at this size: it is small, but never a root. */
#define SMALLEST_EXPONENTIAL 1e-280
/* The error of a Bessel function, relative to the height of its waves. */
#define BESSEL_ERROR 1e-13

static const NclInterval everything = { -INFINITY, INFINITY, TRUE };
static const NclInterval nothing = { NAN, NAN, TRUE };

static inline double
lesser (double a, double b)
{
  return a < b ? a : b;
}

static inline double
greater (double a, double b)
{
  return a > b ? a : b;
}

/* Relative widening leaves an exact zero exact. */
static inline NclInterval
widen (double lo, double hi, double share)
{
  const double up = 1 + share, down = 1 - share;

  /* Without branches, which would be unpredictable. A NaN becomes an infinity. */
  return (NclInterval){ greater (lesser (lo * up, lo * down), -INFINITY),
                        lesser (greater (hi * up, hi * down), INFINITY), FALSE };
}

static inline NclInterval
outward (double lo, double hi)
{
  return widen (lo, hi, 2 * DBL_EPSILON);
}

static inline NclInterval
between (double a, double b)
{
  return outward (lesser (a, b), greater (a, b));
}

static inline NclInterval
hull (double p, double q, double r, double s)
{
  return outward (lesser (lesser (p, q), lesser (r, s)), greater (greater (p, q), greater (r, s)));
}

static inline double
product (double a, double b)
{
  return a == 0 || b == 0 ? 0 : a * b;
}

static inline NclInterval
multiply (const NclInterval *a, const NclInterval *b)
{
  double p = a->lo * b->lo, q = a->lo * b->hi, r = a->hi * b->lo, s = a->hi * b->hi;

  if (G_UNLIKELY (isnan (p + q + r + s))) {
    p = product (a->lo, b->lo);
    q = product (a->lo, b->hi);
    r = product (a->hi, b->lo);
    s = product (a->hi, b->hi);
  }
  return hull (p, q, r, s);
}

static NclInterval
reciprocal (const NclInterval *a)
{
  if (a->lo > 0 || a->hi < 0)
    return (NclInterval){ 1 / a->hi, 1 / a->lo, FALSE };
  if (a->lo == 0 && a->hi == 0)
    return nothing;
  return (NclInterval){ a->lo == 0 ? 1 / a->hi : -INFINITY, a->hi == 0 ? 1 / a->lo : INFINITY,
                        TRUE };
}

static NclInterval
divide (const NclInterval *a, const NclInterval *b)
{
  const NclInterval inverse = reciprocal (b);

  if (isnan (inverse.lo))
    return nothing;
  NclInterval result = multiply (a, &inverse);
  result.rough = inverse.rough;
  return result;
}

static NclInterval
magnitude (const NclInterval *a)
{
  return (NclInterval){ greater (0, greater (a->lo, -a->hi)), greater (-a->lo, a->hi), FALSE };
}

/* A function that only rises or only falls on its domain [from, to]. */
static NclInterval
monotone (NclOp op, const NclInterval *a, double from, double to)
{
  if (a->hi < from || a->lo > to)
    return nothing;

  NclInterval result = between (ncl_op_apply (op, greater (a->lo, from), 0, 0),
                                ncl_op_apply (op, lesser (a->hi, to), 0, 0));
  /* Two units in the last place cover the other functions, whose errors are below one. */
  if (op == NCL_OP_SINH || op == NCL_OP_COSH || op == NCL_OP_TANH || op == NCL_OP_LOG10
      || op == NCL_OP_EXPREL)
    result = widen (result.lo, result.hi, NCL_FUNCTION_ERROR);
  result.rough = a->lo < from || a->hi > to || !ncl_interval_is_bounded (&result);
  return result;
}

static NclInterval
whole_power (const NclInterval *a, double exponent)
{
  const double size = fabs (exponent);
  const NclInterval base = size == 2 || fmod (size, 2) == 0 ? magnitude (a) : *a;
  const NclInterval result = size == 2 ? outward (base.lo * base.lo, base.hi * base.hi)
                                       : outward (pow (base.lo, size), pow (base.hi, size));

  return exponent < 0 ? reciprocal (&result) : result;
}

static NclInterval
power (const NclInterval *a, const NclInterval *b)
{
  if (b->lo == b->hi && b->lo == floor (b->lo))
    return whole_power (a, b->lo);
  if (a->lo < 0 && floor (b->hi) >= b->lo)
    return everything;
  if (a->hi < 0)
    return nothing;

  const double lo = greater (a->lo, 0);
  NclInterval result =
      hull (pow (lo, b->lo), pow (lo, b->hi), pow (a->hi, b->lo), pow (a->hi, b->hi));
  result.rough = a->lo < 0 || isinf (result.hi);
  return result;
}

/* Whether `a` holds phase + k·period for a whole k. */
static gboolean
meets (const NclInterval *a, double phase, double period)
{
  const NclInterval turns = outward ((a->lo - phase) / period, (a->hi - phase) / period);

  return floor (turns.hi) >= turns.lo;
}

static NclInterval
wave (NclOp op, const NclInterval *a)
{
  const double crest = op == NCL_OP_SIN ? G_PI_2 : 0;
  NclInterval result = between (ncl_op_apply (op, a->lo, 0, 0), ncl_op_apply (op, a->hi, 0, 0));

  if (meets (a, crest, 2 * G_PI))
    result.hi = 1;
  if (meets (a, crest + G_PI, 2 * G_PI))
    result.lo = -1;
  return result;
}

static NclInterval
truth (gboolean always, gboolean never)
{
  return (NclInterval){ always ? 1 : 0, never ? 0 : 1, !always && !never };
}

static gboolean
is_zero (const NclInterval *a)
{
  return a->lo == 0 && a->hi == 0;
}

static NclInterval
logic (NclOp op, const NclInterval *a, const NclInterval *b)
{
  const gboolean apart = a->hi < b->lo || b->hi < a->lo, same = a->lo == b->hi && a->hi == b->lo;

  switch (op) {
  case NCL_OP_LT:
    return truth (a->hi < b->lo, a->lo >= b->hi);
  case NCL_OP_LE:
    return truth (a->hi <= b->lo, a->lo > b->hi);
  case NCL_OP_GT:
    return logic (NCL_OP_LT, b, a);
  case NCL_OP_GE:
    return logic (NCL_OP_LE, b, a);
  case NCL_OP_EQ:
    return truth (same, apart);
  case NCL_OP_NE:
    return truth (apart, same);
  case NCL_OP_AND:
    return truth (!ncl_interval_has (a, 0) && !ncl_interval_has (b, 0), is_zero (a) || is_zero (b));
  case NCL_OP_OR:
    return truth (!ncl_interval_has (a, 0) || !ncl_interval_has (b, 0), is_zero (a) && is_zero (b));
  default:
    return truth (is_zero (a), !ncl_interval_has (a, 0));
  }
}

static NclInterval
choose (const NclInterval *condition, const NclInterval *then, const NclInterval *otherwise)
{
  if (is_zero (condition))
    return *otherwise;
  if (condition->lo > 0 || condition->hi < 0)
    return *then;
  return (NclInterval){ fmin (then->lo, otherwise->lo), fmax (then->hi, otherwise->hi), TRUE };
}

static NclInterval
staircase (NclOp op, const NclInterval *a)
{
  const double lo = ncl_op_apply (op, a->lo, 0, 0), hi = ncl_op_apply (op, a->hi, 0, 0);

  return (NclInterval){ lo, hi, lo != hi };
}

static NclInterval
modulo (const NclInterval *a, const NclInterval *b)
{
  if (!(b->lo > 0))
    return everything;

  const NclInterval ratio = divide (a, b), turns = staircase (NCL_OP_FLOOR, &ratio);
  if (turns.rough)
    return (NclInterval){ 0, b->hi, TRUE };
  const NclInterval whole = multiply (&turns, b);
  return outward (a->lo - whole.hi, a->hi - whole.lo);
}

/* Away from the cut along the negative axis, the extremes are at the corners. */
static NclInterval
angle (const NclInterval *y, const NclInterval *x)
{
  if (x->lo <= 0 && ncl_interval_has (y, 0) && !(is_zero (y) && x->hi < 0))
    return (NclInterval){ -G_PI, G_PI, TRUE };
  return hull (atan2 (y->lo, x->lo), atan2 (y->lo, x->hi), atan2 (y->hi, x->lo),
               atan2 (y->hi, x->hi));
}

/* For functions with no rule here: a value at a point, and no claim over a range. */
static NclInterval
pointwise (NclOp op, const NclInterval *a, const NclInterval *b)
{
  const double narrow = 1e-12; /* a relative width that is only the rounding of a point */

  if (a->hi - a->lo > narrow * fabs (a->lo) || b->hi - b->lo > narrow * fabs (b->lo)
      || isinf (a->lo) || isinf (b->lo))
    return everything;

  const double p = ncl_op_apply (op, a->lo, b->lo, 0), q = ncl_op_apply (op, a->hi, b->hi, 0);
  /* A function may be defined at a whole order between the ends, and at neither of them. */
  if (isinf (p) || isinf (q) || (isnan (p + q) && a->lo != a->hi))
    return everything;
  return isnan (p + q) ? nothing
                       : outward (lesser (p, q) - DBL_EPSILON, greater (p, q) + DBL_EPSILON);
}

/* √(J² + Y²), which falls with x > 0 and rises with the size of the order (DLMF 10.9.30). */
static double
bessel_modulus (double order, double x)
{
  const double modulus = hypot (ncl_bessel_j (fabs (order), x), ncl_bessel_y (fabs (order), x));

  return x > 0 && !isnan (modulus) ? modulus : INFINITY;
}

/* From the values at the ends and a bound on the slope between them (DLMF 10.6.2 and 10.14.1). */
static NclInterval
bessel (NclOp op, double order, const NclInterval *x)
{
  const gboolean whole = order == floor (order);
  const gboolean bounded = op == NCL_OP_BESSELJ && (whole || order > 0);
  const double lo = bounded && whole ? x->lo : greater (x->lo, 0);

  if (x->hi < lo || fabs (order) > NCL_MAX_BESSEL_ORDER)
    return nothing;

  const double p = ncl_op_apply (op, order, lo, 0), q = ncl_op_apply (op, order, x->hi, 0);
  if (!isfinite (p + q))
    return everything;

  /* Neither kind turns before x reaches the order (DLMF 10.21.3). */
  const gboolean rising = lo >= 0 && x->hi <= order;
  const double height = lesser (bessel_modulus (order, lo), bounded ? 1 : INFINITY);
  double slope = bessel_modulus (fabs (order) + 1, lo);
  if (bounded)
    slope = lesser (slope, whole || order > 1 ? 1 : 1 + order / lo);

  const double reach = rising || lo == x->hi ? fabs (q - p) / 2 : slope * (x->hi - lo) / 2;
  const double error = BESSEL_ERROR * (rising ? fabs (p) + fabs (q) : height);
  NclInterval result = outward (greater ((p + q) / 2 - reach, -height) - error,
                                lesser ((p + q) / 2 + reach, height) + error);
  result.rough = lo != x->lo;
  return result;
}

static NclInterval
apply_function (NclOp op, const NclInterval *a, const NclInterval *b)
{
  NclInterval part;

  switch (op) {
  case NCL_OP_ABS:
    return magnitude (a);
  case NCL_OP_SQRT:
  case NCL_OP_LOG:
  case NCL_OP_LOG10:
    return monotone (op, a, 0, INFINITY);
  case NCL_OP_ASIN:
  case NCL_OP_ACOS:
    return monotone (op, a, -1, 1);
  case NCL_OP_EXP:
  case NCL_OP_ERFC:
    part = monotone (op, a, -INFINITY, INFINITY);
    return (NclInterval){ CLAMP (part.lo, SMALLEST_EXPONENTIAL, 1 / SMALLEST_EXPONENTIAL),
                          greater (part.hi, SMALLEST_EXPONENTIAL), part.rough };
  case NCL_OP_EXPREL:
  case NCL_OP_ATAN:
  case NCL_OP_SINH:
  case NCL_OP_TANH:
  case NCL_OP_ASINH:
  case NCL_OP_ERF:
    return monotone (op, a, -DBL_MAX, DBL_MAX);
  case NCL_OP_COSH:
    part = magnitude (a);
    return monotone (op, &part, 0, INFINITY);
  case NCL_OP_SIN:
  case NCL_OP_COS:
    return wave (op, a);
  case NCL_OP_TAN:
    return meets (a, G_PI_2, G_PI) ? everything : between (tan (a->lo), tan (a->hi));
  case NCL_OP_HEAV:
  case NCL_OP_SIGN:
  case NCL_OP_FLOOR:
  case NCL_OP_CEIL:
    return staircase (op, a);
  case NCL_OP_MOD:
    return modulo (a, b);
  case NCL_OP_ATAN2:
    return angle (a, b);
  case NCL_OP_BESSELJ:
  case NCL_OP_BESSELY:
    return a->lo == a->hi ? bessel (op, a->lo, b) : pointwise (op, a, b);
  default:
    return pointwise (op, a, b);
  }
}

static inline NclInterval
apply (NclOp op, const NclInterval *a, const NclInterval *b)
{
  switch (op) {
  case NCL_OP_NEG:
    return (NclInterval){ -a->hi, -a->lo, FALSE };
  case NCL_OP_ADD:
    return outward (a->lo + b->lo, a->hi + b->hi);
  case NCL_OP_SUB:
    return outward (a->lo - b->hi, a->hi - b->lo);
  case NCL_OP_MUL:
    return a == b ? whole_power (a, 2) : multiply (a, b);
  case NCL_OP_DIV:
    return divide (a, b);
  case NCL_OP_POW:
    return power (a, b);
  case NCL_OP_MIN:
    return (NclInterval){ lesser (a->lo, b->lo), lesser (a->hi, b->hi), FALSE };
  case NCL_OP_MAX:
    return (NclInterval){ greater (a->lo, b->lo), greater (a->hi, b->hi), FALSE };
  default:
    return op < NCL_OP_MIN ? logic (op, a, b) : apply_function (op, a, b);
  }
}

NclInterval
ncl_interval_apply (NclOp op, const NclInterval *a, const NclInterval *b, const NclInterval *c)
{
  if (op == NCL_OP_SELECT) {
    NclInterval chosen = choose (a, b, c);
    chosen.rough |= a->rough;
    return chosen;
  }
  if (isnan (a->lo) || isnan (b->lo))
    return nothing;

  NclInterval result = apply (op, a, b);
  result.rough |= a->rough | b->rough;
  return result;
}

/* Sums and products of defined ranges are most of the work, and stay in the processor here. */
void
ncl_interval_run (const NclIntervalStep *steps, guint count, NclInterval *registers)
{
  for (const NclIntervalStep *step = steps; step < steps + count; step++) {
    const NclInterval *a = &registers[step->a], *b = &registers[step->b];
    const NclOp op = isunordered (a->lo, b->lo) ? NCL_OP_CONST : step->op;
    NclInterval result, *out = &registers[step->out];

    if (op == NCL_OP_MUL && a != b) {
      result = multiply (a, b);
    } else if (op == NCL_OP_ADD) {
      result = outward (a->lo + b->lo, a->hi + b->hi);
    } else if (op == NCL_OP_SUB) {
      result = outward (a->lo - b->hi, a->hi - b->lo);
    } else if (op == NCL_OP_DIV && (b->lo > 0 || b->hi < 0)) {
      result = multiply (a, &(NclInterval){ 1 / b->hi, 1 / b->lo, FALSE });
    } else {
      *out = ncl_interval_apply (step->op, a, b, &registers[step->c]);
      continue;
    }
    out->rough = a->rough | b->rough;
    out->lo = result.lo;
    out->hi = result.hi;
  }
}
