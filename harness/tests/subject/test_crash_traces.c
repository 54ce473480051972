/* What counts as a crash. The traces have the form that each runtime prints. */
#include "subject/crash.h"

#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#include <cmocka.h>

#define EXITED(status) W_EXITCODE(status, 0)
#define KILLED(number) W_EXITCODE(0, number)

#define ASAN                                                                                       \
    "==2071==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x602000000014 at pc 0x1\n"  \
    "READ of size 11 at 0x602000000014 thread T0\n"                                                \
    "    #0 0x7f61a4a4814a in __interceptor_memcpy interceptors.inc:827\n"                         \
    "    #1 0x55bd3d430309 in read_string /src/a.c:4\n"                                            \
    "    #2 0x55bd3d43046f in main /src/a.c:5\n"
#define PYTHON_FRAMES                                                                              \
    "  File \"/src/frame.py\", line 2, in parse\n    return b[7]\n           ~^^^\n"               \
    "IndexError: index 7 out of range\n"
#define PYTHON_HEAD "Traceback (most recent call last):\n"
#define PYTHON PYTHON_HEAD "  File \"/src/p.py\", line 3, in <module>\n    parse(b)\n" PYTHON_FRAMES
#define PYTHON_NAME "IndexError in frame.py:parse, from p.py:<module>"
#define JAVA                                                                                       \
    "java.nio.BufferUnderflowException: at \"x\" byte 7\n"                                         \
    "\tat java.base/java.nio.Buffer.nextGetIndex(Buffer.java:707)\n"                               \
    "\tat org.tpeg.Frame.parse(Frame.java:1)\n\tat Main.main(Main.java:1)\n"
#define NODE                                                                                       \
    "RangeError [ERR_BUFFER_OUT_OF_BOUNDS]: outside buffer bounds\n"                               \
    "    at boundsError (node:internal/buffer:86:11)\n    at parse (/src/n.js:1:34)\n"
#define RUST "\nthread 'main' (20767) panicked at src/frame.rs:12:73:\nindex out of bounds\n"

typedef struct {
    int status;
    const char *said, *signature;
} row;

static subject_fault *find(int status, const char *out_text, const char *err_text)
{
    buffer out = {0}, err = {0};
    buffer_puts(&out, out_text);
    buffer_puts(&err, err_text);
    subject_fault *fault = crash_find(status, &out, &err);
    buffer_free(&out);
    buffer_free(&err);
    return fault;
}

/* Each on standard error, and on standard output as after 2>&1. */
static void assert_rows(const row *rows, size_t count)
{
    for (size_t i = 0; i < 2 * count; i++) {
        const row *next = &rows[i / 2];
        subject_fault *fault = find(next->status, i % 2 ? next->said : "", i % 2 ? "" : next->said);
        assert_string_equal(fault ? fault->signature : "none", next->signature);
        free(fault);
    }
}

static void a_signal_is_a_crash_and_an_exit_status_is_not(void **state)
{
    static const row rows[] = {
        {KILLED(SIGSEGV), "", "SIGSEGV"},
        {EXITED(128 + SIGABRT), "Aborted\n", "SIGABRT"},
        {EXITED(1), "error: bad CRC\n", "none"},
        {EXITED(255), "", "none"},
        {EXITED(130), "", "none"},
    };
    (void)state;
    assert_rows(rows, sizeof rows / sizeof *rows);
}

static void a_sanitizer_report_is_a_crash_whatever_the_status(void **state)
{
    static const row rows[] = {
        {EXITED(1), ASAN, "AddressSanitizer: heap-buffer-overflow in read_string, from main"},
        {EXITED(0), "ok\nsrc/a.c:5:84: runtime error: left shift of 2 by 31 places\n",
         "undefined behaviour in a.c:5"},
        {EXITED(23),
         "==7==ERROR: LeakSanitizer: detected memory leaks\n\n"
         "    #0 0x7f2f8a8b89cf in malloc (/bin/a+0x1)\n    #1 0x562073c8b739 in keep a.c:5\n",
         "LeakSanitizer: detected memory leaks in keep"},
        {EXITED(1), "dump: runtime error: bad frame\n", "none"},
    };
    (void)state;
    assert_rows(rows, sizeof rows / sizeof *rows);
}

static void an_uncaught_exception_is_named_with_its_innermost_own_frame(void **state)
{
    static const row rows[] = {
        {EXITED(1), "warning\n" PYTHON, PYTHON_NAME},
        {EXITED(1), PYTHON "wrapper: 0 messages\n", PYTHON_NAME},
        {EXITED(1), "Exception in thread \"main\" " JAVA,
         "java.nio.BufferUnderflowException in org.tpeg.Frame.parse, from Main.main"},
        {EXITED(1), "n.js:86\n    throw e;\n    ^\n\n" NODE "\nNode.js v20.20.2\n",
         "RangeError in parse"},
        {EXITED(2),
         "panic: runtime error: index out of range [5] with length 3\n\ngoroutine 1 [running]:\n"
         "main.(*Frame).parse(0xc000010000)\n\t/src/f.go:9 +0x1d\nmain.main()\n",
         "panic: runtime error: index out of range in main.(*Frame).parse, from main.main"},
        {EXITED(101), RUST, "panic in frame.rs:12"},
        {KILLED(SIGABRT),
         "terminate called after throwing an instance of 'std::out_of_range'\n  what():  7 > 3\n",
         "std::out_of_range"},
        {EXITED(134),
         "Unhandled exception. System.IndexOutOfRangeException: Index was outside.\n"
         "   at System.Span.Get(Int32 i)\n   at Tpeg.Frame.Parse(Byte[] b) in F.cs:line 4\n",
         "System.IndexOutOfRangeException in Tpeg.Frame.Parse"},
        {KILLED(SIGABRT), "a: src/a.c:5: main: Assertion `c==7' failed.\n",
         "failed assertion in a.c:5"},
    };
    (void)state;
    assert_rows(rows, sizeof rows / sizeof *rows);
}

static void an_exception_that_was_caught_and_logged_is_no_crash(void **state)
{
    static const row rows[] = {
        {EXITED(0), PYTHON, "none"},
        {EXITED(2), PYTHON, "none"},
        {EXITED(1), PYTHON_HEAD "  File \"p.py\", line 9, in main\n" PYTHON_FRAMES, "none"},
        {EXITED(0), "Exception in thread \"main\" " JAVA, "none"},
        {EXITED(1), JAVA, "none"},
        {EXITED(1), NODE, "none"},
        {EXITED(1), RUST, "none"},
        {EXITED(1), "fatal error: bad sync word\n", "none"},
        {EXITED(1), "Unhandled exception: unknown component\n", "none"},
    };
    (void)state;
    assert_rows(rows, sizeof rows / sizeof *rows);
}

static void the_error_that_began_it_gives_the_name(void **state)
{
    static const row rows[] = {
        {EXITED(101),
         RUST "\nthread 'main' panicked at src/main.rs:3:5:\n"
              "called `Result::unwrap()` on an `Err` value: Any { .. }\n",
         "panic in frame.rs:12"},
        {EXITED(101), RUST "\nthread 'main' panicked at 'bad', src/tec/mod.rs:3:5\n",
         "panic in tec/mod.rs:3"},
        {EXITED(1),
         "n.js:2\n  throw e;\n  ^\n\nError: bad frame\n    at wrap (/src/n.js:2:9) {\n"
         "  [cause]: TypeError: null\n      at parse (/src/n.js:1:34)\n}\n\nNode.js v20.20.2\n",
         "TypeError in parse, from wrap"},
        {EXITED(134),
         "Unhandled exception. System.Exception: bad\n ---> System.FormatException: worse\n"
         "   at Tpeg.Parse()\n   --- End of inner exception stack trace ---\n   at Tpeg.Main()\n",
         "System.FormatException in Tpeg.Parse, from Tpeg.Main"},
    };
    (void)state;
    assert_rows(rows, sizeof rows / sizeof *rows);
}

static void a_closed_pipe_excuses_only_its_own_trace(void **state)
{
    static const char closed[] = "thread 'main' panicked at library/std/src/io/stdio.rs:1165:9:\n"
                                 "failed printing to stdout: Broken pipe (os error 32)\n";
    (void)state;
    assert_null(find(KILLED(SIGABRT), "", closed));
    subject_fault *fault = find(KILLED(SIGSEGV), "", closed);
    assert_string_equal(fault->signature, "SIGSEGV");
    free(fault);
    fault = find(EXITED(101), ASAN, closed);
    assert_non_null(strstr(fault->signature, "read_string"));
    free(fault);
}

static subject_fault *crash_in(const char *symbol)
{
    char report[1000];
    (void)snprintf(report, sizeof report,
                   "==7==ERROR: AddressSanitizer: SEGV on 0x0\n    #0 0x55bd3d430309 in %s\n",
                   symbol);
    return find(EXITED(1), "", report);
}

static void a_cpp_function_is_named_without_its_types(void **state)
{
    static const char *const rows[][2] = {
        {"unsigned int tpeg::Reader<char>::get<int>(int) const /my src/a.cpp:4:1",
         "tpeg::Reader::get"},
        {"bool tpeg::operator< <int>(A<int>, A<int>) a.cpp:4", "tpeg::operator<"},
        {"Reader::operator>>(int&) (/bin/a+0x12)", "Reader::operator>>"},
        {"Reader::operator bool() const a.cpp:4", "Reader::operator bool"},
        {"decltype(auto) visit<void (*)(int)>(void (*)(int)) a.cpp:4", "visit"},
        {"name[abi:cxx11](int) a.cpp:4", "name"},
        {"parse(int)::{lambda(int)#1}::operator()(int) const a.cpp:4",
         "parse::{lambda#1}::operator()"},
        {"parse.part.0 (/bin/a+0x12)", "parse"},
        {"parse /src/copy(2)/a.c:4", "parse"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        subject_fault *fault = crash_in(rows[i][0]);
        assert_string_equal(fault->signature + strlen("AddressSanitizer: SEGV in "), rows[i][1]);
        free(fault);
    }
}

static void names_that_differ_beyond_the_cut_stay_apart(void **state)
{
    subject_fault *faults[2];
    (void)state;
    for (int width = 100; width < 300; width += 10) {
        for (int i = 0; i < 2; i++) {
            char symbols[900];
            (void)snprintf(symbols, sizeof symbols, "f%0*d a.c:1\n    #1 0x1 in g%0*d a.c:2", width,
                           0, width, i);
            faults[i] = crash_in(symbols);
        }
        assert_string_not_equal(faults[0]->signature, faults[1]->signature);
        free(faults[0]);
        free(faults[1]);
    }
}

/* Work that grew with the square of the size would take many minutes. */
static void output_full_of_near_traces_is_read_in_seconds(void **state)
{
    static const char *const pieces[] = {
        PYTHON_HEAD,
        "Traceback (most recent call last):",
        (PYTHON_HEAD "  File \"p\", line 1, in f\n"),
        "^\n",
        "panic: ",
        "Sanitizer: ",
        "Exception in thread \"",
        ": Assertion ",
        "\n",
    };
    const buffer nothing = {0};
    (void)state;
    for (size_t i = 0; i < sizeof pieces / sizeof *pieces; i++) {
        buffer text = {0};
        while (text.size < SUBJECT_MAX_OUTPUT / 16)
            buffer_puts(&text, pieces[i]);
        clock_t start = clock();
        subject_fault *fault = crash_find(KILLED(SIGSEGV), &nothing, &text);
        assert_in_range((clock() - start) / CLOCKS_PER_SEC, 0, 20);
        assert_string_equal(fault->signature, "SIGSEGV");
        free(fault);
        buffer_free(&text);
    }
}

static void an_excerpt_holds_the_trace_without_what_varies(void **state)
{
    (void)state;
    subject_fault *fault = find(EXITED(1), "", "chatter\n" ASAN);
    assert_memory_equal(fault->excerpt, "==?==ERROR: AddressSanitizer", 28);
    assert_non_null(strstr(fault->excerpt, "#1 0x? in read_string /src/a.c:4"));
    free(fault);
}

static void a_crash_that_an_adapter_admits_is_named_without_values(void **state)
{
    static const char *const rows[][2] = {
        {"KeyError: 77", "KeyError"},
        {PYTHON_HEAD PYTHON_FRAMES, "IndexError in frame.py:parse"},
        {NODE, "RangeError in parse"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        subject_fault *fault = crash_reported(rows[i][0], strlen(rows[i][0]));
        assert_string_equal(fault->signature, rows[i][1]);
        free(fault);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_signal_is_a_crash_and_an_exit_status_is_not),
        cmocka_unit_test(a_sanitizer_report_is_a_crash_whatever_the_status),
        cmocka_unit_test(an_uncaught_exception_is_named_with_its_innermost_own_frame),
        cmocka_unit_test(an_exception_that_was_caught_and_logged_is_no_crash),
        cmocka_unit_test(the_error_that_began_it_gives_the_name),
        cmocka_unit_test(a_closed_pipe_excuses_only_its_own_trace),
        cmocka_unit_test(a_cpp_function_is_named_without_its_types),
        cmocka_unit_test(names_that_differ_beyond_the_cut_stay_apart),
        cmocka_unit_test(output_full_of_near_traces_is_read_in_seconds),
        cmocka_unit_test(an_excerpt_holds_the_trace_without_what_varies),
        cmocka_unit_test(a_crash_that_an_adapter_admits_is_named_without_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
