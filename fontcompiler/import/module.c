/* One font of a .b4f or .bf2. */
#include "fontcompiler/codec/image.h"
#include "fontcompiler/import/import.h"
#include "fontcompiler/model/text.h"

static struct cs_font *read_module_font(struct cs_import *import, GError **error)
{
    g_autoptr(GArray) fonts = cs_image_open(import->bytes, error);
    if (!fonts)
        return NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < fonts->len; i++)
        g_ptr_array_add(names, g_array_index(fonts, struct font, i).name);
    int face;
    if (!cs_import_choose_face(import, names, &face, error))
        return NULL;
    if (fonts->len > 1 && !cs_option_text(import->options, CS_OPT_FACE))
        cs_note(import->warnings, "took the first of its %u fonts; --face chooses another",
                fonts->len);
    import->kind = CS_SOURCE_MODULE;
    return cs_image_decode_font(&g_array_index(fonts, struct font, face), import->warnings, error);
}

const struct cs_importer cs_module_importer = {cs_image_recognise, read_module_font};
