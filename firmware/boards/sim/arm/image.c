#include "firmware/boards/sim/arm/image.h"

#include <elf.h>
#include <string.h>

static bool holds(const struct arm_image *image, uint64_t offset, uint64_t size)
{
    return offset + size <= image->size;
}

static bool fetch(const struct arm_image *image, uint64_t offset, void *out, size_t size)
{
    if (holds(image, offset, size))
        memcpy(out, image->file + offset, size);
    return holds(image, offset, size);
}

static bool load_segments(const struct arm_image *image, const Elf32_Ehdr *header, uint8_t *memory,
                          uint32_t base, uint32_t size)
{
    for (uint64_t i = 0; i < header->e_phnum; i++) {
        Elf32_Phdr segment;
        if (!fetch(image, header->e_phoff + i * sizeof segment, &segment, sizeof segment))
            return false;
        if (segment.p_type != PT_LOAD || segment.p_filesz == 0)
            continue;
        if (segment.p_paddr < base || (uint64_t)segment.p_paddr - base + segment.p_filesz > size ||
            !fetch(image, segment.p_offset, memory + (segment.p_paddr - base), segment.p_filesz))
            return false;
    }
    return true;
}

static void load_symbols(struct arm_image *image, const Elf32_Ehdr *header)
{
    Elf32_Shdr table = {0}, names;
    for (uint64_t i = 0; i < header->e_shnum && table.sh_type != SHT_SYMTAB; i++)
        fetch(image, header->e_shoff + i * sizeof table, &table, sizeof table);
    if (table.sh_type != SHT_SYMTAB ||
        !fetch(image, header->e_shoff + table.sh_link * sizeof names, &names, sizeof names))
        return;
    Elf32_Sym entry;
    for (uint64_t at = 0;
         at < table.sh_size && fetch(image, table.sh_offset + at, &entry, sizeof entry);
         at += sizeof entry) {
        if (!holds(image, names.sh_offset, entry.st_name))
            continue;
        const struct arm_symbol symbol = {image->file + names.sh_offset + entry.st_name,
                                          entry.st_value, entry.st_size,
                                          ELF32_ST_TYPE(entry.st_info) == STT_FUNC};
        g_array_append_val(image->symbols, symbol);
    }
}

bool arm_image_load(struct arm_image *image, const char *path, uint8_t *memory, uint32_t base,
                    uint32_t size, GError **error)
{
    Elf32_Ehdr header;
    image->symbols = g_array_new(FALSE, FALSE, sizeof(struct arm_symbol));
    if (!g_file_get_contents(path, &image->file, &image->size, error))
        return false;
    if (!fetch(image, 0, &header, sizeof header) || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
        header.e_machine != EM_ARM || header.e_entry != base ||
        !load_segments(image, &header, memory, base, size)) {
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL,
                    "%s: it is not a whole ARM executable that starts at 0x%X and fits %u bytes",
                    path, base, size);
        return false;
    }
    load_symbols(image, &header);
    return true;
}

void arm_image_clear(struct arm_image *image)
{
    g_clear_pointer(&image->symbols, g_array_unref);
    g_clear_pointer(&image->file, g_free);
}

uint32_t arm_image_address(const struct arm_image *image, const char *name)
{
    for (guint i = 0; i < image->symbols->len; i++) {
        const struct arm_symbol *symbol = &g_array_index(image->symbols, struct arm_symbol, i);
        if (strcmp(symbol->name, name) == 0)
            return symbol->address;
    }
    return 0;
}

const char *arm_image_function(const struct arm_image *image, uint32_t address)
{
    for (guint i = 0; i < image->symbols->len; i++) {
        const struct arm_symbol *symbol = &g_array_index(image->symbols, struct arm_symbol, i);
        if (symbol->is_function && address - symbol->address < symbol->size)
            return symbol->name;
    }
    return "?";
}
