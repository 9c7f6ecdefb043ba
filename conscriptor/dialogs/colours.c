/* The colours in which the canvas shows the three kinds of pixel. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/paint.h"
#include "conscriptor/views/ui.h"

struct colours {
    GtkWidget *window, *buttons[3];
};

static void show_colours(const struct colours *colours)
{
    struct palette palette = palette_of_canvas(colours->window);
    for (int pixel = CS_TRANSPARENT; pixel <= CS_WHITE; pixel++)
        gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(colours->buttons[pixel]), &palette.of[pixel]);
    gtk_widget_queue_draw(colours->window);
}

/* From a colour's button, or else from the one that resets them all. */
static void on_colour(GtkWidget *button, const struct colours *colours)
{
    for (int pixel = CS_TRANSPARENT; pixel <= CS_WHITE; pixel++) {
        GdkRGBA colour;
        gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(colours->buttons[pixel]), &colour);
        if (button == colours->buttons[pixel])
            palette_choose(pixel, &colour);
        else if (!GTK_IS_COLOR_BUTTON(button))
            palette_choose(pixel, NULL);
    }
    show_colours(colours);
}

void colours_dialog(EditorWindow *window)
{
    static const char *const names[] = {"Transparent", "Halftone", "White"};
    GtkWidget *form = ui_style(ui_form(), "roomy"), *reset = gtk_button_new_with_mnemonic("_Reset");
    struct colours *colours = ui_state(form, sizeof *colours);
    colours->window = GTK_WIDGET(window);
    for (int pixel = CS_WHITE; pixel >= CS_TRANSPARENT; pixel--) {
        colours->buttons[pixel] = gtk_color_button_new();
        g_signal_connect(colours->buttons[pixel], "color-set", G_CALLBACK(on_colour), colours);
        ui_form_row(form, names[pixel], colours->buttons[pixel]);
    }
    ui_form_row(form, "", reset);
    g_signal_connect(reset, "clicked", G_CALLBACK(on_colour), colours);
    show_colours(colours);
    GtkWidget *dialog = ui_dialog(GTK_WINDOW(window), "Canvas Colours", NULL, form);
    gtk_window_set_default_size(GTK_WINDOW(dialog), 300, -1);
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_widget_destroy), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}
