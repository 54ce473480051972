/* The text of models that nobody wrote. */
#ifndef TESTS_RANDOM_MODEL_H
#define TESTS_RANDOM_MODEL_H

#include <stddef.h>
#include <stdint.h>

enum { RANDOM_MODEL_SIZE = 2048 };

/* A toolkit of three classes, named after the seed. The loader refuses most of them. */
void write_random_model(char *text, size_t size, uint64_t seed);

#endif
