/* The rules of message management (18234-7 Annex B), for every application that uses it. */
#include "validate/checks.h"

#include "base/memory.h"

#include <string.h>

/* What a field is to message management. The first three are also the kinds of message. */
enum {
    ROLE_NONE,
    ROLE_WHOLE = MESSAGE_WHOLE,
    ROLE_MASTER = MESSAGE_MASTER,
    ROLE_PART = MESSAGE_PART,
    ROLE_ID,
    ROLE_VERSION,
    ROLE_EXPIRY,
    ROLE_CANCEL,
    ROLE_GENERATION,
    ROLE_PRIORITY,
    ROLE_DIRECTORY,
    ROLE_PART_ID,
    ROLES
};

static const char *const role_names[ROLES] = {[ROLE_WHOLE] = "MessageManagementContainer",
                                              [ROLE_MASTER] = "MMCMasterMessage",
                                              [ROLE_PART] = "MMCMessagePart",
                                              [ROLE_ID] = "messageID",
                                              [ROLE_VERSION] = "versionID",
                                              [ROLE_EXPIRY] = "messageExpiryTime",
                                              [ROLE_CANCEL] = "cancelFlag",
                                              [ROLE_GENERATION] = "messageGenerationTime",
                                              [ROLE_PRIORITY] = "priority",
                                              [ROLE_DIRECTORY] = "multiPartMessageDirectory",
                                              [ROLE_PART_ID] = "partID"};

typedef struct {
    const tpeg_node *message, *container;
    const tpeg_node *of[ROLES]; /* the container's attributes */
    long long id;
    sighting now;
} managed;

/* The class of the built-in toolkit that a type is or extends, or NULL. */
static const tpeg_type *mmc_class(const tpeg_type *type)
{
    while (type && !(type->model && type->model->built_in && strcmp(type->model->name, "mmc") == 0))
        type = type->parent;
    return type;
}

static uint8_t role_of(const tpeg_type *owner, const tpeg_field *field)
{
    const tpeg_type *container = mmc_class(field->type);
    bool is_attribute =
        tpeg_type_is(owner, "mmc", "MMCTemplate") && tpeg_find_field(mmc_class(owner), field->name);
    for (unsigned role = ROLE_WHOLE; role < ROLES; role++)
        if (role < ROLE_ID ? container && strcmp(container->name, role_names[role]) == 0
                           : is_attribute && strcmp(field->name, role_names[role]) == 0)
            return (uint8_t)role;
    return ROLE_NONE;
}

uint8_t *mmc_roles_new(const tpeg_registry *registry)
{
    uint8_t *roles = xcalloc((size_t)tpeg_registry_field_count(registry) + 1, 1);
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        for (size_t j = 0; j < model->type_count; j++) {
            const tpeg_type *type = model->types[j];
            for (size_t k = 0; k < type->field_count; k++)
                roles[type->fields[k].serial] = role_of(type, &type->fields[k]);
        }
    }
    return roles;
}

/* False if the message does not begin with a container. */
static bool read_container(const validator *self, const tpeg_node *message, managed *out)
{
    const tpeg_node *container = tpeg_first(message);
    while (container && container->field->presence != TPEG_CHILD)
        container = container->next;
    uint8_t kind = container ? self->mmc_roles[container->field->serial] : ROLE_NONE;
    if (kind == ROLE_NONE || kind > ROLE_PART)
        return false;
    out->message = message;
    out->container = container;
    for (size_t role = 0; role < ROLES; role++)
        out->of[role] = NULL;
    out->now = (sighting){0};
    for (const tpeg_node *child = tpeg_first(container); child; child = child->next)
        out->of[self->mmc_roles[child->field->serial]] = child;
    if (!out->of[ROLE_EXPIRY])
        return false;
    out->id = out->of[ROLE_ID]->number;
    out->now.key = (message_key){self->component->channel, (uint32_t)out->id, 0};
    if (out->of[ROLE_PART_ID])
        out->now.key.part = (uint16_t)(out->of[ROLE_PART_ID]->number + 1);
    out->now.kind = kind;
    out->now.version = (uint8_t)out->of[ROLE_VERSION]->number;
    out->now.cancelled = out->of[ROLE_CANCEL];
    out->now.expiry = (uint32_t)out->of[ROLE_EXPIRY]->number;
    out->now.frame = self->component_frames;
    out->now.content = fingerprint_within(self, message, container->offset + container->size);
    return true;
}

static void check_alone(validator *self, managed *it)
{
    const tpeg_node *body = it->container->next;
    const tpeg_node *generation = it->of[ROLE_GENERATION];
    if (it->now.cancelled && body)
        flag(self, RULE_MMC_CANCELLATION, WEIGHT_FAULT, it->container,
             "the cancellation of message %lld has a body", it->id);
    /* A cancellation loses nothing by having expired: the message is invalid either way. */
    if (generation && generation->number > it->now.expiry && !it->now.cancelled)
        flag(self, RULE_MMC_EXPIRY, WEIGHT_FAULT, it->of[ROLE_EXPIRY],
             "message %lld expires %lld s before it was generated", it->id,
             (long long)generation->number - it->now.expiry);
    for (const tpeg_node *entry = tpeg_first(it->of[ROLE_DIRECTORY]); entry; entry = entry->next)
        if (byte_set_add(&it->now.parts, tpeg_first(entry)->number))
            flag(self, RULE_MMC_PART_ONCE, WEIGHT_FAULT, entry,
                 "the directory of message %lld lists part %lld twice", it->id,
                 (long long)tpeg_first(entry)->number);
}

static void check_same_version(validator *self, const managed *it, const sighting *last)
{
    content_change change = fingerprint_compare(last->content, it->now.content);
    bool in_one_frame = last->frame == it->now.frame;
    if (it->now.kind == MESSAGE_MASTER && in_one_frame &&
        memcmp(&last->parts, &it->now.parts, sizeof last->parts) != 0)
        flag(self, RULE_MMC_ONE_MASTER, WEIGHT_FAULT, it->container,
             "message %lld has two masters with different directories in one frame", it->id);
    if (change == CONTENT_SAME)
        return;
    /* With a later expiry and no generation time, the id may have expired and been used again. */
    bool is_sure = in_one_frame || it->now.expiry <= last->expiry || it->of[ROLE_GENERATION];
    flag(self, RULE_MMC_NEW_VERSION, is_sure ? weight_of_change(change) : WEIGHT_UNSURE,
         it->message, "message %lld has changed, but its version is still %u", it->id,
         last->version);
}

/* Returns whether the message takes the place of the last sighting. */
static bool check_succession(validator *self, const managed *it, const sighting *last)
{
    const sighting *now = &it->now;
    const tpeg_node *version = it->of[ROLE_VERSION];
    const tpeg_node *generation = it->of[ROLE_GENERATION];
    had_occasion(self, OCCASION_MMC_REPEAT);
    if (generation && generation->number > last->expiry)
        return true;
    if (now->version != last->version && now->frame == last->frame) {
        /* A cancellation may be read as the end of a version, and not as another. */
        flag(self, RULE_MMC_ONE_VERSION,
             now->cancelled || last->cancelled ? WEIGHT_UNSURE : WEIGHT_FAULT, version,
             "message %lld is in one frame with versions %u and %u", it->id, last->version,
             now->version);
        return now->version > last->version || now->expiry > last->expiry;
    }
    if (now->version < last->version && now->expiry <= last->expiry) {
        bool may_be_reuse = last->cancelled || last->kind != now->kind;
        flag(self, RULE_MMC_ONE_VERSION, may_be_reuse ? WEIGHT_UNSURE : WEIGHT_FAULT, version,
             "message %lld goes back from version %u to %u, with no later expiry time", it->id,
             last->version, now->version);
        return may_be_reuse;
    }
    /* A cancellation is a change to the container alone, so it may keep the version or not. */
    if (now->cancelled || last->cancelled)
        return true;
    if (last->kind != now->kind)
        flag(self, RULE_MMC_ONE_KIND, WEIGHT_FAULT, it->container,
             "message %lld is both monolithic and a master", it->id);
    else if (now->version == last->version)
        check_same_version(self, it, last);
    else if (now->version == (uint8_t)(last->version + 1) && now->kind != MESSAGE_MASTER &&
             fingerprint_compare(last->content, now->content) == CONTENT_SAME)
        /* Services do this to make receivers take a later expiry time, and no receiver suffers. */
        flag(self, RULE_MMC_SAME_VERSION, WEIGHT_MILD, version,
             "message %lld goes from version %u to %u with the same content", it->id, last->version,
             now->version);
    return true;
}

static void check_part(validator *self, const managed *it)
{
    message_key key = {it->now.key.channel, it->now.key.id, 0};
    sighting *master = history_at(&self->history, key, it->now.frame);
    int part = it->now.key.part - 1;
    if (master->kind == MESSAGE_UNSEEN) {
        master->kind = MESSAGE_AWAITED;
        master->offset = offset_of(self, it->message);
    } else if (master->cancelled) {
        return;
    } else if (master->kind == MESSAGE_WHOLE) {
        flag(self, RULE_MMC_ONE_KIND, WEIGHT_FAULT, it->container,
             "message %lld is monolithic, but has a part", it->id);
    } else if (master->kind == MESSAGE_MASTER &&
               tpeg_part_suits_master(it->container, master->version) &&
               !byte_set_has(&master->parts, part)) {
        /* A master from an earlier frame may have a successor that is yet to come. */
        flag(self, RULE_MMC_PART_LISTED,
             master->frame == it->now.frame ? WEIGHT_FAULT : WEIGHT_MILD, it->of[ROLE_PART_ID],
             "the master of message %lld does not list part %d", it->id, part);
    }
}

static void check_message(validator *self, managed *it)
{
    had_occasion(self, it->now.kind == MESSAGE_WHOLE ? OCCASION_MMC : OCCASION_MULTI_PART);
    check_alone(self, it);
    sighting *last = history_at(&self->history, it->now.key, it->now.frame);
    bool is_first = last->kind == MESSAGE_UNSEEN || last->kind == MESSAGE_AWAITED;
    if (is_first || check_succession(self, it, last))
        *last = it->now;
    if (it->now.key.part != 0 && !it->now.cancelled)
        check_part(self, it);
}

/* `other` is a priority of the frame's messages that differs from the first, or NULL. */
static void check_group(validator *self, const tpeg_node *group, const tpeg_node *first,
                        const tpeg_node *other)
{
    if (!group || group->number == 0)
        return;
    had_occasion(self, OCCASION_GROUP_PRIORITY);
    if (other)
        flag(self, RULE_GROUP_PRIORITY, WEIGHT_FAULT, group,
             "the group priority is %lld, but the messages have priorities %lld and %lld",
             (long long)group->number, (long long)first->number, (long long)other->number);
    else if (first->number != group->number)
        flag(self, RULE_GROUP_AGREES, WEIGHT_FAULT, group,
             "the group priority is %lld, but a message has priority %lld",
             (long long)group->number, (long long)first->number);
}

void check_mmc(validator *self, const tpeg_node *frame)
{
    const tpeg_node *first_priority = NULL, *other_priority = NULL;
    for (const tpeg_node *message = tpeg_first(frame); message; message = message->next) {
        managed it;
        if (!read_container(self, message, &it))
            continue;
        check_message(self, &it);
        const tpeg_node *priority = it.of[ROLE_PRIORITY];
        if (!priority || priority->number == 0)
            continue;
        first_priority = first_priority ? first_priority : priority;
        other_priority = priority->number != first_priority->number ? priority : other_priority;
    }
    if (first_priority)
        check_group(self, tpeg_get(frame, "groupPriority"), first_priority, other_priority);
}

static int by_offset(const void *a, const void *b)
{
    const sighting *left = a, *right = b;
    if (left->offset != right->offset)
        return left->offset < right->offset ? -1 : 1;
    return (left->key.id > right->key.id) - (left->key.id < right->key.id);
}

void finish_mmc(validator *self)
{
    history *all = &self->history;
    if (self->findings.occasions[OCCASION_MULTI_PART])
        had_occasion(self, OCCASION_MMC);
    if (all->forgotten > 0) {
        flag_at(self, RULE_MESSAGE_LIMIT, WEIGHT_NOTE, self->history_full_offset,
                "the memory for %d messages ran out, and a message that was forgotten was not "
                "compared with its next sending",
                HISTORY_SIZE);
        self->findings.notes[RULE_MESSAGE_LIMIT].count = all->forgotten;
        return;
    }
    /* The history is no longer needed as a table, so it serves as the list to sort. */
    size_t count = 0;
    for (size_t i = 0; i < all->capacity; i++)
        if (all->slots[i].kind == MESSAGE_AWAITED)
            all->slots[count++] = all->slots[i];
    if (count > 1)
        qsort(all->slots, count, sizeof *all->slots, by_offset);
    for (size_t i = 0; i < count && self->frames > 0; i++)
        flag_at(self, RULE_MMC_MASTER_SENT, WEIGHT_MILD, all->slots[i].offset,
                "the recording has parts of message %u, but not its master", all->slots[i].key.id);
    history_free(all);
}
