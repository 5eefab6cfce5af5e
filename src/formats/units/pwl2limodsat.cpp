#include "formats/readers.hpp"
#include "formats/text/characters.hpp"
#include "formats/units/blocks.hpp"

// The output of pwl2limodsat and reluka: the formula phi, and the set of formulas that must be 1 for phi to be the
// function.
namespace ht {
namespace {

/// The words between -= and =-; nothing for another line.
std::string_view bannerOf(std::string_view line) {
  // The highest number of a variable may follow. It is for programs that add variables of their own.
  if (const size_t end = line.rfind("=-"); end != std::string_view::npos) {
    const std::string_view note = trimmed(line.substr(end + 2));
    const bool isMaxvar = equalsIgnoringCase(note.substr(0, 6), "MAXVAR") &&
                          note.find_first_not_of("0123456789 \t", 6) == std::string_view::npos;
    if (isMaxvar) line = line.substr(0, end + 2);
  }
  if (line.size() < 4 || !line.starts_with("-=") || !line.ends_with("=-")) return {};
  return trimmed(line.substr(2, line.size() - 4));
}

/// Compares without regard to case or spaces.
bool hasWords(std::string_view text, std::string_view joinedWords) {
  std::string joined(text);
  std::erase_if(joined, isBlank);
  return equalsIgnoringCase(joined, joinedWords);
}

}  // namespace

void readPwl2limodsat(ProblemBuilder& builder) {
  UnitBlocks blocks(builder);
  bool inSet = false;
  for (std::string_view line = blocks.nextHeading(); !line.empty(); line = blocks.nextHeading()) {
    const std::string_view banner = bannerOf(line);
    if (hasWords(banner, "FormulaPhi")) {
      builder.define("phi", blocks.readBlock(line).root, line.data());
    } else if (!banner.empty()) {
      inSet = inSet || hasWords(banner, "ModsatSetPhi");
    } else if (inSet && line.ends_with(':') &&
               (hasWords(line, "f:") || equalsIgnoringCase(line.substr(0, 7), "Formula"))) {
      blocks.readStatementBlock(line, Role::Hard);
    } else {
      blocks.refuseHeading(line,
                           inSet ? "'Formula n:', 'f:' or a heading" : "'-= Formula phi =-' or '-= MODSAT Set Phi =-'");
    }
  }
}

}  // namespace ht
