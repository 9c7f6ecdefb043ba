#include "fontcompiler/export/formats.h"

#define BYTES_A_LINE 16

char *cs_c_name(const char *name)
{
    return g_strcanon(g_strdup(name), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS, '_');
}

GBytes *cs_header_encode(GBytes *image, const char *name, const char *what)
{
    g_autofree char *lower = cs_c_name(name), *upper = g_ascii_strup(lower, -1);
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(image, &size);
    GString *text = g_string_sized_new(6 * size + 512);
    g_string_append_printf(text,
                           "/* %s, written by Conscriptor. */\n"
                           "#ifndef BOB_FONT_%s_H\n#define BOB_FONT_%s_H\n\n#include <stdint.h>\n\n"
                           "#define BOB_FONT_%s_SIZE %zuUL\n\n"
                           "#ifdef __GNUC__\n__attribute__((aligned(4), unused))\n#endif\n"
                           "static const uint8_t bob_font_%s[BOB_FONT_%s_SIZE] = {",
                           what, upper, upper, upper, size, lower, upper);
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < size; i++) {
        char number[] = {' ', '0', 'x', digits[bytes[i] >> 4], digits[bytes[i] & 15], ','};
        if (i % BYTES_A_LINE == 0)
            g_string_append(text, "\n   ");
        g_string_append_len(text, number, sizeof number);
    }
    return g_string_free_to_bytes(g_string_append(text, "\n};\n\n#endif\n"));
}
