#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace ht::testing {

std::filesystem::path sourceFolder();

/// Problems with known answers, kept outside the project: $HALFTRUTH_CORPUS, or shared/corpus beside the checkout.
std::filesystem::path corpusFolder();

}  // namespace ht::testing

#define SKIP_WITHOUT_CORPUS()                                      \
  if (!std::filesystem::is_directory(ht::testing::corpusFolder())) \
  GTEST_SKIP() << "no corpus at " << ht::testing::corpusFolder()
