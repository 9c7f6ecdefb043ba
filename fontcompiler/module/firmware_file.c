#include "fontcompiler/module/firmware_file.h"

#include <string.h>

#include "fontcompiler/codec/image.h"
#include "fontcompiler/model/file.h"
#include "fontcompiler/model/text.h"
#include "loader/host/upgrade.h"
#include "loader/host/xmodem.h"

static const char *other_kind(GBytes *file)
{
    size_t size;
    const char *bytes = g_bytes_get_data(file, &size);
    g_autoptr(GArray) fonts = cs_image_open(file, NULL);
    if (size == 0)
        return "empty";
    if (fonts)
        return "a font, which 'bobtool load' takes";
    if (size >= 4 && memcmp(bytes, "PK\003\004", 4) == 0)
        return "a ZIP archive: unpack it first";
    if (size >= 4 && memcmp(bytes, "\177ELF", 4) == 0)
        return "an ELF file: send the .bin that is made from it";
    return g_utf8_validate_len(bytes, size, NULL) ? "text" : NULL;
}

GBytes *cs_firmware_read_file(const char *path, GError **error)
{
    g_autoptr(GBytes) file = cs_file_read(path, 16 * CS_MIB, error);
    if (!file)
        return NULL;
    size_t size = g_bytes_get_size(file);
    const char *kind = other_kind(file);
    if (kind)
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT, "%s: this is not firmware. It is %s", path,
                    kind);
    else if (size > BOB_FIRMWARE_MAX)
        g_set_error(
            error, CS_ERROR, CS_ERROR_LIMIT,
            "%s: it has %s bytes, and a module has room for %s of firmware. Is it the right file?",
            path, cs_grouped(size).text, cs_grouped(BOB_FIRMWARE_MAX).text);
    else if (size % BOB_XMODEM_BLOCK != 0 && !cs_path_has_extension(path, ".bin"))
        g_set_error(error, CS_ERROR, CS_ERROR_INPUT,
                    "%s: it has %s bytes, but a .enc file has a multiple of %d, so it is cut short "
                    "or is not firmware. Fetch it again; or name a plain image .bin",
                    path, cs_grouped(size).text, BOB_XMODEM_BLOCK);
    else
        return g_steal_pointer(&file);
    return NULL;
}
