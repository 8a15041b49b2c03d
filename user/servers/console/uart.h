/* The 16550 serial port. Nothing is read during a write, and the device holds only 16 bytes. So RTS
 * asks the other side to send only while we listen. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Empties the device's buffers, so a restarted driver leaves it out. */
void uart_init(void);

/* Sleeps on the interrupt while the device is full. */
void uart_write(const void *data, size_t size);

/* Takes what has come, which may be nothing. */
size_t uart_read(uint8_t *data, size_t room);

/* Whether a byte that has come, or comes, is to raise the interrupt. */
void uart_listen(bool enabled);
