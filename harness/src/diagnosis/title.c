#include "diagnosis/title.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "cases/families/families.h"
#include "diagnosis/phrases.h"

/* The field that a model names, where a node is an item of a list or the text of a localised one.
 */
static const tpeg_node *named_node(const tpeg_node *node)
{
    while (node->parent && !node->field->owner)
        node = node->parent;
    return node;
}

static const char *field_name(memory_arena *words, const tpeg_node *node)
{
    const tpeg_field *field = named_node(node)->field;
    return field->owner && field->owner->kind != TPEG_COMPONENT_FRAME
               ? arena_format(words, "%s.%s", field->owner->name, field->name)
               : field->name;
}

static const char *name_of(memory_arena *words, const feature *found)
{
    switch (found->kind) {
    case FEATURE_OPERATION:
        return found->detail == OP_DECODE_STREAM || found->detail == OP_ENCODE_STREAM
                   ? "a stream"
                   : arena_format(words, "the operation %s",
                                  operation_name((operation)found->detail));
    case FEATURE_APPLICATION:
        return ((const tpeg_model *)found->of)->name;
    case FEATURE_FIXED_LENGTH:
        return arena_format(words, "%s whose length takes %s",
                            ((const tpeg_model *)found->of)->name,
                            found->detail == 1 ? "one byte" : "two bytes");
    case FEATURE_CODE:
        return arena_format(words, "the code %" PRIu64 " in %s", found->detail,
                            field_name(words, found->node));
    case FEATURE_TESTED_CLASS:
        return strrchr(((const requirement *)found->of)->id, '.') + 1;
    case FEATURE_CLASS:
        return tpeg_type_of(found->node)->name;
    case FEATURE_NEGATIVE:
    case FEATURE_NUMBER:
        return primitive_name(tpeg_type_of(found->node));
    case FEATURE_ONE_VALUE:
        return arena_format(words, "the value %" PRId64 " of the type %s", found->node->number,
                            primitive_name(tpeg_type_of(found->node)));
    case FEATURE_TABLE:
        return arena_format(words, "%" PRIu64, found->detail);
    default:
        return found->node ? field_name(words, found->node) : "";
    }
}

static bool is_negated(feature_kind kind)
{
    return kind == FEATURE_FIELD_LOW || kind == FEATURE_FRAME_SHORT ||
           kind == FEATURE_COMPONENT_FRAME_SHORT || kind == FEATURE_ENCRYPTED;
}

static const char *say_size(memory_arena *words, const feature *found, int64_t size)
{
    char text[TPEG_TIME_TEXT];
    size = is_negated(found->kind) ? -size : size;
    bool is_value = found->kind == FEATURE_NUMBER || found->kind == FEATURE_FIELD_LOW ||
                    found->kind == FEATURE_FIELD_SIZE;
    if (is_value && tpeg_type_of(found->node)->display == TPEG_SHOW_TIME) {
        tpeg_time_format((uint32_t)size, text);
        return arena_format(words, "%s", text);
    }

    if (size <= -1000 || size >= 1000)
        return arena_format(words, "%s,%03d", say_size(words, &(feature){0}, size / 1000),
                            abs((int)(size % 1000)));
    return arena_format(words, "%" PRId64, size);
}

/* A threshold is exact only if a case passed right next to it. */
static const char *say_threshold(memory_arena *words, const term *own)
{
    const feature *found = &own->example;
    const char *way = is_negated(found->kind) ? "less" : "more";
    const char *size =
        own->smaller + 1 == found->size && found->size != 1 && found->size != 2
            ? arena_format(words, "%s than %s", way, say_size(words, found, own->smaller))
            : arena_format(words, "%s or %s", say_size(words, found, found->size), way);
    if (found->kind != FEATURE_FIELD_SIZE)
        return size;
    const tpeg_type *type = tpeg_type_of(found->node);
    return tpeg_holds_number(type)
               ? arena_format(words, "a value of %s", size)
               : arena_format(words, "%s %s", size, tpeg_holds_nodes(type) ? "items" : "bytes");
}

static const char *replace(memory_arena *words, const char *text, char mark, const char *by)
{
    const char *at = strchr(text, mark);
    return at ? arena_format(words, "%.*s%s%s", (int)(at - text), text, by, at + 1) : text;
}

/* NULL where only the summary of a case says what it has. */
static const char *say_term(memory_arena *words, const term *own)
{
    const feature *found = &own->example;
    if (found->kind == FEATURE_RULE || found->kind == FEATURE_SCENARIO)
        return found->kind == FEATURE_RULE ? ((const requirement *)found->of)->input : NULL;
    const char *phrase =
        own->has_smaller && feature_phrases[found->kind].sized
            ? replace(words, feature_phrases[found->kind].sized, '#', say_threshold(words, own))
            : feature_phrases[found->kind].bare;
    if (feature_is_form(found->kind) && found->of)
        return arena_format(words, "%s in %s", phrase, ((const tpeg_type *)found->of)->name);
    return replace(words, phrase, '@', name_of(words, found));
}

static const char *say_condition(memory_arena *words, const condition *cause)
{
    const char *whole = NULL;
    for (const term *each = cause->terms; each < cause->terms + cause->count; each++) {
        const char *phrase = say_term(words, each);
        if (!phrase)
            return NULL;
        feature_kind kind = each->example.kind;
        if (kind == FEATURE_APPLICATION && cause->terms->example.of && cause->terms->example.node)
            continue;
        if (whole && kind == FEATURE_APPLICATION)
            whole = arena_format(words, "%s in %s", whole, name_of(words, &each->example));
        else if (whole)
            whole = arena_format(words, "%s %s %s", whole,
                                 kind == FEATURE_OPERATION ||
                                         node_within(cause->terms->example.node, each->example.node)
                                     ? "in"
                                     : "together with",
                                 phrase);
        else
            whole = phrase;
    }
    return whole;
}

static const char *say_verb(const sample *example)
{
    static const char *const verbs[] = {
        [SYMPTOM_REFUSED] = "refused", [SYMPTOM_DECLINED] = "declined as unsupported",
        [SYMPTOM_LOST] = "lost",       [SYMPTOM_SURPLUS] = "made up",
        [SYMPTOM_CUT] = "cut",         [SYMPTOM_WRONG] = "misread"};
    return is_encoding(example->test->op) && example->seen.kind >= SYMPTOM_INVALID
               ? "encoded wrongly"
               : verbs[example->seen.kind];
}

static const char *say_symptom(memory_arena *words, const sample *example, const char *signature)
{
    enum { NAME_IN_TITLE = 60 };
    size_t size = strcspn(signature, ",");
    const char *crash =
        arena_format(words, "%.*s", (int)(size < NAME_IN_TITLE ? size : NAME_IN_TITLE), signature);
    const symptom *seen = &example->seen;
    const char *item = is_sni(example->test->application) ? "An SNI component" : "A message";
    if (seen->kind <= SYMPTOM_HANG)
        return seen->kind == SYMPTOM_CRASH ? arena_format(words, "The subject crashes (%s)", crash)
               : strstr(crash, "flood")    ? "The subject prints without end"
                                           : "The subject hangs";
    if (seen->kind == SYMPTOM_INVALID)
        return "The encoder writes invalid bytes";
    if (seen->kind < SYMPTOM_INVALID)
        return arena_format(words, "Valid input is %s", say_verb(example));
    if (example->test->op == OP_RECEIVE && !seen->node)
        return seen->kind == SYMPTOM_LOST ? "A receiver loses a message"
                                          : "A receiver keeps a message that must be gone";
    if (seen->kind == SYMPTOM_SURPLUS && !seen->unsent && case_has_decoy(example->test))
        return "Content that must not be decoded is delivered";
    if (example->test->op == OP_RECEIVE)
        return "A receiver holds the wrong content";
    return arena_format(words, "%s is %s",
                        seen->node || example->test->expectation->primitive ? "A value" : item,
                        say_verb(example));
}

/* Names from the standards keep their case. */
static const char *begin_sentence(memory_arena *words, const char *text)
{
    return arena_format(words, "%c%s", toupper((unsigned char)*text), text + 1);
}

static const char *rule_of_type(const tpeg_type *type)
{
    if (type->kind == TPEG_MULTIBYTE)
        return type->is_signed ? "typ.multibyte.signed" : "typ.multibyte.unsigned";
    return type->kind == TPEG_FLOAT          ? "typ.float"
           : type->display == TPEG_SHOW_TIME ? "ssf.time"

           : type->display == TPEG_SHOW_MAGNITUDE ? "ssf.numag"
                                                  : "typ.integers";
}

/* SNI and PTI have headers and rules of their own. */
static const char *rule_of_application(const feature *found)
{
    const tpeg_node *frame = found->node ? tpeg_enclosing(found->node, TPEG_COMPONENT_FRAME) : NULL;
    const tpeg_model *model = frame ? tpeg_type_of(frame)->model : NULL;
    bool is_pti = model && strcmp(model->name, "pti") == 0;
    if (found->kind == FEATURE_FIXED_LENGTH && found->detail == 2)
        return is_sni(model) ? "sni.component.length" : is_pti ? "pti.message.length" : NULL;
    if (found->kind == FEATURE_UNKNOWN && (is_sni(model) || is_pti))
        return is_pti ? "pti.skip.component" : "sni.skip.component";
    if (found->kind == FEATURE_UNASSIGNED && model && strcmp(model->name, "pki") == 0)
        return "pki.unassigned-code";
    if (found->kind == FEATURE_UNASSIGNED && is_pti)
        return "pti.unassigned-code";
    return feature_phrases[found->kind].requirement;
}

static const requirement *requirement_of(const catalogue *rules, const feature *found)
{
    const char *id = found->kind >= FEATURE_ONE_VALUE && found->kind <= FEATURE_NUMBER
                         ? rule_of_type(tpeg_type_of(found->node))
                         : rule_of_application(found);
    if (id)
        return catalogue_find(rules, id);
    if (found->kind == FEATURE_RULE || found->kind == FEATURE_TESTED_CLASS)
        return found->of;
    const tpeg_type *type = found->kind == FEATURE_CLASS ? tpeg_type_of(found->node)
                            : found->node                ? named_node(found->node)->field->owner
                                                         : NULL;
    if (found->kind == FEATURE_FIXED_LENGTH ||
        (found->kind == FEATURE_FIELD && found->node->field->presence == TPEG_CHILD))
        type = tpeg_type_of(found->node);
    return type ? catalogue_layout(rules, type) : NULL;
}

/* Where the failures are all of one requirement's cases, a feature with another clause may be a
 * coincidence, and several terms are a roundabout way to name those cases. */
static bool is_told_by_rule(const suite *all, const condition *cause, const sample *example)
{
    const requirement *named = requirement_of(suite_catalogue(all), &cause->terms->example);
    return cause->sole_rule && example->test->control && !example->seen.broken &&
           (cause->count > 1 || !named || strcmp(named->clause, cause->sole_rule->clause) != 0) &&
           cause->terms->closeness != RELEVANCE_EXACT;
}

/* What a receiver does follows from a sequence, which no feature describes as well as its case. */
bool title_names_feature(const suite *all, const condition *cause, const sample *example)
{
    return example->test->op != OP_RECEIVE && cause->terms->example.kind > FEATURE_SCENARIO &&
           !is_told_by_rule(all, cause, example);
}

const char *title_of(memory_arena *words, const suite *all, const condition *cause,
                     const sample *example, const char *crash)
{
    bool is_named = title_names_feature(all, cause, example);
    const char *input = is_named                                ? say_condition(words, cause)
                        : cause->sole_rule && cause->failed > 1 ? cause->sole_rule->input
                                                                : NULL;
    const term *first = cause->terms;

    if (example->seen.broken && first->example.of == example->seen.broken)
        return arena_format(words, "The encoder writes %s wrongly", example->seen.broken->input);
    if (!input)
        return arena_format(words, "%s in this case: %s", say_symptom(words, example, crash),
                            example->test->summary);
    if (!is_named)
        return arena_format(words, "%s when the input has %s", say_symptom(words, example, crash),
                            input);
    bool is_own = first->closeness == RELEVANCE_EXACT ||
                  (first->example.kind == FEATURE_TESTED_CLASS && example->seen.node) ||
                  (first->closeness == RELEVANCE_RECORD && first->example.kind == FEATURE_CLASS);
    const char *title =
        is_own && first->example.role == TPEG_SPAN_VALUE &&
                first->example.kind != FEATURE_REPEATS && !feature_is_form(first->example.kind)
            ? arena_format(words, "%s is %s", begin_sentence(words, input),
                           first->closeness == RELEVANCE_EXACT || is_encoding(example->test->op)
                               ? say_verb(example)
                               : "misread")
            : arena_format(words, "%s when the input has %s", say_symptom(words, example, crash),
                           input);
    if (first->has_smaller && feature_phrases[first->example.kind].sized &&
        first->smaller + 1 != first->example.size)
        title = arena_format(words, "%s (%s works)", title,
                             say_size(words, &first->example, first->smaller));
    return title;
}

const requirement *title_requirement(const suite *all, const condition *cause,
                                     const sample *example)
{
    const requirement *rule = NULL;
    for (size_t i = 0; i < cause->count && !rule && title_names_feature(all, cause, example); i++)
        rule = requirement_of(suite_catalogue(all), &cause->terms[i].example);
    return rule ? rule : example->test->requirement;
}
