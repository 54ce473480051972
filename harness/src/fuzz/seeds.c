#include "fuzz/seeds.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "input/feed.h"
#include "suite/stream_case.h"

enum {
    MOST_STREAMS = 1024, /* in one list */
    LARGEST_CASE = 1024,
    USUAL_GROWTH = 2048,
    RARE_GROWTH = 65536,
    MOST_ROUNDS = 6,
    RETRIES = 12,
    FEW_MESSAGES = 3,
    SERVICE_SLOTS = 61
};

static void offer(stream_list *list, const buffer *prefix, const uint8_t *bytes, size_t size)
{
    tpeg_random random = {++list->offered};
    size_t place = list->count;
    if (place == MOST_STREAMS) {
        place = (size_t)tpeg_random_below(&random, list->offered);
    } else {
        list->items = xgrow(list->items, list->count++, &list->capacity, sizeof *list->items);
        list->items[place] = (buffer){0};
    }
    if (place >= list->count)
        return;
    buffer_truncate(&list->items[place], 0);
    if (prefix)
        buffer_add(&list->items[place], buffer_text(prefix), prefix->size);
    buffer_add(&list->items[place], bytes, size);
}

static bool is_kind(const char *path, mode_t kind)
{
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & S_IFMT) == kind;
}

static bool each_in_folder(const char *folder, capture_fn take, void *context, failure *why)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    size_t taken = 0;
    bool going = true;
    for (int i = 0; i < count; i++) {
        char *path = xprintf("%s/%s", folder, entries[i]->d_name);
        if (going && entries[i]->d_name[0] != '.' && is_kind(path, S_IFREG) &&
            strcmp(entries[i]->d_name, "findings.json") != 0) {
            going = take(context, path, why);
            taken++;
        }
        free(path);
        free(entries[i]);
    }
    free((void *)entries);
    return going && (taken > 0 || failure_set(why, "%s: there is no file to read in it", folder));
}

bool captures_each(const fuzz_settings *settings, capture_fn take, void *context, failure *why)
{
    for (size_t i = 0; i < settings->captures.count; i++) {
        const char *path = settings->captures.items[i];
        if (!(is_kind(path, S_IFDIR) ? each_in_folder(path, take, context, why)
                                     : take(context, path, why)))
            return false;
    }
    return true;
}

/* A recording is cut into single frames, and a long frame also into short ones. Each comes behind
 * the SNI that routes it. */
typedef struct {
    const fuzz_settings *settings;
    stream_list *list;
    buffer routing[SERVICE_SLOTS];
} cutter;

/* A new frame of the service that `part` is in, with nothing but the SNI, which may be NULL. */
static tpeg_node *frame_around(tpeg_arena *arena, const tpeg_node *part, const tpeg_node *sni)
{
    int64_t sid = tpeg_get_number(tpeg_enclosing(part, TPEG_FRAME), "sid", 0);
    tpeg_node *frame = must(tpeg_service_frame_new(arena, (uint32_t)sid));
    if (sni)
        tpeg_append(tpeg_get(frame, "componentFrames"), must(tpeg_copy(arena, sni)));
    return frame;
}

/* Offers a few messages from `first` on in a frame of their own, and returns the next one. */
static const tpeg_node *offer_messages(cutter *state, const buffer *routing, const tpeg_node *sni,
                                       const tpeg_node *first)
{
    tpeg_arena arena = {0};
    tpeg_writer bytes = {0};
    const tpeg_node *holder = first->parent;
    tpeg_node *frame = frame_around(&arena, holder, sni);
    tpeg_node *copy = must(tpeg_add_component_frame(&arena, frame, tpeg_type_of(holder)->model,
                                                    (uint8_t)tpeg_get_number(holder, "scid", 0)));
    for (int i = 0; first && i < FEW_MESSAGES; i++, first = first->next)
        if (tpeg_is_sub_component(first))
            tpeg_append(copy, must(tpeg_copy(&arena, first)));
    if (tpeg_encode(frame, &bytes, NULL, NULL) == TPEG_OK)
        offer(state->list, sni ? NULL : routing, bytes.bytes, bytes.size);
    tpeg_writer_free(&bytes);
    tpeg_arena_free(&arena);
    return first;
}

static void keep_routing(buffer *routing, const tpeg_node *sni)
{
    tpeg_arena arena = {0};
    tpeg_writer bytes = {0};
    if (tpeg_encode(frame_around(&arena, sni, sni), &bytes, NULL, NULL) == TPEG_OK) {
        buffer_truncate(routing, 0);
        buffer_add(routing, bytes.bytes, bytes.size);
    }
    tpeg_writer_free(&bytes);
    tpeg_arena_free(&arena);
}

static tpeg_status take_frame(void *context, const tpeg_unit *unit)
{
    cutter *state = context;
    if (!tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_FRAME_TYPE]))
        return TPEG_OK;
    const uint8_t *bytes = unit->bytes + unit->frame->offset;
    size_t size = unit->size - unit->frame->offset;
    buffer *routing = &state->routing[tpeg_get_number(unit->frame, "sid", 0) % SERVICE_SLOTS];
    const tpeg_node *sni = NULL;
    for (const tpeg_node *part = tpeg_first(tpeg_get(unit->frame, "componentFrames")); part;
         part = part->next) {
        sni = tpeg_get(part, "gst1") ? part : sni;
        const tpeg_node *message = size > LARGEST_CASE ? tpeg_get(part, "messages") : NULL;
        while (message)
            message = offer_messages(state, routing, sni, message);
    }
    offer(state->list, sni ? NULL : routing, bytes, size);
    if (sni)
        keep_routing(routing, sni);
    return TPEG_OK;
}

/* A folder of recordings may hold notes as well, so a flaw only ends the file that has it. */
static bool cut_capture(void *context, const char *path, failure *why)
{
    cutter *state = context;
    feed_options options = {.registry = state->settings->registry, .forms = state->settings->forms};
    feed_result result;
    int status =
        feed_file(&options, path, &(feed_sink){.unit = take_frame, .context = state}, &result);
    if (status == CLI_FAULT)
        cli_error("%s", result.why.message);
    return status != CLI_ERROR || failure_set(why, "%s", result.why.message);
}

bool seeds_add_captures(seed_pool *pool, const fuzz_settings *settings, failure *why)
{
    cutter state = {.settings = settings, .list = &pool->captured};
    bool read = captures_each(settings, cut_capture, &state, why);
    for (size_t i = 0; i < SERVICE_SLOTS; i++)
        buffer_free(&state.routing[i]);
    return read && (pool->captured.count > 0 || settings->captures.count == 0 ||
                    failure_set(why, "the captures hold no frame to start from"));
}

static void add_cases_of(stream_list *list, const suite *all, const tpeg_model *application)
{
    for (size_t i = 0; i < suite_count(all); i++) {
        const test_case *test = suite_at(all, i);
        if (test->op == OP_DECODE_STREAM && test->application == application &&
            test->size <= LARGEST_CASE && test->requirement->level != LEVEL_ROBUSTNESS)
            offer(list, NULL, test->bytes, test->size);
    }
}

void seeds_add_cases(seed_pool *pool, const suite *all, const control_set *controls)
{
    const tpeg_registry *registry = suite_registry(all);
    size_t count = tpeg_registry_count(registry);
    pool->all = all;
    pool->by_application = xcalloc(count, sizeof *pool->by_application);
    for (int any = 0; any < 2 && pool->models == 0; any++) {
        for (size_t i = 0; i < count; i++) {
            const tpeg_model *model = tpeg_registry_at(registry, i);
            if (!any && !controls_passed(controls, model))
                continue;
            add_cases_of(&pool->by_application[pool->models], all, model);
            pool->models += pool->by_application[pool->models].count > 0;
        }
    }
}

static void free_list(stream_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        buffer_free(&list->items[i]);
    free(list->items);
}

void seeds_free(seed_pool *pool)
{
    free_list(&pool->captured);
    for (size_t i = 0; i < pool->models; i++)
        free_list(&pool->by_application[i]);
    free(pool->by_application);
}

/* Half of them are captured, if any are. */
static const buffer *pick_seed(const seed_pool *pool, tpeg_random *random)
{
    const stream_list *list = &pool->by_application[tpeg_random_below(random, pool->models)];
    if (pool->captured.count > 0 && tpeg_random_below(random, 2))
        list = &pool->captured;
    return &list->items[tpeg_random_below(random, list->count)];
}

static bool is_comparable(const suite *all, const uint8_t *bytes, size_t size)
{
    stream_case *made = stream_case_new(all, bytes, size);
    bool comparable = stream_case_get(made)->requirement->level != LEVEL_ROBUSTNESS;
    stream_case_free(made);
    return comparable;
}

/* With `all`, only a mutant whose outcome the standards fix will do. */
static void mutate_once(tpeg_mutator *mutator, tpeg_mutation request, const suite *all,
                        tpeg_random *random, buffer *stream)
{
    tpeg_mutant mutant;
    request.bytes = (const uint8_t *)stream->data;
    request.size = stream->size;
    for (int i = 0; i < RETRIES; i++) {
        request.seed = tpeg_random_next(random);
        if (tpeg_mutate(mutator, &request, &mutant) &&
            (!all || is_comparable(all, mutant.bytes, mutant.size))) {
            buffer_truncate(stream, 0);
            buffer_add(stream, mutant.bytes, mutant.size);
            return;
        }
        request.donor = NULL;
    }
}

void seeds_make_input(const seed_pool *pool, tpeg_mutator *mutator, uint64_t seed, uint64_t number,
                      buffer *out)
{
    tpeg_random random = {seed};
    random.state = tpeg_random_next(&random) + number;
    random.state = tpeg_random_next(&random);
    const buffer *start = pick_seed(pool, &random), *donor = pick_seed(pool, &random);
    size_t growth = tpeg_random_below(&random, 16) ? USUAL_GROWTH : RARE_GROWTH;
    buffer_truncate(out, 0);
    buffer_add(out, buffer_text(start), start->size);
    /* Few mutants stay comparable by chance, so a share of them is held to it. */
    bool gentle = tpeg_random_below(&random, 2) &&
                  is_comparable(pool->all, (const uint8_t *)start->data, start->size);
    uint64_t rounds = 1 + tpeg_random_below(&random, 1 + tpeg_random_below(&random, MOST_ROUNDS));
    for (; rounds > 0; rounds--) {
        /* Damage comes last, as a later change could not get at what lies within it. */
        tpeg_mutation request = {
            .max_size = start->size + growth,
            .strategy = gentle || rounds > 1 ? TPEG_MUTATE_TREE : TPEG_MUTATE_ANY,
            .donor = tpeg_random_below(&random, 6) ? NULL : (const uint8_t *)donor->data,
            .donor_size = donor->size};
        mutate_once(mutator, request, gentle ? pool->all : NULL, &random, out);
    }
    /* 18234-2 7.3.5: a decoder may wait for padding before it trusts the last frame. */
    if (tpeg_random_below(&random, 8))
        buffer_add(out, "\0\0", 2);
}
