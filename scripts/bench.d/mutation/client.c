/* Stands in for a decoder that is slow to start: client FILE
 * It sends the file's path to the server at $TPEG_STAND_IN (stand_in.py), and acts out the answer:
 * a header, then the decoder's standard output and standard error. */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { HANG = 1000, NO_SERVER = 127 };

static int copy(int from, int to, int32_t size)
{
    char chunk[1 << 16];
    while (size > 0) {
        ssize_t got = read(from, chunk, (size_t)size < sizeof chunk ? (size_t)size : sizeof chunk);
        if (got <= 0 || write(to, chunk, (size_t)got) != got)
            return -1;
        size -= (int32_t)got;
    }
    return 0;
}

static int ask(const char *socket_path, const char *file)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    char *folder = getcwd(NULL, 0);
    int server = folder ? socket(AF_UNIX, SOCK_STREAM, 0) : -1;
    snprintf(address.sun_path, sizeof address.sun_path, "%s", socket_path);
    if (server >= 0 &&
        (connect(server, (struct sockaddr *)&address, sizeof address) != 0 ||
         dprintf(server, "%s%c%s", folder, 0, file) < 0 || shutdown(server, SHUT_WR) != 0)) {
        close(server);
        server = -1;
    }
    free(folder);
    return server;
}

int main(int argc, char **argv)
{
    struct {
        int32_t status, out_size, err_size; /* a negative status is a signal */
    } header;
    const char *socket_path = getenv("TPEG_STAND_IN");
    int server = socket_path && argc == 2 ? ask(socket_path, argv[1]) : -1;
    if (server < 0 || recv(server, &header, sizeof header, MSG_WAITALL) != sizeof header ||
        copy(server, STDOUT_FILENO, header.out_size) != 0 ||
        copy(server, STDERR_FILENO, header.err_size) != 0) {
        fputs("client FILE: no answer from the server at $TPEG_STAND_IN\n", stderr);
        return NO_SERVER;
    }
    if (header.status < 0)
        raise(-header.status);
    if (header.status == HANG)
        pause();
    return header.status;
}
