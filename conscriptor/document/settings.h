/* Changes to the part of a project that is not its fonts. */
#ifndef CONSCRIPTOR_DOCUMENT_SETTINGS_H
#define CONSCRIPTOR_DOCUMENT_SETTINGS_H

#include "conscriptor/document/document.h"

/* Each is one step of the history. Edits of the boot script in a row are one step. The options are
 * those of CS_SCOPE_IMAGE; a NULL text unsets one. */
void document_set_boot(Document *document, const char *script);
void document_set_config(Document *document, const bool configured[SETTING_NUMBERS],
                         const int32_t config[SETTING_NUMBERS]);
void document_set_device(Document *document, int device);
bool document_set_option(Document *document, enum cs_option option, const char *text,
                         GError **error);

/* CS_FORMAT_V2 or CS_FORMAT_V1, the second perhaps packed. */
enum cs_format document_format(Document *document);
void document_set_format(Document *document, enum cs_format format, bool packed);

/* Sets the format, and drops the options that do not go with it. */
void options_suit_format(struct cs_options *options, enum cs_format format);

#endif
