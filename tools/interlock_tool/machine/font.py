"""The console's font for a frame buffer, taken from the one that comes with GRUB."""

import struct
from pathlib import Path
from typing import Optional

PLACES = [Path(prefix, "share", folder, name)
          for name in ("ascii.pf2", "unicode.pf2") for folder in ("grub", "grub2")
          for prefix in ("/usr", "/usr/local", "/opt/homebrew")]
HEIGHT, BASELINE = 16, 14


def glyph_rows(font: bytes, offset: int) -> bytes:
    width, height, left, bottom = struct.unpack_from(">HHhh", font, offset)
    size = (width * height + 7) // 8
    bits = int.from_bytes(font[offset + 10:offset + 10 + size], "big")
    rows = bytearray(HEIGHT)
    for y in range(height):
        row = bits >> (8 * size - (y + 1) * width) & ((1 << width) - 1)
        line = BASELINE - bottom - height + y
        if 0 <= line < HEIGHT:
            rows[line] = (row << 8 >> max(width + left, 0)) & 0xFF
    return bytes(rows)


def screen_font() -> Optional[bytes]:
    """128 characters of 16 rows, a byte each, from a file in GRUB's PFF2 format. Homebrew has none."""
    path = next((path for path in PLACES if path.exists()), None)
    if path is None:
        return None
    font = path.read_bytes()
    index = font.index(b"CHIX") + 8
    size, = struct.unpack_from(">I", font, index - 4)
    glyphs = [bytes(HEIGHT)] * 128
    for code, _, offset in struct.iter_unpack(">IBI", font[index:index + size]):
        if code < len(glyphs):
            glyphs[code] = glyph_rows(font, offset)
    return b"".join(glyphs)
