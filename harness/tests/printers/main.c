/* Correct decoders that print in many styles. `tpegcheck run --exec` must blame none of them, and
 * must blame each fault that the style lets it see.
 *
 *     printer STYLE [--fault NAME] FILE    FILE is a stream, or - for standard input
 *     printer --list                       the styles, one to a line
 *     printer --list-faults                the faults, likewise
 *
 * Nothing behind a bad CRC is printed. Complaints go to standard error, and the exit status is 0
 * whatever the stream holds. It is 2 if the program could not do its job. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "faults.h"
#include "styles.h"

static const style *const styles[] = {
    &style_plain,   &style_hex,    &style_comma,    &style_units,   &style_local, &style_words,
    &style_log,     &style_sorted, &style_oneline,  &style_csv,     &style_json,  &style_xml,
    &style_summary, &style_store,  &style_debugger, &style_partial, NULL,
};

typedef struct {
    const style *style;
    const fault *fault;
    item_maker maker;
    tpeg_receiver *receiver;
    uint32_t now;
} printer;

/* The items last until the next call. */
static const item *deliver(printer *self, const tpeg_node *node)
{
    tpeg_arena_reset(&self->maker.arena);
    item *root = item_from(&self->maker, node);
    if (!self->fault)
        return root;
    fault_plant(self->fault, root, &self->maker.arena);
    return self->fault->drops && self->fault->drops(root, 0) ? NULL : root;
}

static void complain(const tpeg_unit *unit)
{
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_diagnostic *found = &unit->diagnostics->items[i];
        const tpeg_code_info *info = tpeg_describe_code(found->code);
        if (info->severity != TPEG_NOTE)
            fprintf(stderr, "printer: %s at byte %llu\n", info->name,
                    (unsigned long long)tpeg_unit_offset(unit, found->node, found->offset));
    }
}

static tpeg_status take_unit(void *context, const tpeg_unit *unit)
{
    printer *self = context;
    complain(unit);
    if (!tpeg_get(unit->frame, "frameType"))
        return TPEG_OK;
    if (self->receiver) {
        tpeg_status status = tpeg_receiver_take(self->receiver, unit->frame, self->now);
        return status == TPEG_LIMIT ? TPEG_OK : status;
    }
    const item *frame = deliver(self, unit->frame);
    if (frame)
        self->style->frame(frame, unit);
    return TPEG_OK;
}

static tpeg_status take_held(void *context, const tpeg_held *held)
{
    printer *self = context;
    const item *message = deliver(self, held->message);
    if (message)
        self->style->held(message, held);
    return TPEG_OK;
}

static tpeg_status decode(printer *self, const tpeg_registry *registry, FILE *input)
{
    tpeg_decoder *decoder = or_exit(tpeg_decoder_new(NULL, registry, take_unit, self));
    uint8_t chunk[4096];
    tpeg_status status = TPEG_OK;
    while (status == TPEG_OK && !feof(input) && !ferror(input))
        status = tpeg_decoder_push(decoder, chunk, fread(chunk, 1, sizeof chunk, input));
    if (status == TPEG_OK)
        status = tpeg_decoder_finish(decoder);
    tpeg_decoder_free(decoder);
    if (status == TPEG_OK && self->receiver)
        status = tpeg_receiver_tables(self->receiver, take_held, self);
    if (status == TPEG_OK && self->receiver)
        status = tpeg_receiver_messages(self->receiver, self->now, take_held, self);
    return status;
}

static tpeg_status print_stream(printer *self, FILE *input)
{
    tpeg_registry *registry;
    tpeg_status status = tpeg_registry_new(NULL, &registry);
    if (status != TPEG_OK)
        return status;
    self->now = (uint32_t)time(NULL);
    self->maker.keeps_unread = self->style->shows_unread;
    if (self->style->held)
        self->receiver = or_exit(tpeg_receiver_new(NULL, 0));
    if (self->style->begin)
        self->style->begin();
    status = decode(self, registry, input);
    if (self->style->end)
        self->style->end();
    if (self->receiver)
        tpeg_receiver_free(self->receiver);
    tpeg_text_free(&self->maker.text);
    tpeg_arena_free(&self->maker.arena);
    tpeg_registry_free(registry);
    return status;
}

static int print_file(printer *self, const char *path)
{
    bool is_file = strcmp(path, "-") != 0;
    FILE *input = is_file ? fopen(path, "rb") : stdin;
    if (!input) {
        perror(path);
        return 2;
    }
    tpeg_status status = print_stream(self, input);
    bool failed = ferror(input) || fflush(stdout) != 0 || ferror(stdout);
    if (is_file)
        fclose(input);
    if (status == TPEG_OK && !failed)
        return 0;
    fprintf(stderr, "printer: %s\n", failed ? "cannot read or write" : tpeg_status_text(status));
    return 2;
}

static bool choose(printer *self, int argc, char **argv)
{
    bool has_fault = argc == 5 && strcmp(argv[2], "--fault") == 0;
    if (argc != 3 && !has_fault)
        return false;
    for (size_t i = 0; styles[i]; i++)
        if (strcmp(styles[i]->name, argv[1]) == 0)
            self->style = styles[i];
    for (const fault *each = faults; has_fault && each->name; each++)
        if (strcmp(each->name, argv[3]) == 0)
            self->fault = each;
    return self->style && (self->fault || !has_fault);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--list") == 0) {
        for (size_t i = 0; styles[i]; i++)
            puts(styles[i]->name);
        return 0;
    }
    if (argc == 2 && strcmp(argv[1], "--list-faults") == 0) {
        for (const fault *each = faults; each->name; each++)
            puts(each->name);
        return 0;
    }
    printer self = {0};
    if (choose(&self, argc, argv))
        return print_file(&self, argv[argc - 1]);
    fputs("usage: printer STYLE [--fault NAME] FILE\n       printer --list | --list-faults\n",
          stderr);
    return 2;
}
