/* There are no sockets: see <sys/socket.h>. */
#pragma once

#include <stdint.h>
#include <sys/socket.h>

typedef uint16_t in_port_t;
typedef uint32_t in_addr_t;

enum { INADDR_ANY, INADDR_LOOPBACK = 0x7f000001, INET_ADDRSTRLEN = 16, INET6_ADDRSTRLEN = 46 };
enum { IPPROTO_IP, IPPROTO_TCP = 6, IPPROTO_UDP = 17 };

struct in_addr {
    in_addr_t s_addr;
};

struct sockaddr_in {
    sa_family_t sin_family;
    in_port_t sin_port;
    struct in_addr sin_addr;
    unsigned char sin_zero[8];
};

#define htons(value) __builtin_bswap16(value)
#define ntohs(value) __builtin_bswap16(value)
#define htonl(value) __builtin_bswap32(value)
#define ntohl(value) __builtin_bswap32(value)
