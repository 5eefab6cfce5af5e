#include <algorithm>
#include <array>

#include "formats/fz/calls.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"
#include "formula/condition.hpp"

// MNiBLoS: (leq c F) and (geq c F) between colons, with formulas in prefix brackets.
namespace ht {
namespace {

class MniblosReader {
 public:
  explicit MniblosReader(ProblemBuilder& builder)
      : builder_(builder), arguments_(builder), at_(builder.source().begin()) {}

  void run() {
    for (at_ = skipSpace(at_); *at_ != '\0'; at_ = skipSpace(at_)) {
      builder_.budget().pollSometimes();
      if (*at_ == ':') {
        ++at_;
        continue;
      }
      try {
        readStatement();
      } catch (const SyntaxError& error) {
        builder_.source().report(error);
        const std::string_view rest = between(std::max(at_, error.at()), builder_.source().end());
        at_ = rest.data() + std::min(rest.find(':'), rest.size());
      }
    }
  }

 private:
  struct OpenForm {
    const char* name;
    uint32_t firstArgument;
    Callee callee;
  };

  /// Past an opening bracket and the word after it.
  std::string_view takeHead() {
    const char* word = skipSpace(at_ + 1);
    at_ = nameEnd(word);
    if (at_ == word) throw SyntaxError(word, "expected an operator after '(', found " + describeAt(word));
    return between(word, at_);
  }

  void readStatement() {
    const char* start = at_;
    if (*start != '(') throw SyntaxError(start, "expected (leq c F) or (geq c F), found " + describeAt(start));
    const std::string_view head = takeHead();
    const bool atMost = equalsIgnoringCase(head, "leq");
    if (!atMost && !equalsIgnoringCase(head, "geq")) {
      throw SyntaxError(head.data(), "a statement starts with leq or geq, not " + inQuotes(head));
    }
    const NodeId left = readFormula();
    const NodeId right = readFormula();
    at_ = skipSpace(at_);
    if (*at_ != ')') throw SyntaxError(at_, "expected ')' to close the statement, found " + describeAt(at_));
    ++at_;
    Graph& graph = builder_.graph();
    builder_.add(compare(graph, left, atMost ? Relation::LessEqual : Relation::GreaterEqual, right),
                 graph.isConstant(left) ? right : left, start, between(start, at_));
  }

  [[nodiscard]] Callee connectiveNamed(std::string_view word) const {
    const Logic logic = builder_.logic();
    const std::array<Named<Callee>, 5> callees{{{"con", calleeInLogic(strongAndOf, logic)},
                                                {"impl", calleeInLogic(implicationOf, logic)},
                                                {"neg", calleeInLogic(negationOf, logic)},
                                                {"wcon", {Op::Min}},
                                                {"wdis", {Op::Max}}}};
    if (const Callee* callee = lookUp(callees, word)) return *callee;
    const std::string advice = didYouMean(word, namesIn(callees));
    throw SyntaxError(word.data(), "unknown operator " + inQuotes(word) +
                                       (advice.empty() ? "; the operators are con, impl, neg, wcon and wdis" : advice));
  }

  NodeId readFormula() {
    forms_.clear();
    arguments_.clear();
    while (true) {
      builder_.budget().pollSometimes();
      at_ = skipSpace(at_);
      if (*at_ == '(') {
        const std::string_view head = takeHead();
        forms_.push_back({head.data(), arguments_.size(), connectiveNamed(head)});
        continue;
      }
      const bool mayClose = !forms_.empty() && arguments_.size() > forms_.back().firstArgument;
      const NodeId node = mayClose && *at_ == ')' ? closeForm() : readLeaf(mayClose);
      if (forms_.empty()) return node;
      arguments_.push(node);
    }
  }

  NodeId closeForm() {
    const OpenForm form = forms_.back();
    forms_.pop_back();
    ++at_;
    return arguments_.apply(form.callee, form.firstArgument, form.name);
  }

  NodeId readLeaf(bool mayClose) {
    const char* start = at_;
    const bool isName = startsName(start);
    at_ = isName ? nameEnd(start) : numberEnd(start);
    if (at_ == start) {
      throw SyntaxError(
          start, std::string("expected a formula") + (mayClose ? " or ')'" : "") + ", found " + describeAt(start));
    }
    // Only white space separates operands here, so 0.5x or x-1 must not be read as two.
    if (*at_ != '(' && *at_ != ')' && *at_ != ':' && *at_ != '\0' && skipSpace(at_) == at_) {
      throw SyntaxError(at_, "unexpected " + describeAt(at_) + " directly after " + inQuotes(between(start, at_)) +
                                 (*at_ == ',' && !isName ? "; write decimals with a point" : ""));
    }
    return isName ? builder_.named(between(start, at_), start) : builder_.constant(between(start, at_));
  }

  ProblemBuilder& builder_;
  CallArguments arguments_;
  std::vector<OpenForm> forms_;
  const char* at_;
};

}  // namespace

void readMniblos(ProblemBuilder& builder) {
  builder.assumeLogic(Logic::Product);
  MniblosReader(builder).run();
}

}  // namespace ht
