#pragma once

#include "formats/problem_builder.hpp"

/// One function a format. Each reads the whole source, and reports errors to it.
namespace ht {

/// From the first lines of a decoded text.
Format detectFormat(const char* text);
std::optional<Format> detectController(const char* text);
/// Whether the line that starts here is a comment in lukasol's manner: it starts with a small c.
bool isUnitComment(const char* line);
/// What a decoded text is, if it looks like a well-known format that has no reader here; it completes "the file is
/// ...".
std::string_view foreignFormatOf(std::string_view text);

void readClauses(ProblemBuilder& builder);
void readLukasol(ProblemBuilder& builder);
void readPwl2limodsat(ProblemBuilder& builder);
void readFz(ProblemBuilder& builder);
void readMniblos(ProblemBuilder& builder);
void readTptp(ProblemBuilder& builder);
void readFis(ProblemBuilder& builder);
void readFcl(ProblemBuilder& builder);
void readFll(ProblemBuilder& builder);

/// The source is one formula of the halftruth language. Throws SyntaxError.
NodeId readLoneFormula(ProblemBuilder& builder);
/// The source is one statement, which is added. Throws SyntaxError.
void readLoneStatement(ProblemBuilder& builder);

}  // namespace ht
