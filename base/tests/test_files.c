/* Files as bytes, as text and as JSON. The tests work in a scratch directory. */
#include "base/digest.h"
#include "base/file.h"
#include "base/json_reader.h"
#include "base/memory.h"

#include <ftw.h>
#include <glob.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static failure why;

static int enter_scratch(void **state)
{
    char *path = xstrdup("/tmp/tpegcheck-files-XXXXXX");
    *state = path;
    return mkdtemp(path) ? chdir(path) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int leave_scratch(void **state)
{
    int result = chdir("/") | nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

static void given(const void *bytes, size_t size)
{
    assert_true(file_write("in", bytes, size, &why));
}

static void expect_text(const char *path, const char *expected)
{
    buffer text = {0};
    assert_true(text_read_file(path, SIZE_MAX, &text, &why));
    assert_string_equal(text.data, expected);
    buffer_free(&text);
}

static void expect_bad_text(const char *message)
{
    buffer text = {0};
    assert_false(text_read_file("in", 100, &text, &why));
    assert_string_equal(why.message, message);
    assert_true(why.bad_content);
    buffer_free(&text);
}

static void a_file_at_the_limit_is_read_and_a_longer_one_refused(void **state)
{
    (void)state;
    buffer bytes = {0};
    given(BYTES("a\0\r\n"));
    assert_true(file_read("in", 4, &bytes, &why));
    assert_memory_equal(bytes.data, "a\0\r\n", 5);
    assert_false(file_read("in", 3, &bytes, &why));
    assert_string_equal(why.message, "in is larger than the limit of 3 bytes");
    assert_false(file_read("/dev/zero", 1000000, &bytes, &why));
    assert_false(text_read_file("/dev/zero", 100000, &bytes, &why));
    buffer_free(&bytes);
}

static void an_unreadable_file_is_named_with_the_cause(void **state)
{
    (void)state;
    buffer bytes = {0};
    assert_false(file_read("absent", 9, &bytes, &why));
    assert_string_equal(why.message, "cannot read absent: No such file or directory");
    assert_false(why.bad_content);
    assert_false(text_read_file(".", 9, &bytes, &why));
    assert_string_equal(why.message, "cannot read .: Is a directory");
    buffer_free(&bytes);
}

static void a_failed_write_keeps_the_old_file_and_leaves_no_other(void **state)
{
    (void)state;
    given(BYTES("old"));
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bool written = file_write("in", BYTES("too much"), &why);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(written);
    assert_string_equal(why.message, "cannot write in: File too large");
    expect_text("in", "old");
    glob_t left;
    assert_int_equal(glob(".[!.]*", 0, NULL, &left), GLOB_NOMATCH);
    globfree(&left);
}

static void writing_keeps_links_modes_and_pipes(void **state)
{
    (void)state;
    given(BYTES("old"));
    assert_int_equal(chmod("in", 0600) | symlink("in", "link") | mkfifo("pipe", 0600), 0);
    assert_true(file_write("link", BYTES("new"), &why));
    expect_text("in", "new");
    struct stat status;
    assert_int_equal(stat("in", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0600);

    FILE *pipe = fopen("pipe", "r+");
    assert_true(file_write("pipe", BYTES("x"), &why));
    assert_int_equal(stat("pipe", &status), 0);
    assert_true(S_ISFIFO(status.st_mode));
    assert_int_equal(fgetc(pipe), 'x');
    fclose(pipe);
}

static void directories_are_made_with_their_parents(void **state)
{
    (void)state;
    assert_true(file_make_directory("a/b c//d/", &why));
    assert_true(file_make_directory("a/b c", &why));
    assert_true(file_write("a/b c/d/file", "", 0, &why));
    assert_false(file_make_directory("a/b c/d/file/e", &why));
    assert_string_equal(why.message, "cannot create the directory a/b c/d/file: Not a directory");
    assert_false(file_make_directory("", &why));
}

static void a_long_file_has_the_digest_that_fips_180_gives(void **state)
{
    (void)state;
    char hex[DIGEST_TEXT], *letters = memset(xcalloc(1000000, 1), 'a', 1000000);
    given(letters, 1000000);
    free(letters);
    assert_true(digest_file("in", hex, &why));
    assert_string_equal(hex, "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
    assert_false(digest_file(".", hex, &why));
}

/* "a", CR, LF and U+1F600, each after its byte order mark. */
static void every_encoding_reads_the_same_with_or_without_its_mark(void **state)
{
    (void)state;
    static const struct {
        size_t mark;
        const char *bytes;
        size_t size;
    } forms[] = {
        {3, BYTES("\xEF\xBB\xBF\x61\r\n\xF0\x9F\x98\x80")},
        {2, BYTES("\xFF\xFE\x61\0\r\0\n\0\x3D\xD8\x00\xDE")},
        {2, BYTES("\xFE\xFF\0\x61\0\r\0\n\xD8\x3D\xDE\x00")},
        {4, BYTES("\xFF\xFE\0\0\x61\0\0\0\r\0\0\0\n\0\0\0\x00\xF6\x01\0")},
        {4, BYTES("\0\0\xFE\xFF\0\0\0\x61\0\0\0\r\0\0\0\n\0\x01\xF6\x00")},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        given(forms[i].bytes, forms[i].size);
        expect_text("in", "a\n\xF0\x9F\x98\x80");
        given(forms[i].bytes + forms[i].mark, forms[i].size - forms[i].mark);
        expect_text("in", "a\n\xF0\x9F\x98\x80");
        given(forms[i].bytes, forms[i].mark);
        expect_text("in", "");
    }
}

static void a_read_may_end_within_a_character_or_a_line_end(void **state)
{
    (void)state;
    for (int before = FILE_CHUNK - 6; before <= FILE_CHUNK; before++) {
        char *text = xprintf("%*s\xE2\x82\xAC\r\nb\rc", before, "");
        char *expected = xprintf("%*s\xE2\x82\xAC\nb\nc", before, "");
        given(text, strlen(text));
        expect_text("in", expected);
        free(text);
        free(expected);
    }
}

static void invalid_text_is_refused_with_its_line(void **state)
{
    (void)state;
    given(BYTES("one\r\ntwo\ncaf\xE9 au lait\n"));
    expect_bad_text("in:3: the text is not valid UTF-8; save it as UTF-8");
    given(BYTES("one\n\xE2\x82"));
    expect_bad_text("in:2: the text is not valid UTF-8; save it as UTF-8");
    given(BYTES("\xFF\xFE\n\0\x3D\xD8\x61\0"));
    expect_bad_text("in:2: the text is not valid UTF-16; save it as UTF-8");
}

/* Each value as "LINE:JSON ", and then any failure. */
static void expect_values(size_t limit, const char *expected)
{
    buffer seen = {0};
    json_reader *reader = json_reader_open("in", limit, &why);
    json_t *value;
    read_result result;
    while ((result = json_reader_next(reader, &value, &why)) == READ_OK) {
        char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
        buffer_printf(&seen, "%zu:%s ", json_reader_line(reader), text);
        free(text);
        json_decref(value);
    }
    buffer_puts(&seen, result == READ_FAILED ? why.message : "end");
    json_reader_close(reader);
    assert_string_equal(seen.data, expected);
    buffer_free(&seen);
}

static void json_values_follow_one_another_in_any_layout(void **state)
{
    (void)state;
    given(BYTES("{\"a\":1}\r\n\r\n{\n \"b\": \"}\\u0000\"\n}[2] 3\ntrue{}\n4"));
    expect_values(99, "1:{\"a\":1} 3:{\"b\":\"}\\u0000\"} 5:[2] 5:3 6:true 6:{} 7:4 end");
    given(BYTES(" \n"));
    expect_values(99, "end");
}

static void values_before_a_flaw_are_delivered_and_the_flaw_is_placed(void **state)
{
    (void)state;
    given(BYTES("[]\n{\n  \"a\": ?}"));
    expect_values(99, "1:[] in:3:8: invalid JSON: invalid token near '?'");
    given(BYTES("[] {\"a\":1,\"a\":2}"));
    expect_values(99, "1:[] in:1:13: invalid JSON: duplicate object key near '\"a\"'");
    given(BYTES("[]\n[\"\xFF\"]\n"));
    expect_values(99, "1:[] in:2: the text is not valid UTF-8; save it as UTF-8");
    given(BYTES("[1,2]\n[1,23]"));
    expect_values(5, "1:[1,2] in:2: a value is larger than the limit of 5 bytes");
}

static void a_json_file_holds_exactly_one_value(void **state)
{
    (void)state;
    given(BYTES("\xFF\xFE[\0\x37\0]\0"));
    json_t *value = json_read_file("in", 99, &why);
    assert_int_equal(json_integer_value(json_array_get(value, 0)), 7);
    json_decref(value);
    given(BYTES("{}\n{}"));
    assert_null(json_read_file("in", 99, &why));
    assert_string_equal(why.message, "in:2:1: invalid JSON: end of file expected near '{'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_at_the_limit_is_read_and_a_longer_one_refused),
        cmocka_unit_test(an_unreadable_file_is_named_with_the_cause),
        cmocka_unit_test(a_failed_write_keeps_the_old_file_and_leaves_no_other),
        cmocka_unit_test(writing_keeps_links_modes_and_pipes),
        cmocka_unit_test(directories_are_made_with_their_parents),
        cmocka_unit_test(a_long_file_has_the_digest_that_fips_180_gives),
        cmocka_unit_test(every_encoding_reads_the_same_with_or_without_its_mark),
        cmocka_unit_test(a_read_may_end_within_a_character_or_a_line_end),
        cmocka_unit_test(invalid_text_is_refused_with_its_line),
        cmocka_unit_test(json_values_follow_one_another_in_any_layout),
        cmocka_unit_test(values_before_a_flaw_are_delivered_and_the_flaw_is_placed),
        cmocka_unit_test(a_json_file_holds_exactly_one_value),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
