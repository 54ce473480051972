#include "campaign/captures.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/terminal.h"
#include "carriers/recording.h"

enum { LONG_FRAME = 1024, FEW_MESSAGES = 3, SERVICE_SLOTS = 61 };

static bool is_kind(const char *path, mode_t kind)
{
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & S_IFMT) == kind;
}

bool is_fed_file(const char *path)
{
    size_t length = strlen(path), ending = strlen(".tpg" FED_ENDING);
    return length > ending && strcmp(path + length - ending, ".tpg" FED_ENDING) == 0;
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
            strcmp(entries[i]->d_name, "findings.json") != 0 && !is_fed_file(path)) {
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
        streams_offer(state->list, sni ? NULL : routing, bytes.bytes, bytes.size);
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
        const tpeg_node *message = size > LONG_FRAME ? tpeg_get(part, "messages") : NULL;
        while (message)
            message = offer_messages(state, routing, sni, message);
    }
    streams_offer(state->list, sni ? NULL : routing, bytes, size);
    if (sni)
        keep_routing(routing, sni);
    return TPEG_OK;
}

/* A folder of recordings may hold notes as well, so a flaw only ends the file that has it. */
static bool cut_capture(void *context, const char *path, failure *why)
{
    cutter *state = context;
    recording_options options = {.registry = state->settings->registry,
                                 .forms = state->settings->forms};
    recording_result result;
    int status = recording_decode(&options, path,
                                  &(recording_sink){.unit = take_frame, .context = state}, &result);
    if (status == STATUS_FAULT)
        terminal_say("%s", result.why.message);
    return status != STATUS_ERROR || failure_set(why, "%s", result.why.message);
}

bool captures_cut(const fuzz_settings *settings, stream_list *list, failure *why)
{
    cutter state = {.settings = settings, .list = list};
    bool read = captures_each(settings, cut_capture, &state, why);
    for (size_t i = 0; i < SERVICE_SLOTS; i++)
        buffer_free(&state.routing[i]);
    return read && (list->count > 0 || settings->captures.count == 0 ||
                    failure_set(why, "the captures hold no frame to start from"));
}
