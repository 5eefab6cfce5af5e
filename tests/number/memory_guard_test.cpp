#include "number/memory_guard.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cstdlib>
#include <vector>

#include "number/gmp.hpp"

namespace ht {
namespace {

constexpr int kThrew = 10;
constexpr int kLastResort = 11;

void guardWithLittleMemory() {
  guardGmpMemory([] { std::_Exit(kLastResort); });
  const rlimit limit{size_t{200} << 20U, size_t{200} << 20U};
  if (setrlimit(RLIMIT_AS, &limit) != 0) std::_Exit(1);
}

void hoardRationals() {
  const Rational large = Rational(2).pow(2'000'000);
  std::vector<Rational> hoard;
  hoard.reserve(10'000);
  guardWithLittleMemory();
  try {
    while (hoard.size() < hoard.capacity()) hoard.push_back(large + 1);
  } catch (const std::bad_alloc&) {
    hoard.clear();
    std::_Exit(large + 1 > large ? kThrew : 1);
  }
}

void outgrowTheReserve() {
  guardWithLittleMemory();
  Mpz huge;
  mpz_realloc2(huge.get(), uint64_t{1} << 33U);
}

TEST(MemoryGuard, TurnsGmpRunningOutIntoAnException) {
#ifdef HALFTRUTH_SANITIZED
  GTEST_SKIP() << "sanitizers do not work under a limit on address space";
#endif
  EXPECT_EXIT(hoardRationals(), ::testing::ExitedWithCode(kThrew), "");
  EXPECT_EXIT(outgrowTheReserve(), ::testing::ExitedWithCode(kLastResort), "");
}

}  // namespace
}  // namespace ht
