#include "formula/connective.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>
#include <string>

#include "kit/paths.hpp"

namespace ht {
namespace {

/// A connective's name is at once a call in the language and a word of the certificate format.
TEST(Connective, EachIsInTheManual) {
  for (const char* page : {"language.md", "certificates.md"}) {
    std::ostringstream text;
    text << std::ifstream(testing::sourceFolder() / "docs" / page).rdbuf();
    for (const Connective& traits : kConnectiveTable) {
      const std::string name(traits.name);
      const auto has = [&](const std::string& words) { return text.str().find(words) != std::string::npos; };
      EXPECT_TRUE(traits.isLeaf() || has('`' + name + '`') || has('`' + name + '(') || has(' ' + name + ' '))
          << page << " does not describe " << name;
    }
  }
}

}  // namespace
}  // namespace ht
