#include "fontcompiler/model/font.h"
#include "fontcompiler/model/limits.h"
#include "fontcompiler/model/options.h"

enum {
    SCALABLE = CS_SOURCE_SCALABLE,
    BITMAP = CS_SOURCE_BITMAP,
    MODULE = CS_SOURCE_MODULE,
    PICTURE = CS_SOURCE_PICTURE,
    ANY = SCALABLE | BITMAP | MODULE | PICTURE,
};

#define SOURCE(those) .scopes = CS_SCOPE_SOURCE | CS_SCOPE_FONT, .kinds = (those)
#define FONT .scopes = CS_SCOPE_FONT, .kinds = ANY
#define IMAGE .scopes = CS_SCOPE_IMAGE, .kinds = ANY
#define RANGE(from, to) .least = (from), .most = (to)
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})

const struct cs_option_info cs_option_table[CS_OPTION_COUNT] = {
    [CS_OPT_NAME] = {"name", "NAME", CS_TYPE_TEXT, FONT,
                     .help = "the name that the module selects it by; default: OUT's base name"},
    [CS_OPT_SIZE] = {"size", "PX", CS_TYPE_INT, SOURCE(SCALABLE | BITMAP), RANGE(1, CS_SIZE_MAX),
                     .help = "pixels per em of a scalable font, as in CSS; not the line's height, "
                             "and no DPI is involved. Default: 16"},
    [CS_OPT_HEIGHT] = {"height", "PX", CS_TYPE_INT, FONT, RANGE(1, CS_GLYPH_MAX),
                       .help = "instead: the largest size whose line, outline included, fits PX "
                               "rows"},
    [CS_OPT_CHARS] =
        {"chars", "LIST", CS_TYPE_CODES, SOURCE(ANY),
         .help = "codes (0x41, 65, U+0041, A), ranges (0x20-0x7E, a-z) and sets, with commas "
                 "between. Default: all of a bitmap source, ascii of a scalable one"},
    [CS_OPT_CHARS_FROM] = {"chars-from", "FILE", CS_TYPE_PATHS, FONT,
                           .help = "add the characters that a text file uses"},
    [CS_OPT_TEXT] = {"text", "TEXT", CS_TYPE_TEXT, FONT, .help = "add the characters of this text"},
    [CS_OPT_ENCODING] = {"encoding", "NAME", CS_TYPE_TEXT, FONT,
                         .help = "of the chars-from files, as iconv names it. Default: UTF-8 or "
                                 "UTF-16"},
    [CS_OPT_STRICT] = {"strict", NULL, CS_TYPE_FLAG, FONT,
                       .help = "fail when a character that was asked for is in no source"},
    [CS_OPT_FALLBACK] = {"fallback", "CODE|none", CS_TYPE_CODE, FONT, RANGE(-1, CS_CODE_MAX),
                         .help = "the glyph that V2 draws for a missing character"},
    [CS_OPT_DEPTH] = {"depth", "1|2", CS_TYPE_INT, FONT, RANGE(1, 2),
                      .help = "bits a pixel. Default: a .b4f or .bf2 keeps its own, all else is 2"},
    [CS_OPT_OUTLINE] = {"outline", "none|4|8", CS_TYPE_CHOICE, SOURCE(ANY),
                        CHOICES("none", "4", "8"),
                        .help = "at depth 2, the neighbours of a white pixel that become halftone. "
                                "Default: 8 for a one-bit font, otherwise none"},
    [CS_OPT_HINTING] = {"hinting", "mono|light|none", CS_TYPE_CHOICE, SOURCE(SCALABLE),
                        CHOICES("mono", "light", "none"),
                        .help = "default: mono, which uses the font's own bitmaps where it has "
                                "that size"},
    [CS_OPT_FACE] = {"face", "N|NAME", CS_TYPE_TEXT, SOURCE(SCALABLE | BITMAP | MODULE),
                     .help = "a face of a collection, or a font of an image, counted from 0"},
    [CS_OPT_INSTANCE] = {"instance", "NAME", CS_TYPE_TEXT, SOURCE(SCALABLE),
                         .help = "a named instance of a variable font, such as Bold"},
    [CS_OPT_WEIGHT] = {"weight", "N", CS_TYPE_INT, SOURCE(SCALABLE), RANGE(1, 1000),
                       .help = "of a variable font or an installed family: 400 is regular, 700 "
                               "bold"},
    [CS_OPT_CHARSET] = {"charset", "NAME", CS_TYPE_TEXT, SOURCE(SCALABLE | BITMAP),
                        .help = "what a font's codes mean, when it does not say or is wrong; "
                                "'unicode' keeps them as they are"},
    [CS_OPT_BOLD] = {"bold", NULL, CS_TYPE_FLAG, SOURCE(ANY), .help = "thicken the strokes"},
    [CS_OPT_RAISE] = {"raise", "PX", CS_TYPE_INT, SOURCE(ANY), RANGE(-255, 255),
                      .help = "move the glyphs up from the baseline, or down if negative"},
    [CS_OPT_SPACING] = {"spacing", "PX", CS_TYPE_INT, FONT, RANGE(-255, 255),
                        .help = "letter spacing: add this to every advance"},
    [CS_OPT_MONOSPACE] = {"monospace", NULL, CS_TYPE_FLAG, FONT,
                          .help = "centre every glyph in the widest one's advance"},
    [CS_OPT_ADVANCE] = {"advance", "PX", CS_TYPE_INT, FONT, RANGE(1, CS_GLYPH_MAX),
                        .help = "monospace, with this advance"},
    [CS_OPT_FIXED_DIGITS] = {"fixed-digits", NULL, CS_TYPE_FLAG, FONT,
                             .help = "give the digits one advance, so that numbers do not jitter"},
    [CS_OPT_TIGHT] = {"tight", NULL, CS_TYPE_FLAG, FONT,
                      .help = "make the line only as tall as the ink"},
    [CS_OPT_LINE_HEIGHT] = {"line-height", "PX", CS_TYPE_INT, FONT, RANGE(1, CS_METRIC_MAX),
                            .help = "the line's rows; it still grows to hold all the ink"},
    [CS_OPT_ASCENT] = {"ascent", "ROW", CS_TYPE_INT, FONT, RANGE(-CS_METRIC_MAX, CS_METRIC_MAX),
                       .help = "the line's row that capitals stand on, counted from 0"},
    [CS_OPT_BOXED] = {"boxed", NULL, CS_TYPE_FLAG, FONT,
                      .help = "a background fills each glyph's box, not its advance. Default: for "
                              "pictures and V1 fonts"},
    [CS_OPT_CELL] = {"cell", "WxH", CS_TYPE_PAIR, SOURCE(PICTURE), RANGE(1, CS_PICTURE_SIDE_MAX),
                     .help = "a picture is a sheet of glyphs this size; without it, one bitmap"},
    [CS_OPT_FIRST] = {"first", "CODE", CS_TYPE_CODE, SOURCE(PICTURE), RANGE(0, CS_CODE_MAX),
                      .help = "the code of the bitmap or the first cell. Default: 0x20"},
    [CS_OPT_MARGIN] = {"margin", "XxY", CS_TYPE_PAIR, SOURCE(PICTURE),
                       RANGE(0, CS_PICTURE_SIDE_MAX), .help = "pixels before a sheet's first cell"},
    [CS_OPT_GAP] = {"gap", "XxY", CS_TYPE_PAIR, SOURCE(PICTURE), RANGE(0, CS_PICTURE_SIDE_MAX),
                    .help = "pixels between a sheet's cells"},
    [CS_OPT_BASELINE] = {"baseline", "ROW", CS_TYPE_INT, SOURCE(PICTURE),
                         RANGE(0, CS_PICTURE_SIDE_MAX),
                         .help = "the row of a bitmap or cell that capitals stand on, counted from "
                                 "0. Default: the last"},
    [CS_OPT_CENTER] = {"center", NULL, CS_TYPE_FLAG, SOURCE(PICTURE),
                       .help = "centre a bitmap on the pen, as reticles are"},
    [CS_OPT_ASPECT] = {"aspect", "square|ntsc|pal", CS_TYPE_CHOICE, SOURCE(ANY),
                       CHOICES("square", "ntsc", "pal"),
                       .help = "widen by 1, 3/2 or 4/3 for the module's default pixel clock"},
    [CS_OPT_SCALE] = {"scale", "N|N%|WxH", CS_TYPE_SCALE, SOURCE(BITMAP | MODULE | PICTURE),
                      RANGE(1, CS_GLYPH_MAX),
                      .help = "resize a picture or a bitmap font by a factor, or a picture to fit "
                              "a box"},
    [CS_OPT_WHITE_LEVEL] = {"white-level", "N", CS_TYPE_INT, SOURCE(PICTURE), RANGE(0, 256),
                            .help = "grey levels from this up are white. Default: 171"},
    [CS_OPT_DARK_LEVEL] = {"dark-level", "N", CS_TYPE_INT, SOURCE(PICTURE), RANGE(0, 256),
                           .help = "grey levels under this are transparent. Default: 85, or 0 in a "
                                   "picture with transparency"},
    [CS_OPT_ALPHA_LEVEL] = {"alpha-level", "N", CS_TYPE_INT, SOURCE(PICTURE), RANGE(0, 255),
                            .help = "alpha under this is transparent. Default: 128"},
    [CS_OPT_INVERT] = {"invert", NULL, CS_TYPE_FLAG, SOURCE(PICTURE),
                       .help = "swap light and dark. Default: when the ink is dark"},
    [CS_OPT_NO_INVERT] = {"no-invert", NULL, CS_TYPE_FLAG, SOURCE(PICTURE),
                          .help = "leave dark ink as it is"},
    [CS_OPT_DITHER] = {"dither", NULL, CS_TYPE_FLAG, SOURCE(PICTURE),
                       .help = "show greys by error diffusion, in place of the levels"},
    [CS_OPT_FORMAT] = {"format", "EXT", CS_TYPE_CHOICE, IMAGE,
                       CHOICES("bf2", "b4f", "bdf", "png", "h", "mcm"),
                       .help = "bf2, b4f, bdf, png, h or mcm, whatever OUT's extension is"},
    [CS_OPT_EMBED] = {"embed", "v2|v1", CS_TYPE_CHOICE, IMAGE, CHOICES("v2", "v1"),
                      .help = "the image that a C header holds. Default: v2"},
    [CS_OPT_COMPRESS] = {"compress", "none|fast|best", CS_TYPE_CHOICE, IMAGE,
                         CHOICES("none", "fast", "best"), .help = "V2 only. Default: fast"},
    [CS_OPT_FIT] = {"fit", "internal|PART|BYTES", CS_TYPE_DEVICE, IMAGE,
                    .help = "use the quickest-drawing compression that fits there, or fail"},
    [CS_OPT_PACK] = {"pack", NULL, CS_TYPE_FLAG, IMAGE,
                     .help = "V1 only: renumber the characters past ASCII densely, and write the "
                             "map to OUT.map.json and OUT.map.h"},
    [CS_OPT_TARGET] = {"target", "bob3|xbob-e|sv2000", CS_TYPE_CHOICE, IMAGE,
                       CHOICES("bob4", "bob3", "xbob-e", "sv2000"),
                       .help = "write that module's font instead"},
    [CS_OPT_LSB_FIRST] = {"lsb-first", NULL, CS_TYPE_FLAG,
                          .scopes = CS_SCOPE_SOURCE | CS_SCOPE_FONT | CS_SCOPE_IMAGE, .kinds = ANY,
                          .help = "SV2000 data, read or written, has the leftmost pixel in bit 0"},
};
