/* There are no sockets. Declared only, so that a program which needs one is told so by name when it
 * is linked. */
#pragma once

#include <sys/types.h>
#include <sys/uio.h>

typedef unsigned socklen_t;
typedef unsigned short sa_family_t;

enum { AF_UNSPEC, AF_UNIX, AF_INET, AF_INET6 = 10, AF_LOCAL = AF_UNIX, PF_UNIX = AF_UNIX, PF_INET };
enum { SOCK_STREAM = 1, SOCK_DGRAM, SOMAXCONN = 4096 };
enum { SOL_SOCKET = 1, SO_REUSEADDR, SO_KEEPALIVE = 9, SO_REUSEPORT = 15 };
enum { SHUT_RD, SHUT_WR, SHUT_RDWR };
enum { MSG_PEEK = 2, MSG_DONTWAIT = 0x40, MSG_WAITALL = 0x100, MSG_NOSIGNAL = 0x4000 };

struct sockaddr {
    sa_family_t sa_family;
    char sa_data[14];
};

struct sockaddr_storage {
    sa_family_t ss_family;
    long __room[15];
};

int socket(int family, int type, int protocol);
int socketpair(int family, int type, int protocol, int ends[2]);
int bind(int socket, const struct sockaddr *address, socklen_t size);
int connect(int socket, const struct sockaddr *address, socklen_t size);
int listen(int socket, int backlog);
int accept(int socket, struct sockaddr *address, socklen_t *size);
int setsockopt(int socket, int level, int name, const void *value, socklen_t size);
int shutdown(int socket, int how);
ssize_t send(int socket, const void *data, size_t size, int flags);
ssize_t recv(int socket, void *data, size_t size, int flags);
ssize_t sendto(int socket, const void *data, size_t size, int flags, const struct sockaddr *address,
               socklen_t address_size);
ssize_t recvfrom(int socket, void *data, size_t size, int flags, struct sockaddr *address,
                 socklen_t *address_size);
