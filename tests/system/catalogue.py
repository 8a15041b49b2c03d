"""Every ring-3 entry and variant, with what an ordinary run and `explore` must say of it."""

from typing import NamedTuple, Optional

PASSES, REFUSES = "passes", "refuses"


class Entry(NamedTuple):
    command: str
    status: int
    says: str  # a pattern for the verdict, or for the kernel's report of a deadlock
    explored: str  # PASSES, REFUSES, or a pattern for the fault that is found
    on_one_cpu: Optional[str] = None  # where a single CPU must give another, harmless verdict


def right(command, says, explored=PASSES, on_one_cpu=None):
    return Entry(command, 0, "verdict: ok: .*" + says, explored, on_one_cpu)


def breaks(command, says, explored, on_one_cpu=None):
    return Entry(command, 1, "verdict: BROKEN: .*" + says, explored, on_one_cpu)


def deadlocks(command, waits_for):
    return Entry(command, 123, f"(?s)deadlock.*{waits_for}", "deadlock")


ITEMS = "8 items, none lost"
MEALS = "10 meals, and no two neighbours"
SHARED = "every writer was alone, and up to 3 readers"
LOCKS = "peterson dekker bakery tas cas ttas backoff ticket mcs llsc".split()

CATALOGUE = [
    right("producer-consumer semaphores", ITEMS),
    right("producer-consumer monitor", ITEMS),
    right("producer-consumer condvar", ITEMS),
    right("producer-consumer path", ITEMS),
    right("producer-consumer messages", ITEMS, REFUSES),
    right("producer-consumer sysv", ITEMS),
    right("producer-consumer mailbox", ITEMS),
    breaks("producer-consumer unsynchronized", "overwrote", "race|overwrote"),
    deadlocks("producer-consumer sleep-wakeup", "consumer"),
    deadlocks("producer-consumer swapped", "empty"),
    breaks("producer-consumer mesa-if", "(overwrote|which was empty)", "overwrote|was empty"),
    deadlocks("producer-consumer one-queue", "buffer"),
    right("philosophers states", MEALS),
    right("philosophers one-at-a-time", MEALS),
    right("philosophers ordered", MEALS),
    right("philosophers fair", MEALS),
    deadlocks("philosophers naive", "fork"),
    breaks("philosophers polite", "livelock", "livelock"),
    breaks("philosophers starve", "starvation: philosopher 1 waited", REFUSES),
    right("readers-writers readers-first", SHARED),
    right("readers-writers writers-first", SHARED),
    right("readers-writers fair", SHARED),
    right("readers-writers list", SHARED),
    right("readers-writers serializer", SHARED),
    right("readers-writers path", SHARED),
    breaks("readers-writers unsynchronized", "(beside|while a writer)", "race|beside|a writer"),
    breaks("readers-writers starve", "starvation: writer 0 waited", REFUSES),
    right("account mutex", "2201"),
    right("account atomic", "2201"),
    breaks("account racy", "lost update", "race|lost update"),
    breaks("account split", "lost update", "lost update"),
    right("spooler mutex", "each of 6 jobs"),
    right("spooler fetch-add", "each of 6 jobs"),
    right("spooler append", "each of 6 jobs"),
    breaks("spooler racy", "never printed", "race|never printed"),
    right("therac locked", "5 safe treatments"),
    breaks("therac racy", "without its target", "race|without its target"),
    breaks("therac overflow", "after 256 checks", "after 25[67] checks"),
    right("signals masked", "notches was collected once"),
    right("signals self-pipe", "notches was collected once"),
    breaks("signals racy", "the handler counted", "the handler counted"),
    deadlocks("signals pause", "signal"),
    *(right(f"exclusion {lock}", "one thread at a time") for lock in LOCKS),
    breaks("exclusion flag", "both in the critical section", "race|both in"),
    breaks("exclusion alternation", "no progress.*no other thread is left", "livelock"),
    breaks("exclusion interest", "no progress.*every other thread", "livelock"),
    breaks("exclusion unfenced", "(both in the critical|were lost)", "race|both in", "one thread"),
    right("litmus store-buffering", "a load overtook a store", on_one_cpu="no reordering"),
    right("litmus message-passing", "no reordering"),
    right("litmus fenced", "no reordering"),
    right("litmus causality", "no reordering"),
    right("litmus independent-reads", "no reordering"),
    right("inversion inherit", "for nothing else", REFUSES),
    right("inversion ceiling", "for nothing else", REFUSES),
    breaks("inversion plain", "High waited for Medium", REFUSES),
    breaks("inversion spin", "High has spun", REFUSES),
    right("precedence", "7 edges were obeyed, with up to 2"),
    right("pool semaphore", "4 of 4 units"),
    right("pool broadcast", "4 of 4 units"),
    deadlocks("pool signal", "more_available"),
    deadlocks("pool wake-on-one", "more_available"),
    right("monitors hoare", "was WSN, and the waiter found"),
    right("monitors brinch-hansen", "was WN, and the waiter found"),
    right("monitors mesa", "was SNW, and the waiter had to wait"),
    right("monitors java", "was SNW, and the waiter had to wait"),
    breaks("monitors starve", "woken in vain 12 times", REFUSES),
    right("equivalence", "6 constructions"),
    right("mailboxes", "15 messages"),
    right("pipe", "500 bytes", REFUSES),
    right("semset", "2 copies", REFUSES),
    right("wait-many", "each of 6 kinds", REFUSES),
    right("phases", "none of the three"),
    right("costs", "requeueing saved 4 calls", REFUSES),
    right("stack tagged", "all 4 came back"),
    breaks("stack aba", "popped twice", "popped twice"),
    right("stm closed", "40 moves"),
    right("stm open", "6 trips"),
]
