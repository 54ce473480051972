/* grow_corpus VECTORS CORPUS adds seeds to the corpus for what it does not reach yet: first from
 * the vectors, then from the mutator, and last bare values of the classes that no frame can hold.
 */
#include <stdio.h>
#include <string.h>

#include <tpeg/mutator.h>

#include "base/digest.h"
#include "base/file.h"
#include "base/memory.h"
#include "cli/cli.h"
#include "elements.h"

enum { SEEDS_PER_APPLICATION = 3000, MUTANTS = 3000, SAMPLES = 200, MAX_SEED = 1024, SCID = 1 };

typedef struct {
    const tpeg_registry *registry;
    const char *folder;
    tpeg_mutator *mutator;
    tpeg_arena arena;
    reach by_streams, by_all;
} corpus;

typedef struct {
    size_t news, faults;
} worth;

static worth worth_of(const reach *known, const seed *input)
{
    reach reached = reach_new(known->registry);
    reach_add(&reached, input);
    worth result = {reach_news(&reached, known), reached.faults};
    reach_free(&reached);
    return result;
}

static void learn(void *context, const char *id, const seed *input)
{
    corpus *self = context;
    (void)id;
    reach_add(&self->by_all, input);
    if (!input->name)
        reach_add(&self->by_streams, input);
}

static void save(corpus *self, const char *label, const seed *input)
{
    buffer content = {0};
    char hex[DIGEST_TEXT];
    failure why;
    if (input->name)
        buffer_printf(&content, "%s\n%c", input->name, input->character_table);
    buffer_add(&content, input->bytes, input->size);
    digest_bytes(content.data, content.size, hex);
    char *path = xprintf("%s/%s/%s-%.6s%s", self->folder, input->name ? "bare" : "stream", label,
                         hex, input->name ? "" : ".tpg");
    if (!file_write(path, content.data, content.size, &why))
        exit(cli_error("%s", why.message));
    puts(path);
    learn(self, path, input);
    free(path);
    buffer_free(&content);
}

static seed stream_of(const buffer *bytes)
{
    return (seed){.bytes = (const uint8_t *)bytes->data, .size = bytes->size};
}

/* Keeps a stream that has news, as short as it can be with the same news and no more faults. */
static void offer_stream(corpus *self, const char *label, const uint8_t *bytes, size_t size)
{
    buffer best = {0};
    buffer_add(&best, bytes, size);
    seed input = stream_of(&best);
    worth wanted = worth_of(&self->by_streams, &input);
    tpeg_mutant form;
    for (size_t step = 0;
         wanted.news > 0 && tpeg_shrink(self->mutator, input.bytes, input.size, &step, &form);) {
        worth got = worth_of(&self->by_streams, &(seed){.bytes = form.bytes, .size = form.size});
        if (got.news != wanted.news || got.faults != wanted.faults) {
            step++;
            continue;
        }
        buffer_truncate(&best, 0);
        buffer_add(&best, form.bytes, form.size);
        input = stream_of(&best);
    }
    if (wanted.news > 0 && input.size <= MAX_SEED)
        save(self, label, &input);
    buffer_free(&best);
}

static void offer_message(corpus *self, const tpeg_model *application, const seed *input)
{
    const tpeg_model *sni = tpeg_find_model(self->registry, "sni");
    tpeg_node *frame = tpeg_service_frame_new(&self->arena, 1);
    if (application != sni)
        must(tpeg_add_route(&self->arena, tpeg_add_component_frame(&self->arena, frame, sni, 0),
                            SCID, application->aid));
    tpeg_node *holder =
        tpeg_add_component_frame(&self->arena, frame, application, application == sni ? 0 : SCID);
    must(tpeg_add_bytes(&self->arena, holder, &tpeg_unknown, input->bytes, input->size));
    tpeg_writer stream = {0};
    if (tpeg_encode(frame, &stream, NULL, NULL) == TPEG_OK)
        offer_stream(self, application->name, stream.bytes, stream.size);
    tpeg_writer_free(&stream);
}

static void offer_vector(void *context, const char *id, const seed *input)
{
    corpus *self = context;
    const tpeg_model *application =
        input->name ? tpeg_find_model(self->registry, input->name) : NULL;
    (void)id;
    if (!input->name)
        offer_stream(self, "frames", input->bytes, input->size);
    else if (application)
        offer_message(self, application, input);
    else if (worth_of(&self->by_all, input).news > 0)
        save(self, input->name, input);
}

static void offer_made_up(corpus *self, const tpeg_model *application)
{
    buffer made = {0};
    tpeg_mutant next;
    for (uint64_t i = 0; i < SEEDS_PER_APPLICATION; i++)
        if (tpeg_make_seed(self->mutator, application, i, &next))
            offer_stream(self, application->name, next.bytes, next.size);
    for (uint64_t i = 0; i < MUTANTS && tpeg_make_seed(self->mutator, application, i, &next); i++) {
        buffer_truncate(&made, 0);
        buffer_add(&made, next.bytes, next.size);
        tpeg_mutation request = {
            .bytes = stream_of(&made).bytes, .size = made.size, .max_size = MAX_SEED, .seed = i};
        if (tpeg_mutate(self->mutator, &request, &next))
            offer_stream(self, application->name, next.bytes, next.size);
    }
    buffer_free(&made);
}

static void offer_values(corpus *self, const tpeg_type *type)
{
    char *name = xprintf("%s.%s", type->model->name, type->name);
    tpeg_writer bytes = {0};
    tpeg_random random = {0};
    for (size_t i = 0; i < SAMPLES && type->field_count > 0 && !type->is_abstract; i++) {
        tpeg_fill fill = i == 0 ? TPEG_FILL_ATTRIBUTES : TPEG_FILL_RANDOM;
        tpeg_arena_reset(&self->arena);
        bytes.size = 0;
        tpeg_encode(must(tpeg_sample(&self->arena, type->value, fill, &random)), &bytes, NULL,
                    NULL);
        seed input = {name, TPEG_LATIN_1, bytes.bytes, bytes.size};
        if (worth_of(&self->by_all, &input).news > 0)
            save(self, name, &input);
    }
    tpeg_writer_free(&bytes);
    free(name);
}

int main(int argc, char **argv)
{
    tpeg_registry *registry = NULL;
    if (argc != 3)
        return cli_error("usage: grow_corpus VECTORS CORPUS");
    if (tpeg_registry_new(NULL, &registry) != TPEG_OK)
        out_of_memory();
    corpus self = {.registry = registry,
                   .folder = argv[2],
                   .mutator = must(tpeg_mutator_new(registry)),
                   .by_streams = reach_new(registry),
                   .by_all = reach_new(registry)};
    seeds_each(argv[2], learn, &self);
    seeds_each(argv[1], offer_vector, &self);
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        if (tpeg_registry_at(registry, i)->frame)
            offer_made_up(&self, tpeg_registry_at(registry, i));
    for (size_t i = 0; i < tpeg_registry_count(registry); i++)
        for (size_t k = 0; k < tpeg_registry_at(registry, i)->type_count; k++)
            offer_values(&self, tpeg_registry_at(registry, i)->types[k]);
    reach_free(&self.by_streams);
    reach_free(&self.by_all);
    tpeg_arena_free(&self.arena);
    tpeg_mutator_free(self.mutator);
    tpeg_registry_free(registry);
    return STATUS_OK;
}
