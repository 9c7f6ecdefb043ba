"""FreeType itself, through ctypes: the judge of what a font's pixels are."""
import ctypes as c
import gzip
from pathlib import Path

from font_kit import Glyph, rows_from

LIBRARY = c.CDLL("libfreetype.so.6")
RENDER, NO_HINTING, NO_BITMAP, TARGET_LIGHT, TARGET_MONO = 4, 2, 8, 1 << 16, 2 << 16
MONO_MODE = 2


def fields(*groups):
    return [(name, kind) for kind, names in groups for name in names.split()]


class Slot(c.Structure):
    _fields_ = fields((c.c_void_p, "library face next"), (c.c_uint, "index"),
                      (c.c_void_p, "data finalizer"), (c.c_long * 10, "metrics"),
                      (c.c_long, "advance advance_y"), (c.c_long, "format"),
                      (c.c_uint, "rows width"), (c.c_int, "pitch"), (c.c_void_p, "buffer"),
                      (c.c_ushort, "greys"), (c.c_ubyte, "mode palette_mode"),
                      (c.c_void_p, "palette"), (c.c_int, "left top"))


class FaceRecord(c.Structure):
    _fields_ = fields((c.c_long, "faces index flags style glyphs"),
                      (c.c_char_p, "family style_name"), (c.c_int, "strikes"),
                      (c.c_void_p, "sizes"), (c.c_int, "charmap_count"),
                      (c.POINTER(c.c_void_p), "charmaps"), (c.c_void_p, "data finalizer"),
                      (c.c_long * 4, "box"), (c.c_short * 8, "metrics"), (c.POINTER(Slot), "slot"))


LIBRARY.FT_Get_First_Char.restype = LIBRARY.FT_Get_Next_Char.restype = c.c_ulong


def call(name, *arguments):
    if getattr(LIBRARY, name)(*arguments):
        raise OSError(f"{name} failed")


class Face:
    """A scalable font at a size, or with no size a bitmap font, by its own codes."""

    def __init__(self, path, size=None, index=0, width=0):
        self.data = Path(path).read_bytes()
        if self.data.startswith(b"\x1f\x8b"):
            self.data = gzip.decompress(self.data)
        self.library, self.face = c.c_void_p(), c.POINTER(FaceRecord)()
        call("FT_Init_FreeType", c.byref(self.library))
        call("FT_New_Memory_Face", self.library, self.data, c.c_long(len(self.data)),
             c.c_long(index), c.byref(self.face))
        self.faces = self.face[0].faces
        if size:
            call("FT_Set_Pixel_Sizes", self.face, width, size)
        else:
            call("FT_Select_Size", self.face, 0)
            call("FT_Set_Charmap", self.face, c.c_void_p(self.face[0].charmaps[0]))

    def __del__(self):
        LIBRARY.FT_Done_FreeType(self.library)

    def charset(self):
        encoding, registry = c.c_char_p(), c.c_char_p()
        LIBRARY.FT_Get_BDF_Charset_ID(self.face, c.byref(encoding), c.byref(registry))
        return b"-".join(filter(None, (registry.value, encoding.value))).decode()

    def codes(self):
        index = c.c_uint()
        code = LIBRARY.FT_Get_First_Char(self.face, c.byref(index))
        while index.value:
            yield code
            code = LIBRARY.FT_Get_Next_Char(self.face, c.c_ulong(code), c.byref(index))

    def glyph(self, code, flags=RENDER | TARGET_MONO):
        call("FT_Load_Char", self.face, c.c_ulong(code), flags)
        call("FT_Render_Glyph", self.face[0].slot, MONO_MODE)
        slot = self.face[0].slot[0]
        pitch, spare = slot.pitch, 8 * slot.pitch - slot.width
        data = c.string_at(slot.buffer, pitch * slot.rows) if slot.buffer else b""
        rows = [int.from_bytes(data[y * pitch:(y + 1) * pitch], "big") >> spare
                for y in range(slot.rows)]
        return Glyph((slot.advance + 32) // 64,
                     rows_from(rows, slot.left + slot.width, 1 - slot.top))

    def text(self, text, x=0, y=0):
        """The white pixels of a line of text, from a pen at x,y."""
        points = set()
        for character in text:
            glyph = self.glyph(ord(character))
            points |= {(x + across, y + down) for across, down in glyph.white}
            x += glyph.advance
        return points
