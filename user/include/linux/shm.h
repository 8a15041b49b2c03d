#pragma once

#include <sys/shm.h>
