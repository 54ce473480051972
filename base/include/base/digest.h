/* SHA-256 digests, as lower-case hex. */
#ifndef BASE_DIGEST_H
#define BASE_DIGEST_H

#include "base/failure.h"

#include <stddef.h>

enum { DIGEST_TEXT = 65 }; /* with the NUL */

void digest_bytes(const void *bytes, size_t size, char hex[DIGEST_TEXT]);
bool digest_file(const char *path, char hex[DIGEST_TEXT], failure *why);

/* For data that comes in pieces. digest_finish frees the digest. */
typedef struct digest digest;
digest *digest_new(void);
void digest_add(digest *state, const void *bytes, size_t size);
void digest_finish(digest *state, char hex[DIGEST_TEXT]);

#endif
