/* The text chunk that makes a PNG sheet lossless. docs/compiler.md gives its lines. */
#ifndef FONTCOMPILER_MODEL_SHEET_H
#define FONTCOMPILER_MODEL_SHEET_H

#define CS_SHEET_KEYWORD "Conscriptor font"
#define CS_SHEET_VERSION 1

#endif
