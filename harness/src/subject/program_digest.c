/* The digest of the decoder in a subject's command. A wrapper's digest would make two decoders look
 * like one, so any doubt gives none. Nothing of the command is run. */
#include "subject/options.h"

#include "base/memory.h"
#include "subject/launchers.h"
#include "subject/program_files.h"
#include "subject/shell_line.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

enum { MAX_DEPTH = 32 };

typedef const char *const *word_list; /* ending in NULL */

typedef struct {
    program_place place;
    const char *found;
    bool doubtful;
    int depth;
} search;

/* What the options of a launcher said. */
typedef struct {
    const char *module, *class_path;
    bool has_line, has_jar, isolated;
} launch_options;

static bool is_program(const program_place *place, const char *word)
{
    const char *path = strchr(word, '/') && !strstr(word, ".so") ? program_file(place, word) : NULL;
    return path && access(path, X_OK) == 0;
}

/* With two programs, or one that is given another, either may be the decoder. */
static void note_program(search *state, const char *path, word_list arguments)
{
    if (!path || (state->found && strcmp(state->found, path) != 0))
        state->doubtful = true;
    for (; *arguments; arguments++)
        if (is_program(&state->place, *arguments))
            state->doubtful = true;
    state->found = path;
}

static word_list take_assignments(program_place *place, word_list words)
{
    for (; *words; words++) {
        size_t length = 0;
        while (isalnum((unsigned char)(*words)[length]) || (*words)[length] == '_')
            length++;
        if (!length || (*words)[length] != '=')
            break;
        json_object_set_new(place->assigned,
                            arena_format(place->arena, "%.*s", (int)length, *words),
                            json_string_nocheck(*words + length + 1));
    }
    return words;
}

/* `attached` is the value if it stands in the option's own word. Returns whether it takes one. */
static bool take_option(search *state, const launcher *tool, const char *name, const char *attached,
                        word_list *rest, launch_options *options)
{
    bool moves = launcher_lists(tool->moving, name);
    state->doubtful |= launcher_lists(tool->obscuring, name);
    options->has_line |= strcmp(name, "-c") == 0;
    options->has_jar |= strcmp(name, "-jar") == 0;
    options->isolated |= launcher_lists("-E -I -P", name);
    if (!moves && !launcher_lists(tool->valued, name))
        return false;
    const char *value = *attached || !**rest ? attached : *(*rest)++;
    if (moves)
        state->place.directory = program_path(&state->place, value);
    else if (tool->kind == LAUNCH_PYTHON && strcmp(name, "-m") == 0)
        options->module = value;
    else if (launcher_lists("-cp -classpath --class-path", name))
        options->class_path = value;
    return true;
}

/* Returns the words that follow them. */
static word_list take_options(search *state, const launcher *tool, word_list words,
                              launch_options *options)
{
    memory_arena *arena = state->place.arena;
    while (*words && **words == '-' && !options->module) {
        const char *word = *words++;
        if (strcmp(word, "--") == 0)
            break;
        if (word[1] == '-' || tool->kind == LAUNCH_JAVA || launcher_lists(tool->valued, word)) {
            int length = (int)strcspn(word, "=");
            take_option(state, tool, arena_format(arena, "%.*s", length, word),
                        word + length + (word[length] == '='), &words, options);
            continue;
        }
        for (const char *letter = word + 1; *letter; letter++)
            if (take_option(state, tool, arena_format(arena, "-%c", *letter), letter + 1, &words,
                            options))
                break;
    }
    return words;
}

static void follow_line(search *state, const char *line);
static void follow_command(search *state, word_list words);

static const char *java_file(const program_place *place, const launch_options *options,
                             const char *operand)
{
    const char *dot = strrchr(operand, '.');
    return options->has_jar || (dot && strcmp(dot, ".java") == 0)
               ? program_file(place, operand)
               : program_java_class(place, options->class_path, operand);
}

static void follow_launcher(search *state, const launcher *tool, word_list words)
{
    const program_place *place = &state->place;
    launch_options options = {0};
    words = take_options(state, tool, words, &options);
    for (int i = 0; i < tool->operands && *words; i++)
        words++;
    if (tool->kind == LAUNCH_COMMAND)
        follow_command(state, words);
    else if (options.module)
        note_program(state, options.isolated ? NULL : program_python_module(place, options.module),
                     words);
    else if (tool->kind == LAUNCH_UNSEEN || !*words)
        state->doubtful = true;
    else if (tool->kind == LAUNCH_SHELL && options.has_line)
        follow_line(state, *words);
    else if (tool->kind == LAUNCH_JAVA)
        note_program(state, java_file(place, &options, *words), words + 1);
    else
        note_program(state, program_file(place, *words), words + 1);
}

/* A link may give a launcher any name. */
static bool leads_to_launcher(const char *path)
{
    char *target = realpath(path, NULL);
    bool is_launcher = target && launcher_named(target);
    free(target);
    return is_launcher;
}

static void follow_command(search *state, word_list words)
{
    /* What a command sets or where it moves lasts only for that command. */
    program_place outer = state->place;
    state->place.assigned = must(json_copy(outer.assigned));
    words = take_assignments(&state->place, words);
    const launcher *tool = *words ? launcher_named(*words) : NULL;
    if (++state->depth > MAX_DEPTH) {
        state->doubtful = true;
    } else if (tool && tool->kind != LAUNCH_NOTHING) {
        follow_launcher(state, tool, words + 1);
    } else if (!tool && *words) {
        const char *path = program_executable(&state->place, *words);
        note_program(state, path && !leads_to_launcher(path) ? path : NULL, words + 1);
    }
    state->depth--;
    json_decref(state->place.assigned);
    state->place = outer;
}

static void follow_line(search *state, const char *line)
{
    program_place *place = &state->place;
    bool has_subshell = false, has_moved = false;
    while (*line && !state->doubtful) {
        word_list words = shell_next_command(place->arena, place->assigned, &line);
        program_place trial = {place->arena, .assigned = must(json_object())};
        bool only_assigns = !*take_assignments(&trial, words);
        json_decref(trial.assigned);
        if (only_assigns || strcmp(*words, "export") == 0) {
            take_assignments(place, words + !only_assigns);
        } else if (strcmp(*words, "cd") == 0 && words[1]) {
            place->directory = program_path(place, words[1]);
            has_moved = true;
        } else {
            /* Where a subshell has ended, the directory is no longer known. */
            state->doubtful |= has_moved && has_subshell && !state->found;
            follow_command(state, words);
        }
        has_subshell |= line[-1] == ')';
    }
}

void subject_digest(const subject_options *options, char hex[DIGEST_TEXT])
{
    memory_arena arena = {0};
    search state = {.place = {&arena, ".", must(json_object())}};
    if (options->is_reference)
        state.found = program_file(&state.place, options->path);
    else if (options->mode == SUBJECT_ADAPTER)
        follow_command(&state, options->argv);
    else if (options->mode == SUBJECT_EXEC)
        follow_line(&state, options->exec);
    if (state.doubtful || !state.found || !digest_file(state.found, hex, &(failure){0}))
        hex[0] = '\0';
    json_decref(state.place.assigned);
    arena_free(&arena);
}
