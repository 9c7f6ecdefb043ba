#include "conscriptor/dialogs/specimen.h"

#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/notices.h"
#include "conscriptor/views/ui.h"

#define MOST_LINES 3
#define HEADING 44.0
#define SAMPLE 110.0
#define CAPTION 10.0
#define PAGE_MARGIN 36.0

static bool has_any(const struct cs_font *font, const char *text)
{
    for (; *text; text = g_utf8_next_char(text))
        if (g_utf8_get_char(text) > ' ' && cs_font_find(font, g_utf8_get_char(text)))
            return true;
    return false;
}

static int paint_lines(cairo_t *cr, const struct cs_font *font, const char *text,
                       const struct palette *palette, double scale, double width)
{
    int x = 1, line = 0;
    for (; *text && line < MOST_LINES; text = g_utf8_next_char(text)) {
        const struct cs_glyph *glyph =
            *text == '\n' ? NULL : cs_font_find(font, g_utf8_get_char(text));
        if (glyph && (x + glyph->advance) * scale <= width)
            paint_glyph(cr, glyph, palette, x * scale, (line * font->height + font->ascent) * scale,
                        scale);
        x = *text == '\n' ? 1 : x + (glyph ? glyph->advance : 0);
        line += *text == '\n';
    }
    return MIN(line + 1, MOST_LINES);
}

/* A printed sheet, measured in points. */
struct specimen {
    const struct cs_font *font;
    const char *text;
    double width, height;
};

double specimen_text(cairo_t *cr, const struct cs_font *font, const char *text,
                     const struct palette *palette, double scale, double width)
{
    if (!has_any(font, text))
        return 0;
    /* Neighbours overlap, and no glyph's outline may cover the last one's white. */
    struct palette halftone = *palette, white = *palette;
    halftone.of[CS_WHITE].alpha = white.of[CS_HALFTONE].alpha = 0;
    paint_lines(cr, font, text, &halftone, scale, width);
    return paint_lines(cr, font, text, &white, scale, width) * font->height * scale;
}

static int columns_of(const struct specimen *specimen)
{
    return specimen->font->height > 64 ? 4 : specimen->font->height > 32 ? 8 : 16;
}

static double top_of(const struct specimen *specimen, int page)
{
    return HEADING + (page == 0 && has_any(specimen->font, specimen->text) ? SAMPLE : 0);
}

static size_t cells_on(const struct specimen *specimen, int page)
{
    double row = specimen->width / columns_of(specimen) + CAPTION;
    return (size_t)MAX(1, (specimen->height - top_of(specimen, page)) / row) * columns_of(specimen);
}

static int page_count(const struct specimen *specimen)
{
    size_t rest = specimen->font->count - MIN(specimen->font->count, cells_on(specimen, 0));
    return 1 + (int)((rest + cells_on(specimen, 1) - 1) / cells_on(specimen, 1));
}

static void write_text(cairo_t *cr, const char *face, const char *text, double x, double y,
                       double align)
{
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(cr);
    g_autoptr(PangoFontDescription) description = pango_font_description_from_string(face);
    pango_layout_set_font_description(layout, description);
    paint_text(cr, layout, text, x, y, align);
}

static void paint_heading(const struct specimen *specimen, cairo_t *cr, int page,
                          const struct palette *palette)
{
    const struct cs_font *font = specimen->font;
    g_autofree char *facts = g_strdup_printf("%s · line of %d px, ascent %d · %dbpp",
                                             ui_count(font->count, "glyph").text, font->height,
                                             font->ascent, font->depth);
    g_autofree char *number = g_strdup_printf("Page %d of %d", page + 1, page_count(specimen));
    cairo_set_source_rgb(cr, 0, 0, 0);
    write_text(cr, "Sans Bold 16px", *font->name ? font->name : "Unnamed", 0, 10, 0);
    cairo_set_source_rgb(cr, 0.35, 0.35, 0.35);
    write_text(cr, "Sans 8px", facts, 0, 28, 0);
    write_text(cr, "Sans 8px", number, specimen->width, 28, 1);
    if (page > 0)
        return;
    cairo_save(cr);
    cairo_translate(cr, 0, HEADING);
    specimen_text(cr, font, specimen->text, palette, (SAMPLE - 14) / MOST_LINES / font->height,
                  specimen->width);
    cairo_restore(cr);
}

static void paint_page(const struct specimen *specimen, cairo_t *cr, int page)
{
    const struct cs_font *font = specimen->font;
    struct palette palette = palette_of_ink((GdkRGBA){0, 0, 0, 1});
    paint_heading(specimen, cr, page, &palette);
    size_t first = page ? cells_on(specimen, 0) + (page - 1) * cells_on(specimen, 1) : 0;
    int columns = columns_of(specimen);
    double side = specimen->width / columns;
    cairo_set_line_width(cr, 0.3);
    for (int i = 0; (size_t)i < cells_on(specimen, page) && first + i < font->count; i++) {
        const struct cs_glyph *glyph = &font->glyphs[first + i];
        int row = i / columns;
        double x = i % columns * side, y = top_of(specimen, page) + row * (side + CAPTION);
        paint_thumbnail(cr, font, glyph, &palette, x + 2, y + 2, side - 4, 16);
        char code[8];
        g_snprintf(code, sizeof code, "%04X", glyph->code);
        cairo_set_source_rgb(cr, 0.35, 0.35, 0.35);
        write_text(cr, "Sans 5.5px", code, x + side / 2, y + side + CAPTION / 2 - 1, 0.5);
        cairo_set_source_rgb(cr, 0.7, 0.7, 0.7);
        cairo_rectangle(cr, x, y, side, side + CAPTION);
        cairo_stroke(cr);
    }
}

static void on_begin(GtkPrintOperation *operation, GtkPrintContext *context,
                     struct specimen *specimen)
{
    specimen->width = gtk_print_context_get_width(context) - 2 * PAGE_MARGIN;
    specimen->height = gtk_print_context_get_height(context) - 2 * PAGE_MARGIN;
    gtk_print_operation_set_n_pages(operation, page_count(specimen));
}

static void on_page(G_GNUC_UNUSED GtkPrintOperation *operation, GtkPrintContext *context, int page,
                    const struct specimen *specimen)
{
    cairo_t *cr = gtk_print_context_get_cairo_context(context);
    cairo_translate(cr, PAGE_MARGIN, PAGE_MARGIN);
    paint_page(specimen, cr, page);
}

void print_dialog(EditorWindow *window)
{
    g_autoptr(CsFont) font = cs_font_copy(document_font(editor_window_document(window)));
    g_autofree char *text = g_strdup(editor_window_preview_text(window));
    g_autofree char *name = g_strdelimit(g_strdup_printf("%s specimen", font->name), "/", '-');
    struct specimen specimen = {.font = font, .text = text};
    g_autoptr(GtkPrintSettings) settings = gtk_print_settings_new();
    gtk_print_settings_set(settings, GTK_PRINT_SETTINGS_OUTPUT_BASENAME, name);
    g_autoptr(GtkPrintOperation) operation = g_object_new(
        GTK_TYPE_PRINT_OPERATION, "unit", GTK_UNIT_POINTS, "use-full-page", TRUE, "job-name", name,
        "print-settings", settings, "show-progress", TRUE, "embed-page-setup", TRUE, NULL);
    g_signal_connect(operation, "begin-print", G_CALLBACK(on_begin), &specimen);
    g_signal_connect(operation, "draw-page", G_CALLBACK(on_page), &specimen);
    g_autoptr(GError) error = NULL;
    gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, GTK_WINDOW(window),
                            &error);
    if (error)
        notice_show(window, GTK_MESSAGE_ERROR, "The specimen was not printed: %s", error->message);
}
