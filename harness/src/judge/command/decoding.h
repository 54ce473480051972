/* The law of decoding: a decoder shows content, and does not show the same bytes in the same way
 * where they are no content. */
#ifndef JUDGE_COMMAND_DECODING_H
#define JUDGE_COMMAND_DECODING_H

#include "judge/command/record.h"

typedef enum {
    READS_CONTENT, /* as far as is known */
    READS_NOTHING, /* its output does not depend on the application's content */
    READS_BYTES    /* it depends as much on bytes that no decoder reads */
} reading_kind;

/* Call it once the probes of the application are in. */
reading_kind decoding_judge(const output_record *kept, const application_probes *probes);

#endif
