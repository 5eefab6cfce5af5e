#pragma once

#include "formats/intake.hpp"

/// One function a format. Each reads the whole source, and reports errors to it.
namespace ht {

/// From the first lines of a decoded text.
Format detectFormat(const char* text);

void readClauses(Intake& intake);
void readLukasol(Intake& intake);
void readPwl2limodsat(Intake& intake);

}  // namespace ht
