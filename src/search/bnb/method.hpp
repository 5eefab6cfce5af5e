#pragma once

#include <memory>

#include "search/methods.hpp"

namespace ht::bnb {

/// Branch and bound as a method of the portfolio. These two are its row in the table of methods.
double methodShare(const search::MethodContext& context);
std::unique_ptr<search::Method> makeMethod(search::MethodContext& context, uint64_t seed,
                                           search::Derivation* derivation);

}  // namespace ht::bnb
