#include "cases/feed.h"

#include <string.h>

#include "base/memory.h"
#include "carriers/writers.h"
#include "cases/feed_limits.h"
#include "cases/fixed_scids.h"
#include "cases/store.h"

/* The work on one case. */
typedef struct {
    const subject_feed *feed;
    memory_arena *arena;
    expectation expect;
    scid_swap swap;
    buffer stream, sent, fed;
} fitting;

static void fitting_free(fitting *job)
{
    buffer_free(&job->stream);
    buffer_free(&job->sent);
    buffer_free(&job->fed);
}

static void add_node(buffer *out, const tpeg_node *node)
{
    tpeg_writer bytes = {0};
    if (tpeg_encode(node, &bytes, NULL, NULL) == TPEG_OK && bytes.size)
        buffer_add(out, bytes.bytes, bytes.size);
    tpeg_writer_free(&bytes);
}

/* Bare messages are those of one component frame, as the point of any more lies in the frames. */
static const char *check_frames(const output_form *form, const test_case *test, tpeg_reader stream)
{
    buffer frame = {0};
    const char *lost =
        form->part >= PART_COMPONENT_FRAME ? component_frame_write(stream, &frame) : NULL;
    if (!lost && frame.size && (frame.data[0] == 0) != is_sni(test->application))
        lost = "a component frame of another application";
    buffer_free(&frame);
    return lost;
}

/* Sets what is sent of `job->stream`, and what that becomes. */
static const char *carry(fitting *job, const test_case *test)
{
    const output_form *form = &job->feed->form;
    tpeg_reader stream = reader_of_buffer(&job->stream);
    const char *path = job->expect.focus_path, *lost;
    if (form->part != PART_STREAM)
        stream = feed_drop_last_frame(stream, &job->expect);
    if ((lost = check_frames(form, test, stream)))
        return lost;
    if (form->part == PART_VALUE && job->expect.item_count > 0) {
        add_node(&job->sent, job->expect.items[0].node);
        return output_wrap(form, reader_of_buffer(&job->sent), &job->fed);
    }
    if (form->part == PART_VALUE && (!path || output_cut(form, stream, path, &job->sent)))
        return FEED_OUTSIDE;
    if (form->part != PART_VALUE && (lost = output_cut(form, stream, path, &job->sent)))
        return lost;
    return output_write(form, stream, path, &job->fed);
}

static const char *fit(fitting *job, const test_case *test)
{
    const subject_feed *feed = job->feed;
    tpeg_reader stream = tpeg_reader_of(test->bytes, test->size);
    const char *lost = feed_check_topic(feed, test);
    job->expect = *test->expectation;
    if (lost || (lost = scids_plan(feed, test, &job->swap)) ||
        (lost = feed_narrow(&feed->form, test, &job->expect, job->arena)))
        return lost;
    if (job->swap.from != job->swap.to)
        scids_swap_stream(feed->form.registry, job->swap, stream, &job->stream);
    else
        buffer_add(&job->stream, test->bytes, test->size);
    return carry(job, test);
}

static void leave_out(suite *all, test_case *test, const char *lost)
{
    test->bytes = NULL;
    test->size = 0;
    test->expectation =
        arena_copy(&all->arena, &(expectation){.feature = lost}, 1, sizeof(expectation));
    all->contents[test->index] = (case_content){0};
}

static const uint8_t *keep(suite *all, const buffer *bytes)
{
    return arena_copy(&all->arena, buffer_text(bytes), bytes->size + 1, 1);
}

/* The cases that are passed over may lack a feature, and then so may this one. */
static void find_control(test_case *test, expectation *expect, const subject_feed *feed,
                         const char *const *features)
{
    for (; test->control && case_not_carried(test->control); test->control = test->control->control)
        if (!expect->feature && feed->form.part != PART_VALUE)
            expect->feature = features[test->control->index];
}

/* Returns NULL, or what cannot be carried. */
static const char *take_over(suite *all, test_case *test, const fitting *job)
{
    const buffer *stream = &job->stream, *sent = &job->sent;
    const char *at = memmem(buffer_text(stream), stream->size, buffer_text(sent), sent->size);
    if (!at)
        return "a value that is not sent as its class says";
    const uint8_t *kept = keep(all, stream);
    all->contents[test->index] =
        (case_content){tpeg_reader_of(kept, stream->size),
                       tpeg_reader_of(kept + (at - buffer_text(stream)), sent->size)};
    test->bytes = keep(all, &job->fed);
    test->size = job->fed.size;
    test->expectation = arena_copy(&all->arena, &job->expect, 1, sizeof job->expect);
    /* A command is spared some cases of a class only because there are so many classes. */
    test->for_exec |= job->feed->form.part == PART_VALUE;
    return NULL;
}

static void fit_cases(suite *all, const subject_feed *feed)
{
    /* An encoder writes plain streams, whatever its decoder takes. */
    subject_feed for_encoder = *feed;
    for_encoder.form = (output_form){.registry = all->registry};
    const char **features = xcalloc(all->count + 1, sizeof *features);
    scid_changes changes = {0};
    for (size_t i = 0; i < all->count; i++) {
        test_case *test = (test_case *)all->cases[i];
        fitting job = {.feed = is_encoding(test->op) ? &for_encoder : feed, .arena = &all->arena};
        if (feed_is_plain(job.feed) || (test->op != OP_DECODE_STREAM &&
                                        test->op != OP_ENCODE_STREAM && test->op != OP_RECEIVE))
            continue;
        features[i] = test->expectation->feature;
        const char *lost = fit(&job, test);
        if (!lost)
            find_control(test, &job.expect, feed, features);
        if (lost || (lost = take_over(all, test, &job)))
            leave_out(all, test, lost);
        else
            scids_list_changes(job.swap, test->expectation, &changes);
        fitting_free(&job);
    }
    scids_make_changes(&changes);
    free((void *)features);
}

/* The cases of an application build on its plain case. If that has no value of the class, it
 * becomes the first valid case that has one. */
static void find_plain_values(suite *all)
{
    for (size_t i = 0; i < all->count; i++) {
        test_case *test = (test_case *)all->cases[i];
        if (test->op != OP_DECODE_STREAM || !test->application || case_not_carried(test))
            continue;
        test_case *plain = (test_case *)suite_plain(all, test->application->name);
        if (case_not_carried(plain) && case_has_content(test)) {
            test_case value = *test;
            value.id = plain->id;
            value.index = plain->index;
            value.control = NULL;
            value.quick = true;
            *plain = value;
            all->contents[plain->index] = all->contents[i];
        }
        if (test != plain && !test->control && !case_not_carried(plain))
            test->control = plain;
    }
}

/* With no service frame around it, a plain case shows only that its content is read. */
static void retitle_plain_cases(suite *all)
{
    for (size_t i = 0; i < all->count; i++) {
        test_case *test = (test_case *)all->cases[i];
        const tpeg_node *focus = test->expectation->focus;
        const requirement *layout = test->op == OP_DECODE_STREAM && !test->control && focus
                                        ? catalogue_layout(all->rules, tpeg_type_of(focus))
                                        : NULL;
        test->requirement = layout ? layout : test->requirement;
    }
}

void feed_fit_suite(suite *all, const subject_feed *feed)
{
    if (feed_is_plain(feed))
        return;
    subject_feed *kept = arena_copy(&all->arena, feed, 1, sizeof *feed);
    kept->form.registry = all->registry;
    all->feed = kept;
    all->contents = arena_array(&all->arena, all->count, sizeof *all->contents);
    fit_cases(all, kept);
    if (feed->form.part == PART_VALUE)
        find_plain_values(all);
    if (feed->form.part >= PART_COMPONENT_FRAME)
        retitle_plain_cases(all);
}

/* What is judged must be just what feed_stream gives, which moves no SCID. */
bool feed_fit_stream(const suite *all, const test_case *test, expectation *expect,
                     memory_arena *arena)
{
    if (!all->feed)
        return true;
    fitting job = {.feed = all->feed, .arena = arena};
    buffer fed = {0};
    bool fits = !fit(&job, test) && job.swap.from == job.swap.to;
    if (fits)
        output_write(&all->feed->form, tpeg_reader_of(test->bytes, test->size), NULL, &fed);
    fits = fits && fed.size == job.fed.size &&
           memcmp(buffer_text(&fed), buffer_text(&job.fed), fed.size) == 0;
    if (fits)
        *expect = job.expect;
    buffer_free(&fed);
    fitting_free(&job);
    return fits;
}

const buffer *feed_stream(const suite *all, const buffer *stream, buffer *scratch)
{
    buffer_truncate(scratch, 0);
    if (!all->feed || output_is_plain(&all->feed->form))
        return stream;
    output_write(&all->feed->form, reader_of_buffer(stream), NULL, scratch);
    return scratch;
}

case_content case_content_of(const suite *all, const test_case *test)
{
    tpeg_reader own = tpeg_reader_of(test->bytes, test->size);
    bool is_fed =
        all->feed && test == all->cases[test->index] && all->contents[test->index].sent.at;
    return is_fed ? all->contents[test->index] : (case_content){own, own};
}
