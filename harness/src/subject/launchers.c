#include "subject/launchers.h"

#include "base/memory.h"

#include <string.h>

static const launcher launchers[] = {
    {"cat tee head tail grep egrep sed awk tr cut sort uniq wc jq xxd od hexdump base64 gzip "
     "gunzip "
     "zcat iconv dd cp mv rm mkdir mktemp echo printf sleep test [ : true false exit set ulimit "
     "umask trap wait kill fi done }",
     .kind = LAUNCH_NOTHING},

    {"{ ! if then elif else while until do nohup setsid command busybox unbuffer valgrind prlimit "
     "wine catchsegv",
     .kind = LAUNCH_COMMAND},
    {"exec", LAUNCH_COMMAND, .valued = "-a"},
    {"env", LAUNCH_COMMAND, .valued = "-u --unset -a --argv0", .obscuring = "-S --split-string",
     .moving = "-C --chdir"},
    {"timeout gtimeout", LAUNCH_COMMAND, .valued = "-k --kill-after -s --signal", .operands = 1},
    {"nice", LAUNCH_COMMAND, .valued = "-n --adjustment"},
    {"ionice", LAUNCH_COMMAND, .valued = "-c --class -n --classdata"},
    {"stdbuf", LAUNCH_COMMAND, .valued = "-i -o -e --input --output --error"},
    {"time", LAUNCH_COMMAND, .valued = "-f --format -o --output"},
    {"taskset chrt", LAUNCH_COMMAND, .operands = 1},
    {"strace ltrace", LAUNCH_COMMAND, .valued = "-e -o -s -E -P -u -a -b -I -S -X"},
    {"gdb", LAUNCH_COMMAND, .valued = "-ex -iex -x --eval-command --command"},
    {"xargs", LAUNCH_COMMAND, .valued = "-a -d -E -I -L -n -P -s"},
    {"qemu-", LAUNCH_COMMAND, .valued = "-L -cpu -E -U -d -D -s -r -B -R"},

    {"sh bash dash ash ksh zsh", LAUNCH_SHELL, .valued = "-o -O --rcfile --init-file",
     .obscuring = "-s"},
    {"python pypy", LAUNCH_PYTHON, .valued = "-m -W -X --check-hash-based-pycs", .obscuring = "-c"},
    {"java", LAUNCH_JAVA,
     .valued = "-cp -classpath --class-path -p --module-path --add-modules --add-opens "
               "--add-exports --add-reads --enable-native-access --source",
     .obscuring = "-m --module"},
    {"node nodejs", LAUNCH_SCRIPT,
     .valued = "-r --require --import --loader --experimental-loader -C --conditions --env-file",
     .obscuring = "-e --eval -p --print --run"},
    {"ruby", LAUNCH_SCRIPT, .valued = "-I -r -E", .obscuring = "-e -S", .moving = "-C"},
    {"perl", LAUNCH_SCRIPT, .valued = "-I -M -m", .obscuring = "-e -E -S"},
    {"php", LAUNCH_SCRIPT, .valued = "-c -d", .obscuring = "-r"},
    {"lua luajit", LAUNCH_SCRIPT, .valued = "-l", .obscuring = "-e"},
    {"mono dotnet tclsh Rscript julia escript", LAUNCH_SCRIPT, .valued = "--config"},

    {". source eval sudo doas su runuser chroot unshare nsenter bwrap firejail flock setarch perf "
     "rr "
     "lldb script docker podman kubectl ssh adb nc ncat socat make cargo go npm npx yarn pnpm deno "
     "bun uv uvx pipx poetry pipenv conda mamba micromamba bundle mvn gradle gradlew wasmtime",
     .kind = LAUNCH_UNSEEN},
};

bool launcher_lists(const char *list, const char *word)
{
    while (list && *list) {
        size_t length = strcspn(list, " ");
        if (strlen(word) == length && strncmp(list, word, length) == 0)
            return true;
        list += length + (list[length] == ' ');
    }
    return false;
}

static const launcher *find(const char *name)
{
    for (size_t i = 0; i < sizeof launchers / sizeof *launchers; i++)
        if (launcher_lists(launchers[i].names, name))
            return &launchers[i];
    return NULL;
}

const launcher *launcher_named(const char *program)
{
    const char *slash = strrchr(program, '/'), *name = slash ? slash + 1 : program;
    const launcher *found = find(strncmp(name, "qemu-", strlen("qemu-")) == 0 ? "qemu-" : name);
    if (!found && *name != '.') {
        /* As python3.12 is. */
        char *unversioned = xmemdup(name, strcspn(name, "0123456789"));
        const char *version = name + strlen(unversioned);
        found = version[strspn(version, "0123456789.")] ? NULL : find(unversioned);
        free(unversioned);
    }
    /* A build may well call its decoder ./test. */
    bool of_system = !slash || strncmp(program, "/bin/", strlen("/bin/")) == 0 ||
                     strncmp(program, "/usr/bin/", strlen("/usr/bin/")) == 0;
    return found && (found->kind != LAUNCH_NOTHING || of_system) ? found : NULL;
}
