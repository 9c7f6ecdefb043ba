#include "fontcompiler/cli/preview_legacy.h"

#include "fontcompiler/cli/font_commands.h"
#include "fontcompiler/legacy/print.h"

#define SAMPLE_COLUMNS 15
#define RANGES_SHOWN 20

/* As many as the screen holds. */
static char *sample_of(const struct cs_legacy_set *set, const struct cs_legacy_part *part)
{
    GString *text = g_string_new(part->columns ? " " : "");
    int count = 0;
    for (guint i = 0; i < part->characters->len && count < SAMPLE_COLUMNS * set->profile->rows;
         i++) {
        const uint32_t character =
            g_array_index(part->characters, struct cs_legacy_character, i).character;
        if (g_unichar_iscntrl(character) || !g_unichar_validate(character))
            continue;
        if (count++ % SAMPLE_COLUMNS == 0 && text->len > 0)
            g_string_append_c(text, '\n');
        g_string_append_unichar(text, character);
    }
    return g_string_free(text, FALSE);
}

bool cli_draw_legacy(const struct cli_args *args, int margin, struct frame *frame, GError **error)
{
    const char *path = args->operands[0], *given = cli_value(args, "text");
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(CsLegacySet) set = cs_legacy_open(path, job->warnings, error);
    cli_job_report(job);
    if (!set)
        return false;
    const struct cs_legacy_part *part = cs_legacy_find_part(set, cli_value(args, "font"), error);
    g_autofree char *sample = part ? sample_of(set, part) : NULL;
    g_autoptr(CsCodes) missing = cs_codes_new();
    struct cs_legacy_preview preview;
    if (!part || !cs_legacy_preview(set, part, given ? given : sample, missing, &preview, error)) {
        g_prefix_error(error, "%s: ", path);
        return false;
    }
    g_autofree char *ranges = cs_codes_format(missing, RANGES_SHOWN);
    if (ranges[0])
        cli_warn("%s: the font lacks %s", path, ranges);
    const int width = preview.width + 2 * margin, height = preview.height + 2 * margin;
    frame_init(frame, g_new(struct frame_cell, FRAME_CELLS(width, height)), width, height);
    for (int i = 0; i < preview.width * preview.height; i++) {
        const int x = margin + i % preview.width, y = margin + i / preview.width;
        frame_fill(frame, (struct rect){x, y, x + 1, y + 1}, preview.colours[i]);
    }
    g_free(preview.colours);
    return true;
}
