/* The digest in a report is that of the decoder, whatever starts it. */
#include "base/file.h"
#include "base/memory.h"
#include "subject/options.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

#define WORDS(...) ((const char *[]){__VA_ARGS__, NULL})

static char folder[] = "/tmp/digest-XXXXXX";

/* Each would leave a trace if it were run. */
static void write_programs(const char **names, mode_t mode)
{
    for (; *names; names++) {
        char *text = xprintf("#!/bin/sh\necho '%s' >%s/ran\n", *names, folder);
        assert_true(file_write(*names, text, strlen(text), &(failure){0}));
        assert_int_equal(chmod(*names, mode), 0);
        free(text);
    }
}

/* Only the entry of a zip file's central directory: APPNOTE 4.3.12. */
static void write_jar(const char *name, const char *member)
{
    buffer jar = {0};
    buffer_add(&jar, (char[46]){'P', 'K', 1, 2, [28] = (char)strlen(member)}, 46);
    buffer_puts(&jar, member);
    assert_true(file_write(name, jar.data, jar.size, &(failure){0}));
    buffer_free(&jar);
}

static int make_folder(void **state)
{
    (void)state;
    assert_non_null(mkdtemp(folder));
    assert_int_equal(chdir(folder), 0);
    for (const char **name = WORDS("bin", "sub", "pkg", "classes/org"); *name; name++)
        assert_true(file_make_directory(*name, &(failure){0}));
    write_programs(WORDS("decoder", "other", "test", "my decoder", "sub/decoder", "bin/installed",
                         "bin/python3", "bin/docker", "bin/timeout", "bin/cat"),
                   0755);
    write_programs(WORDS("x.py", "x.js", "hook.js", "x.sh", "x.pl", "Main.java", "pkg/__main__.py",
                         "pkg/tool.py", "sub/far.py", "classes/org/Main.class"),
                   0644);
    write_jar("a.jar", "org/Main.class");
    write_jar("lib.jar", "not/org/Main.class");
    return symlink("bin/python3", "snake") || setenv("PATH", "bin", 1) ||
           setenv("HOME", folder, 1) || setenv("DECODER", "./decoder", 1) ||
           unsetenv("PYTHONPATH") || unsetenv("CLASSPATH");
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int remove_folder(void **state)
{
    (void)state;
    return nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

/* `file` is NULL for no digest. */
static void expect_of(const char *file, subject_options options)
{
    char expected[DIGEST_TEXT] = "", actual[DIGEST_TEXT];
    assert_true(!file || digest_file(file, expected, &(failure){0}));
    subject_digest(&options, actual);
    if (strcmp(actual, expected) != 0)
        fail_msg("%s: \"%s\" is not the digest of %s", options.exec ? options.exec : "the adapter",
                 actual, file ? file : "nothing");
    assert_int_not_equal(access("ran", F_OK), 0);
}

static void expect(const char *file, const char **commands)
{
    for (; *commands; commands++)
        expect_of(file, (subject_options){.mode = SUBJECT_EXEC, .exec = *commands});
}

static void wrappers_are_looked_through(void **state)
{
    (void)state;
    expect("decoder",
           WORDS("./decoder {}", "timeout 5 ./decoder {}",
                 "timeout -k 1 --signal=TERM 5s ./decoder", "env -u X A=1 ./decoder {}",
                 "nice -n 5 stdbuf -oL -e 0 ./decoder {}", "exec ./decoder {}",
                 "valgrind -q --error-exitcode=9 -- ./decoder {}", "A=1 B='x y' ./decoder {}",
                 "qemu-arm -L sub ./decoder {}", "/usr/bin/env nice -5 ./decoder <{}",
                 "gdb -batch -ex run --args ./decoder {}"));
    expect_of("decoder",
              (subject_options){.argv = WORDS("timeout", "9", "env", "A=1", "./decoder")});
    expect_of("x.py", (subject_options){.argv = WORDS("sh", "-c", "exec python3 x.py")});
}

static void a_line_of_shell_is_read(void **state)
{
    (void)state;
    expect("decoder",
           WORDS("cat {} | ./decoder", "./decoder {} 2>&1 | grep -v x | head",
                 "sh -c 'timeout 5 ./decoder {}'", "bash -eo pipefail -c \"cat {} | ./decoder\"",
                 "ulimit -c 0; ./decoder {} || true", "<{} ./decoder", "$DECODER {}",
                 "D=./decoder; \"${D}\" {}", "~/decoder {} # ./other", "(./decoder {})",
                 "./decoder $(./other) {}", "if ./decoder {}; then echo good; fi",
                 "timeout 5 \\\n ./decoder {}"));
    expect("my decoder", WORDS("'./my decoder' {}", "./my\\ decoder {}"));
    expect("test", WORDS("./test {} | cat"));
}

static void the_directory_and_the_path_are_followed(void **state)
{
    (void)state;
    expect("sub/decoder", WORDS("cd sub && ./decoder {}", "env -C sub ./decoder {}",
                                "PATH=sub:$PATH decoder {}", "export PATH=sub; decoder {}"));
    expect("bin/installed", WORDS("timeout 5 installed {}", "PATH=sub cat {} | installed"));
}

static void an_interpreter_gives_way_to_what_it_loads(void **state)
{
    (void)state;
    expect("x.py", WORDS("python3 -S x.py {}", "python3.12 -W ignore -u x.py x.js {}",
                         "timeout 5 env python3 -m x {}"));
    expect("pkg/__main__.py", WORDS("python3 -m pkg {}", "python3 -um pkg x.py {}"));
    expect("pkg/tool.py", WORDS("python3 -mpkg.tool {}"));
    expect("sub/far.py", WORDS("PYTHONPATH=sub python3 -m far {}"));
    expect("a.jar", WORDS("java -Xmx1g -jar a.jar {}", "java -cp a.jar org.Main {}",
                          "java -cp lib.jar:a.jar:classes org.Main {}"));
    expect("classes/org/Main.class", WORDS("java --class-path=lib.jar:classes org.Main {}"));
    expect("Main.java", WORDS("java -cp lib.jar Main.java {}"));
    expect("x.js", WORDS("node x.js {}", "node -r ./hook.js x.js {}"));
    expect("x.sh", WORDS("sh -e x.sh {}"));
    expect("x.pl", WORDS("perl -Isub -Mstrict x.pl {}"));
}

static void what_cannot_be_told_has_no_digest(void **state)
{
    (void)state;
    expect(NULL, WORDS("./other {} | ./decoder", "./other ./decoder {}", "cat {}", "timeout 5",
                       "docker run image {}", "python3 -c pass x.py", "python3 -m absent x.py",
                       "python3 -I -m pkg", "node -e 1 x.js", "./snake x.py", "$(./other) {}",
                       "`./other` {}", "${UNSET:-./decoder}", "./decod* {}",
                       "java -cp 'sub/*:a.jar' org.Main", "(cd sub); ./decoder {}",
                       "env -S ./decoder", "sh -c '\"$0\" {}' ./decoder"));
    expect_of(NULL, (subject_options){.mode = SUBJECT_CONNECT});
}

static void a_broken_line_has_no_digest(void **state)
{
    (void)state;
    expect(NULL,
           WORDS("", "'", "\"\\", "$", "${", "$(", "`", "2>", "cd", "python3 -m", "java -cp"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrappers_are_looked_through),
        cmocka_unit_test(a_line_of_shell_is_read),
        cmocka_unit_test(the_directory_and_the_path_are_followed),
        cmocka_unit_test(an_interpreter_gives_way_to_what_it_loads),
        cmocka_unit_test(what_cannot_be_told_has_no_digest),
        cmocka_unit_test(a_broken_line_has_no_digest),
    };
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
