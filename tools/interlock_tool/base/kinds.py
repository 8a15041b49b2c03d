"""The kernel's enumerations, in words."""

from .headers import words

WAIT_KINDS = words("kernel/sync/wait_queue.h", "wait_kind", "WAIT_", PLAIN="wait queue")
THREAD_STATES = words("lib/abi.h", "il_thread_state", "IL_THREAD_")
LEVELS = words("kernel/arch/cpu.h", "level", "LEVEL_")
LOCK_KINDS = words("lib/abi.h", "il_lock_kind", "IL_LOCK_", CONDITION="condition variable", ONCE="once control")
