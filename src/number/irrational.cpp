#include "number/irrational.hpp"

namespace ht {
namespace {

/// Deleting a node may delete its operands too. They are queued in a list, so a long chain cannot overflow the stack.
void deleteWithoutRecursion(Real::Irrational* node) {
  thread_local Real::Irrational* waiting = nullptr;
  thread_local bool deleting = false;
  node->nextToDelete = std::exchange(waiting, node);
  if (std::exchange(deleting, true)) return;
  while (waiting != nullptr) delete std::exchange(waiting, waiting->nextToDelete);
  deleting = false;
}

std::optional<int> plainSignOf(const Real& value) {
  return value.isRational() ? value.rational().sign() : value.irrational()->plainSign;
}

/// The sign that follows from the operands' signs. It is needed when the value underflows, so that its interval has 0.
std::optional<int> signByForm(const Real::Irrational& node) {
  if (node.monomial) return 1;
  const std::optional<int> a = plainSignOf(node.operands[0]);
  const std::optional<int> b = plainSignOf(node.operands[1]);
  if (!a || !b) return std::nullopt;
  switch (node.kind) {
    case RealKind::Powers:
    case RealKind::Root: break;
    case RealKind::Affine: return node.offset.isZero() ? std::optional(*a * node.scale.sign()) : std::nullopt;
    case RealKind::Sum: return a == b ? a : std::nullopt;
    case RealKind::Product: return *a * *b;
    case RealKind::Inverse: return a;
    case RealKind::Power: return node.times % 2 == 0 ? *a * *a : *a;
  }
  return std::nullopt;
}

Real finishNode(std::unique_ptr<Real::Irrational> node) {
  node->rough = intervalOf(*node, MpfrInterval::kFirstPrecision,
                           [](const Real& operand) -> const MpfrInterval& { return *operand.irrational()->rough; });
  node->plainSign = node->rough->sign();
  if (!node->plainSign) node->plainSign = signByForm(*node);
  return Real(std::shared_ptr<const Real::Irrational>(node.release(), deleteWithoutRecursion));
}

}  // namespace

Real Real::Irrational::powers(LogNumber reducedExponent) {
  auto node = std::make_unique<Irrational>();
  node->kind = RealKind::Powers;
  node->monomial = true;
  node->exponent = std::make_unique<LogNumber>(std::move(reducedExponent));
  return finishNode(std::move(node));
}

Real Real::Irrational::rootOf(PolynomialRoot root) {
  auto node = std::make_unique<Irrational>();
  node->kind = RealKind::Root;
  root.refine(MpfrInterval::kFirstPrecision);
  node->root = std::make_unique<PolynomialRoot>(std::move(root));
  return finishNode(std::move(node));
}

Real Real::Irrational::affine(Rational offset, Rational scale, Real core) {
  auto node = std::make_unique<Irrational>();
  node->kind = RealKind::Affine;
  node->offset = std::move(offset);
  node->scale = std::move(scale);
  node->operands[0] = std::move(core);
  return finishNode(std::move(node));
}

Real Real::Irrational::combine(Kind kind, Real a, Real b, uint64_t times) {
  auto node = std::make_unique<Irrational>();
  node->kind = kind;
  node->monomial = kind != RealKind::Sum && isMonomial(a) && (kind != RealKind::Product || isMonomial(b));
  node->operands = {std::move(a), std::move(b)};
  node->times = times;
  return finishNode(std::move(node));
}

AffineReal::AffineReal(const Real& value) {
  if (value.isRational()) {
    offset = value.rational();
  } else if (const Real::Irrational& node = *value.irrational(); node.kind == RealKind::Affine) {
    offset = node.offset;
    scale = node.scale;
    core = node.operands[0];
  } else {
    scale = 1;
    core = value;
  }
}

MpfrInterval intervalOf(const Real::Irrational& node, uint32_t precision,
                        const std::function<const MpfrInterval&(const Real&)>& ofOperand) {
  std::array<std::optional<MpfrInterval>, 2> ofRationals;
  const auto at = [&](size_t index) -> const MpfrInterval& {
    const Real& operand = node.operands[index];
    return operand.isRational() ? ofRationals[index].emplace(operand.rational(), precision) : ofOperand(operand);
  };
  switch (node.kind) {
    case RealKind::Powers: return node.exponent->interval(precision).exp2();
    case RealKind::Root: {
      PolynomialRoot narrower = *node.root;
      narrower.refine(precision);
      return {narrower.low, narrower.high, precision};
    }
    case RealKind::Affine: return MpfrInterval(node.offset, precision) + MpfrInterval(node.scale, precision) * at(0);
    case RealKind::Sum: return at(0) + at(1);
    case RealKind::Product: return at(0) * at(1);
    case RealKind::Inverse: return at(0).inverse();
    case RealKind::Power: break;
  }
  return at(0).pow(node.times);
}

}  // namespace ht
