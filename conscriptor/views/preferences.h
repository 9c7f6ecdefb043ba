/* What the editor remembers from run to run, and where its own files are. */
#ifndef CONSCRIPTOR_VIEWS_PREFERENCES_H
#define CONSCRIPTOR_VIEWS_PREFERENCES_H

/* A value that is missing or out of range gives `otherwise`. */
int preference_int(const char *key, int otherwise, int least, int most);
void preference_set_int(const char *key, int value);

/* The caller frees it. Setting NULL forgets it. */
char *preference_text(const char *key, const char *otherwise);
void preference_set_text(const char *key, const char *value);

void preferences_save(void);

/* "examples" or "reticles", as installed or in the source tree. The caller frees it. */
char *asset_folder(const char *name);

/* The paths in that folder that end so, in order, ending with NULL. Free with g_strfreev(). */
char **asset_files(const char *name, const char *extension);

/* "Mil dot" for mil-dot.png. The caller frees it. */
char *asset_title(const char *path);

#endif
