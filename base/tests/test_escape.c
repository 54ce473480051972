/* Expected UTF-8 is from RFC 3629, and the digests from the examples of FIPS 180. */
#include "base/digest.h"
#include "base/escape.h"
#include "base/memory.h"
#include "base/utf8.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void expect(buffer *out, const char *text)
{
    assert_string_equal(buffer_text(out), text);
    assert_int_equal(out->size, strlen(text));
    buffer_free(out);
}

static void a_buffer_grows_and_may_quote_itself(void **state)
{
    (void)state;
    buffer out = {0};
    assert_string_equal(buffer_text(&out), "");
    buffer_putc(&out, 'a');
    for (int i = 0; i < 12; i++)
        buffer_printf(&out, "%s", out.data);
    assert_int_equal(strspn(out.data, "a"), 4096);
    buffer_puts(&out, "bcd");
    buffer_drop(&out, 4095);
    buffer_truncate(&out, 3);
    char *text = buffer_take(&out);
    assert_string_equal(text, "abc");
    assert_int_equal(out.size, 0);
    free(text);
}

static void utf8_has_the_bytes_of_the_standard(void **state)
{
    (void)state;
    static const uint32_t characters[] = {0x41, 0x391, 0x2262, 0x233B4};
    static const char bytes[] = "\x41\xCE\x91\xE2\x89\xA2\xF0\xA3\x8E\xB4";
    buffer out = {0};
    for (size_t i = 0; i < 4; i++) {
        uint32_t character = 0;
        assert_int_equal(utf8_decode(bytes + out.size, i + 1, &character), i + 1);
        assert_int_equal(character, characters[i]);
        utf8_append(&out, characters[i]);
    }
    expect(&out, bytes);
}

static void malformed_utf8_is_no_character(void **state)
{
    (void)state;
    static const char *const malformed[] = {
        "\x80",         "\xC0\x80",         "\xE0\x9F\xBF",     "\xED\xA0\x80",    "\xE2\x89",
        "\xE2\x41\xA2", "\xF4\x90\x80\x80", "\xF8\x88\x80\x80", "\xFF\xBF\xBF\xBF"};
    for (size_t i = 0; i < sizeof malformed / sizeof *malformed; i++) {
        uint32_t character = 0;
        assert_int_equal(utf8_decode(malformed[i], strlen(malformed[i]), &character), 0);
    }
}

static void nothing_can_steer_a_terminal(void **state)
{
    (void)state;
    buffer out = {0};
    escape_terminal(&out, BYTES("\x1b[2J\0\x7f\r\n\t\xC2\x9B\xE2\x80\xAE\xE2\x80\xAC\xFF\xC3\xA9"));
    expect(&out, "\\x1b[2J\\x00\\x7f\\r\\n\\t\\u009b\\u202e\\u202c\\xff\xC3\xA9");
    escape_terminal_lines(&out, BYTES("a\r\n\tb\a"));
    expect(&out, "a\\r\n\tb\\x07");
}

static void nothing_can_command_a_ci_server(void **state)
{
    (void)state;
    static const char *const pairs[][2] = {
        {"a ##[error]b", "a ##\\x5berror]b"},
        {"###vso[task.complete]", "###vso\\x5btask.complete]"},
        {"x##teamcity[buildStatus]", "x##teamcity\\x5bbuildStatus]"},
        {"::error::a\n\t::group::b", "\\x3a:error::a\n\t\\x3a:group::b"},
        {"\xC2\xA0::add-mask::a", "\xC2\xA0\\x3a:add-mask::a"},
        {"section_end:1:a\r\x1b[0K", "section_end\\x3a1:a\\r\\x1b[0K"},
        {"std::sort ::1 ## a[0] #[b] ::", "std::sort ::1 ## a[0] #[b] ::"}};
    buffer out = {0};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        for (size_t pass = 0; pass < 2; pass++) {
            escape_terminal_lines(&out, pairs[i][pass], strlen(pairs[i][pass]));
            expect(&out, pairs[i][1]);
        }
    }
    escape_shell_visibly(&out, "echo ##[error]");
    expect(&out, "$'echo ##\\x5berror]'");
}

static void stored_text_and_json_values_keep_a_ci_command(void **state)
{
    (void)state;
    buffer out = {0};
    escape_controls(&out, BYTES("##[error]"));
    expect(&out, "##[error]");
    escape_json_text(&out, BYTES("{\"##\":[\"##[a] ::b\"]}"));
    expect(&out, "{\"##\":[\"##\\u005ba] \\u003a:b\"]}");
}

static void a_json_string_keeps_all_but_invalid_bytes(void **state)
{
    (void)state;
    json_t *string = escape_json(BYTES("\0\n\xC3\xA9\xC3"));
    assert_int_equal(json_string_length(string), 8);
    assert_memory_equal(json_string_value(string), "\0\n\xC3\xA9\\xc3", 8);
    json_decref(string);
    string = escape_json(NULL, 0);
    assert_string_equal(json_string_value(string), "");
    json_decref(string);
}

static void plain_words_are_not_quoted(void **state)
{
    (void)state;
    buffer out = {0};
    escape_shell(&out, "--only=ssf/sync/03");
    expect(&out, "--only=ssf/sync/03");
    escape_shell(&out, "a=b");
    expect(&out, "'a=b'");
    escape_shell_visibly(&out, "a\x1b'\xFF");
    expect(&out, "$'a\\x1b\\'\\xff'");
}

static void expect_bash_to_read(void (*quote)(buffer *, const char *), const char *word)
{
    buffer script = {0}, command = {0};
    buffer_puts(&script, "printf '<%s>' ");
    quote(&script, word);
    buffer_puts(&command, "bash -c ");
    escape_shell(&command, script.data);
    FILE *shell = popen(command.data, "r"); /* NOLINT(cert-env33-c): the shell is the case_judge */
    assert_non_null(shell);
    char got[300] = "", *expected = xprintf("<%s>", word);
    assert_int_equal(fread(got, 1, sizeof got - 1, shell), strlen(expected));
    assert_int_equal(pclose(shell), 0);
    assert_string_equal(got, expected);
    free(expected);
    buffer_free(&script);
    buffer_free(&command);
}

static void a_shell_reads_back_any_quoted_word(void **state)
{
    (void)state;
    char every_byte[256] = "";
    for (int i = 1; i < 256; i++)
        every_byte[i - 1] = (char)i;
    const char *words[] = {"",  "a b", "it's",   "$(echo x)", "~",
                           "*", "\\",  "\001ab", "##[a] ::b", every_byte};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        expect_bash_to_read(escape_shell, words[i]);
        expect_bash_to_read(escape_shell_visibly, words[i]);
    }
}

static void digests_are_sha_256(void **state)
{
    (void)state;
    char hex[DIGEST_TEXT];
    digest_bytes("abc", 3, hex);
    assert_string_equal(hex, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    digest_bytes(NULL, 0, hex);
    assert_string_equal(hex, "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_buffer_grows_and_may_quote_itself),
        cmocka_unit_test(utf8_has_the_bytes_of_the_standard),
        cmocka_unit_test(malformed_utf8_is_no_character),
        cmocka_unit_test(nothing_can_steer_a_terminal),
        cmocka_unit_test(nothing_can_command_a_ci_server),
        cmocka_unit_test(stored_text_and_json_values_keep_a_ci_command),
        cmocka_unit_test(a_json_string_keeps_all_but_invalid_bytes),
        cmocka_unit_test(plain_words_are_not_quoted),
        cmocka_unit_test(a_shell_reads_back_any_quoted_word),
        cmocka_unit_test(digests_are_sha_256),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
