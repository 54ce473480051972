/* An adapter as a subject: which request is blamed, and what follows. Given an argument, this
 * program is itself the adapter, and each request's "op" tells it how to misbehave. */
#include "base/memory.h"
#include "subject/adapter.h"
#include "subject/interrupt.h"
#include "subject/protocol.h"

#include <arpa/inet.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cmocka.h>

#define HELLO "{\"id\":0,\"value\":{\"protocol\":1,\"applications\":[],\"operations\":[]}}"

enum { REQUESTS = 200, FAULTY = 150, SERVED_BEFORE_TIRED = 100 };

static void misbehave_before_reply(const char *op, long id, FILE *out)
{
    if (strcmp(op, "crash") == 0 || (strcmp(op, "tired") == 0 && id > SERVED_BEFORE_TIRED))
        raise(SIGKILL);
    if (strcmp(op, "exit") == 0)
        _exit(3);
    if (strcmp(op, "hang") == 0)
        pause();
    if (strcmp(op, "undefined") == 0)
        fputs("a.c:5:8: runtime error: signed integer overflow\n", stderr);
    for (int i = 0; strcmp(op, "log") == 0 && i < 2000; i++)
        fprintf(stderr, "%1000s\n", "chatter");
    while (strcmp(op, "flood") == 0)
        fprintf(out, "%65536s", "");
    if (strcmp(op, "print") == 0)
        fputs("debug: hello\n", out);
}

static void reply(const char *op, long id, long number, FILE *out)
{
    if (strcmp(op, "hello") == 0)
        fputs(HELLO "\n", out);
    else if (strcmp(op, "admit") == 0)
        fprintf(out, "{\"id\":%ld,\"crashed\":\"KeyError: 7\"}\n", id);
    else if (strcmp(op, "both") == 0)
        fprintf(out, "{\"id\":%ld,\"value\":1,\"refused\":\"no\"}\n", id);
    else
        fprintf(out, "{\"id\":%ld,\"value\":%ld}\r\n", strcmp(op, "id") ? id : 9999, number);
}

/* One that `batches` holds its replies back for as long as more requests are waiting. */
static void serve(FILE *in, FILE *out, bool batches)
{
    char line[256];
    setbuf(in, NULL);
    while (fgets(line, sizeof line, in)) {
        json_t *request = json_loads(line, 0, NULL);
        char op[32];
        snprintf(op, sizeof op, "%s", json_string_value(json_object_get(request, "op")));
        long id = (long)json_integer_value(json_object_get(request, "id"));
        long number = (long)json_integer_value(json_object_get(request, "number"));
        json_decref(request);
        if (strcmp(op, "drop") == 0 || (strcmp(op, "flaky") == 0 && id > SERVED_BEFORE_TIRED))
            return;
        misbehave_before_reply(op, id, out);
        reply(op, id, number, out);
        if (!batches || poll(&(struct pollfd){fileno(in), POLLIN, 0}, 1, 0) == 0)
            fflush(out);
        if (strcmp(op, "afterwards") == 0)
            raise(SIGKILL);
    }
}

static subject_options adapter_that_is(const char *manner)
{
    static const char *argv[] = {"mock", NULL, NULL};
    argv[1] = manner;
    return (subject_options){.path = "/proc/self/exe", .argv = argv, .timeout = 30};
}

static subject_pace *pace;

static adapter_subject *open_adapter(const subject_options *options, failure *why)
{
    if (pace)
        pace_free(pace);
    pace = pace_new(options->timeout);
    return adapter_open(options, pace, why);
}

/* Asks plain requests, and `op` from `first` to `last`. Checks each reply, and returns the faults
 * as "NUMBER:SIGNATURE " each. `reason` gets that of the last one. */
static char *ask(subject_options options, const char *op, size_t first, size_t last, buffer *reason)
{
    subject_input requests[REQUESTS] = {0};
    subject_result results[REQUESTS];
    buffer faults = {0};
    failure why;
    adapter_subject *subject = open_adapter(&options, &why);
    assert_non_null(subject);
    for (size_t i = 0; i < REQUESTS; i++)
        requests[i].request =
            json_pack("{s:s, s:i}", "op", i >= first && i <= last ? op : "plain", "number", (int)i);
    for (size_t done = 0, got; done < REQUESTS; done += got) {
        got = adapter_ask(subject, requests + done, REQUESTS - done, results + done, &why);
        assert_true(got > 0);
    }
    for (size_t i = 0; i < REQUESTS; i++) {
        if (results[i].fault) {
            buffer_printf(&faults, "%zu:%s ", i, results[i].fault->signature);
            buffer_truncate(reason, 0);
            buffer_puts(reason, results[i].fault->reason);
        } else {
            assert_int_equal(json_integer_value(json_object_get(results[i].reply, "value")), i);
        }
        subject_result_free(&results[i]);
        json_decref(requests[i].request);
    }
    sequence_faults later = {0};
    adapter_finish(subject, &later);
    for (size_t i = 0; i < later.count; i++) {
        buffer_printf(&faults, "sequence:%s ", later.items[i].fault->signature);
        buffer_puts(reason, later.items[i].fault->reason);
    }
    sequence_faults_free(&later);
    adapter_close(subject);
    return buffer_take(&faults);
}

static void assert_blames(subject_options options, const char *op, size_t first, size_t last,
                          const char *expected, const char *words)
{
    buffer reason = {0};
    char *faults = ask(options, op, first, last, &reason);
    assert_string_equal(faults, expected);
    assert_non_null(strstr(buffer_text(&reason), words));
    free(faults);
    buffer_free(&reason);
}

static void each_kind_of_fault_is_blamed_on_its_request_alone(void **state)
{
    static const char *const rows[][3] = {
        {"log", "", ""},
        {"crash", "150:SIGKILL ", "crashed"},
        {"exit", "150:exit status 3 ", "ended"},
        {"admit", "150:KeyError ", "crashed"},
        {"afterwards", "150:SIGKILL ", "crashed"},
        {"undefined", "150:undefined behaviour in a.c:5 ", "crashed"},
        {"flood", "150:flood ", "64 MiB"},
        {"print", "150:is not JSON ", "line 2 of its output"},
        {"id", "150:has the \"id\" of another request ", "{\"id\":9999"},
        {"both",
         "150:needs exactly one of \"value\", \"refused\", \"unsupported\" and \"crashed\" ",
         "request 1"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_blames(adapter_that_is("plain"), rows[i][0], FAULTY, FAULTY, rows[i][1], rows[i][2]);
}

static void repeat(buffer *out, char c, size_t times)
{
    while (times--)
        buffer_putc(out, c);
}

static void huge_numbers_and_deep_nesting_are_values_and_no_breach(void **state)
{
    buffer line = {0};
    (void)state;
    buffer_puts(&line, "{\"id\":1,\"value\":[\"\\\"[1e999\",-");
    repeat(&line, '9', 400);
    buffer_putc(&line, ',');
    repeat(&line, '[', 5000);
    repeat(&line, ']', 5000);
    buffer_puts(&line, ",7]}");
    subject_result result = protocol_read_reply(line.data, line.size, 1, 2);
    const json_t *value = json_object_get(result.reply, "value");
    assert_null(result.fault);
    assert_string_equal(json_string_value(json_array_get(value, 0)), "\"[1e999");
    assert_true(json_number_value(json_array_get(value, 1)) < -1e300);
    assert_true(json_number_value(json_array_get(value, 3)) == 7);
    subject_result_free(&result);

    result = protocol_read_reply(line.data, line.size - 1, 1, 2);
    assert_non_null(result.fault);
    subject_result_free(&result);
    buffer_free(&line);
}

static void a_hang_is_blamed_and_a_slow_start_is_not(void **state)
{
    subject_options options = adapter_that_is("slow");
    (void)state;
    options.timeout = 0.5;
    assert_blames(options, "hang", FAULTY, FAULTY, "150:hang ", "0.5 s");
}

static void faults_at_the_edges_and_in_a_row_are_all_found(void **state)
{
    (void)state;
    assert_blames(adapter_that_is("plain"), "crash", 0, 1, "0:SIGKILL 1:SIGKILL ", "");
    assert_blames(adapter_that_is("plain"), "afterwards", 0, 0, "0:SIGKILL ", "");
    assert_blames(adapter_that_is("plain"), "afterwards", 197, 199,
                  "197:SIGKILL 198:SIGKILL 199:SIGKILL ", "");
}

static void an_adapter_that_reads_ahead_is_not_misjudged(void **state)
{
    (void)state;
    assert_blames(adapter_that_is("batching"), "crash", FAULTY, FAULTY, "150:SIGKILL ", "");
}

static void a_crash_that_no_request_causes_alone_is_still_reported(void **state)
{
    (void)state;
    assert_blames(adapter_that_is("plain"), "tired", FAULTY, FAULTY, "sequence:SIGKILL ",
                  "earlier ones");
}

static void assert_refused(const char *script, const char *words, const char *log)
{
    const char *argv[] = {"sh", "-c", script, NULL};
    const subject_options options = {
        .path = script ? "sh" : "./no-such-adapter", .argv = argv, .timeout = 30};
    failure why;
    assert_null(open_adapter(&options, &why));
    assert_non_null(strstr(why.message, words));
    assert_string_equal(why.quoted, log);
}

static void a_bad_start_is_explained(void **state)
{
    (void)state;
    assert_refused(NULL, "./no-such-adapter: No such file", "");
    assert_refused("echo no licence >&2; exit 4", "exit status 4", "no licence\n");
    assert_refused("echo Welcome", "line 1 of its output is not JSON", "");
    assert_refused("echo '{\"id\":0,\"value\":{\"protocol\":2}}'", "speaks protocol 2", "");
    assert_refused("echo '{\"id\":0,\"value\":{\"protocol\":1}}'", "\"applications\"", "");
}

static void *accept_connections(void *listener)
{
    for (int file; (file = accept4(*(int *)listener, NULL, NULL, SOCK_CLOEXEC)) >= 0;) {
        FILE *in = fdopen(file, "r"), *out = fdopen(dup(file), "w");
        serve(in, out, false);
        fclose(in);
        fclose(out);
    }
    return NULL;
}

static void a_dropped_connection_fails_a_request_only_if_it_recurs(void **state)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    pthread_t server;
    (void)state;
    assert_int_equal(bind(listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    char *name = xprintf("127.0.0.1:%d", ntohs(address.sin_port));
    const subject_options options = {.mode = SUBJECT_CONNECT, .address = name, .timeout = 30};

    failure why;
    assert_null(open_adapter(&options, &why));
    assert_non_null(strstr(why.message, "Connection refused"));

    assert_int_equal(listen(listener, 4), 0);
    assert_int_equal(pthread_create(&server, NULL, accept_connections, &listener), 0);
    assert_blames(options, "flaky", FAULTY, FAULTY, "", "");
    assert_blames(options, "drop", FAULTY, FAULTY, "150:connection lost ", "dropped");
    shutdown(listener, SHUT_RDWR);
    pthread_join(server, NULL);
    close(listener);
    free(name);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_fault_is_blamed_on_its_request_alone),
        cmocka_unit_test(huge_numbers_and_deep_nesting_are_values_and_no_breach),
        cmocka_unit_test(a_hang_is_blamed_and_a_slow_start_is_not),
        cmocka_unit_test(faults_at_the_edges_and_in_a_row_are_all_found),
        cmocka_unit_test(an_adapter_that_reads_ahead_is_not_misjudged),
        cmocka_unit_test(a_crash_that_no_request_causes_alone_is_still_reported),
        cmocka_unit_test(a_bad_start_is_explained),
        cmocka_unit_test(a_dropped_connection_fails_a_request_only_if_it_recurs),
    };
    if (argc > 1) {
        poll(NULL, 0, strcmp(argv[1], "slow") == 0 ? 600 : 0);
        serve(stdin, stdout, strcmp(argv[1], "batching") == 0);
        return 0;
    }
    interrupt_catch_signals();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
