/* A profile: what a product claims, as in docs/profiles.md. What it does not say is taken from an
 * adapter's hello, or left open. Once made it never changes, so threads may share it. */
#ifndef CASES_PROFILE_H
#define CASES_PROFILE_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/failure.h"
#include "cases/feed.h"

#define PROFILE_FORMAT "tpegcheck-profile"
enum { PROFILE_VERSION = 1, PROFILE_MAX_SIZE = 1024 * 1024, LOCATION_METHODS = 4 };

typedef enum {
    PROFILE_NONE,     /* there is only a hello or a feed, and the subject may decline any case */
    PROFILE_REQUIRED, /* --require: other applications are still tested, as without a profile */
    PROFILE_FILE
} profile_source;

typedef struct {
    profile_source source;
    const tpeg_registry *registry;
    json_t *document;
    subject_limits limits;
    subject_feed feed;
    bool operations[OP_COUNT];
    bool claims_elective; /* it lists its own omits, so all else is claimed */
} profile;

/* Their names in a profile, and their keys in a location container. */
extern const char *const location_methods[LOCATION_METHODS][2];

/* NULL on failure. */
profile *profile_read(const char *path, const tpeg_registry *registry, failure *why);
/* The profile that a stored run was held to, or one with only its feed. `document` may be NULL.
 * Each of `scids` is as "2=tec". NULL if they are not valid. */
profile *profile_restore(const json_t *document, const char *feed, string_list scids,
                         const tpeg_registry *registry);
/* The applications stand in lists such as "sni,tec". NULL on failure. */
profile *profile_require(string_list lists, const tpeg_registry *registry, failure *why);
/* Takes over a document that is known to be valid. */
profile *profile_new(json_t *document, profile_source source, const tpeg_registry *registry);
/* `given` completed from a hello. `given` is NULL without a profile, and `hello` for a command. */
profile *profile_join(const profile *given, const json_t *hello, const tpeg_registry *registry);
void profile_free(profile *claim);

/* Reads the keys "feed" and "scids" of a document. */
bool profile_read_feed(const json_t *document, const tpeg_registry *registry, subject_feed *feed,
                       failure *why);
/* The form of the feed as it was named, or NULL for a plain stream. `claim` may be NULL. */
const char *profile_feed_name(const profile *claim);
/* Gives a stored document the keys "feed" and "scids", where they say anything. `claim` may be
 * NULL. */
void profile_note_feed(const profile *claim, json_t *document);
/* The fixed SCIDs, each as "2=tec". They live in `words`. `claim` may be NULL. */
string_list profile_say_scids(const profile *claim, memory_arena *words);

/* The suite with the cases for its limits, made to fit its feed. `given` may be NULL. */
suite *profile_suite(const profile *given, const tpeg_registry *registry);

const char *operation_role(operation op); /* "decoder", "encoder" or "receiver" */
bool json_lists(const json_t *list, const char *name);

/* Whether the subject may not decline the case. */
bool profile_binds(const profile *claim, const test_case *test);
/* Why a case is not to be run at all, as "the application pki", or NULL. */
const char *profile_excludes(const profile *claim, const test_case *test, memory_arena *words);
/* What a case is about that the profile leaves out, as "zlib compression", or NULL. */
const char *profile_leaves_out(const profile *claim, const test_case *test, memory_arena *words);

typedef enum { CLAIM_OPEN, CLAIM_YES, CLAIM_NO } claim_state;

claim_state profile_field(const profile *claim, const tpeg_field *field);
claim_state profile_table(const profile *claim, uint8_t table);
claim_state profile_zlib(const profile *claim);
/* Of the feature that a correct decoder may lack in this case. */
claim_state profile_feature(const profile *claim, const test_case *test);

/* Whether an entry of "omits" names the field. */
bool omit_names(const char *entry, const tpeg_field *field);
/* The index of the location method that a field is, or LOCATION_METHODS. */
size_t location_method_of(const tpeg_field *field);
typedef struct {
    size_t model, type, field;
    const tpeg_type *choice;
    size_t kind;
} field_cursor;
/* The next field of any model, or NULL. Start with a zeroed cursor. */
const tpeg_field *registry_next_field(const tpeg_registry *registry, field_cursor *cursor);

/* The claim in sentences, and what it leaves out that the standards demand. They live in `words`.
 */
string_list profile_say_claim(const profile *claim, memory_arena *words);
string_list profile_say_gaps(const profile *claim, memory_arena *words);

#endif
