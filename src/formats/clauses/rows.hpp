#pragma once

#include <cstdint>
#include <string_view>

/// The rows that a spreadsheet or a person puts above the clauses.
namespace ht {

enum class RowKind : uint8_t {
  Header,         // Names the columns low, high and formula, or tells a spreadsheet the separator.
  SwappedHeader,  // Names them in another order.
  Title,          // Words alone.
  Content,        // Has a trace of a bound or a formula, so it must be read.
};

RowKind classifyRow(std::string_view row);

}  // namespace ht
