/* The compiler library: pkg-config conscriptor-compiler. See libraries.md in the manual. */
#ifndef CONSCRIPTOR_COMPILER_H
#define CONSCRIPTOR_COMPILER_H

#include "fontcompiler/codec/image.h"
#include "fontcompiler/export/export.h"
#include "fontcompiler/model/outline.h"
#include "fontcompiler/module/install.h"
#include "fontcompiler/project/project.h"
#include "fontcompiler/project/recipe.h"

#endif
