/* Looks for one value of a case in a command's output, by what has been learnt of its field. */
#ifndef JUDGE_COMMAND_SIGHTING_H
#define JUDGE_COMMAND_SIGHTING_H

#include "judge/command/lesson.h"

typedef enum {
    SIGHT_UNKNOWN, /* nothing says what to look for */
    SIGHT_ABSENT,
    SIGHT_ELSEWHERE, /* it stands after other words, or by chance */
    SIGHT_RIGHT
} sight;

/* The token of a string's first marker, outside dumps; or NULL. */
const token *sighting_of_marker(const tpeg_node *string, const transcript *output);
/* Whether a node is a string with a marker. */
bool sighting_has_marker(const tpeg_node *node);

/* `learnt` may be NULL. `found` may be too, and gets the token of a value that is right. */
sight sighting_of(const tpeg_node *node, const lesson *learnt, const transcript *output,
                  const token **found);
/* Whether one token, wherever it stands, shows the node's value. */
bool sighting_is_at(const tpeg_node *node, const lesson *learnt, const transcript *output,
                    const token *at);

#endif
