/* Reads the “mod m” that print puts after a formula. */
#include "ncl-parser-private.h"

#include <glib/gi18n.h>

/* Whether the lexer is at brackets with a comma of their own, which hold a function's arguments. */
static gboolean
at_arguments (NclLexer lexer)
{
  int depth = 0;

  do {
    depth += ncl_lexer_bracket (&lexer);
    ncl_lexer_next (&lexer);
  } while (depth > 0 && lexer.token.kind != NCL_TOKEN_END
           && !(depth == 1 && ncl_lexer_at (&lexer, ',')));
  return depth > 0 && lexer.token.kind != NCL_TOKEN_END;
}

/* Moves past “mod” or “(mod”, and a comma before either. */
static gboolean
take_mod (NclLexer *lexer, gboolean *is_bracketed)
{
  ncl_lexer_take (lexer, ',');
  *is_bracketed = ncl_lexer_take (lexer, '(');
  if (lexer->token.kind != NCL_TOKEN_NAME)
    return FALSE;

  g_autofree char *name = ncl_lexer_name (lexer);
  ncl_lexer_next (lexer);
  return g_str_equal (name, "mod") && lexer->token.kind != NCL_TOKEN_END && !at_arguments (*lexer);
}

gboolean
ncl_parse_at_modulus (NclLexer lexer)
{
  gboolean is_bracketed = FALSE;

  return take_mod (&lexer, &is_bracketed);
}

gboolean
ncl_parser_at_modulus (const NclParser *self)
{
  return !self->in_list && self->pieces == NULL
         && (self->nesting == 0 || !ncl_lexer_at (self->lexer, ','))
         && ncl_parse_at_modulus (*self->lexer)
         && ncl_vocabulary_classify (self->words, "mod", FALSE) == NCL_WORD_UNKNOWN;
}

NclSyntax *
ncl_parser_modulus (NclParser *self, NclSyntax *formula)
{
  g_autoptr (NclSyntax) call = ncl_syntax_new (NCL_OP_CALL, formula, NULL);
  NclLexer *lexer = self->lexer;
  const guint start = lexer->consumed;
  gboolean is_bracketed = FALSE;

  take_mod (lexer, &is_bracketed);

  NclSyntax *modulus = ncl_parser_product (self);
  if (modulus == NULL)
    return NULL;
  call->name = g_strdup ("mod");
  ncl_syntax_append (call, modulus);
  if ((is_bracketed && !ncl_lexer_take (lexer, ')'))
      || (lexer->token.kind == NCL_TOKEN_OPERATOR
          && !(self->in_bars && ncl_parser_at_bar (lexer)))) {
    ncl_fail_at (self->error, lexer->token.span,
                 _ ("“mod” and its number must end the formula; elsewhere write mod(a,b)"));
    return NULL;
  }
  call->span = (NclSpan){ formula->span.start, lexer->consumed };
  ncl_parser_note_print (self);
  if (self->words != NULL && self->nesting == 0)
    self->words->modulus = (NclSpan){ start, lexer->consumed };
  return g_steal_pointer (&call);
}
