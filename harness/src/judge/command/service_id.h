/* The service id is no part of any message, but a command that prints it must print it right. */
#ifndef JUDGE_COMMAND_SERVICE_ID_H
#define JUDGE_COMMAND_SERVICE_ID_H

#include "judge/command/transcript.h"
#include "judge/verdict.h"

/* For a case of one valid frame whose content is shown. */
void service_id_judge(const test_case *test, const transcript *output,
                      const transcript *control_output, verdict *out);

#endif
