/* Multi-part messages, in PKI: 18234-7 B.4.3, B.4.4 and B.6.3. */
#include <string.h>

#include "cases/families/receiver.h"

enum { REPLACE = 1, ATTRIBUTES = 2, ADD = 3, MANDATORY = 1, ADDITIONAL = 2 };
enum { GAP = 10, LATE = 900, SOON = 100, AT = 200 }; /* seconds */

/* Components of a message, in the JSON form with ' for ". */
#define CAPACITY(attributes) "'currentCapacity':{" attributes "}"
#define SPACES(count) CAPACITY("'availableSpaces':" #count)
#define FOR_ONE(attributes) "'currentCapacityFor':[{" attributes "}]"
#define TIP(code) "{'adviceText':" #code "}"
#define ADVICE(tips) "'advice':[" tips "]"
#define HIDDEN "hidden"

typedef struct {
    const char *directory; /* a master's: for parts 1 and on, M is mandatory and A additional */
    int part, mode;
    const char *body; /* NULL ends the sequence */
    int version;
    int masters[2]; /* masterMessageVersions, where not 0 */
    bool expires, cancels;
} piece;

#define MASTER(parts, ...)                                                                         \
    {                                                                                              \
        .directory = (parts), .body = __VA_ARGS__                                                  \
    }
#define PART(id, how, ...)                                                                         \
    {                                                                                              \
        .part = (id), .mode = (how), .body = __VA_ARGS__                                           \
    }

typedef struct {
    sequence_title title;
    piece sent[MOST_STEPS];
    const char *shown[2]; /* each permitted body beside the last master's container, or HIDDEN */
} assembly;

static const assembly presence[] = {
    {{"parts", NULL, "mmc.receive.parts", "A master, then its one mandatory part"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40))},
     {SPACES(40)}},
    {{"parts/no-master", "parts", "mmc.receive.parts", "A part whose master never comes"},
     {PART(1, ADD, SPACES(40))},
     {HIDDEN}},
    {{"parts/carousel", "parts", "mmc.receive.parts", "A part, its master, and the part again"},
     {PART(1, ADD, SPACES(40)), MASTER("M", ""), PART(1, ADD, SPACES(40))},
     {SPACES(40)}},
    {{"parts/master-repeated", "parts", "mmc.receive.parts",
      "A master, its part, and the master again"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), MASTER("M", "")},
     {SPACES(40)}},
    {{"parts/part-first", "parts", "mmc.receive.early-part", "A part, then its master"},
     {PART(1, ADD, SPACES(40)), MASTER("M", "")},
     {SPACES(40)}},
    {{"parts/unlisted", "parts", "mmc.receive.parts",
      "A part that the directory lacks, for which no rule is given"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), PART(2, ADD, ADVICE(TIP(1)))},
     {SPACES(40), SPACES(40) "," ADVICE(TIP(1))}},
    {{"parts/mandatory-missing", "parts", "mmc.receive.mandatory-part",
      "A master with two mandatory parts, of which one comes"},
     {MASTER("MM", ""), PART(2, ADD, SPACES(40))},
     {HIDDEN}},
    {{"parts/only-additional", "parts/mandatory-missing", "mmc.receive.mandatory-part",
      "A master and its additional part, but not its mandatory one"},
     {MASTER("MA", ""), PART(2, ADD, SPACES(40))},
     {HIDDEN}},
    {{"parts/additional", "parts", "mmc.receive.parts", "A master, then its one additional part"},
     {MASTER("A", ""), PART(1, ADD, SPACES(40))},
     {SPACES(40)}},
    {{"parts/additional-missing", "parts", "mmc.receive.additional-part",
      "A master and its mandatory part, but not its additional one"},
     {MASTER("MA", ""), PART(1, ADD, SPACES(40))},
     {SPACES(40)}},
};

static const assembly lifetimes[] = {
    {{"parts/update", "parts", "mmc.receive.part-management", "Versions 0 and 1 of a part"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), PART(1, ADD, SPACES(41), .version = 1)},
     {SPACES(41)}},
    {{"parts/older", "version/older-same-expiry", "mmc.receive.older-version",
      "Version 5 of a part, then version 4 with the same expiry"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40), .version = 5),
      PART(1, ADD, SPACES(41), .version = 4)},
     {SPACES(40)}},
    {{"parts/own-versions", "parts", "mmc.receive.part-management",
      "A master in version 9, and two parts in versions 5 and 0"},
     {MASTER("MM", "", .version = 9), PART(1, ADD, SPACES(40), .version = 5),
      PART(2, ADD, ADVICE(TIP(1)))},
     {SPACES(40) "," ADVICE(TIP(1))}},
    {{"parts/master-expires", "expiry", "mmc.receive.part-management",
      "A master that expires before its part"},
     {MASTER("M", "", .expires = true), PART(1, ADD, SPACES(40))},
     {HIDDEN}},
    {{"parts/mandatory-expires", "expiry", "mmc.receive.mandatory-part",
      "A mandatory part that expires before its master"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40), .expires = true)},
     {HIDDEN}},
    {{"parts/additional-expires", "expiry", "mmc.receive.part-management",
      "An additional part that expires before its master"},
     {MASTER("A", ""), PART(1, ADD, SPACES(40), .expires = true)},
     {"", HIDDEN}},
    {{"parts/master-cancelled", "cancel", "mmc.receive.part-management",
      "A master and its part, then the master's cancellation"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), MASTER("M", "", .version = 1, .cancels = true)},
     {HIDDEN}},
    {{"parts/mandatory-cancelled", "cancel", "mmc.receive.mandatory-part",
      "A mandatory part, then its cancellation in its next version"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), PART(1, ADD, "", .version = 1, .cancels = true)},
     {HIDDEN}},
    {{"parts/cancelled-in-same-version", "parts/mandatory-cancelled", "mmc.receive.same-version",
      "A mandatory part, then its cancellation under the same version"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), PART(1, ADD, "", .cancels = true)},
     {HIDDEN}},
    {{"parts/additional-cancelled", "cancel", "mmc.receive.part-cancellation",
      "An additional part, then its cancellation in its next version"},
     {MASTER("A", ""), PART(1, ADD, SPACES(40)), PART(1, ADD, "", .version = 1, .cancels = true)},
     {""}},
};

static const assembly masters[] = {
    {{"master-version/listed", "parts", "mmc.receive.master-version",
      "A part that names its master's version"},
     {MASTER("M", "", .version = 3), PART(1, ADD, SPACES(40), .masters = {3})},
     {SPACES(40)}},
    {{"master-version/listed-second", "master-version/listed", "mmc.receive.master-version",
      "A part that names two versions, of which the second is its master's"},
     {MASTER("M", "", .version = 3), PART(1, ADD, SPACES(40), .masters = {2, 3})},
     {SPACES(40)}},
    {{"master-version/other", "parts/mandatory-missing", "mmc.receive.master-version",
      "A mandatory part that names only other versions of its master"},
     {MASTER("M", "", .version = 3), PART(1, ADD, SPACES(40), .masters = {2, 4})},
     {HIDDEN}},
    {{"master-version/outgrown", "master-version/listed", "mmc.receive.master-version",
      "An additional part for version 3 of its master, then version 4"},
     {MASTER("A", "", .version = 3), PART(1, ADD, SPACES(40), .masters = {3}),
      MASTER("A", ADVICE(TIP(1)), .version = 4)},
     {ADVICE(TIP(1)), HIDDEN}},
    {{"master-version/any", "parts", "mmc.receive.master-version",
      "A part that names no version, between two of its master and again after them"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), MASTER("M", ADVICE(TIP(1)), .version = 1),
      PART(1, ADD, SPACES(40))},
     {SPACES(40) "," ADVICE(TIP(1))}},
    {{"master-version/any-not-repeated", "parts", "mmc.receive.master-version",
      "A part that names no version, then a new master to which it may be applied"},
     {MASTER("M", ""), PART(1, ADD, SPACES(40)), MASTER("M", ADVICE(TIP(1)), .version = 1)},
     {SPACES(40) "," ADVICE(TIP(1)), HIDDEN}},
};

static const assembly modes[] = {
    {{"replace/new-component", "parts", "mmc.receive.replace",
      "A part with a component that its master lacks"},
     {MASTER("M", ""), PART(1, REPLACE, SPACES(40))},
     {SPACES(40)}},
    {{"replace/updated", "parts", "mmc.receive.replace",
      "A part that replaces a component, then its update"},
     {MASTER("M", SPACES(40)), PART(1, REPLACE, SPACES(41)),
      PART(1, REPLACE, SPACES(42), .version = 1)},
     {SPACES(42)}},
    {{"replace/whole-component", "parts", "mmc.receive.replace",
      "A part that replaces a component by one with fewer attributes"},
     {MASTER("M", CAPACITY("'availableSpaces':40,'fillState':2")), PART(1, REPLACE, SPACES(41))},
     {SPACES(41)}},
    {{"replace/keeps-others", "parts", "mmc.receive.replace",
      "A part that replaces one of two kinds of component"},
     {MASTER("M", SPACES(40) "," ADVICE(TIP(1))), PART(1, REPLACE, SPACES(41))},
     {SPACES(41) "," ADVICE(TIP(1))}},
    {{"replace/all-of-an-id", "parts", "mmc.receive.replace",
      "A part that replaces three components of one id by one"},
     {MASTER("M", ADVICE(TIP(1) "," TIP(2) "," TIP(3))), PART(1, REPLACE, ADVICE(TIP(4)))},
     {ADVICE(TIP(4))}},
    {{"replace/two-parts", "parts", "mmc.receive.replace",
      "Two parts that replace one component, for which no order is given"},
     {MASTER("MM", ""), PART(2, REPLACE, SPACES(40)), PART(1, REPLACE, SPACES(41))},
     {SPACES(40), SPACES(41)}},
    {{"attributes/keeps-others", "parts", "mmc.receive.attributes",
      "A part that gives one of a component's two attributes a new value"},
     {MASTER("M", CAPACITY("'availableSpaces':40,'fillState':2")), PART(1, ATTRIBUTES, SPACES(41))},
     {CAPACITY("'availableSpaces':41,'fillState':2")}},
    {{"attributes/keeps-sub-components", "attributes/keeps-others", "mmc.receive.attributes",
      "A part with a new value for a component, but without its sub-component"},
     {MASTER("M", CAPACITY("'availableSpaces':40," FOR_ONE("'userType':2"))),
      PART(1, ATTRIBUTES, SPACES(41))},
     {CAPACITY("'availableSpaces':41," FOR_ONE("'userType':2"))}},
    {{"attributes/nested", "attributes/keeps-others", "mmc.receive.attributes",
      "A part with a new value for one attribute of a sub-component"},
     {MASTER("M", CAPACITY(FOR_ONE("'userType':2,'availableSpaces':40"))),
      PART(1, ATTRIBUTES, CAPACITY(FOR_ONE("'availableSpaces':41")))},
     {CAPACITY(FOR_ONE("'userType':2,'availableSpaces':41"))}},
    {{"attributes/no-counterpart", "attributes/keeps-others", "mmc.receive.attributes",
      "A part with values for a component that its master lacks, for which no rule is given"},
     {MASTER("M", SPACES(40)), PART(1, ATTRIBUTES, SPACES(41) "," ADVICE(TIP(1)))},
     {SPACES(41), SPACES(41) "," ADVICE(TIP(1))}},
    {{"add/beside", "parts", "mmc.receive.add",
      "A part that adds a component beside one of the same id"},
     {MASTER("M", ADVICE(TIP(1))), PART(1, ADD, ADVICE(TIP(2)))},
     {ADVICE(TIP(1) "," TIP(2))}},
    {{"add/two-parts", "add/beside", "mmc.receive.add",
      "Two parts that each add a component of one id"},
     {MASTER("MM", ""), PART(1, ADD, ADVICE(TIP(1))), PART(2, ADD, ADVICE(TIP(2)))},
     {ADVICE(TIP(1) "," TIP(2))}},
    {{"add/repeated", "add/beside", "mmc.receive.add", "A part that adds a component, twice"},
     {MASTER("M", ADVICE(TIP(1))), PART(1, ADD, ADVICE(TIP(2))), PART(1, ADD, ADVICE(TIP(2)))},
     {ADVICE(TIP(1) "," TIP(2))}},
    {{"add/updated", "add/beside", "mmc.receive.add",
      "A part that adds a component, then its update with another"},
     {MASTER("M", ADVICE(TIP(1))), PART(1, ADD, ADVICE(TIP(2))),
      PART(1, ADD, ADVICE(TIP(3)), .version = 1)},
     {ADVICE(TIP(1) "," TIP(3))}},
};

static void add_body(case_draft *draft, tpeg_node *message, const char *body)
{
    char *text = xprintf("{%s}", body);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *value = json_loads(text, 0, NULL);
    tpeg_node *read = form_read(&draft->json, draft->arena, message->field, value);
    if (!read)
        suite_bug(draft->test.id, draft->json.error.message);
    while (read->child) {
        tpeg_node *component = read->child;
        tpeg_detach(component);
        tpeg_append(message, component);
    }
    json_decref(value);
    free(text);
}

static tpeg_node *put_list(case_draft *draft, tpeg_node *container, const char *name)
{
    tpeg_node *list = content_put(draft, container, name);
    list->child = NULL;
    return list;
}

static void put_container(case_draft *draft, tpeg_node *message, const piece *sent, int64_t id)
{
    tpeg_node *container =
        content_put(draft, message, sent->directory ? "mmcMasterMessage" : "mmcMessagePart");
    content_put_number(draft, container, "messageID", id);
    content_put_number(draft, container, "versionID", sent->version);
    content_put_number(draft, container, "messageExpiryTime",
                       timeline_time(sent->expires ? SOON : LATE));
    if (sent->directory) {
        tpeg_node *list = put_list(draft, container, "multiPartMessageDirectory");
        for (int i = 0; sent->directory[i]; i++) {
            tpeg_node *entry = content_add(draft, list, tpeg_type_of(list)->item);
            content_put_number(draft, entry, "partID", i + 1);
            content_put_number(draft, entry, "partType",
                               sent->directory[i] == 'M' ? MANDATORY : ADDITIONAL);
        }
        return;
    }
    content_put_number(draft, container, "partID", sent->part);
    content_put_number(draft, container, "updateMode", sent->mode);
    tpeg_node *list = sent->masters[0] ? put_list(draft, container, "masterMessageVersions") : NULL;
    for (size_t i = 0; list && i < COUNT_OF(sent->masters) && sent->masters[i]; i++)
        must(tpeg_add_number(draft->arena, list, tpeg_type_of(list)->item, sent->masters[i]));
}

static void expect_shown(case_draft *draft, const assembly *row, const tpeg_node *master,
                         tpeg_node *holder)
{
    bool may_hide = row->shown[1] && strcmp(row->shown[1], HIDDEN) == 0;
    draft->expect.is_choice = row->shown[1] && !may_hide;
    for (size_t i = 0; i < COUNT_OF(row->shown) && row->shown[i]; i++) {
        if (strcmp(row->shown[i], HIDDEN) == 0)
            continue;
        tpeg_node *whole = must(tpeg_copy(draft->arena, master));
        whole->parent = holder; /* for its SID and SCID: it is not sent */
        add_body(draft, whole, row->shown[i]);
        draft_expect(draft, whole, row->shown[1] ? ITEM_MAY : ITEM_MUST);
    }
}

/* A master has the text and the location of a plain message, and then its body. */
static void add_assembly(case_draft *draft, application_map *map, const assembly *row)
{
    timeline line = timeline_begin(draft, map, &row->title);
    tpeg_node *plain =
        content_message(draft, must(tpeg_node_new(draft->arena, map->model->frame->value)));
    int64_t id = message_id(plain)->number;
    const tpeg_node *master = NULL; /* the last one, without its body */
    tpeg_node *holder = NULL;
    for (int i = 0; i < MOST_STEPS && row->sent[i].body; i++) {
        const piece *sent = &row->sent[i];
        holder = timeline_step(&line, GAP * (i + 1), FRAMING_SID, FRAMING_SCID);
        tpeg_node *message = must(sent->directory ? tpeg_copy(draft->arena, plain)
                                                  : tpeg_node_new(draft->arena, plain->field));
        tpeg_append(holder, message);
        put_container(draft, message, sent, id);
        master = sent->directory ? must(tpeg_copy(draft->arena, message)) : master;
        add_body(draft, message, sent->body);
        if (sent->cancels)
            content_cancel(draft, message);
        if (strcmp(row->shown[0], HIDDEN) == 0)
            draft_expect(draft, message, ITEM_NEVER);
    }
    expect_shown(draft, row, master, holder);
    timeline_end(&line, AT);
}

static void add_assemblies(case_draft *draft, application_map *map, const assembly *rows,
                           size_t count)
{
    for (size_t i = 0; i < count; i++)
        add_assembly(draft, map, &rows[i]);
}

void receiver_add_parts(case_draft *draft, application_map *map)
{
    add_assemblies(draft, map, presence, COUNT_OF(presence));
    add_assemblies(draft, map, lifetimes, COUNT_OF(lifetimes));
    add_assemblies(draft, map, masters, COUNT_OF(masters));
    add_assemblies(draft, map, modes, COUNT_OF(modes));
}
