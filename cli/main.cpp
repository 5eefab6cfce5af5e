#include <cstdlib>

#include "command_line.hpp"

// Nothing is buffered, and freeing a large problem takes longer than the system needs to reclaim it.
int main(int argc, char** argv) { std::_Exit(halftruth::runCommandLine(argc, argv)); }
