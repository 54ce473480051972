/* A connection to the address that the user gave. */
#ifndef SUBJECT_TCP_H
#define SUBJECT_TCP_H

#include "base/failure.h"

/* `address` is HOST:PORT or [IPV6]:PORT, and `deadline` a time of wait_clock. Returns a socket
 * that never blocks, or -1. */
int tcp_connect(const char *address, double deadline, failure *why);

#endif
