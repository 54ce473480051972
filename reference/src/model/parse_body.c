#include "parse_body.h"

bool tpegi_take_basis(lexer *lex, tpeg_basis *basis)
{
    for (tpeg_basis each = TPEG_STANDARD; each <= TPEG_INFERRED; each++) {
        if (tpegi_accept(lex, tpeg_basis_name(each))) {
            *basis = each;
            return true;
        }
    }
    return tpegi_expected(lex, "standard, corroborated or inferred");
}

bool tpegi_take_header(lexer *lex, tpeg_prefix *prefix)
{
    *prefix = tpegi_accept(lex, "long") ? TPEG_PREFIX_U16 : TPEG_PREFIX_U8;
    return *prefix == TPEG_PREFIX_U16 || tpegi_accept(lex, "short") ||
           tpegi_expected(lex, "long or short");
}

static bool take_range(lexer *lex, int64_t least_low, int64_t least_high, int64_t *low,
                       int64_t *high)
{
    return tpegi_take_number(lex, "the lower bound", least_low, MANY, low) &&
           tpegi_take(lex, "..") &&
           tpegi_take_number(lex, "the upper bound", *low > least_high ? *low : least_high, MANY,
                             high);
}

static bool take_scale(lexer *lex, double *scale)
{
    int64_t above = 1;
    int64_t below = 1;
    if (!tpegi_take_number(lex, "the scale", 1, MANY, &above) ||
        (tpegi_accept(lex, "/") && !tpegi_take_number(lex, "the divisor", 1, MANY, &below)))
        return false;
    *scale = (double)above / (double)below;
    return true;
}

bool tpegi_accept_number_option(lexer *lex, number_options *options)
{
    bool taken = false;
    if (tpegi_accept(lex, "range"))
        taken = options->has_range = take_range(lex, -MANY, -MANY, &options->low, &options->high);
    else if (tpegi_accept(lex, "bias"))
        taken = options->has_bias = tpegi_take_number(lex, "the bias", -MANY, MANY, &options->bias);
    else if (tpegi_accept(lex, "scale"))
        taken = take_scale(lex, &options->scale);
    else if (tpegi_accept(lex, "unit"))
        taken = tpegi_take_string(lex, "the unit in quotes", &options->unit);
    options->given |= taken;
    return taken;
}

static bool take_multiplicity(lexer *lex, statement *field)
{
    field->min = field->max = 1;
    if (tpegi_accept(lex, "?")) {
        field->min = 0;
        return true;
    }
    if (tpegi_accept(lex, "[")) {
        field->is_list = true;
        return take_range(lex, 0, 1, &field->min, &field->max) && tpegi_take(lex, "]");
    }
    if (tpegi_accept(lex, "*"))
        field->min = 0;
    else if (!tpegi_accept(lex, "+"))
        return true;
    field->max = MANY;
    field->is_list = true;
    return true;
}

static bool take_count(lexer *lex, statement *field)
{
    field->has_prefix = true;
    if (tpegi_accept(lex, "IntUnTi"))
        field->prefix = TPEG_PREFIX_U8;
    else if (tpegi_accept(lex, "IntUnLi"))
        field->prefix = TPEG_PREFIX_U16;
    else if (tpegi_accept(lex, "IntUnLoMB"))
        field->prefix = TPEG_PREFIX_MULTIBYTE;
    else if (!tpegi_accept(lex, "none"))
        return tpegi_expected(lex, "IntUnTi, IntUnLi, IntUnLoMB or none");
    return true;
}

static bool take_default(lexer *lex, statement *field)
{
    field->default_kind = tpegi_accept(lex, "carrier") ? TPEG_DEFAULT_CARRIER : TPEG_DEFAULT_NUMBER;
    return field->default_kind == TPEG_DEFAULT_CARRIER ||
           tpegi_take_number(lex, "the default", -MANY, MANY, &field->default_number);
}

static bool accept_switch(lexer *lex, const char *word, bool *value)
{
    bool found = tpegi_accept(lex, word);
    *value |= found;
    return found;
}

static bool take_field_option(lexer *lex, statement *field)
{
    if (accept_switch(lex, "unordered", &field->unordered) ||
        accept_switch(lex, "inline", &field->is_inline) ||
        accept_switch(lex, "elective", &field->elective) ||
        accept_switch(lex, "nonzero", &field->nonzero) ||
        tpegi_accept_number_option(lex, &field->numbers))
        return true;
    if (tpegi_accept(lex, "by"))
        return tpegi_take_name(lex, "the name of an attribute", false, &field->by);
    if (tpegi_accept(lex, "needs"))
        return tpegi_take_name(lex, "the name of an attribute", false, &field->needs);
    if (tpegi_accept(lex, "bit"))
        return tpegi_take_number(lex, "the bit", 0, MAX_SELECTOR_BITS - 1, &field->bit);
    if (tpegi_accept(lex, "count"))
        return take_count(lex, field);
    if (tpegi_accept(lex, "default"))
        return take_default(lex, field);
    if (tpegi_accept(lex, "basis"))
        return tpegi_take_basis(lex, &field->basis);
    return tpegi_expected(lex, "an option of a field, or the end of the line");
}

/* The words of the older layouts are not reserved: `length IntUnLi` is a field. */
static bool accept_layout_statement(lexer *lex, statement *line)
{
    lexer start = *lex;
    if (tpegi_accept(lex, "bitswitch")) {
        line->kind = S_BITSWITCH;
        line->modifier = tpegi_accept(lex, "optional");
    } else if (tpegi_accept(lex, "selector")) {
        line->kind = S_SELECTOR;
    } else if (tpegi_accept(lex, "length")) {
        line->kind = S_LENGTH;
    } else if (tpegi_accept(lex, "children")) {
        line->prefix = tpegi_accept(lex, "long") ? TPEG_PREFIX_U16 : TPEG_PREFIX_U8;
        if (line->prefix == TPEG_PREFIX_U16 || tpegi_accept(lex, "short"))
            line->kind = S_CHILDREN;
        line->modifier = tpegi_accept(lex, "counted");
    }
    if (line->kind != S_FIELD && lex->kind == T_NEWLINE)
        return true;
    *line = (statement){.name = line->name, .bit = -1, .basis = line->basis};
    *lex = start;
    return false;
}

static bool take_statement(lexer *lex, statement *line)
{
    line->name.at = lex->at;
    if (accept_layout_statement(lex, line))
        return true;
    if (!tpegi_take_name(lex, "the name of a field, or '}'", false, &line->name) ||
        !tpegi_take_name(lex, "the type of the field", true, &line->type) ||
        !take_multiplicity(lex, line))
        return false;
    while (lex->kind != T_NEWLINE && lex->kind != T_END)
        if (!take_field_option(lex, line))
            return false;
    return true;
}

bool tpegi_parse_body(lexer *lex, declaration *owner)
{
    if (!tpegi_take(lex, "{"))
        return false;
    if (tpegi_accept(lex, "}"))
        return tpegi_take_line_end(lex);
    statement **link = &owner->body;
    for (int count = 0; tpegi_take_line_end(lex); count++) {
        if (tpegi_accept(lex, "}"))
            return tpegi_take_line_end(lex);
        if (count == MAX_CLASS_FIELDS)
            return tpegi_past_limit(lex->load, lex->at, "fields in a class", MAX_CLASS_FIELDS);
        *link = tpegi_load_alloc(lex->load, &lex->load->scratch, sizeof **link);
        if (!*link)
            return false;
        (*link)->basis = owner->record->type.basis;
        if (!take_statement(lex, *link))
            return false;
        link = &(*link)->next;
    }
    return false;
}
