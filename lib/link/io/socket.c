#include "lib/link/io/socket.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/words.h"

enum {
    SOCKET_FLAGS = SOCK_CLOEXEC | SOCK_NONBLOCK,
    BACKLOG = 4,
};

bool socket_address_parse(const char *text, struct socket_address *out, struct error *error)
{
    const char *colon = strrchr(text, ':');
    const char *host = text;
    size_t length = colon ? (size_t)(colon - text) : 0;
    int64_t port;
    if (!text_number(colon ? colon + 1 : text, &port) || port < 1 || port > UINT16_MAX ||
        length >= sizeof out->host)
        return FAIL(error, "'%s' is not [HOST:]PORT with a port from 1 to 65535", text);
    if (length >= 2 && host[0] == '[' && host[length - 1] == ']') {
        host++;
        length -= 2;
    }
    *out = (struct socket_address){.host = "127.0.0.1", .port = (uint16_t)port};
    if (length)
        snprintf(out->host, sizeof out->host, "%.*s", (int)length, host);
    const bool ipv6 = strchr(out->host, ':') != NULL;
    snprintf(out->text, sizeof out->text, ipv6 ? "[%s]:%u" : "%s:%u", out->host, out->port);
    return true;
}

/* The next two return 0 or an errno. */
static int bind_to(int fd, const struct addrinfo *address)
{
    const bool stream = address->ai_socktype == SOCK_STREAM;
    const int reuse = stream;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
    return bind(fd, address->ai_addr, address->ai_addrlen) || (stream && listen(fd, BACKLOG)) ? errno : 0;
}

static int connect_to(int fd, const struct addrinfo *address, int64_t deadline)
{
    if (connect(fd, address->ai_addr, address->ai_addrlen) == 0)
        return 0;
    if (errno != EINPROGRESS)
        return errno;
    if (!clock_wait(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, deadline))
        return ETIMEDOUT;
    int failure = 0;
    socklen_t size = sizeof failure;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &failure, &size) ? errno : failure;
}

/* Connects if there is a deadline, and binds if not. */
static int open_socket(const struct socket_address *address, int type, const int64_t *deadline,
                       struct error *error)
{
    char port[8];
    snprintf(port, sizeof port, "%u", address->port);
    const struct addrinfo hints = {.ai_socktype = type, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found;
    const int unresolved = getaddrinfo(address->host, port, &hints, &found);
    if (unresolved) {
        error_set(error, "%s: %s", address->host, gai_strerror(unresolved));
        return -1;
    }
    int fd = -1, failure = 0;
    for (const struct addrinfo *each = found; each && fd < 0; each = each->ai_next) {
        fd = socket(each->ai_family, type | SOCKET_FLAGS, 0);
        failure = fd < 0 ? errno : deadline ? connect_to(fd, each, *deadline) : bind_to(fd, each);
        if (failure && fd >= 0) {
            close(fd);
            fd = -1;
        }
    }
    freeaddrinfo(found);
    if (fd < 0)
        error_set(error, "cannot %s %s: %s", deadline ? "connect to" : "listen on", address->text,
                  strerror(failure));
    return fd;
}

int socket_bind(const struct socket_address *address, int type, struct error *error)
{
    return open_socket(address, type, NULL, error);
}

int socket_connect(const struct socket_address *address, int64_t deadline, struct error *error)
{
    return open_socket(address, SOCK_STREAM, &deadline, error);
}

int socket_connect_udp(const struct socket_address *address, struct error *error)
{
    return open_socket(address, SOCK_DGRAM, &(int64_t){0}, error);
}

enum host_kind socket_host_kind(const char *host)
{
    struct in_addr four;
    struct in6_addr six;
    if (inet_pton(AF_INET, host, &four) == 1)
        return !four.s_addr                                 ? HOST_WILDCARD
               : ntohl(four.s_addr) >> 24 == IN_LOOPBACKNET ? HOST_LOOPBACK
                                                            : HOST_OTHER;
    if (inet_pton(AF_INET6, host, &six) != 1)
        return HOST_NAME;
    return IN6_IS_ADDR_UNSPECIFIED(&six) ? HOST_WILDCARD
           : IN6_IS_ADDR_LOOPBACK(&six)  ? HOST_LOOPBACK
                                         : HOST_OTHER;
}

int socket_accept(int listener, int64_t deadline)
{
    if (!clock_wait(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, deadline))
        return -1;
    return accept4(listener, NULL, NULL, SOCKET_FLAGS);
}
