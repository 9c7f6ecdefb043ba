/* The loader library: pkg-config conscriptor-loader. See libraries.md in the manual. */
#ifndef CONSCRIPTOR_LOADER_H
#define CONSCRIPTOR_LOADER_H

#include "loader/host/device.h"
#include "loader/host/link.h"
#include "loader/host/ports.h"
#include "loader/host/screen.h"

#endif
