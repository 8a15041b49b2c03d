/* Getting ready threads onto other CPUs. Level: epilogue. */
#pragma once

/* If some CPU runs something lower than it could, interrupts the lowest such CPU. That one calls
 * this in its turn, and so on until the highest ready threads run. */
void offer_ready_threads(void);
