#pragma once

#include <string>
#include <vector>

#include "formula/evaluate.hpp"
#include "search/derivation.hpp"

namespace ht::certify {

/// Puts together the text of one certificate. Everything may throw Stopped.
class Writer {
 public:
  Writer(const Graph& graph, Budget& budget);

  /// The node's number in the certificate; defines it on first use.
  std::string node(NodeId root);
  void line(std::string_view words);
  void model(const Valuation& valuation);
  void refutation(const search::Derivation& derivation);
  /// A certificate names the oldest version that can express it, so that older checkers read what they can.
  void needVersion2();
  std::string finish();

 private:
  [[nodiscard]] std::string definitionOf(NodeId node) const;

  const Graph& graph_;
  Budget& budget_;
  std::string text_;
  /// By node; 0 for one that is not defined yet.
  std::vector<uint32_t> numbers_;
  uint32_t nodeCount_ = 0;
  std::vector<NodeId> stack_;
};

}  // namespace ht::certify
