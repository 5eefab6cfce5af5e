#pragma once

#include <string>

#include "job.hpp"

/// How the parts of answers look, as text and as JSON.
namespace halftruth::cli {

/// Exact, with the decimal beside it where the exact form does not show the size.
std::string numberText(const Number& number);
/// {"exact":"3/4","approx":0.75}
std::string numberJson(const Number& number);

std::string modelJson(const Model& model);
std::string worldsJson(const Model& model);
/// What a model has beside its values, a line each: its t-norm in bl, and its worlds.
std::vector<std::string> contextLines(const Solver& solver, const Model& model);
/// One variable a line, or the member "model".
void showModel(Job& job, const Model& model);

/// "line 3: rule: hot -> alarm >= 9/10"
std::string statementText(const Statement& statement);
JsonObject statementJson(const Statement& statement);

/// Has it written to the file of --certificate, or warns that there is none.
void keepCertificate(Job& job, Certificate certificate);

/// Adds the statements of --given, with the label "given".
void addPremises(Job& job);
/// All those of --goal as one condition, if there are any.
std::optional<Condition> givenGoal(Job& job);

/// The message for a name that the problem does not have, with the likely mend.
std::string unknownVariable(const Solver& solver, const std::string& name);
/// Warns of variables past the first `known`, which text on the command line has brought in.
void warnOfNewVariables(Job& job, size_t known);

}  // namespace halftruth::cli
