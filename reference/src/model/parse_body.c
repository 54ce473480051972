#include "parse_body.h"

bool tpeg__take_basis(lexer *lex, tpeg_basis *basis)
{
    for (tpeg_basis each = TPEG_STANDARD; each <= TPEG_INFERRED; each++) {
        if (tpeg__accept(lex, tpeg_basis_name(each))) {
            *basis = each;
            return true;
        }
    }
    return tpeg__expected(lex, "standard, corroborated or inferred");
}

bool tpeg__take_header(lexer *lex, tpeg_prefix *prefix)
{
    *prefix = tpeg__accept(lex, "long") ? TPEG_PREFIX_U16 : TPEG_PREFIX_U8;
    return *prefix == TPEG_PREFIX_U16 || tpeg__accept(lex, "short") ||
           tpeg__expected(lex, "long or short");
}

static bool take_range(lexer *lex, int64_t least_low, int64_t least_high, int64_t *low,
                       int64_t *high)
{
    return tpeg__take_number(lex, "the lower bound", least_low, MANY, low) &&
           tpeg__take(lex, "..") &&
           tpeg__take_number(lex, "the upper bound", *low > least_high ? *low : least_high, MANY,
                             high);
}

static bool take_scale(lexer *lex, double *scale)
{
    int64_t above = 1;
    int64_t below = 1;
    if (!tpeg__take_number(lex, "the scale", 1, MANY, &above) ||
        (tpeg__accept(lex, "/") && !tpeg__take_number(lex, "the divisor", 1, MANY, &below)))
        return false;
    *scale = (double)above / (double)below;
    return true;
}

bool tpeg__accept_number_option(lexer *lex, number_options *options)
{
    bool taken = false;
    if (tpeg__accept(lex, "range"))
        taken = options->has_range = take_range(lex, -MANY, -MANY, &options->low, &options->high);
    else if (tpeg__accept(lex, "bias"))
        taken = options->has_bias = tpeg__take_number(lex, "the bias", -MANY, MANY, &options->bias);
    else if (tpeg__accept(lex, "scale"))
        taken = take_scale(lex, &options->scale);
    else if (tpeg__accept(lex, "unit"))
        taken = tpeg__take_string(lex, "the unit in quotes", &options->unit);
    options->given |= taken;
    return taken;
}

static bool take_multiplicity(lexer *lex, statement *field)
{
    field->min = field->max = 1;
    if (tpeg__accept(lex, "?")) {
        field->min = 0;
        return true;
    }
    if (tpeg__accept(lex, "[")) {
        field->is_list = true;
        return take_range(lex, 0, 1, &field->min, &field->max) && tpeg__take(lex, "]");
    }
    if (tpeg__accept(lex, "*"))
        field->min = 0;
    else if (!tpeg__accept(lex, "+"))
        return true;
    field->max = MANY;
    field->is_list = true;
    return true;
}

static bool take_count(lexer *lex, statement *field)
{
    field->has_prefix = true;
    if (tpeg__accept(lex, "IntUnTi"))
        field->prefix = TPEG_PREFIX_U8;
    else if (tpeg__accept(lex, "IntUnLi"))
        field->prefix = TPEG_PREFIX_U16;
    else if (tpeg__accept(lex, "IntUnLoMB"))
        field->prefix = TPEG_PREFIX_MULTIBYTE;
    else if (!tpeg__accept(lex, "none"))
        return tpeg__expected(lex, "IntUnTi, IntUnLi, IntUnLoMB or none");
    return true;
}

static bool take_default(lexer *lex, statement *field)
{
    field->default_kind = tpeg__accept(lex, "carrier") ? TPEG_DEFAULT_CARRIER : TPEG_DEFAULT_NUMBER;
    return field->default_kind == TPEG_DEFAULT_CARRIER ||
           tpeg__take_number(lex, "the default", -MANY, MANY, &field->default_number);
}

static bool accept_switch(lexer *lex, const char *word, bool *value)
{
    bool found = tpeg__accept(lex, word);
    *value |= found;
    return found;
}

static bool take_field_option(lexer *lex, statement *field)
{
    if (accept_switch(lex, "unordered", &field->unordered) ||
        accept_switch(lex, "inline", &field->is_inline) ||
        accept_switch(lex, "elective", &field->elective) ||
        accept_switch(lex, "nonzero", &field->nonzero) ||
        tpeg__accept_number_option(lex, &field->numbers))
        return true;
    if (tpeg__accept(lex, "by"))
        return tpeg__take_name(lex, "the name of an attribute", false, &field->by);
    if (tpeg__accept(lex, "needs"))
        return tpeg__take_name(lex, "the name of an attribute", false, &field->needs);
    if (tpeg__accept(lex, "bit"))
        return tpeg__take_number(lex, "the bit", 0, MAX_SELECTOR_BITS - 1, &field->bit);
    if (tpeg__accept(lex, "count"))
        return take_count(lex, field);
    if (tpeg__accept(lex, "default"))
        return take_default(lex, field);
    if (tpeg__accept(lex, "basis"))
        return tpeg__take_basis(lex, &field->basis);
    return tpeg__expected(lex, "an option of a field, or the end of the line");
}

/* The words of the older layouts are not reserved: `length IntUnLi` is a field. */
static bool accept_layout_statement(lexer *lex, statement *line)
{
    lexer start = *lex;
    if (tpeg__accept(lex, "bitswitch")) {
        line->kind = S_BITSWITCH;
        line->modifier = tpeg__accept(lex, "optional");
    } else if (tpeg__accept(lex, "selector")) {
        line->kind = S_SELECTOR;
    } else if (tpeg__accept(lex, "length")) {
        line->kind = S_LENGTH;
    } else if (tpeg__accept(lex, "children")) {
        line->prefix = tpeg__accept(lex, "long") ? TPEG_PREFIX_U16 : TPEG_PREFIX_U8;
        if (line->prefix == TPEG_PREFIX_U16 || tpeg__accept(lex, "short"))
            line->kind = S_CHILDREN;
        line->modifier = tpeg__accept(lex, "counted");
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
    if (!tpeg__take_name(lex, "the name of a field, or '}'", false, &line->name) ||
        !tpeg__take_name(lex, "the type of the field", true, &line->type) ||
        !take_multiplicity(lex, line))
        return false;
    while (lex->kind != T_NEWLINE && lex->kind != T_END)
        if (!take_field_option(lex, line))
            return false;
    return true;
}

bool tpeg__parse_body(lexer *lex, declaration *owner)
{
    if (!tpeg__take(lex, "{"))
        return false;
    if (tpeg__accept(lex, "}"))
        return tpeg__take_line_end(lex);
    statement **link = &owner->body;
    for (int count = 0; tpeg__take_line_end(lex); count++) {
        if (tpeg__accept(lex, "}"))
            return tpeg__take_line_end(lex);
        if (count == MAX_CLASS_FIELDS)
            return tpeg__past_limit(lex->load, lex->at, "fields in a class", MAX_CLASS_FIELDS);
        *link = tpeg__load_alloc(lex->load, &lex->load->scratch, sizeof **link);
        if (!*link)
            return false;
        (*link)->basis = owner->record->type.basis;
        if (!take_statement(lex, *link))
            return false;
        link = &(*link)->next;
    }
    return false;
}
