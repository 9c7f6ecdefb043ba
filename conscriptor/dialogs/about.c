#include "conscriptor/dialogs/dialogs.h"
#include "conscriptor/views/application.h"

void about_dialog(EditorWindow *window)
{
    gtk_show_about_dialog(GTK_WINDOW(window), "program-name", "Conscriptor", "version",
                          CONSCRIPTOR_VERSION, "comments",
                          "Fonts and reticles for video overlay modules", "logo-icon-name",
                          APPLICATION_ID, "license-type", GTK_LICENSE_MIT_X11, NULL);
}
