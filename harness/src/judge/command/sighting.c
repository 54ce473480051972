#include "judge/command/sighting.h"

#include "cases/marker.h"
#include "cases/other_values.h"

bool sighting_has_marker(const tpeg_node *node)
{
    char marker[MARKER_SIZE];
    return marker_of(node, marker);
}

const token *sighting_of_marker(const tpeg_node *string, const transcript *output)
{
    char marker[MARKER_SIZE];
    const token *at = NULL;
    if (marker_of(string, marker))
        while ((at = transcript_with(output, token_hash(marker, sizeof marker), at)) && at->is_dump)
            continue;
    return at;
}

/* A weaker line, such as that of the thousands alone, would let wrong values pass. */
static bool is_usable(const lesson *learnt, const scale *line)
{
    return line < learnt->lines + SCALE_LINES && line->rank != SCALE_NONE &&
           line->rank == learnt->lines->rank;
}

bool sighting_is_at(const tpeg_node *node, const lesson *learnt, const transcript *output,
                    const token *at)
{
    const response *contexts[] = {&learnt->alone, &learnt->together};
    for (const scale *line = learnt->lines; is_usable(learnt, line); line++)
        if (scale_matches(line, value_meant(node), output, at))
            return true;
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < contexts[k]->fact_count; i++)
            if (contexts[k]->facts[i].value == at->value && response_is_for(contexts[k], node))
                return true;
    return false;
}

static sight find_number(const lesson *learnt, double value, const transcript *output,
                         const token **found)
{
    for (const scale *line = learnt->lines; is_usable(learnt, line); line++)
        for (*found = NULL; (*found = transcript_at(output, line->place, *found));)
            if (scale_matches(line, value, output, *found))
                return SIGHT_RIGHT;
    for (size_t i = 0; i < output->count; i++)
        if (scale_matches(learnt->lines, value, output, &output->tokens[i]))
            return SIGHT_ELSEWHERE;
    return SIGHT_ABSENT;
}

static sight find_facts(const response *change, const tpeg_node *node, const transcript *output,
                        const token **found)
{
    sight best = change->fact_count && response_is_for(change, node) ? SIGHT_ABSENT : SIGHT_UNKNOWN;
    for (size_t i = 0; best != SIGHT_UNKNOWN && i < change->fact_count; i++) {
        for (const token *at = NULL; (at = transcript_with(output, change->facts[i].value, at));) {
            best = SIGHT_ELSEWHERE;
            if (at->place == change->facts[i].place) {
                *found = at;
                return SIGHT_RIGHT;
            }
        }
    }
    return best;
}

sight sighting_of(const tpeg_node *node, const lesson *learnt, const transcript *output,
                  const token **found)
{
    const token *unused;
    found = found ? found : &unused;
    *found = NULL;
    if (sighting_has_marker(node))
        return (*found = sighting_of_marker(node, output)) ? SIGHT_RIGHT : SIGHT_ABSENT;
    if (!lesson_shows(learnt))
        return SIGHT_UNKNOWN;
    sight alone = learnt->lines->rank != SCALE_NONE
                      ? find_number(learnt, value_meant(node), output, found)
                      : find_facts(&learnt->alone, node, output, found);
    if (alone == SIGHT_RIGHT)
        return alone;
    /* Beside its neighbours a value may have moved, but not to a place that has its own label. */
    sight together = find_facts(&learnt->together, node, output, found);
    if (together == SIGHT_RIGHT && alone != SIGHT_UNKNOWN && learnt->owns_place && !learnt->depends)
        together = SIGHT_ELSEWHERE;
    return together > alone ? together : alone;
}
