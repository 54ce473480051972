/* A plain command as a subject: its input, its containment, and whether it can start. */
#include "base/memory.h"
#include "subject/exec.h"
#include "subject/health.h"
#include "subject/interrupt.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

static char folder[] = "/tmp/it's a \"folder\" $(false) `false` 1234567 \\XXXXXX";

static subject_result run_with(subject_options options)
{
    subject_result result;
    failure why;
    options.mode = SUBJECT_EXEC;
    options.timeout = options.timeout > 0 ? options.timeout : 30;
    subject_pace *pace = pace_new(options.timeout);
    exec_subject *subject = exec_new(&options, pace, &why);
    assert_non_null(subject);
    assert_true(exec_run(subject, &(subject_input){.bytes = "stream", .size = 6}, &result, &why));
    exec_free(subject);
    pace_free(pace);
    return result;
}

static void assert_prints(const char *command, const char *expected)
{
    subject_result result = run_with((subject_options){.exec = command});
    assert_null(result.fault);
    assert_string_equal(buffer_text(&result.output), expected);
    subject_result_free(&result);
}

static void the_path_survives_every_kind_of_quoting(void **state)
{
    (void)state;
    assert_prints("cat {}", "stream");
    assert_prints("cat '{}' \"{}\" {}", "streamstreamstream");
    assert_prints("dd status=none 'if={}'; dd status=none \"if={}\"", "streamstream");
    assert_prints("printf %s \"$(cat {}) $(cat \"{}\")\"", "stream stream");
    assert_prints("printf '%s' \\' \"'\" '\"'; cat {}", "''\"stream");
    assert_prints("cd /; cat <{}", "stream");
}

static void the_stream_is_standard_input_only_without_a_placeholder(void **state)
{
    (void)state;
    assert_prints("cat", "stream");
    assert_prints("cat; : {}", "");
}

static void the_output_does_not_show_the_temporary_directory(void **state)
{
    (void)state;
    assert_prints("printf '%s' {}; printf '%s' {} >&2", "input.tpg\ninput.tpg");
}

static void a_command_leaves_no_core_file(void **state)
{
    (void)state;
    assert_prints("ulimit -c", "0\n");
}

static void the_error_pattern_reads_both_streams_and_past_nuls(void **state)
{
    static const struct {
        const char *command;
        bool complained;
    } rows[] = {{"printf 'a\\0b\\nCRC error\\n'", true},
                {"printf data; echo bad CRC >&2", true},
                {"echo no CRC error", false}};
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        subject_result result = run_with(
            (subject_options){.exec = rows[i].command, .error_pattern = "^(CRC error|bad)"});
        assert_int_equal(result.complained, rows[i].complained);
        subject_result_free(&result);
    }
}

static void a_wrong_error_pattern_is_refused(void **state)
{
    failure why;
    (void)state;
    assert_null(exec_new(&(subject_options){.exec = "true", .error_pattern = "(crc"}, NULL, &why));
    assert_non_null(strstr(why.message, "(crc"));
    assert_null(
        exec_new(&(subject_options){.exec = "true", .error_pattern = "error \\d"}, NULL, &why));
    assert_non_null(strstr(why.message, "[0-9]"));
}

static void a_flood_is_cut_off_but_a_long_listing_is_not(void **state)
{
    (void)state;
    subject_result result = run_with((subject_options){.exec = "yes"});
    assert_int_equal(result.fault->kind, FAULT_FLOOD);
    subject_result_free(&result);
    result = run_with((subject_options){.exec = "yes | head -c 20000000"});
    assert_null(result.fault);
    assert_int_equal(result.output.size, 20000000);
    subject_result_free(&result);
}

static void assert_gone(const subject_result *result, int expected)
{
    int count = 0;
    char *rest = result->output.data;
    for (long pid; rest && (pid = strtol(rest, &rest, 10)) > 0; count++) {
        assert_int_equal(kill((pid_t)pid, 0), -1);
        assert_int_equal(errno, ESRCH);
    }
    assert_int_equal(count, expected);
}

/* A child, and a daemon in a session of its own that has a child too. */
#define OFFSPRING                                                                                  \
    "sleep 600 & echo $!; "                                                                        \
    "(setsid sh -c 'sleep 600 & echo $$ $!; exec sleep 600 >&-' &) | head -n 1; "

static void no_process_outlives_a_command(void **state)
{
    (void)state;
    subject_result result = run_with((subject_options){.exec = OFFSPRING "exit 0"});
    assert_null(result.fault);
    assert_gone(&result, 3);
    subject_result_free(&result);
}

static void a_hang_is_ended_whatever_it_ignores(void **state)
{
    (void)state;
    subject_result result = run_with((subject_options){
        .exec = "trap '' TERM INT HUP; echo $$; " OFFSPRING "exec >&- 2>&-; sleep 600",
        .timeout = 1.5});
    assert_int_equal(result.fault->kind, FAULT_HANG);
    assert_gone(&result, 4);
    subject_result_free(&result);
}

typedef enum { EXEC_STARTS, EXEC_NEVER_FINISHES, EXEC_CANNOT_START } exec_health;

static exec_health check(const char *command, double timeout, const char *expected_words)
{
    const subject_options options = {
        .mode = SUBJECT_EXEC, .exec = command, .timeout = timeout, .jobs = 1};
    const subject_input plain[] = {{.bytes = "one", .size = 3}, {.bytes = "two", .size = 3}};
    failure why = {0};
    bool hopeless;
    subject_driver *driver = driver_open(&options, &why);
    bool starts = health_check(driver, plain, 2, &hopeless, &why);
    assert_non_null(strstr(why.quoted, expected_words));
    driver_close(driver);
    return !starts ? EXEC_CANNOT_START : hopeless ? EXEC_NEVER_FINISHES : EXEC_STARTS;
}

static void a_command_that_cannot_start_is_told_from_a_faulty_one(void **state)
{
    (void)state;
    assert_int_equal(check("no-such-decoder {}", 30, "no-such-decoder"), EXEC_CANNOT_START);
    assert_int_equal(check("no-such-decoder {} | cat", 30, "not found"), EXEC_CANNOT_START);
    assert_int_equal(check("/dev/null {}", 30, "denied"), EXEC_CANNOT_START);
    assert_int_equal(check("sh no-such-script.sh {}", 30, "no-such-script"), EXEC_CANNOT_START);
    assert_int_equal(check("cat '{}", 30, "yntax error"), EXEC_CANNOT_START);
    assert_int_equal(check("echo boom >&2; kill -SEGV $$", 30, "boom"), EXEC_CANNOT_START);
    assert_int_equal(check("grep -q . {} && kill -SEGV $$", 30, ""), EXEC_STARTS);
    assert_int_equal(check("grep -q two {} || kill -SEGV $$", 30, ""), EXEC_STARTS);
    assert_int_equal(check("echo sync word not found >&2; exit 1", 30, ""), EXEC_STARTS);
    assert_int_equal(check("sleep 600", 0.05, ""), EXEC_NEVER_FINISHES);
}

static int enter_awkward_folder(void **state)
{
    (void)state;
    interrupt_catch_signals();
    return mkdtemp(folder) ? setenv("TMPDIR", folder, 1) : -1;
}

static void nothing_is_left_in_the_temporary_directory(void **state)
{
    (void)state;
    assert_prints("mkdir {}.d && cp {} {}.d/copy", "");
    assert_int_equal(rmdir(folder), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_path_survives_every_kind_of_quoting),
        cmocka_unit_test(the_stream_is_standard_input_only_without_a_placeholder),
        cmocka_unit_test(the_output_does_not_show_the_temporary_directory),
        cmocka_unit_test(a_command_leaves_no_core_file),
        cmocka_unit_test(the_error_pattern_reads_both_streams_and_past_nuls),
        cmocka_unit_test(a_wrong_error_pattern_is_refused),
        cmocka_unit_test(a_flood_is_cut_off_but_a_long_listing_is_not),
        cmocka_unit_test(no_process_outlives_a_command),
        cmocka_unit_test(a_hang_is_ended_whatever_it_ignores),
        cmocka_unit_test(a_command_that_cannot_start_is_told_from_a_faulty_one),
        cmocka_unit_test(nothing_is_left_in_the_temporary_directory),
    };
    return cmocka_run_group_tests(tests, enter_awkward_folder, NULL);
}
