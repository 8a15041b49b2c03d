#include "servers/console/uart.h"

#include "servers/server.h"

enum { DATA, INTERRUPT_ENABLE, FIFO_CONTROL, LINE_CONTROL, MODEM_CONTROL, LINE_STATUS };
enum { DIVISOR_LOW, DIVISOR_HIGH };
enum { ON_RECEIVE = 0x01, ON_EMPTY = 0x02, HAS_DATA = 0x01, IS_EMPTY = 0x20, FIFO_SIZE = 16 };
enum { CONNECTED = 0x09, MAY_SEND = 0x02 }; /* DTR, and OUT2 for a PC's interrupt line; RTS */
enum { TRIGGER_LEVEL = 14, NO_DEVICE = 0xff };

static int get(int offset)
{
    return il_port_read(CONSOLE_PORTS, SERIAL_PORT + offset);
}

static void set(int offset, uint8_t value)
{
    il_port_write(CONSOLE_PORTS, SERIAL_PORT + offset, value);
}

void uart_init(void)
{
    set(LINE_CONTROL, 0x80); /* the first two registers are now the divisor: 115,200 baud */
    set(DIVISOR_LOW, 1);
    set(DIVISOR_HIGH, 0);
    set(LINE_CONTROL, 0x03); /* 8 bits, no parity */
    set(FIFO_CONTROL, 0xc7); /* on and emptied; interrupt at 14 bytes, or after a pause */
    set(MODEM_CONTROL, CONNECTED);
}

/* The interrupt controller sees edges only. Lowering the line first makes a new one, even if the
 * cause was there all along. */
static void interrupt_on(uint8_t causes)
{
    set(INTERRUPT_ENABLE, 0);
    set(INTERRUPT_ENABLE, causes);
}

/* A V may be left from an earlier interrupt, so the device has the last word. */
static void await_empty_fifo(void)
{
    while (!(get(LINE_STATUS) & IS_EMPTY)) {
        interrupt_on(ON_EMPTY);
        il_semaphore_down(CONSOLE_INTERRUPT);
    }
}

void uart_write(const void *data, size_t size)
{
    set(MODEM_CONTROL, CONNECTED);
    for (size_t i = 0; i < size; i++) {
        if (i % FIFO_SIZE == 0)
            await_empty_fifo();
        set(DATA, ((const uint8_t *)data)[i]);
    }
}

static bool has_data(void)
{
    int status = get(LINE_STATUS);
    return status != NO_DEVICE && status & HAS_DATA;
}

size_t uart_read(uint8_t *data, size_t room)
{
    for (size_t size = 0;;) {
        size_t before = size;
        while (size < room && has_data())
            data[size++] = get(DATA);
        /* After a full FIFO more is probably coming, and it is cheaper to pass it on together. */
        if (size == room || size - before < TRIGGER_LEVEL)
            return size;
        while (il_semaphore_down_until(CONSOLE_INTERRUPT, IL_NO_WAIT) == IL_OK)
            continue; /* those were for the bytes that we have */
        if (!has_data())
            il_semaphore_down_until(CONSOLE_INTERRUPT, il_now() + IL_MILLISECOND);
    }
}

void uart_listen(bool enabled)
{
    set(MODEM_CONTROL, enabled ? CONNECTED | MAY_SEND : CONNECTED);
    interrupt_on(enabled ? ON_RECEIVE : 0);
}
