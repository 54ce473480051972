#include "subject/tcp.h"

#include "base/memory.h"
#include "base/number.h"
#include "subject/wait.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static struct addrinfo *resolve(const char *address, failure *why)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const char *colon = strrchr(address, ':');
    struct addrinfo *found = NULL;
    uint64_t port;
    if (!colon || colon == address || !parse_integer(colon + 1, 1, UINT16_MAX, &port)) {
        failure_set(why, "--connect needs HOST:PORT with a port from 1 to 65535, not '%s'",
                    address);
        return NULL;
    }
    size_t brackets = address[0] == '[' && colon[-1] == ']';
    char *host = xmemdup(address + brackets, (size_t)(colon - address) - 2 * brackets);
    int error = getaddrinfo(host, colon + 1, &hints, &found);
    if (error)
        failure_set(why, "cannot find the host %s: %s", host, gai_strerror(error));
    free(host);
    return error ? NULL : found;
}

/* Returns 0 or an errno. */
static int connect_by(int file, const struct addrinfo *target, double deadline)
{
    struct pollfd writable = {file, POLLOUT, 0};
    int error = 0, on = 1;
    socklen_t size = sizeof error;
    setsockopt(file, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (connect(file, target->ai_addr, target->ai_addrlen) != 0 && errno != EINPROGRESS)
        return errno;
    wait_result waited = wait_for_files(&writable, 1, deadline);
    if (waited != WAIT_READY)
        return waited == WAIT_LATE ? ETIMEDOUT : EINTR;
    return getsockopt(file, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

int tcp_connect(const char *address, double deadline, failure *why)
{
    struct addrinfo *targets = resolve(address, why);
    int file = -1;
    if (!targets)
        return -1;
    for (const struct addrinfo *target = targets; target && file < 0; target = target->ai_next) {
        file = socket(target->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        int error = file < 0 ? errno : connect_by(file, target, deadline);
        if (error) {
            failure_set(why, "cannot connect to %s: %s", address, strerror(error));
            if (file >= 0)
                close(file);
            file = -1;
        }
    }
    freeaddrinfo(targets);
    return file;
}
