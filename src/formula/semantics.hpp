#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formula/connective.hpp"
#include "number/rational.hpp"

/// What a graph keeps beside its nodes for the logics that need more than connectives.
namespace ht {

/// An interval on which an ordinal sum is a scaled copy of Łukasiewicz's, Gödel's or the product t-norm.
struct SumPart {
  Logic logic = Logic::Lukasiewicz;
  Rational low = 0;
  Rational high = 1;

  [[nodiscard]] Rational length() const { return high - low; }
  friend bool operator==(const SumPart&, const SumPart&) = default;
};

/// Its parts follow one another from 0 to 1. ordinal_sum.hpp has its connectives.
using OrdinalSum = std::vector<SumPart>;

/// Which hidden variables are events, and which are terms P(…). Its numbers are nodes; probability.hpp fills it.
struct ProbabilityTable {
  std::map<uint32_t, std::string> nameOfEvent;
  std::map<std::string, uint32_t, std::less<>> eventOfName;
  /// Between a term and its classical formula over events.
  std::map<uint32_t, uint32_t> formulaOfTerm;
  std::map<uint32_t, uint32_t> termOfFormula;
};

}  // namespace ht
