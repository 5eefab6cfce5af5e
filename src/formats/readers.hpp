#pragma once

#include "formats/intake.hpp"

/// One function a format. Each reads the whole source, and reports errors to it.
namespace ht {

/// From the first lines of a decoded text.
Format detectFormat(const char* text);

void readClauses(Intake& intake);
void readLukasol(Intake& intake);
void readPwl2limodsat(Intake& intake);
void readFz(Intake& intake);
void readMniblos(Intake& intake);
void readTptp(Intake& intake);

/// The source is one formula of the halftruth language. Throws SyntaxError.
NodeId readLoneFormula(Intake& intake);
/// The source is one statement, which is added. Throws SyntaxError.
void readLoneStatement(Intake& intake);

}  // namespace ht
