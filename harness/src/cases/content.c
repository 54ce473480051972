#include "cases/content.h"

#include <stdio.h>
#include <string.h>

#include "cases/marker.h"

enum { ENGLISH = 38, CORNERS = 3, HALF_YEAR = 180 * 86400, MOST_DAYS = 28, VERSION_1_0 = 0x10 };
enum { MOST_DRAWS = 32 };

#define YEAR_2036 INT64_C(2082758400)

static bool is_named(const tpeg_node *node, const char *name)
{
    return strcmp(node->field->name, name) == 0;
}

static size_t count_children(const tpeg_node *parent, const tpeg_field *field)
{
    size_t count = 0;
    for (const tpeg_node *child = tpeg_first(parent); child; child = child->next)
        count += child->field == field;
    return count;
}

static void mark_string(case_draft *draft, tpeg_node *node)
{
    /* Strings with a syntax of their own, which a decoder may check. */
    static const struct {
        const char *field, *before, *after; /* no marker where `after` is NULL */
    } forms[] = {{"url", "http://", ".example/"},
                 {"uriString", "http://", ".example/"},
                 {"src", "http://", ".example/a.png"},
                 {"mimeType", "image/png", NULL},
                 {"rfc3066LanguageCode", "en-GB", NULL}};
    char marker[MARKER_SIZE + 1], text[64];
    marker_make(draft->serial++, marker);
    memcpy(text, marker, sizeof marker);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (is_named(node, forms[i].field))
            snprintf(text, sizeof text, "%s%s%s", forms[i].before, forms[i].after ? marker : "",
                     forms[i].after ? forms[i].after : "");
    must(tpeg_set_bytes(draft->arena, node, text, strlen(text)));
}

/* Starts come before stops, and stops before the expiry. All are to come, and before 2038. */
static int64_t ordinary_time(const tpeg_node *node)
{
    int half_years = is_named(node, "messageExpiryTime")                       ? 3
                     : is_named(node, "stopTime") || is_named(node, "expires") ? 2
                                                                               : 0;
    return YEAR_2036 + (int64_t)half_years * HALF_YEAR + node->number % HALF_YEAR;
}

static void tidy_number(case_draft *draft, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->display == TPEG_SHOW_TIME)
        node->number = ordinary_time(node);
    else if (type->table && strcmp(type->table->name, "typ001") == 0)
        node->number = ENGLISH;
    else if (is_named(node, "day") && node->number > MOST_DAYS && type->min < MOST_DAYS)
        node->number = MOST_DAYS;
    else if (is_named(node, "partID") && tpeg_type_of(node->parent->parent)->kind == TPEG_LIST)
        node->number = (int64_t)count_children(node->parent->parent, node->parent->field);
    else if (type->min == VERSION_1_0 && strcmp(type->name, "MajorMinorVersion") == 0)
        node->number = VERSION_1_0;
    else if (is_named(node, "messageID") && node == message_id(item_around(node)) &&
             type->max >= MARKER_LAST_ID)
        node->number = marker_id(draft->serial++);
}

bool content_is_choice(const tpeg_type *type)
{
    return tpeg_type_is(type, "glr", "GeographicLocationReference");
}

/* What a model cannot say: a container holds a method, and an outline three points. */
static void complete(case_draft *draft, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    if (type->kind == TPEG_LIST && type->min > 0 && strstr(type->item->type->name, "Coordinate")) {
        for (int64_t count = (int64_t)count_children(node, type->item);
             count < CORNERS && count < type->max; count++)
            content_add(draft, node, type->item);
    } else if (type->kind == TPEG_COMPONENT &&
               tpeg_type_is(type, "olr", "OpenLRLocationReference")) {
        content_put(draft, node, "linearLocationReference"); /* the kind that all receivers have */
    } else if (node->child || type->kind != TPEG_COMPONENT) {
        return;
    } else if (tpeg_type_is(type, "lrc", "LocationReferencingContainer")) {
        content_put(draft, node, "tmcLocationReference");
    } else if (content_is_choice(type)) {
        content_put(draft, node, "geographicPointReference");
    }
}

static void tidy(case_draft *draft, tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    for (tpeg_node *child = tpeg_first(node); child; child = child->next)
        tidy(draft, child);
    if (type->kind == TPEG_STRING && type->display != TPEG_SHOW_LOCAL_TIME)
        mark_string(draft, node);
    else if (tpeg_holds_number(type))
        tidy_number(draft, node);
    else if (tpeg_holds_nodes(type))
        complete(draft, node);
}

static bool is_number(const tpeg_node *node)
{
    const tpeg_type *type = tpeg_type_of(node);
    return !node->raw && tpeg_holds_number(type) && type->kind != TPEG_FLAG;
}

/* Whether a number within a tree is also that of another field of its class. */
static bool has_twins(const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        if (!is_number(node) || tpeg_type_of(node->parent)->kind == TPEG_LIST)
            continue;
        for (const tpeg_node *other = node->parent->child; other; other = other->next)
            if (other != node && is_number(other) && other->number == node->number)
                return true;
    }
    return false;
}

/* Equal neighbours would hide a swap, so it draws again. A narrow range may leave no choice. */
static tpeg_node *add_distinct(case_draft *draft, tpeg_node *parent, const tpeg_field *field,
                               uint64_t seed)
{
    for (uint64_t draw = 0;; draw++) {
        tpeg_random random = {seed + (draw << 32)};
        tpeg_node *node =
            must(tpeg_add_sample(draft->arena, parent, field, TPEG_FILL_LEAST, &random));
        tidy(draft, node);
        if (draw == MOST_DRAWS || !has_twins(node))
            return node;
        tpeg_detach(node);
    }
}

tpeg_node *content_add(case_draft *draft, tpeg_node *parent, const tpeg_field *field)
{
    bool in_list = tpeg_type_of(parent)->kind == TPEG_LIST;
    const tpeg_node *holder = in_list ? parent->parent : parent;
    uint64_t seed = text_hash(text_hash(0, tpeg_type_of(holder)->name),
                              in_list ? parent->field->name : field->name);
    seed += in_list || field->repeats ? count_children(parent, field) : 0;
    if (field->presence == TPEG_SELECTED && content_is_choice(tpeg_type_of(parent)))
        parent->child = NULL;
    tpeg_node *node = add_distinct(draft, parent, field, seed);
    const tpeg_type *type = field->type;
    if (type->kind == TPEG_LIST)
        for (int64_t count = (int64_t)count_children(node, type->item);
             count < 2 && count < type->max; count++)
            content_add(draft, node, type->item);
    return node;
}

tpeg_node *content_add_alone(case_draft *draft, tpeg_node *record, const tpeg_field *field)
{
    tpeg_node *filler = tpeg_type_of(record)->nonempty ? record->child : NULL;
    if (filler && filler->field->presence != TPEG_ALWAYS && filler->field != field->needs)
        tpeg_detach(filler);
    return content_add(draft, record, field);
}

tpeg_node *content_ensure(case_draft *draft, tpeg_node *record, const tpeg_field *field)
{
    tpeg_node *node = tpeg_child(record, field);
    return node ? node : content_add(draft, record, field);
}

tpeg_node *content_put(case_draft *draft, tpeg_node *parent, const char *name)
{
    const tpeg_field *field = tpeg_find_field(tpeg_type_of(parent), name);
    if (!field)
        suite_bug(draft->test.id, arena_format(&draft->all->arena, "there is no field %s", name));
    return content_add(draft, parent, field);
}

tpeg_node *content_put_number(case_draft *draft, tpeg_node *parent, const char *name,
                              int64_t number)
{
    tpeg_node *node = tpeg_get(parent, name);
    if (!node)
        node = content_put(draft, parent, name);
    node->number = number;
    return node;
}

bool content_is_sure(const tpeg_field *field, tpeg_basis basis)
{
    return !field->elective && (field_basis(field) != TPEG_INFERRED || basis == TPEG_INFERRED);
}

/* Two empty records would look alike, and like none. */
static void fill_if_empty(case_draft *draft, tpeg_node *record, tpeg_basis basis, bool unsure)
{
    const tpeg_type *type = tpeg_type_of(record);
    if (type->attribute_count > 0 && !record->child &&
        (unsure || content_is_sure(type->fields, basis)))
        content_add(draft, record, type->fields);
}

void content_attributes(case_draft *draft, tpeg_node *record, tpeg_basis basis, bool unsure)
{
    const tpeg_type *type = tpeg_type_of(record);
    for (size_t i = 0; i < type->attribute_count; i++) {
        const tpeg_field *field = &type->fields[i];
        bool is_special = field->name[0] == '_' || strcmp(field->name, "cancelFlag") == 0;
        if (!is_special && !tpeg_child(record, field) && (unsure || content_is_sure(field, basis)))
            fill_if_empty(draft, content_add(draft, record, field), basis, unsure);
    }
}

static bool is_taken(const tpeg_node *record, const tpeg_field *role)
{
    for (const tpeg_node *child = tpeg_first(record); child; child = child->next)
        if (child->field == role || (child->field->presence == TPEG_CHILD && !role->repeats &&
                                     child->field->mask == role->mask))
            return true;
    return false;
}

/* Whether something mandatory within a type rests on less than the type itself. */
static bool holds_inferred(const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
        if (field_basis(node->field) == TPEG_INFERRED)
            return true;
    return false;
}

void content_children(case_draft *draft, tpeg_node *record, tpeg_basis basis, bool unsure)
{
    const tpeg_type *type = tpeg_type_of(record);
    for (size_t i = type->attribute_count; i < type->field_count; i++) {
        const tpeg_field *role = &type->fields[i];
        if (is_taken(record, role) || !(unsure || content_is_sure(role, basis)))
            continue;
        tpeg_node *child = content_add(draft, record, role);
        content_attributes(draft, child, basis, false);
        if (!unsure && basis != TPEG_INFERRED && holds_inferred(child))
            tpeg_detach(child);
    }
}

/* A location method stands alone, as a receiver needs only the first that it knows. */
static tpeg_node *add_on_path(case_draft *draft, tpeg_node *parent, const tpeg_field *field)
{
    if (field->presence == TPEG_CHILD &&
        tpeg_type_is(tpeg_type_of(parent), "lrc", "LocationReferencingContainer"))
        parent->child = NULL;
    return content_add(draft, parent, field);
}

static tpeg_node *child_for(case_draft *draft, tpeg_node *parent, const tpeg_field *field)
{
    tpeg_node *child = tpeg_child(parent, field);
    return child ? child : add_on_path(draft, parent, field);
}

/* The node at a place below `root`, with whatever leads to it. */
static tpeg_node *reach(case_draft *draft, tpeg_node *root, const model_place *place)
{
    return place->parent ? child_for(draft, reach(draft, root, place->parent), place->field) : root;
}

static const model_place *root_of(const model_place *place)
{
    while (place->parent)
        place = place->parent;
    return place;
}

static void add_text(case_draft *draft, const application_map *map, tpeg_node *message)
{
    tpeg_node *text = child_for(draft, reach(draft, message, map->text_place), map->text_field);
    if (tpeg_type_of(text)->kind == TPEG_LIST && tpeg_type_of(text)->min < 2 && text->child)
        text->child->next = NULL;
}

static tpeg_node *add_message(case_draft *draft, tpeg_node *component_frame, const tpeg_field *role)
{
    const application_map *map = draft_map(draft, tpeg_type_of(component_frame)->model->name);
    const tpeg_type *frame = tpeg_type_of(component_frame);
    if (!role->repeats && is_taken(component_frame, role)) {
        /* A frame of a user's model may have room for only one. */
        draft->is_void = true;
        return tpeg_child(component_frame, role) ? tpeg_child(component_frame, role)
                                                 : content_add(draft, component_frame, role);
    }
    tpeg_node *message = content_add(draft, component_frame, role);
    for (size_t i = frame->attribute_count; i < frame->field_count; i++)
        if (frame->fields[i].required && !is_taken(component_frame, &frame->fields[i]))
            content_add(draft, component_frame, &frame->fields[i]);
    bool needs_body = !map->text_place || root_of(map->text_place)->field != role;
    if (!needs_body)
        add_text(draft, map, message);
    for (size_t i = 0; i < role->type->field_count; i++) {
        const tpeg_field *field = &role->type->fields[i];
        bool is_location = tpeg_type_is(field->type, "lrc", "LocationReferencingContainer");
        bool is_body = needs_body && !is_location && field->presence == TPEG_CHILD;
        if ((is_location || is_body || strcmp(field->name, "messageExpiryTime") == 0) &&
            content_is_sure(field, TPEG_STANDARD) && !is_taken(message, field)) {
            content_add(draft, message, field);
            needs_body &= !is_body;
        }
    }
    return message;
}

tpeg_node *content_message(case_draft *draft, tpeg_node *component_frame)
{
    const application_map *map = draft_map(draft, tpeg_type_of(component_frame)->model->name);
    return add_message(draft, component_frame,
                       root_of(map->text_place ? map->text_place : map->places[0])->field);
}

tpeg_node *content_at(case_draft *draft, tpeg_node *component_frame, const model_place *place)
{
    const tpeg_field *role = root_of(place)->field;
    tpeg_node *root = is_sni(place->application) ? child_for(draft, component_frame, role)
                                                 : add_message(draft, component_frame, role);
    if (!place->parent)
        return root;
    tpeg_node *parent = reach(draft, root, place->parent);
    if (tpeg_type_of(parent)->kind != TPEG_LIST) {
        /* It takes the place of the plain message's own, as repeats have their own cases. */
        if (tpeg_child(parent, place->field))
            tpeg_detach(tpeg_child(parent, place->field));
        return add_on_path(draft, parent, place->field);
    }
    /* It stands first, so that a mistake in its size spoils the item after it. */
    tpeg_node *item = content_add(draft, parent, place->field);
    tpeg_detach(item);
    /* A sole line of the SNI goes too, since repairing the tables puts one back. */
    if (parent->child &&
        (parent->child->next || tpeg_type_of(parent)->max < 2 || is_sni(place->application)))
        tpeg_detach(parent->child);
    tpeg_insert(parent, NULL, item);
    return item;
}

tpeg_node *content_text(const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node))
        if (marker_in(node))
            return (tpeg_node *)node;
    return NULL;
}

void content_resize(case_draft *draft, tpeg_node *node, size_t size)
{
    static const char filler[] = " the lanes are open again";
    uint8_t *bytes = must(tpeg_arena_alloc(draft->arena, size + 1));
    size_t kept = node->size < size ? node->size : size;
    if (kept)
        memcpy(bytes, node->bytes, kept);
    for (size_t i = kept; i < size; i++)
        bytes[i] = (uint8_t)filler[(i - kept) % (sizeof filler - 1)];
    if (size > kept)
        bytes[size - 1] = '.';
    node->bytes = bytes;
    node->size = (uint32_t)size;
}

void content_set_code(case_draft *draft, tpeg_node *node, int64_t code)
{
    node->number = code;
    for (tpeg_node *other = node->parent->child, *next = NULL; other; other = next) {
        next = other->next;
        if (other->field->by == node->field && other->field->presence == TPEG_ALWAYS)
            content_add(draft, node->parent, other->field);
        else if (other->field->by == node->field)
            tpeg_detach(other);
    }
}

void content_cancel(case_draft *draft, tpeg_node *message)
{
    tpeg_node *management = message_management(message);
    if (management)
        content_put_number(draft, management, "cancelFlag", 1);
    else
        content_put_number(draft, message, "versionID", UINT8_MAX);
    for (tpeg_node *child = message->child, *next = NULL; child; child = next) {
        next = child->next;
        if (child != management && child->field->presence != TPEG_ALWAYS)
            tpeg_detach(child);
    }
}

tpeg_node *content_disguise(case_draft *draft, tpeg_node *node, const void *bytes, size_t size)
{
    tpeg_node *parent = node->parent, *stand_in = must(tpeg_node_new(draft->arena, node->field));
    stand_in->bytes = must(tpeg_arena_copy(draft->arena, bytes, size));
    stand_in->size = (uint32_t)size;
    stand_in->raw = true;
    tpeg_insert(parent, node, stand_in);
    tpeg_detach(node);
    node->parent = parent;
    return stand_in;
}
