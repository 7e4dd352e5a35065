/* One kernel, included once for each instruction set. Define KERNEL (its name), VECTOR (the type of
 * a processor's register) and TARGET (its attributes) first. */

#define WIDTH (sizeof (VECTOR) / sizeof (double)) /* NOLINT(bugprone-sizeof-expression) */
#define EACH_VECTOR _Pragma ("GCC unroll 8") for (gsize v = 0; v < depth; v++)

TARGET ALWAYS_INLINE void
G_PASTE (KERNEL, _act) (VECTOR *accumulator, const NclInstruction *instruction, gsize first,
                        gsize depth, NclAct act, guint form)
{
  const VECTOR *a = (gconstpointer)(instruction->a + first),
               *b = (gconstpointer)(instruction->b + first),
               *c = (gconstpointer)(instruction->c + first);
  VECTOR *out = (gpointer)(instruction->out + first);
  const VECTOR constant = b[0];

  EACH_VECTOR
  {
    const VECTOR left = (form & NCL_FORM_LOAD) != 0 ? a[v] : accumulator[v],
                 right = (form & NCL_FORM_CONSTANT) != 0 ? constant : b[v];

    accumulator[v] = act == NCL_ACT_ADD            ? left + right
                     : act == NCL_ACT_SUB          ? left - right
                     : act == NCL_ACT_MUL          ? left * right
                     : act == NCL_ACT_MUL_ADD      ? left * right + c[v]
                     : act == NCL_ACT_MUL_SUB      ? left * right - c[v]
                     : act == NCL_ACT_MUL_SUB_FROM ? c[v] - left * right

                     : act == NCL_ACT_DIV      ? left / right
                     : act == NCL_ACT_SUB_FROM ? right - left
                                               : right / left;
    if ((form & NCL_FORM_STORE) != 0)
      out[v] = accumulator[v];
  }
}

#define FORM(act, form)                                                                            \
  case NCL_OPCODE (act, form):                                                                     \
    G_PASTE (KERNEL, _act) (accumulator, instruction, first, depth, act, form);                    \
    break;
#define ACT(act)                                                                                   \
  FORM (act, 0)                                                                                    \
  FORM (act, 1) FORM (act, 2) FORM (act, 3) FORM (act, 4) FORM (act, 5) FORM (act, 6) FORM (act, 7)

TARGET static __attribute__ ((noinline)) void
G_PASTE (KERNEL, _other) (const NclInstruction *instruction, gsize first, gsize end)
{
  execute (instruction, first, end, WIDTH > 1 ? NCL_GROUP : 1);
}

/* Runs the `depth` vectors that begin at lane `first`. */
TARGET ALWAYS_INLINE void
G_PASTE (KERNEL, _run) (const NclInstruction *code, guint count, gsize first, gsize n_lanes,
                        gsize depth, guint64 repeats)
{
  VECTOR accumulator[MAX_DEPTH] = { 0 };

  for (guint64 repeat = 0; repeat < repeats; repeat++)
    for (const NclInstruction *instruction = code; instruction < code + count; instruction++)
      switch (instruction->opcode) {
        ACT (NCL_ACT_ADD)
        ACT (NCL_ACT_SUB)
        ACT (NCL_ACT_MUL)
        ACT (NCL_ACT_DIV)
        ACT (NCL_ACT_SUB_FROM)
        ACT (NCL_ACT_DIV_INTO)
        ACT (NCL_ACT_MUL_ADD)
        ACT (NCL_ACT_MUL_SUB)
        ACT (NCL_ACT_MUL_SUB_FROM)
      case NCL_OPCODE_COPY:
        EACH_VECTOR ((VECTOR *)(gpointer)(instruction->out + first))
        [v] = ((const VECTOR *)(gconstpointer)(instruction->a + first))[v];
        break;
      case NCL_OPCODE (NCL_ACT_OTHER, 0):

        G_PASTE (KERNEL, _other) (instruction, first, MIN (n_lanes, first + depth * WIDTH));
        EACH_VECTOR
        accumulator[v] = ((const VECTOR *)(gconstpointer)(instruction->out + first))[v];
        break;
      default:
        __builtin_unreachable ();
      }
}

TARGET static void
KERNEL (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats)
{
  for (gsize first = 0; first < MIN (n_lanes, WIDTH > 1 ? NCL_LANES : 1);
       first += MAX_DEPTH * WIDTH)
    if (WIDTH == 1 || (WIDTH == NCL_GROUP && n_lanes - first <= WIDTH))
      G_PASTE (KERNEL, _run) (code, count, first, n_lanes, 1, repeats);
    else if (n_lanes - first <= MAX_DEPTH / 2 * WIDTH)
      G_PASTE (KERNEL, _run) (code, count, first, n_lanes, MAX_DEPTH / 2, repeats);
    else
      G_PASTE (KERNEL, _run) (code, count, first, n_lanes, MAX_DEPTH, repeats);
}

#undef ACT
#undef FORM
#undef EACH_VECTOR
#undef WIDTH
#undef KERNEL
#undef VECTOR
#undef TARGET
