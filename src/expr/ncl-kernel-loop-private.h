/* The loop of a kernel for DEPTH vectors, included by ncl-kernel-body-private.h for each depth.
 *
 * Every instruction ends in a jump of its own to the next. One shared switch took nearly half of
 * the time on models of sums and products. */

#define LABEL(act, form) &&act##_##form
#define LABELS(act)                                                                                \
  [NCL_OPCODE (act, 0)] = LABEL (act, 0), LABEL (act, 1), LABEL (act, 2), LABEL (act, 3),          \
                    LABEL (act, 4), LABEL (act, 5), LABEL (act, 6), LABEL (act, 7),
#define NEXT                                                                                       \
  if (__builtin_expect (++instruction == end, 0))                                                  \
    continue;                                                                                      \
  goto *labels[instruction->opcode];
#define FORM(act, form)                                                                            \
  act##_##form : G_PASTE (KERNEL, _act) (accumulator, instruction, first, DEPTH, act, form);       \
  NEXT
#define FORMS(act)                                                                                 \
  FORM (act, 0)                                                                                    \
  FORM (act, 1) FORM (act, 2) FORM (act, 3) FORM (act, 4) FORM (act, 5) FORM (act, 6) FORM (act, 7)
#define QUICK_LABEL(op) [NCL_OPCODE_QUICK (op)] = &&op##_label,
#define QUICK(op)                                                                                  \
  op##_label : execute (op, instruction, first, first + DEPTH * WIDTH, DEPTH * WIDTH, NULL);       \
  EACH_VECTOR accumulator[v] = VECTORS (instruction->out)[v];                                      \
  NEXT
#define EACH_ACT(make)                                                                             \
  make (NCL_ACT_ADD) make (NCL_ACT_SUB) make (NCL_ACT_SUB_FROM) make (NCL_ACT_MUL_ADD)             \
      make (NCL_ACT_MUL_SUB) make (NCL_ACT_MUL_SUB_FROM) make (NCL_ACT_MUL) make (NCL_ACT_DIV)     \
          make (NCL_ACT_DIV_INTO)

/* Runs the vectors that begin at lane `first`. The code is not empty. */
TARGET static void
G_PASTE (KERNEL, DEPTH) (const NclInstruction *code, const NclInstruction *end, gsize first,
                         gsize n_lanes, guint64 repeats)
{
  static const void *const labels[] = { [NCL_OPCODE (NCL_ACT_OTHER, 0)] = &&other,
                                        [NCL_OPCODE_COPY] = &&copy,
                                        EACH_ACT (LABELS) NCL_EACH_QUICK_OP (QUICK_LABEL) };
  const gsize depth = DEPTH;
  VECTOR accumulator[DEPTH] = { 0 };

  for (guint64 repeat = 0; repeat < repeats; repeat++) {
    const NclInstruction *instruction = code;

    goto *labels[instruction->opcode];
    EACH_ACT (FORMS)
    NCL_EACH_QUICK_OP (QUICK)
  copy:
    EACH_VECTOR ((VECTOR *)(gpointer)(instruction->out + first))[v] = VECTORS (instruction->a)[v];
    NEXT;
  other:
    G_PASTE (KERNEL, _other) (instruction, first, MIN (n_lanes, first + DEPTH * WIDTH));
    EACH_VECTOR
    accumulator[v] = VECTORS (instruction->out)[v];
    NEXT;
  }
}

#undef EACH_ACT
#undef QUICK
#undef QUICK_LABEL
#undef FORMS
#undef FORM
#undef NEXT
#undef LABELS
#undef LABEL
#undef DEPTH
