"""TrueType fonts of square pixels on a 16-unit em, made with fontTools."""
import io
import struct

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation

from font_kit import drawn, pack_bits

UNIT = 64


def outline(rows):
    pen = TTGlyphPen(None)
    for x, y in sorted(drawn(rows)):
        corners = [(x, -y), (x, 1 - y), (x + 1, 1 - y), (x + 1, -y)]
        for step, (across, up) in zip([pen.moveTo, *[pen.lineTo] * 3], corners):
            step((across * UNIT, up * UNIT))
        pen.closePath()
    return pen.glyph()


def builder(glyphs, family="Made", style="Regular"):
    """Takes {code: rows}; each glyph needs ink in its first column."""
    shapes = {".notdef": ["###", "#.#", "###"], **{f"g{code}": glyphs[code] for code in glyphs}}
    made = FontBuilder(16 * UNIT)
    made.setupGlyphOrder(list(shapes))
    made.setupCharacterMap({code: f"g{code}" for code in glyphs})
    made.setupGlyf({name: outline(rows) for name, rows in shapes.items()})
    made.setupHorizontalMetrics({name: (UNIT * (len(rows[0]) + 1), 0)
                                 for name, rows in shapes.items()})
    made.setupHorizontalHeader(ascent=12 * UNIT, descent=-4 * UNIT)
    made.setupNameTable({"familyName": family, "styleName": style})
    made.setupOS2()
    made.setupPost(keepGlyphNames=False)
    return made


def saved(font):
    data = io.BytesIO()
    font.save(data)
    return data.getvalue()


def ttf(glyphs, flavor=None, platform=None):
    """`platform` is (platform, encoding) of its only cmap."""
    font = builder(glyphs).font
    font.flavor = flavor
    if platform:
        table = CmapSubtable.newSubtable(4)
        (table.platformID, table.platEncID), table.language = platform, 0
        table.cmap = font.getBestCmap()
        font["cmap"].tables = [table]
    return saved(font)


def collection(faces):
    """Takes {family: glyphs}."""
    fonts = TTCollection()
    fonts.fonts = [builder(glyphs, family).font for family, glyphs in faces.items()]
    return saved(fonts)


def variable_stem():
    """An I that is 1 pixel wide at weight 100, its default, and 5 at 900."""
    made = builder({ord("I"): ["#......"]}, style="Thin")
    made.setupFvar([("wght", 100, 100, 900, "Weight")],
                   [{"location": {"wght": weight}, "stylename": name}
                    for name, weight in (("Thin", 100), ("Bold", 700))])
    wider = [(0, 0), (0, 0), (4 * UNIT, 0), (4 * UNIT, 0), *[(0, 0)] * 4]
    made.setupGvar({".notdef": [], "g73": [TupleVariation({"wght": (0, 1, 1)}, wider)]})
    return saved(made.font)


def strikes(pictures, bits, outlines=False):
    """An A with bitmaps of {size: rows of samples}, and with outlines only if asked."""
    font = builder({ord("A"): ["#"]}).font
    saved(font)
    images, sizes, indexes = struct.pack(">I", 0x20000), b"", b""
    for size, rows in pictures.items():
        image = struct.pack(">BBbbB", len(rows), len(rows[0]), 0, len(rows), len(rows[0]) + 1)
        image += b"".join(pack_bits(row, bits) for row in rows)
        index = struct.pack(">HHIHHIII", 1, 1, 8, 1, 1, len(images), 0, len(image))
        line = struct.pack(">bbB9x", size - 4, -4, size)
        sizes += struct.pack(">IIII12s12sHHBBBb", 8 + 48 * len(pictures) + len(indexes), len(index),
                             1, 0, line, line, 1, 1, size, size, bits, 1)
        images, indexes = images + image, indexes + index
    location = struct.pack(">II", 0x20000, len(pictures)) + sizes + indexes
    for tag, data in (("EBDT", images), ("EBLC", location)):
        font[tag] = DefaultTable(tag)
        font[tag].data = data
    if not outlines:
        del font["glyf"], font["loca"]
    return saved(font)
