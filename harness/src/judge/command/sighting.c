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

static sight find_number(const scale *line, double value, const transcript *output,
                         const token **found)
{
    for (*found = NULL; (*found = transcript_at(output, line->place, *found));)
        if (scale_matches(line, value, output, *found))
            return SIGHT_RIGHT;
    for (size_t i = 0; i < output->count; i++)
        if (scale_matches(line, value, output, &output->tokens[i]))
            return SIGHT_ELSEWHERE;
    return SIGHT_ABSENT;
}

static sight find_facts(const response *change, int64_t number, const transcript *output,
                        const token **found)
{
    sight best = change->fact_count && change->number == number ? SIGHT_ABSENT : SIGHT_UNKNOWN;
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
    sight alone = learnt->line.rank != SCALE_NONE
                      ? find_number(&learnt->line, value_meant(node), output, found)
                      : find_facts(&learnt->alone, node->number, output, found);
    if (alone == SIGHT_RIGHT)
        return alone;
    /* Beside its neighbours a value may have moved, but not to a place that has its own label. */
    sight together = find_facts(&learnt->together, node->number, output, found);
    if (together == SIGHT_RIGHT && alone != SIGHT_UNKNOWN && learnt->owns_place && !learnt->depends)
        together = SIGHT_ELSEWHERE;
    return together > alone ? together : alone;
}
