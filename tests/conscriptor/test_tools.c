#include "conscriptor/document/sample.h"
#include "tests/conscriptor/rig.h"

typedef struct tools Tools;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Tools, tools_free)

#define AT(x, y) ((struct spot){x, y})

static Tools *bare_tools(Document *document)
{
    Tools *tools = tools_new(document);
    tools->keep_outline = false;
    return tools;
}

TEST(a_stroke_is_a_draft_and_then_one_step)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    tools_press(tools, AT(0, 0), false);
    tools_drag(tools, AT(2, 0), 0);
    tools_drag(tools, AT(2, -1), 0);
    CHECK_STR(rig_current(document), "0,-1 ..#/###");
    CHECK(!document_is_modified(document) && document_font(document)->count == 0);
    CHECK(tools_release(tools, NULL));
    CHECK_STR(document_undo_name(document), "Pencil");
    document_undo(document);
    CHECK_STR(rig_current(document), "none");
    CHECK(!document_undo_name(document) && !document_is_modified(document));
    document_redo(document);
    CHECK_STR(rig_current(document), "0,-1 ..#/###");
}

TEST(a_stroke_that_changes_nothing_is_no_step)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    tools_press(tools, AT(3, 3), true);
    CHECK(tools_release(tools, NULL));
    tools_press(tools, AT(3, 3), false);
    tools_cancel(tools);
    tools_press(tools, AT(3, 3), false);
    document_go_to(document, 'B', NULL);
    CHECK(tools_release(tools, NULL));
    CHECK(!document_undo_name(document) && !document_glyph(document, 'A'));
}

TEST(a_figure_follows_the_pointer_and_the_modifiers)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    tools->tool = TOOL_RECTANGLE;
    tools_press(tools, AT(0, 0), false);
    tools_drag(tools, AT(9, 9), 0);
    tools_drag(tools, AT(2, -1), STROKE_SQUARE);
    CHECK_STR(rig_current(document), "0,-2 ###/#.#/###");
    tools_drag(tools, AT(2, 1), STROKE_CENTRED);
    CHECK_STR(rig_current(document), "-2,-1 #####/#...#/#####");
}

TEST(the_outline_follows_until_halftone_is_drawn)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = tools_new(document);
    rig_stroke(tools, TOOL_LINE, AT(1, 0), AT(2, 0));
    CHECK_STR(rig_current(document), "0,-1 ++++/+##+/++++");
    tools->ink = CS_TRANSPARENT;
    rig_stroke(tools, TOOL_PENCIL, AT(2, 0), AT(2, 0));
    CHECK_STR(rig_current(document), "0,-1 +++/+#+/+++");
    tools->ink = CS_HALFTONE;
    rig_stroke(tools, TOOL_PENCIL, AT(3, 0), AT(3, 0));
    tools->ink = CS_WHITE;
    rig_stroke(tools, TOOL_PENCIL, AT(4, 0), AT(4, 0));
    CHECK_STR(rig_current(document), "0,-1 +++../+#++#/+++..");
}

TEST(moved_pixels_give_back_what_they_passed_over)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    rig_put(document, 'A', 0, 0, "##.++");
    rig_stroke(tools, TOOL_SELECT, AT(0, 0), AT(1, 0));
    rig_stroke(tools, TOOL_SELECT, AT(0, 0), AT(3, 0));
    CHECK_STR(rig_current(document), "3,0 ##");
    CHECK(tools_reshape(tools, (struct reshape){RESHAPE_SHIFT, 0, 1}, NULL));
    CHECK_STR(rig_current(document), "3,0 ++/##");
    CHECK(tools_reshape(tools, (struct reshape){.kind = RESHAPE_CLEAR}, NULL));
    CHECK_STR(rig_current(document), "3,0 ++");
    document_undo(document);
    CHECK(cs_box_is_empty(tools->marquee));
}

TEST(a_change_reaches_as_far_as_the_scope)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    for (uint32_t code = 'A'; code <= 'C'; code++)
        rig_put(document, code, 0, 0, "#");
    document_go_to(document, 'A', rig_codes("0x41,0x42,0x5A"));
    for (tools->scope = SCOPE_GLYPH; tools->scope <= SCOPE_FONT; tools->scope++)
        CHECK(tools_reshape(tools, (struct reshape){RESHAPE_SHIFT, 1, 0}, NULL));
    CHECK_STR(rig_picture(document_glyph(document, 'A')), "3,0 #");
    CHECK_STR(rig_picture(document_glyph(document, 'B')), "2,0 #");
    CHECK_STR(rig_picture(document_glyph(document, 'C')), "1,0 #");
    CHECK_INT(document_font(document)->count, 3);
}

TEST(moving_every_baseline_moves_the_lines_in_one_step)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    rig_put(document, 'A', 0, -12, "#");
    tools->scope = SCOPE_FONT;
    CHECK(tools_reshape(tools, (struct reshape){RESHAPE_MOVE_PEN, 0, 2}, NULL));
    CHECK_STR(rig_current(document), "0,-14 #");
    CHECK_INT(document_font(document)->ascent, 14);
    document_undo(document);
    CHECK_STR(rig_current(document), "0,-12 #");
    CHECK_INT(document_font(document)->ascent, 12);
}

TEST(a_glyph_never_grows_past_the_limit_in_silence)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = bare_tools(document);
    g_autoptr(GError) error = NULL;
    tools_press(tools, AT(0, 0), false);
    tools_drag(tools, AT(300, 0), 0);
    REQUIRE(!tools_release(tools, &error));
    CHECK_CONTAINS(error->message, "at most 255");
    g_clear_error(&error);
    REQUIRE(!tools_reshape(tools, (struct reshape){.kind = RESHAPE_OUTLINE_8}, &error));
    CHECK_CONTAINS(error->message, "U+0041 would be 257×3");
    CHECK_INT(document_glyph(document, 'A')->box.width, 255);
}

static int colour_at(const struct sample *sample, int x, int y)
{
    return sample->colours[(sample->area.top + y) * sample->width + sample->area.left + x];
}

TEST(the_preview_shows_the_draft_in_the_render_mode)
{
    g_autoptr(Document) document = rig_blank_document();
    g_autoptr(Tools) tools = tools_new(document);
    tools_press(tools, AT(2, -1), false);
    struct sample sample =
        sample_draw(document, &(struct sample_request){"A\nA", 75, false, false});
    CHECK(sample.width == 480 && sample.height == 240);
    CHECK(sample.area.left == 32 && sample.area.top == 16 && sample.area.right == 448);
    CHECK_INT(colour_at(&sample, 2, 11), COLOUR_BLACK);
    CHECK_INT(colour_at(&sample, 3, 16 + 12), COLOUR_HALFTONE);
    CHECK_INT(colour_at(&sample, 9, 0), COLOUR_WHITE);
    CHECK_INT(colour_at(&sample, 10, 0), COLOUR_TRANSPARENT);
    sample_clear(&sample);
    sample = sample_draw(document, &(struct sample_request){"", 65, true, false});
    CHECK_INT(sample.height, 288);
    sample_clear(&sample);
}
