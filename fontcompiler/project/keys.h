/* What reading and writing a project file agree on. */
#ifndef FONTCOMPILER_PROJECT_KEYS_H
#define FONTCOMPILER_PROJECT_KEYS_H

#define PROJECT_VERSION_KEY "conscriptor"

/* By enum cs_pixel. */
#define PROJECT_PIXELS ".+#"

#endif
