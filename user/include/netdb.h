/* There are no sockets: see <sys/socket.h>. */
#pragma once

#include <netinet/in.h>

enum { AI_PASSIVE = 1, AI_CANONNAME = 2, AI_ADDRCONFIG = 0x20, AI_NUMERICSERV = 0x400 };
enum { NI_NUMERICHOST = 1, NI_NUMERICSERV = 2, NI_MAXSERV = 32, NI_MAXHOST = 1025 };

struct hostent {
    char *h_name, **h_aliases;
    int h_addrtype, h_length;
    char **h_addr_list;
};
#define h_addr h_addr_list[0]
extern int h_errno;

struct addrinfo {
    int ai_flags, ai_family, ai_socktype, ai_protocol;
    socklen_t ai_addrlen;
    struct sockaddr *ai_addr;
    char *ai_canonname;
    struct addrinfo *ai_next;
};

struct hostent *gethostbyname(const char *name);
struct hostent *gethostbyaddr(const void *address, socklen_t size, int family);
int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **found);
int getnameinfo(const struct sockaddr *address, socklen_t size, char *host, socklen_t host_size,
                char *service, socklen_t service_size, int flags);
void freeaddrinfo(struct addrinfo *found);
const char *gai_strerror(int error);
