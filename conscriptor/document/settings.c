#include "conscriptor/document/settings.h"

#include <string.h>

void document_set_boot(Document *document, const char *script)
{
    script = script && *script ? script : NULL;
    if (g_strcmp0(script, document_settings(document)->boot) == 0)
        return;
    struct cs_project *settings = cs_project_copy(document_settings(document));
    g_free(settings->boot);
    settings->boot = g_strdup(script);
    document_put_settings(document, settings, "Edit Boot Script", true);
}

void document_set_config(Document *document, const bool configured[SETTING_NUMBERS],
                         const int32_t config[SETTING_NUMBERS])
{
    const struct cs_project *old = document_settings(document);
    bool same = true;
    for (int i = 0; i < SETTING_NUMBERS; i++)
        same &=
            configured[i] == old->configured[i] && (!configured[i] || config[i] == old->config[i]);
    if (same)
        return;
    struct cs_project *settings = cs_project_copy(old);
    memcpy(settings->configured, configured, sizeof settings->configured);
    memcpy(settings->config, config, sizeof settings->config);
    document_put_settings(document, settings, "Change Configuration", false);
}

void document_set_device(Document *document, int device)
{
    if (device == document_settings(document)->device)
        return;
    struct cs_project *settings = cs_project_copy(document_settings(document));
    settings->device = device;
    document_put_settings(document, settings, "Change Device", false);
}

bool document_set_option(Document *document, enum cs_option option, const char *text,
                         GError **error)
{
    if (g_strcmp0(text, cs_option_text(&document_settings(document)->options, option)) == 0)
        return true;
    g_autoptr(CsProject) settings = cs_project_copy(document_settings(document));
    if (!cs_options_set(&settings->options, option, text, error))
        return false;
    document_put_settings(document, g_steal_pointer(&settings), "Change Target", false);
    return true;
}

enum cs_format document_format(Document *document)
{
    const struct cs_project *settings = document_settings(document);
    bool named_v1 = settings->output && cs_path_has_extension(settings->output, ".b4f");
    int format =
        cs_option_int(&settings->options, CS_OPT_FORMAT, named_v1 ? CS_FORMAT_V1 : CS_FORMAT_V2);
    return format == CS_FORMAT_V1 ? CS_FORMAT_V1 : CS_FORMAT_V2;
}

void options_suit_format(struct cs_options *options, enum cs_format format)
{
    cs_options_set_int(options, CS_OPT_FORMAT, (int)format, NULL);
    bool header = format == CS_FORMAT_HEADER;
    bool v1 = header ? cs_option_flag(options, CS_OPT_EMBED) : format == CS_FORMAT_V1;
    bool v2 = header ? !v1 : format == CS_FORMAT_V2;
    if (!header)
        cs_options_set(options, CS_OPT_EMBED, NULL, NULL);
    if (!v2)
        cs_options_set(options, CS_OPT_COMPRESS, NULL, NULL);
    if (!v1)
        cs_options_set(options, CS_OPT_PACK, NULL, NULL);
    if (!v1 && !v2)
        cs_options_set(options, CS_OPT_FIT, NULL, NULL);
}

void document_set_format(Document *document, enum cs_format format, bool packed)
{
    const struct cs_project *old = document_settings(document);
    if (format == document_format(document) && packed == cs_option_flag(&old->options, CS_OPT_PACK))
        return;
    struct cs_project *settings = cs_project_copy(old);
    cs_options_set_int(&settings->options, CS_OPT_PACK, packed, NULL);
    options_suit_format(&settings->options, format);
    char *output = settings->output;
    if (output && (cs_path_has_extension(output, ".bf2") || cs_path_has_extension(output, ".b4f")))
        g_strlcpy(strrchr(output, '.'), format == CS_FORMAT_V1 ? ".b4f" : ".bf2", sizeof ".bf2");
    document_put_settings(document, settings, "Change Format", false);
}
