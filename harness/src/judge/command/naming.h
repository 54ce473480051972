/* Faults that a lesson shows by itself: a field that is printed under its neighbour's name, or by
 * the wrong bytes. */
#ifndef JUDGE_COMMAND_NAMING_H
#define JUDGE_COMMAND_NAMING_H

#include "judge/command/lesson.h"
#include "judge/verdict.h"

/* Makes the verdict a miss if the lesson has such a fault. */
void naming_judge(lesson_book *book, const lesson *learnt, verdict *out);

#endif
