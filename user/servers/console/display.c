#include "servers/console/display.h"

enum { GLYPH_WIDTH = 8, GLYPH_HEIGHT = 16 };

static char *memory;
static uint8_t font[128][GLYPH_HEIGHT];
static uint16_t shown[MOST_ROWS][MOST_COLUMNS];

bool display_init(int *rows, int *columns)
{
    const struct il_screen *screen = &console->screen;
    long address = il_shared_map(CONSOLE_SCREEN);
    if (address < 0 || (!screen->is_text && il_module_read("font", 0, font, sizeof font) < 0))
        return false;
    memory = (char *)address;
    unsigned down = screen->height / (screen->is_text ? 1 : GLYPH_HEIGHT);
    unsigned across = screen->width / (screen->is_text ? 1 : GLYPH_WIDTH);
    *rows = down < MOST_ROWS ? (int)down : MOST_ROWS;
    *columns = across < MOST_COLUMNS ? (int)across : MOST_COLUMNS;
    return true;
}

/* VGA's colours are a bit each for blue, green, red and brightness. */
static uint32_t pixel_of(unsigned colour)
{
    uint32_t base =
        (colour & 4 ? 0xaa0000 : 0) | (colour & 2 ? 0xaa00 : 0) | (colour & 1 ? 0xaa : 0);
    return colour & 8 ? base + 0x555555 : base;
}

void display_show(int row, int column, uint16_t cell)
{
    if (shown[row][column] == cell)
        return;
    shown[row][column] = cell;
    size_t pitch = console->screen.pitch;
    if (console->screen.is_text) {
        ((volatile uint16_t *)(memory + row * pitch))[column] = cell;
        return;
    }
    uint32_t ink = pixel_of(cell >> 8 & 15), paper = pixel_of(cell >> 12);
    for (int y = 0; y < GLYPH_HEIGHT; y++) {
        volatile uint32_t *line = (uint32_t *)(memory + (row * GLYPH_HEIGHT + y) * pitch);
        for (int x = 0; x < GLYPH_WIDTH; x++)
            line[column * GLYPH_WIDTH + x] = font[cell & 0x7f][y] << x & 0x80 ? ink : paper;
    }
}
