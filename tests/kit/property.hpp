#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

namespace ht::testing {

/// Runs a RapidCheck property with a fixed seed, unless $RC_PARAMS says otherwise.
template <class Property>
void checkProperty(const Property& property) {
  setenv("RC_PARAMS", "seed=1 max_success=3000", 0);
  EXPECT_TRUE(rc::check(property));
}

}  // namespace ht::testing
