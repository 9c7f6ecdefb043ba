/* bobtool preview, for an older module's font data. */
#ifndef FONTCOMPILER_CLI_PREVIEW_LEGACY_H
#define FONTCOMPILER_CLI_PREVIEW_LEGACY_H

#include "firmware/render/frame.h"
#include "fontcompiler/cli/cli.h"
#include "fontcompiler/legacy/set.h"

/* Draws the command's text, inside a margin. The caller frees the frame's cells. */
bool cli_draw_legacy(const struct cli_args *args, int margin, struct frame *frame, GError **error);

#endif
