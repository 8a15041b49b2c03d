#pragma once

#include <sys/msg.h>

#ifndef _GNU_SOURCE
struct msgbuf {
    long mtype;
    char mtext[1];
};
#endif
