/* Read before each source file of libtpeg, whose symbols are otherwise hidden. So the shared
 * library exports exactly what the public headers declare. */
#pragma GCC visibility push(default)
#include <tpeg/tpeg.h>
#pragma GCC visibility pop
