/* What run.c needs from the machine: the emulated board (mps2.c) or the desktop (desktop.c). */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

void board_uart_write(void *user, const uint8_t *bytes, size_t count);

/* Instructions since the last call, to the nearest 40. */
uint32_t board_lap(void);

/* The deepest that the stack has been. */
uint32_t board_stack_bytes(void);

#endif
