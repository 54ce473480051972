/* The grammar of a model file's heading and declarations. */
#include <inttypes.h>

#include "parse_body.h"

enum { MODEL_FORMAT = 1 };

static bool take_heading(lexer *lex)
{
    loader *load = lex->load;
    int64_t format = 0;
    if (!tpeg__accept(lex, "format"))
        return tpeg__expected(lex, "'format 1' as the first statement");
    place at = lex->at;
    if (!tpeg__take_number(lex, "the format", 1, MANY, &format))
        return false;
    if (format > MODEL_FORMAT)
        return tpeg__fail(load, at, "format %" PRId64 " is newer than this release reads (%d)",
                          format, MODEL_FORMAT);
    if (!tpeg__take_line_end(lex) || !tpeg__take(lex, "model") ||
        !tpeg__take_name(lex, "the name of the model", false, &load->name))
        return false;
    load->model->name = load->model->title = load->name.text;
    if (lex->kind == T_STRING && !tpeg__take_string(lex, "the title", &load->model->title))
        return false;
    for (bool fine = true; fine;) {
        if (tpeg__accept(lex, "basis")) {
            fine = tpeg__take_basis(lex, &load->model->basis);
        } else if (tpeg__accept(lex, "rules")) {
            load->tpeg1 = tpeg__accept(lex, "tpeg1");
            fine =
                load->tpeg1 || tpeg__accept(lex, "tpeg2") || tpeg__expected(lex, "tpeg1 or tpeg2");
        } else {
            return tpeg__take_line_end(lex);
        }
    }
    return false;
}

/* Takes `clause` or `basis`. False if there is neither, or after a failure. */
static bool accept_source(lexer *lex, tpeg_type *type)
{
    if (tpeg__accept(lex, "clause"))
        return tpeg__take_string(lex, "the clause in quotes", &type->clause);
    return tpeg__accept(lex, "basis") && tpeg__take_basis(lex, &type->basis);
}

static bool take_own_name(lexer *lex, declaration *item)
{
    if (!tpeg__take_name(lex, "a name", false, &item->name))
        return false;
    item->record->type.name = item->name.text;
    return true;
}

static bool take_class(lexer *lex, declaration *item, tpeg_kind kind)
{
    tpeg_type *type = &item->record->type;
    type->kind = kind;
    for (bool more = take_own_name(lex, item); more;) {
        if (tpeg__accept(lex, "extends"))
            more = tpeg__take_name(lex, "the name of a class", true, &item->base);
        else if (kind == TPEG_COMPONENT && tpeg__accept(lex, "header"))
            more = tpeg__take_header(lex, &type->prefix);
        else if (kind == TPEG_STRUCTURE && tpeg__accept(lex, "nonempty"))
            type->nonempty = true;
        else
            more = accept_source(lex, type);
    }
    return tpeg__parse_body(lex, item);
}

static bool take_component(lexer *lex, declaration *item)
{
    int64_t id = 0;
    if (!tpeg__take_number(lex, "the component's id", 0, UINT8_MAX, &id))
        return false;
    item->record->type.id = (uint8_t)id;
    return take_class(lex, item, TPEG_COMPONENT);
}

static bool take_version(lexer *lex, tpeg_model *model)
{
    int64_t major = 0;
    int64_t minor = 0;
    bool fine = tpeg__take_number(lex, "the major version", 0, UINT8_MAX, &major) &&
                tpeg__take(lex, ".") &&
                tpeg__take_number(lex, "the minor version", 0, UINT8_MAX, &minor);
    model->major = (uint8_t)major;
    model->minor = (uint8_t)minor;
    return fine;
}

static bool take_frame_kind(lexer *lex, declaration *item)
{
    tpeg_model *model = lex->load->model;
    if (tpeg__accept(lex, "plain"))
        return true;
    for (;;) {
        if (tpeg__accept(lex, "prioritised"))
            item->prioritised = true;
        else if (tpeg__accept(lex, "counted"))
            item->record->type.counts_children = true;
        else if (tpeg__accept(lex, "protected"))
            model->has_data_crc = true;
        else
            return model->has_data_crc ||
                   tpeg__expected(lex, "plain, or protected with any of prioritised and counted");
    }
}

static bool take_application(lexer *lex, declaration *item)
{
    tpeg_model *model = lex->load->model;
    tpeg_type *type = &item->record->type;
    int64_t aid = 0;
    if (model->frame)
        return tpeg__fail(lex->load, item->name.at, "a model has only one application");
    model->frame = type;
    type->kind = TPEG_COMPONENT_FRAME;
    type->name = item->name.text = "ComponentFrame";
    if (!tpeg__take_number(lex, "the AID", 0, UINT16_MAX, &aid) || !tpeg__take(lex, "version") ||
        !take_version(lex, model) || !tpeg__take(lex, "frame") || !take_frame_kind(lex, item))
        return false;
    model->aid = (uint16_t)aid;
    while (accept_source(lex, type)) {
    }
    return tpeg__parse_body(lex, item);
}

static bool take_refinement(lexer *lex, declaration *item)
{
    if (!take_own_name(lex, item) || !tpeg__take_name(lex, "a base type", true, &item->base))
        return false;
    while (tpeg__accept_number_option(lex, &item->numbers) ||
           accept_source(lex, &item->record->type)) {
    }
    return tpeg__take_line_end(lex);
}

static bool take_entries(lexer *lex, tpeg_table *table, mention *subs)
{
    if (!tpeg__take(lex, "{"))
        return false;
    while (tpeg__take_line_end(lex)) {
        if (tpeg__accept(lex, "}"))
            return tpeg__take_line_end(lex);
        int64_t code = 0;
        place at = lex->at;
        if (!tpeg__take_number(lex, "a code", 0, UINT8_MAX, &code))
            return false;
        if (subs ? subs[code].text : table->words[code])
            return tpeg__fail(lex->load, at, "code %" PRId64 " is in the table twice", code);
        if (subs ? !tpeg__take_name(lex, "the name of a table", true, &subs[code])
                 : !tpeg__take_string(lex, "the word in quotes", &table->words[code]))
            return false;
    }
    return false;
}

static bool take_table(lexer *lex, declaration *item, bool dependent)
{
    loader *load = lex->load;
    tpeg_type *type = &item->record->type;
    tpeg_table *table = tpeg__load_alloc(load, load->arena, sizeof *table);
    if (dependent)
        item->subs = tpeg__load_alloc(load, &load->scratch, 256 * sizeof *item->subs);
    if (!table || !take_own_name(lex, item))
        return false;
    *table = (tpeg_table){.name = type->name, .title = type->name, .fallback = "unassigned"};
    type->table = table;
    type->size = 1;
    type->max = UINT8_MAX;
    if (lex->kind == T_STRING && !tpeg__take_string(lex, "the title", &table->title))
        return false;
    while (tpeg__accept(lex, "fallback")
               ? tpeg__take_string(lex, "the word in quotes", &table->fallback)
               : accept_source(lex, type)) {
    }
    return load->status == TPEG_OK && take_entries(lex, table, item->subs);
}

static bool take_declaration(lexer *lex, declaration *item)
{
    item->name.at = lex->at;
    if (tpeg__accept(lex, "component"))
        return take_component(lex, item);
    if (tpeg__accept(lex, "abstract")) {
        item->record->type.is_abstract = true;
        return take_class(lex, item, TPEG_COMPONENT);
    }
    if (tpeg__accept(lex, "structure"))
        return take_class(lex, item, TPEG_STRUCTURE);
    if (tpeg__accept(lex, "application"))
        return take_application(lex, item);
    if (tpeg__accept(lex, "type"))
        return take_refinement(lex, item);
    if (tpeg__accept(lex, "table"))
        return take_table(lex, item, false);
    if (tpeg__accept(lex, "tables"))
        return take_table(lex, item, true);
    return tpeg__expected(lex, "application, component, abstract, structure, type or table");
}

static bool take_imports(lexer *lex)
{
    import **link = &lex->load->imports;
    for (int count = 0; tpeg__accept(lex, "import"); count++) {
        if (count == UINT8_MAX)
            return tpeg__past_limit(lex->load, lex->at, "imports in a model", UINT8_MAX);
        *link = tpeg__load_alloc(lex->load, &lex->load->scratch, sizeof **link);
        if (!*link || !tpeg__take_name(lex, "the name of a model", false, &(*link)->name) ||
            !tpeg__take_line_end(lex))
            return false;
        link = &(*link)->next;
    }
    return true;
}

bool tpeg__parse(loader *load, const char *text, size_t size)
{
    lexer lex;
    tpeg__lex_start(&lex, load, text, size);
    if (!take_heading(&lex) || !take_imports(&lex))
        return false;
    for (declaration **link = &load->declarations; lex.kind != T_END; link = &(*link)->next) {
        if (load->model->type_count++ == MAX_DECLARATIONS)
            return tpeg__past_limit(load, lex.at, "declarations in a model", MAX_DECLARATIONS);
        *link = tpeg__load_alloc(load, &load->scratch, sizeof **link);
        if (!*link)
            return false;
        (*link)->record = tpeg__new_record(
            load, &(tpeg_type){.clause = "", .basis = load->model->basis, .model = load->model});
        if (!(*link)->record || !take_declaration(&lex, *link))
            return false;
    }
    return load->status == TPEG_OK;
}
