/* Asks for one line of text, until it is a good one. */
#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/ui.h"

struct asking {
    struct prompt prompt;
    GtkWidget *entry, *hint;
};

static void on_answer(GtkWidget *dialog, int response, const struct asking *asking)
{
    g_autoptr(GError) error = NULL;
    if (response != GTK_RESPONSE_ACCEPT ||
        asking->prompt.apply(asking->prompt.data, gtk_entry_get_text(GTK_ENTRY(asking->entry)),
                             &error)) {
        gtk_widget_destroy(dialog);
        return;
    }
    ui_set_text(asking->hint, "%s", error->message);
    ui_set_class(asking->hint, "dim-label", false);
    ui_style(asking->hint, "problem");
    gtk_widget_grab_focus(ui_style(asking->entry, "error"));
}

void prompt_dialog(EditorWindow *window, const struct prompt *prompt)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "text", prompt->text, "activates-default", TRUE, NULL);
    GtkWidget *hint = ui_paragraph(prompt->hint, "dim-label small");
    gtk_label_set_max_width_chars(GTK_LABEL(hint), 48);
    gtk_label_set_width_chars(GTK_LABEL(hint), 48);
    GtkWidget *content =
        ui_column(8, ui_label(prompt->label, NULL), ui_name(entry, prompt->label), hint, NULL);
    GtkWidget *dialog =
        ui_dialog(GTK_WINDOW(window), prompt->title, prompt->accept, ui_style(content, "roomy"));
    struct asking *asking = ui_state(dialog, sizeof *asking);
    *asking = (struct asking){*prompt, entry, hint};
    g_signal_connect(dialog, "response", G_CALLBACK(on_answer), asking);
    gtk_window_set_resizable(GTK_WINDOW(dialog), FALSE);
    gtk_window_present(GTK_WINDOW(dialog));
}
