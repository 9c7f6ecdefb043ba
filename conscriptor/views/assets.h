/* The files that come with the editor, as installed or in the source tree. */
#ifndef CONSCRIPTOR_VIEWS_ASSETS_H
#define CONSCRIPTOR_VIEWS_ASSETS_H

/* The paths in "examples" or "reticles" that end so, in order. Free with g_strfreev(). */
char **asset_files(const char *name, const char *extension);

/* "Mil dot" for mil-dot.png. The caller frees it. */
char *asset_title(const char *path);

#endif
