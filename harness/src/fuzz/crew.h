/* The threads of a fuzz run, each with an instance of the subject. They mutate until the limits of
 * the settings, and then minimise the findings. */
#ifndef FUZZ_CREW_H
#define FUZZ_CREW_H

#include "fuzz/findings.h"
#include "fuzz/seeds.h"

/* Shows progress until they are done. False, with `why` set, if they were interrupted or could
 * not go on; the ledger then holds what was found. */
bool crew_work(probe *first, const seed_pool *seeds, ledger *book, failure *why);

#endif
