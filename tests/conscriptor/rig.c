#include "tests/conscriptor/rig.h"

#include <string.h>

#include "conscriptor/document/open.h"

static const char marks[] = ".+#";

struct cs_glyph rig_glyph(uint32_t code, int left, int top, const char *picture, int advance)
{
    int width = (int)strcspn(picture, "/"), height = ((int)strlen(picture) + 1) / (width + 1);
    struct cs_glyph glyph = cs_glyph_make(code, (struct cs_box){left, top, width, height}, advance);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            cs_glyph_set(&glyph, x, y,
                         (enum cs_pixel)(strchr(marks, picture[y * (width + 1) + x]) - marks));
    return glyph;
}

const char *rig_picture(const struct cs_glyph *glyph)
{
    static GString *text;
    if (!glyph)
        return "none";
    struct cs_box ink = cs_glyph_ink(glyph);
    if (cs_box_is_empty(ink))
        return "blank";
    text = text ? text : g_string_new(NULL);
    g_string_printf(text, "%d,%d", ink.left, ink.top);
    for (int y = ink.top; y < ink.top + ink.height; y++) {
        g_string_append_c(text, y == ink.top ? ' ' : '/');
        for (int x = ink.left; x < ink.left + ink.width; x++)
            g_string_append_c(text, marks[draw_pixel_at(glyph, (struct spot){x, y})]);
    }
    return text->str;
}

const char *rig_current(Document *document)
{
    return rig_picture(document_glyph(document, document_code(document)));
}

Document *rig_blank_document(void)
{
    Document *document = document_new();
    GPtrArray *faces = face_list_new();
    g_ptr_array_add(faces, face_new_blank("font", 0));
    document_reset(document, cs_project_new(), faces, NULL);
    return document;
}

Document *rig_open(const char *path)
{
    g_autoptr(CsJob) job = cs_job_new();
    g_autoptr(GError) error = NULL;
    struct opened opened;
    open_file(path, &opened, job, &error);
    CHECK_STR(error ? error->message : "", "");
    REQUIRE(!error);
    Document *document = document_new();
    document_reset(document, opened.project, opened.faces, opened.native ? path : NULL);
    return document;
}

void rig_put(Document *document, uint32_t code, int left, int top, const char *picture)
{
    document_go_to(document, code, NULL);
    CHECK(glyphs_put(document, rig_glyph(code, left, top, picture, 8), "Put", NULL));
}

void rig_stroke(struct tools *tools, enum tool tool, struct spot from, struct spot to)
{
    tools->tool = tool;
    tools_press(tools, from, false);
    tools_drag(tools, to, 0);
    CHECK(tools_release(tools, NULL));
}

struct cs_codes *rig_codes(const char *list)
{
    struct cs_codes *codes = cs_codes_new();
    REQUIRE(cs_codes_add_list(codes, list, NULL, NULL));
    return codes;
}
