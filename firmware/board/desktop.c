/* The board's stand-in for running the same C on the desktop, with sanitizers or at speed. */
#include <stdio.h>
#include "board.h"

void board_uart_write(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    fwrite(bytes, 1, count, stdout);
}

uint32_t board_lap(void)
{
    return 0;
}

uint32_t board_stack_bytes(void)
{
    return 0;
}
