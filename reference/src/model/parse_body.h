/* The parts of the grammar that lie within a declaration. */
#ifndef TPEGI_PARSE_BODY_H
#define TPEGI_PARSE_BODY_H

#include "lexer.h"

/* From the opening brace of a class to the end of the line of its closing one. */
bool tpeg__parse_body(lexer *lex, declaration *owner);
/* Takes one of range, bias, scale and unit. False if there is none, or after a failure. */
bool tpeg__accept_number_option(lexer *lex, number_options *options);
bool tpeg__take_basis(lexer *lex, tpeg_basis *basis);
bool tpeg__take_header(lexer *lex, tpeg_prefix *prefix);

#endif
