/* Programs that may stand in a subject's command without being the decoder. */
#ifndef SUBJECT_LAUNCHERS_H
#define SUBJECT_LAUNCHERS_H

#include <stdbool.h>

typedef enum {
    LAUNCH_NOTHING, /* it feeds the decoder, or filters its output */
    LAUNCH_COMMAND, /* the rest of its words */
    LAUNCH_SCRIPT,  /* its first operand */
    LAUNCH_SHELL,
    LAUNCH_PYTHON,
    LAUNCH_JAVA,
    LAUNCH_UNSEEN /* something that its words do not name as a file of this machine */
} launch_kind;

/* Each list has spaces between its words. */
typedef struct {
    const char *names;
    launch_kind kind;
    const char *valued;    /* options that take a value */
    const char *obscuring; /* options with which the words no longer tell what is run */
    const char *moving;    /* options whose value is the directory to run in */
    int operands;          /* before the command, such as a duration */
} launcher;

/* For the first word of a command, or NULL. */
const launcher *launcher_named(const char *program);

/* `list` may be NULL. */
bool launcher_lists(const char *list, const char *word);

#endif
