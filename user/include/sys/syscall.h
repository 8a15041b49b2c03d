/* The Linux calls that syscall() stands in for. */
#pragma once

#define SYS_gettid 186
#define SYS_futex 202
#define __NR_gettid SYS_gettid
#define __NR_futex SYS_futex
