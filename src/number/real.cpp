#include "number/real.hpp"

#include "support/budget.hpp"

namespace ht {

int Real::sign() const { return rational_.sign(); }
Real Real::pow(uint64_t exponent) const { return rational_.pow(exponent); }
double Real::toDouble() const { return rational_.toDouble(); }
std::pair<Rational, Rational> Real::enclose(uint32_t /*bits*/) const { return {rational_, rational_}; }
std::string Real::toString() const { return rational_.toString(); }
std::optional<Real> Real::fromString(std::string_view text) { return Rational::fromString(text); }
Real operator+(const Real& a, const Real& b) { return a.rational_ + b.rational_; }
Real operator-(const Real& a, const Real& b) { return a.rational_ - b.rational_; }
Real operator*(const Real& a, const Real& b) { return a.rational_ * b.rational_; }
Real operator/(const Real& a, const Real& b) { return a.rational_ / b.rational_; }
int Real::compareIrrational(const Real& /*a*/, const Real& /*b*/) { throw Stopped("irrational number"); }

}  // namespace ht
