/* The floor under any font compiler: FreeType rendering the glyphs, and nothing else.
 * Usage: floor FONT FACE SIZE THREADS FIRST LAST [FIRST LAST]... */
#include <ft2build.h>
#include FT_FREETYPE_H
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define THREADS_MAX 64
#define CODES_A_TURN 64

struct job {
    const char *path;
    long face, size;
    char **ranges;
    int range_count;
    atomic_ulong next_turn, glyphs;
};

static unsigned long number(const char *text)
{
    return strtoul(text, NULL, 0);
}

static unsigned long render_codes(FT_Face face, unsigned long first, unsigned long last)
{
    unsigned long glyphs = 0;
    for (unsigned long code = first; code <= last; code++) {
        FT_UInt index = FT_Get_Char_Index(face, code);
        glyphs += index && !FT_Load_Glyph(face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO);
    }
    return glyphs;
}

static void *render(void *data)
{
    struct job *job = data;
    FT_Library library;
    FT_Face face;
    if (FT_Init_FreeType(&library) || FT_New_Face(library, job->path, job->face, &face) ||
        FT_Set_Pixel_Sizes(face, 0, (FT_UInt)job->size))
        exit(EXIT_FAILURE);
    unsigned long turn = 0, mine = atomic_fetch_add(&job->next_turn, 1);
    for (int i = 0; i < job->range_count; i++) {
        unsigned long last = number(job->ranges[2 * i + 1]);
        for (unsigned long code = number(job->ranges[2 * i]); code <= last; code += CODES_A_TURN) {
            if (turn++ != mine)
                continue;
            unsigned long end = code + CODES_A_TURN - 1;
            atomic_fetch_add(&job->glyphs, render_codes(face, code, end < last ? end : last));
            mine = atomic_fetch_add(&job->next_turn, 1);
        }
    }
    return NULL;
}

int main(int argc, char **argv)
{
    if (argc < 7)
        return EXIT_FAILURE;
    struct job job = {.path = argv[1],
                      .face = (long)number(argv[2]),
                      .size = (long)number(argv[3]),
                      .ranges = argv + 5,
                      .range_count = (argc - 5) / 2};
    pthread_t threads[THREADS_MAX];
    unsigned long started = 0;
    while (started + 1 < number(argv[4]) && started < THREADS_MAX)
        if (pthread_create(&threads[started++], NULL, render, &job) != 0)
            return EXIT_FAILURE;
    render(&job);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    printf("%lu\n", atomic_load(&job.glyphs));
    return EXIT_SUCCESS;
}
