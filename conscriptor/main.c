#include "conscriptor/views/application.h"

int main(int argc, char **argv)
{
    return application_run(argc, argv);
}
