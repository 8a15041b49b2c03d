#pragma once

#include "../common/demo.h"

/* Pays salaries and rents through `change`, from two threads, and audits the balance. */
void run_account(void (*change)(long amount), long (*read_balance)(void));

/* For a solution to call between reading the balance and writing it. */
void has_read(long balance);

void with_mutex(void), with_atomic(void), racy(void), split(void);
