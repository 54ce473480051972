#include <string.h>

#include "cases/draft.h"
#include "diagnosis/survey.h"

void survey_give(const survey *job, const feature *found)
{
    job->take(job->context, found);
    if (!feature_is_form(found->kind) || !found->node || !found->node->parent)
        return;
    bool is_part = found->kind == FEATURE_REORDERED || found->node->field->name[0] == '_';
    feature in_class = *found;
    in_class.of = tpeg_type_of(is_part ? found->node->parent : found->node);
    if (((const tpeg_type *)in_class.of)->kind <= TPEG_COMPONENT && tpeg_holds_nodes(in_class.of))
        job->take(job->context, &in_class);
}

/* Passes on the form of bytes that were decoded, but no node, since those do not last. */
static void take_form(void *context, const feature *found)
{
    const survey *job = context;
    feature_kind kind = found->kind;
    if (kind == FEATURE_MULTIBYTE || feature_is_form(kind))
        note_of(job, kind, found->of, 0, NULL, found->size);
}

/* A golden vector has its values as a tree, but how they are encoded only in its bytes. */
static void note_vector(survey *job, const tpeg_node *item, tpeg_reader bytes)
{
    tpeg_arena arena = {0};
    tpeg_node *decoded = NULL;
    survey inner = {job->all, job->test, take_form, job, {0}, {0}};
    if (tpeg_decode(&arena, item->field, &bytes, &decoded, NULL) == TPEG_OK) {
        note_tree(&inner, decoded);
        note_spans(&inner, decoded);
    }
    tpeg_writer_free(&inner.bytes);
    tpeg_spans_free(&inner.spans);
    tpeg_arena_free(&arena);
}

static void note_vectors(survey *job)
{
    const expectation *expect = job->test->expectation;
    const tpeg_node *last = expect->item_count ? expect->items[expect->item_count - 1].node : NULL;
    const tpeg_node *raw = NULL, *child = tpeg_first(last ? last->parent : NULL);
    for (; child && child != last; child = child->next)
        raw = child->raw && child->field == last->field ? child : raw;
    if (child || !raw)
        return;
    note_tree(job, last);
    note_spans(job, last);
    note_vector(job, last, tpeg_reader_of(raw->bytes, raw->size));
}

/* The id without its application, its class and its operation: "count-huge", "wrap/255-to-0". */
static uint64_t scenario_of(const test_case *test)
{
    uint64_t hash = text_hash(0, test->requirement->id);
    const char *name = test->application ? test->application->name : "";
    for (const char *at = test->id, *end; *at; at = end + (*end == '/')) {
        end = strchrnul(at, '/');
        char step[64] = "";
        memcpy(step, at, (size_t)(end - at) < sizeof step ? (size_t)(end - at) : sizeof step - 1);
        if (strcmp(step, name) != 0 && !strpbrk(step, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") &&
            !strstr(step, "code-"))
            hash = text_hash(hash, step);
    }
    return hash;
}

void features_of(const suite *all, const test_case *test, feature_taker *take, void *context)
{
    const expectation *expect = test->expectation;
    survey job = {.all = all, .test = test, .take = take, .context = context};
    bool is_layout = strstr(test->requirement->id, ".layout.") != NULL;
    if (test->control || !test->application)
        note_of(&job, is_layout ? FEATURE_TESTED_CLASS : FEATURE_RULE, test->requirement, 0, NULL,
                1);
    if (test->control || !test->application)
        note_of(&job, FEATURE_SCENARIO, NULL, scenario_of(test), NULL, 1);
    if (test->requirement->level == LEVEL_ROBUSTNESS)
        return;
    note_of(&job, FEATURE_OPERATION, NULL, test->op, NULL, 1);
    if (test->application)
        note_of(&job, FEATURE_APPLICATION, test->application, 0, NULL, 1);
    if (strcmp(test->requirement->id, "ssf.crc") == 0)
        note(&job, FEATURE_CRC, NULL, 1);
    const tpeg_node *root = expect->primitive ? expect->focus
                            : test->op == OP_DECODE_MESSAGE || test->op == OP_ENCODE_MESSAGE
                                ? expect->items[0].node
                                : NULL;
    if (root) {
        note_tree(&job, root);
        note_spans(&job, root);
        if (expect->comments && test->op == OP_DECODE_MESSAGE)
            note_vector(&job, root, tpeg_reader_of(test->bytes, test->size));
    } else if (expect->primitive && strcmp(expect->primitive, "BitArray") == 0) {
        note_bit_array(&job, NULL, test->size);
    } else if (!expect->primitive) {
        note_frames(&job);
        note_vectors(&job);
    }
    tpeg_writer_free(&job.bytes);
    tpeg_spans_free(&job.spans);
}
