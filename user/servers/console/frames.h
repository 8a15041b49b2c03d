/* Under tools/interlock ("hosted"), one serial line carries three streams in their true order. The
 * byte FRAME_ESCAPE and the one after it are a command; twice FRAME_ESCAPE is that byte itself.
 * Booted any other way, the line is a plain terminal. */
#pragma once

enum frame {
    FRAME_ESCAPE = 0xff,      /* occurs in no UTF-8 text */
    FRAME_HELLO = 'h',        /* the console has the line from here on */
    FRAME_STDOUT = '1',       /* what follows is standard output */
    FRAME_STDERR = '2',       /* or standard error */
    FRAME_WANT_INPUT = 'i',   /* until this, the host leaves its standard input alone */
    FRAME_END_OF_INPUT = 'z', /* from the host */
    /* To the host, with two bytes of size behind it: so much more is in the window's ring. From the
     * host: the window has input. It gets no more until FRAME_WANT_INPUT comes again. */
    FRAME_BULK = 'b',
};
