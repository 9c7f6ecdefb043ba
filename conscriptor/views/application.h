#ifndef CONSCRIPTOR_VIEWS_APPLICATION_H
#define CONSCRIPTOR_VIEWS_APPLICATION_H

#define APPLICATION_ID "org.conscriptor.Conscriptor"

/* The whole program. Gives its exit status. */
int application_run(int argc, char **argv);

#endif
