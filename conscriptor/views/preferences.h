/* What the editor remembers from run to run. */
#ifndef CONSCRIPTOR_VIEWS_PREFERENCES_H
#define CONSCRIPTOR_VIEWS_PREFERENCES_H

/* A value that is missing or out of range gives `otherwise`. */
int preference_int(const char *key, int otherwise, int least, int most);
void preference_set_int(const char *key, int value);

/* The caller frees it. Setting NULL forgets it. */
char *preference_text(const char *key, const char *otherwise);
void preference_set_text(const char *key, const char *value);

void preferences_save(void);

#endif
