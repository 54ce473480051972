/* One message from a master and its parts: 18234-7 B.4.3, B.4.4 and B.6.3. */
#include "rules.h"

enum { MANDATORY_PART = 1 };
enum { REPLACE_TOP_LEVEL = 1, REPLACE_ATTRIBUTES = 2, ADD_INFORMATION = 3 };

/* The children of a node, sorted by field so that each step of a merge is linear. */
typedef struct {
    tpeg_node *first, *last;
} run;

typedef struct {
    const tpeg_type *type;
    run *runs; /* one for each field of the type */
} sorted;

/* Takes a node's children from it. Wire details are left out: they describe other bytes. */
static bool sort_children(tpeg_arena *arena, tpeg_node *node, sorted *children)
{
    children->type = tpeg_type_of(node);
    children->runs = tpeg_arena_alloc(arena, children->type->field_count * sizeof(run));
    if (!children->runs)
        return false;
    for (tpeg_node *child = node->child, *next = NULL; child; child = next) {
        next = child->next;
        if (child->field->presence == TPEG_DETAIL)
            continue;
        run *own = &children->runs[child->field - children->type->fields];
        child->next = NULL;
        *(own->last ? &own->last->next : &own->first) = child;
        own->last = child;
    }
    return true;
}

static void put_back(const sorted *children, tpeg_node *node)
{
    tpeg_node **link = &node->child;
    for (size_t i = 0; i < children->type->field_count; i++)
        for (tpeg_node *child = children->runs[i].first; child; child = child->next) {
            child->parent = node;
            *link = child;
            link = &child->next;
        }
    *link = NULL;
}

static bool is_container(const tpeg_field *field)
{
    return tpeg_type_is(field->type, "mmc", "MMCTemplate") ||
           (field->type->kind == TPEG_CHOICE && field->type->field_count > 0 &&
            is_container(&field->type->fields[0]));
}

static bool replace_attributes(tpeg_arena *arena, sorted *whole, const sorted *part);

static bool replace_within(tpeg_arena *arena, tpeg_node *target, tpeg_node *update)
{
    sorted whole;
    sorted part;
    if (!sort_children(arena, target, &whole) || !sort_children(arena, update, &part) ||
        !replace_attributes(arena, &whole, &part))
        return false;
    put_back(&whole, target);
    return true;
}

/* Components of one id correspond in the order of sending. One without a counterpart is dropped,
 * as the structure is kept. A false Boolean has no node, yet the part does contain it. */
static bool replace_attributes(tpeg_arena *arena, sorted *whole, const sorted *part)
{
    for (size_t i = 0; i < whole->type->field_count; i++) {
        const tpeg_field *field = &whole->type->fields[i];
        tpeg_node *update = part->runs[i].first;
        if (is_container(field))
            continue;
        if (field->presence != TPEG_CHILD) {
            if (update || field->type->kind == TPEG_FLAG)
                whole->runs[i] = part->runs[i];
            continue;
        }
        for (tpeg_node *target = whole->runs[i].first; target && update;
             target = target->next, update = update->next)
            if (!replace_within(arena, target, update))
                return false;
    }
    return true;
}

/* A role for one component has no room for a second, even of another subclass. */
static void vacate(sorted *whole, const tpeg_field *role)
{
    for (size_t i = whole->type->attribute_count; i < whole->type->field_count; i++)
        if (whole->type->fields[i].mask == role->mask)
            whole->runs[i] = (run){0};
}

static void bring_components(sorted *whole, const sorted *part, bool adds)
{
    for (size_t i = whole->type->attribute_count; i < whole->type->field_count; i++) {
        const tpeg_field *role = &whole->type->fields[i];
        run *own = &whole->runs[i];
        if (!part->runs[i].first || is_container(role))
            continue;
        if (!role->repeats)
            vacate(whole, role);
        if (adds && own->last) {
            own->last->next = part->runs[i].first;
            own->last = part->runs[i].last;
        } else {
            *own = part->runs[i];
        }
    }
}

bool tpeg_part_suits_master(const tpeg_node *container, int master_version)
{
    const tpeg_node *version = tpeg_first(tpeg_get(container, "masterMessageVersions"));
    if (!version)
        return true;
    while (version && version->number != master_version)
        version = version->next;
    return version != NULL;
}

typedef struct {
    const store *records;
    const record *master;
    uint32_t now;
    tpeg_arena *arena;
    sorted whole;
    bool merged[UINT8_MAX + 1]; /* by partID */
} assembly;

/* Merges a part if it is at hand, valid, meant for this master and of a known update mode. */
static tpeg_status merge_part(assembly *job, uint8_t id)
{
    record_key key = job->master->key;
    key.kind = RECORD_PART;
    key.part = id;
    const record *held = tpeg__store_find(job->records, key);
    if (job->merged[id] || !held || held->facts.cancelled ||
        tpeg__has_lapsed(job->records, held, job->now))
        return TPEG_OK;
    tpeg_node *message = NULL;
    tpeg_status status = tpeg__record_open(held, job->arena, &message);
    if (status != TPEG_OK)
        return status;
    const tpeg_node *container = tpeg__container_of(message);
    int64_t mode = tpeg_get_number(container, "updateMode", 0);
    if (mode < REPLACE_TOP_LEVEL || mode > ADD_INFORMATION ||
        tpeg_type_of(message) != job->whole.type ||
        !tpeg_part_suits_master(container, job->master->facts.version))
        return TPEG_OK;
    sorted part;
    if (!sort_children(job->arena, message, &part))
        return TPEG_NO_MEMORY;
    job->merged[id] = true;
    if (mode == REPLACE_ATTRIBUTES)
        return replace_attributes(job->arena, &job->whole, &part) ? TPEG_OK : TPEG_NO_MEMORY;
    bring_components(&job->whole, &part, mode == ADD_INFORMATION);
    return TPEG_OK;
}

tpeg_status tpeg__assemble(const store *records, const record *held, uint32_t now,
                           tpeg_arena *arena, tpeg_node **message)
{
    tpeg_status status = tpeg__record_open(held, arena, message);
    if (status != TPEG_OK)
        return status;
    const tpeg_node *entry =
        tpeg_first(tpeg_get(tpeg__container_of(*message), "multiPartMessageDirectory"));
    if (!entry)
        return TPEG_OK;
    assembly job = {.records = records, .master = held, .now = now, .arena = arena};
    if (!sort_children(arena, *message, &job.whole))
        return TPEG_NO_MEMORY;
    /* In the directory's order, so that the result does not depend on where a carousel stood. */
    for (; entry; entry = entry->next) {
        uint8_t id = (uint8_t)tpeg_get_number(entry, "partID", 0);
        status = merge_part(&job, id);
        if (status != TPEG_OK ||
            (!job.merged[id] && tpeg_get_number(entry, "partType", 0) == MANDATORY_PART)) {
            *message = NULL;
            return status;
        }
    }
    put_back(&job.whole, *message);
    return TPEG_OK;
}
